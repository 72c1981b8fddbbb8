//! A local sequential set (definition 3.4) as a tree of prefixes, one for each pair of agents.

use syn::Ident;

use crate::base::ids::{AgentId, Side};
use crate::logic::Formula;
use crate::resolve::{BodyId, Field, Head, Place, TestId};

/// All that can happen to every pair of declared agents.
pub struct Trees {
    pub pairs: Vec<PairRules>,
    /// The rules with a wildcard for a side, which is on the right.
    pub wildcards: Vec<(AgentId, Step)>,
}

/// Two agents, with what applies to them from the strongest to the weakest.
pub struct PairRules {
    pub left: AgentId,
    pub right: AgentId,
    pub written: Option<Step>,
    /// Takes all that `written` leaves.
    pub derived: Option<Derived>,
    /// The sides whose wildcard rules are tried last.
    pub wildcards: Vec<Side>,
}

/// A rule that `#[erase]` or `#[duplicate]` asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derived {
    /// ε, by the agent on this side.
    Erase(Side),
    /// δ, by the agent on this side.
    Duplicate(Side),
    /// A duplicator with itself: annihilation if the labels are equal, and δ if not.
    Annihilate,
}

/// An agent has arrived, at the root or at the port that a prefix examines.
pub struct Step {
    /// Unique in the system.
    pub id: usize,
    /// What the conditions before it have established.
    pub context: Formula,
    pub head: Head,
    /// What the rules call the attributes that have just arrived.
    pub names: Vec<(Field, Ident)>,
    /// Tried in order.
    pub edges: Vec<Edge>,
    /// Holds if some edge is taken.
    pub covered: Formula,
    /// Whether the prefix leaves no case that `covered` misses.
    pub is_exhaustive: bool,
}

/// One condition at a step, standing for all that are equivalent to it.
pub struct Edge {
    pub formula: Formula,
    /// What is left to test at run time, once the edges before it have failed.
    pub checks: Vec<Check>,
    /// Whether the tests were written for the pair turned round.
    pub turned: bool,
    pub next: Next,
}

pub enum Check {
    Holds(TestId),
    NotAll(Vec<TestId>),
}

pub enum Next {
    Fire { body: BodyId, turned: bool },
    Examine(Prefix),
}

/// A conditional nested active pair that no rule ends at. T gives it a helper agent.
pub struct Prefix {
    /// Unique in the system.
    pub id: usize,
    /// The one port that is examined next.
    pub port: Place,
    /// One for each agent, and the wildcard last.
    pub steps: Vec<Step>,
    /// The right sides that lie ahead.
    pub bodies: Vec<BodyId>,
}
