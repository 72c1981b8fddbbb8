//! A local sequential set (definition 3.4) as a tree of prefixes, one for each pair of agents.

use std::collections::BTreeSet;

use syn::Ident;

use crate::base::ids::{AgentId, Side};
use crate::logic::Formula;
use crate::resolve::{BodyId, Field, Head, Place, TestId};

/// All that can happen to every pair of declared agents.
pub struct Trees {
    pub pairs: Vec<PairRules>,
    pub wildcards: Vec<Wildcard>,
}

impl Trees {
    /// The first step of each tree.
    pub fn roots(&self) -> impl Iterator<Item = &Step> {
        let written = self.pairs.iter().filter_map(|rules| rules.written.as_ref());
        written.chain(self.wildcards.iter().map(|wildcard| &wildcard.step))
    }
}

/// The rules of one agent that have a wildcard for their other side, which is on the right.
pub struct Wildcard {
    pub owner: AgentId,
    pub step: Step,
    /// The agents that a `match` on the wildcard's agent names.
    pub named: BTreeSet<AgentId>,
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
    /// Whether both wildcards may claim the pair at once, in which case neither takes it.
    pub is_contested: bool,
    /// The derived rule only takes what nested rules leave, and no sort counts on it. So it applies
    /// if the attributes happen to have the traits for it, and does not ask for them.
    pub is_derived_optional: bool,
}

impl PairRules {
    pub fn agent(&self, side: Side) -> AgentId {
        if side == Side::Left { self.left } else { self.right }
    }
}

/// Where matching goes on when no rule takes what has arrived.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Back {
    /// To the wildcard of the prefix with this id.
    Wildcard(usize),
    /// To the derived rule and the wildcards of the active pair.
    Pair,
    Nowhere,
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
    /// Takes what the edges leave.
    pub back: Back,
}

impl Step {
    pub fn prefixes(&self) -> impl Iterator<Item = &Prefix> {
        self.edges.iter().filter_map(|edge| match &edge.next {
            Next::Examine(prefix) => Some(prefix),
            Next::Fire { .. } => None,
        })
    }

    /// Every prefix below this step, each before those below it.
    pub fn all_prefixes(&self) -> Vec<&Prefix> {
        let mut all: Vec<_> = self.prefixes().collect();
        let mut next = 0;
        while let Some(&prefix) = all.get(next) {
            all.extend(prefix.steps.iter().flat_map(Self::prefixes));
            next += 1;
        }
        all
    }

    /// The agents that the rules below this step name at `place`.
    pub fn named_at(&self, place: &Place) -> BTreeSet<AgentId> {
        let prefixes = self.all_prefixes().into_iter().filter(|prefix| prefix.port == *place);
        prefixes.flat_map(Prefix::agents).collect()
    }

    /// Whether this step or one below it can leave something to the pair's weaker rules.
    pub fn reaches_pair(&self) -> bool {
        !self.is_exhaustive && self.back == Back::Pair
            || self.prefixes().any(|prefix| {
                prefix.wildcard().is_none() && prefix.back == Back::Pair
                    || prefix.steps.iter().any(Self::reaches_pair)
            })
    }

    /// The right sides that lie ahead.
    pub fn bodies(&self) -> impl Iterator<Item = BodyId> {
        let ahead = self.edges.iter().flat_map(|edge| match &edge.next {
            Next::Fire { body, .. } => std::slice::from_ref(body),
            Next::Examine(prefix) => &prefix.bodies,
        });
        ahead.copied()
    }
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
    /// One for each agent in order, and the wildcard last.
    pub steps: Vec<Step>,
    /// The right sides that lie ahead.
    pub bodies: Vec<BodyId>,
    /// Takes an agent that has no step, if there is no wildcard.
    pub back: Back,
}

impl Prefix {
    pub fn wildcard(&self) -> Option<&Step> {
        self.steps.last().filter(|step| step.head == Head::Wildcard)
    }

    pub fn step(&self, agent: AgentId) -> Option<&Step> {
        let index = self.steps.binary_search_by_key(&Head::Agent(agent), |step| step.head);
        index.ok().map(|index| &self.steps[index])
    }

    /// Those that have a step.
    pub fn agents(&self) -> impl Iterator<Item = AgentId> {
        self.steps.iter().filter_map(|step| match step.head {
            Head::Agent(agent) => Some(agent),
            Head::Wildcard => None,
        })
    }
}
