//! A checked system after the translation T: rules on pairs of agents, with no nesting.
//!
//! The user's patterns and expressions are not here. Each piece of [`Code`] becomes a safe function
//! of the enum, which the rules call. That keeps it out of `unsafe` blocks, and lets an importer
//! run a library's expressions without seeing its private names.

use std::collections::{BTreeMap, BTreeSet};

use syn::{Ident, Type};

use crate::base::ids::{AgentId, Side};
use crate::base::text;
use crate::resolve::{BodyId, TestId, graph};
use crate::syntax::ast::{DerivationKind, Location, Polarity};

/// An index into [`System::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

pub struct System {
    /// The declared agents in the enum's order, then the helpers.
    pub agents: Vec<Agent>,
    /// At most one entry for each unordered pair, and one for each agent's wildcard.
    pub pairs: Vec<Pair>,
    pub rules: Vec<Source>,
    /// For each written rule, the agents that it names in its active pair.
    pub active_pairs: Vec<[Option<AgentId>; 2]>,
    /// The code that is only arithmetic on primitives.
    pub brief: BTreeSet<Code>,
}

impl System {
    /// Each spelling once.
    pub fn attribute_types(&self, agents: impl IntoIterator<Item = AgentId>) -> Vec<Type> {
        let types = agents.into_iter().flat_map(|agent| &self.agents[agent.0].attributes);
        let by_text: BTreeMap<_, _> = types.map(|it| (text::tokens(it), it)).collect();
        by_text.into_values().cloned().collect()
    }
}

pub struct Agent {
    pub name: Ident,
    pub attributes: Vec<Type>,
    pub ports: Vec<Port>,
    /// Of the principal port, where a sort declares it.
    pub polarity: Option<Polarity>,
    pub derives: Option<DerivationKind>,
    pub helper: Option<Helper>,
    /// A helper that only stores fields of others. See `optimise::packs`.
    pub is_pack: bool,
}

#[derive(Clone)]
pub struct Port {
    pub name: String,
    pub polarity: Option<Polarity>,
}

/// What a helper agent stands for: a rule matched up to some connection.
pub struct Helper {
    pub matched: [Part; 2],
    /// The rules that share this prefix, and then the first that it can fall back to.
    pub rules: Vec<RuleId>,
}

/// A piece of a half-matched left side.
pub enum Part {
    /// `attributes` are indices into the helper's.
    Agent { agent: AgentId, attributes: Vec<usize>, ports: Vec<Part> },
    /// An index into the helper's ports.
    Port(usize),
    /// The port that is examined next, which is the helper's principal port.
    Awaited,
}

/// One right side as written or derived, with the left side that leads to it.
pub struct Source {
    /// On one line, as in `Gcd(r) >< Pair(p1, p2), p2 ~ Int[b] if b == 0 => r ~ p1`.
    pub text: String,
    pub location: Location,
}

/// Everything that can happen when two agents meet.
pub struct Pair {
    /// As the first rule for the pair has it. A helper is always on the left.
    pub left: AgentId,
    pub right: Partner,
    /// Tried in order. If none holds the pair is stuck: a wildcard or derived rule that takes the
    /// remainder, and the mirror images for a self pair, are among the branches already.
    pub branches: Vec<Branch>,
    /// How many of the branches a wildcard or a derivation would not give again, if left out.
    pub written: usize,
    /// The packs that the left agent has taken apart for these branches, each within the last.
    pub opens: Vec<AgentId>,
    /// What the rules call its attributes.
    pub names: Vec<(Slot, Ident)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Partner {
    Agent(AgentId),
    /// Any declared agent, other than `left`, that has no [`Pair`] with `left`. It has no
    /// attributes here, and its port 0 is the whole agent. Two declared agents that both have a
    /// wildcard always have a `Pair` with each other.
    Any,
}

pub struct Branch {
    pub condition: Condition,
    /// `None` for a step that only hands on to a helper, which is not an interaction.
    pub fires: Option<RuleId>,
    /// `fn(arguments…) -> (results…,)`: runs the body's `let`s and expressions.
    pub compute: Option<Call>,
    /// Each port of the left side occurs once and each wire twice. An attribute is moved into
    /// `compute`, or occurs once as [`Value::Matched`], or is dropped.
    pub links: Vec<Link>,
}

impl Branch {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.condition.calls().into_iter().chain(&self.compute)
    }

    pub fn calls_mut(&mut self) -> Vec<&mut Call> {
        let (mut calls, mut pending) = (Vec::new(), vec![&mut self.condition]);
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::Test(call) => calls.push(call),
                Condition::Not(inner) => pending.push(inner),
                Condition::All(parts) => pending.extend(parts),
            }
        }
        calls.into_iter().chain(&mut self.compute).collect()
    }

    /// Has the branch test these conditions first.
    pub fn require(&mut self, conditions: &[Condition]) {
        let mut all: Vec<_> = conditions.iter().filter(|it| !it.always_holds()).cloned().collect();
        match std::mem::replace(&mut self.condition, Condition::All(Vec::new())) {
            Condition::All(own) => all.extend(own),
            own => all.push(own),
        }
        self.condition = Condition::All(all);
    }
}

/// Evaluated left to right, and no further than needed. `A` names an attribute.
#[derive(Clone, Debug)]
pub enum Condition<A = Slot> {
    /// `fn(arguments…) -> (bool, arguments…,)`: takes the attributes and hands them back.
    Test(Call<A>),
    Not(Box<Self>),
    /// Empty, it always holds.
    All(Vec<Self>),
}

impl<A> Condition<A> {
    pub fn always_holds(&self) -> bool {
        matches!(self, Self::All(parts) if parts.iter().all(Self::always_holds))
    }

    pub fn calls(&self) -> Vec<&Call<A>> {
        match self {
            Self::Test(call) => vec![call],
            Self::Not(inner) => inner.calls(),
            Self::All(parts) => parts.iter().flat_map(Self::calls).collect(),
        }
    }

    pub fn map<B>(&self, attribute: &impl Fn(&A) -> B) -> Condition<B> {
        match self {
            Self::Test(call) => Condition::Test(call.map(attribute)),
            Self::Not(inner) => Condition::Not(Box::new(inner.map(attribute))),
            Self::All(parts) => Condition::All(parts.iter().map(|it| it.map(attribute)).collect()),
        }
    }
}

/// Runs a piece of code on distinct attributes of the pair.
#[derive(Clone, Debug)]
pub struct Call<A = Slot> {
    pub code: Code,
    pub arguments: Vec<A>,
}

impl<A> Call<A> {
    pub fn map<B>(&self, attribute: &impl Fn(&A) -> B) -> Call<B> {
        Call { code: self.code.clone(), arguments: self.arguments.iter().map(attribute).collect() }
    }
}

/// Code that the user wrote, or that calls the user's `Clone` or `PartialEq`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    Test(TestId),
    Body(BodyId),
    /// Takes the attributes of each agent, and returns so many copies of each in turn.
    Copies(Vec<(AgentId, usize)>),
    /// Tests whether two of this duplicator have equal attributes.
    SameLabels(AgentId),
    /// Tests whether the attributes have the trait that one of the two above needs.
    CanRun(Box<Code>),
    /// The same as that code, once it is known that they do.
    Unbounded(Box<Code>),
}

/// An attribute or a port of one of the two agents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot {
    pub side: Side,
    pub index: usize,
}

pub type Link = graph::Link<Slot, Slot>;
pub type Term = graph::Term<Slot, Slot>;
pub type Value = graph::Value<Slot>;
