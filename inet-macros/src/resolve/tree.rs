//! Rules whose names are resolved, in the shape of the paper's `Rule` and `Spray` (section 5).

use std::collections::BTreeSet;
use std::fmt;

use proc_macro2::Span;
use syn::{Attribute, Expr, Ident, Pat, Type};

use super::{Agents, graph};
use crate::base::ids::{AgentId, Side};
use crate::base::report::Extent;
use crate::syntax::ast::{self, Origin, Program};

/// An index into [`Resolved::tests`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TestId(pub usize);

/// An index into [`Resolved::bodies`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BodyId(pub usize);

pub struct Resolved<'a> {
    pub program: &'a Program,
    pub agents: Agents<'a>,
    /// The rules whose left sides make sense.
    pub rules: Vec<Rule<'a>>,
    pub tests: Vec<Test<'a>>,
    pub bodies: Vec<Body<'a>>,
    /// The names in this invocation's attribute patterns that were taken for variables.
    pub variables: Vec<Ident>,
}

/// Something to warn of, under the lint levels of its rule and arms.
pub struct Warning<T> {
    pub about: T,
    pub lints: Vec<Attribute>,
}

impl<'a> Resolved<'a> {
    pub fn agent(&self, agent: AgentId) -> &'a ast::Agent {
        &self.program.agents[agent.0]
    }

    pub fn type_of(&self, field: &Field) -> &'a Type {
        &self.agent(field.agent).attributes[field.index]
    }

    pub fn test(&self, test: TestId) -> &Test<'a> {
        &self.tests[test.0]
    }

    /// False if a rule was left out for a mistake in it, which may be the one that seems missing.
    pub fn has_all_rules(&self) -> bool {
        !self.program.incomplete && self.rules.len() == self.program.rules.len()
    }

    /// Whether some library has all these agents, as its own or among its imports.
    pub fn is_from_one_library(&self, agents: impl IntoIterator<Item = AgentId>) -> bool {
        self.is_within_one_library(agents.into_iter().map(|agent| self.agent(agent).origin))
    }

    pub fn is_within_one_library(&self, origins: impl IntoIterator<Item = Origin>) -> bool {
        let origins: BTreeSet<_> = origins.into_iter().collect();
        self.program.libraries.iter().enumerate().any(|(index, library)| {
            origins.iter().all(|origin| matches!(origin, Origin::Library(it) if *it == index || library.imports.contains(it)))
        })
    }

    pub fn body(&self, body: BodyId) -> &Body<'a> {
        &self.bodies[body.0]
    }
}

/// A position in a left side: one of the active pair, then the ports that lead down from it. It
/// stands for a port and for the agent found there, whatever each rule calls them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub side: Side,
    pub path: Vec<usize>,
}

impl Place {
    pub fn root(side: Side) -> Self {
        Self { side, path: Vec::new() }
    }

    pub fn port(&self, index: usize) -> Self {
        let mut port = self.clone();
        port.path.push(index);
        port
    }

    /// Whether `other` is this place or lies below it.
    pub fn contains(&self, other: &Self) -> bool {
        self.side == other.side && other.path.starts_with(&self.path)
    }

    /// The same position with the active pair turned round, if `turn`.
    pub fn turned(&self, turn: bool) -> Self {
        Self { side: if turn { self.side.other() } else { self.side }, path: self.path.clone() }
    }
}

/// An attribute of an agent in a left side.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    pub place: Place,
    pub agent: AgentId,
    pub index: usize,
}

impl Field {
    pub fn turned(&self, turn: bool) -> Self {
        Self { place: self.place.turned(turn), ..*self }
    }
}

/// What a pattern takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Agent(AgentId),
    Wildcard,
}

pub struct Rule<'a> {
    pub source: &'a ast::Rule,
    pub pair: Match,
    /// Its variables that nothing reads, each with its type if it binds a whole attribute.
    pub unread: Vec<Warning<(Ident, Option<&'a Type>)>>,
}

/// The active pair, a connection, an arm or an alternative, with all that follows it.
#[derive(Default)]
pub struct Match {
    /// Each before those nested in it. An active pair starts with its two sides.
    pub agents: Vec<Matched>,
    /// The attribute patterns that can fail.
    pub patterns: Vec<TestId>,
    /// Without a guard chain, there is one for the `if`.
    pub guards: Vec<Guard>,
}

/// One agent of a left side.
#[derive(Clone)]
pub struct Matched {
    pub place: Place,
    pub head: Head,
    /// The variable that stands for each whole attribute.
    pub variables: Vec<Option<Ident>>,
    /// What the rule calls the port where it is found.
    pub port: Option<Ident>,
    pub extent: Extent,
}

pub struct Guard {
    /// Empty, it always holds.
    pub conjuncts: Vec<TestId>,
    /// `if otherwise` on a rule or a connection: no other rule's condition holds at this step.
    pub yields: bool,
    pub extent: Extent,
    /// Without the pattern, if there is more than that.
    pub condition: Option<Extent>,
    pub lints: Vec<Attribute>,
    pub spray: Spray,
}

pub enum Spray {
    Net(BodyId),
    /// A connection is a `case` with one arm.
    Case(Vec<Match>),
    Ordered(Ordered),
}

impl Spray {
    /// The arms of a `case`, or the alternatives of a `match`.
    pub fn patterns(&self) -> Vec<&Match> {
        match self {
            Self::Net(_) => Vec::new(),
            Self::Case(arms) => arms.iter().collect(),
            Self::Ordered(ordered) => {
                ordered.arms.iter().flat_map(|arm| &arm.alternatives).map(|it| &it.1).collect()
            }
        }
    }
}

/// A `match`.
pub struct Ordered {
    pub keyword: Span,
    pub arms: Vec<OrderedArm>,
}

pub struct OrderedArm {
    /// Each has one guard, and has no agents if it only binds names.
    pub alternatives: Vec<(Extent, Match)>,
}

/// An attribute with the pattern that a rule gives it.
#[derive(Clone)]
pub struct Binder<'a> {
    pub field: Field,
    pub pattern: &'a Pat,
    pub names: Vec<Ident>,
}

/// Names a piece of the user's code, which becomes a function of its own. The name depends on
/// nothing but the source of the rule, so an importer arrives at the one that the library gave it.
#[derive(Clone, Copy)]
pub struct CodeName {
    pub origin: Origin,
    /// Counted among the rules of `origin`.
    pub rule: usize,
    /// Counted within the rule.
    pub number: usize,
    /// False if a mistake that is already reported would make rustc stumble too.
    pub compiles: bool,
}

/// The name of the function in the system that the rule was written in.
impl fmt::Display for CodeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "__inet_rule{}_{}", self.rule, self.number)
    }
}

/// An attribute pattern, or one `&&` conjunct: it holds if all its binders match and then its
/// condition is true.
pub struct Test<'a> {
    pub name: CodeName,
    pub binders: Vec<Binder<'a>>,
    pub condition: Option<&'a Expr>,
    pub lints: Vec<&'a Attribute>,
}

/// A right side.
pub struct Body<'a> {
    pub name: CodeName,
    pub rule: &'a ast::Rule,
    /// Each alternative of a `match` has its own copy of the arm's right sides. This is the first.
    pub original: BodyId,
    pub lints: Vec<&'a Attribute>,
    /// The variables that nothing else mentions, which rustc may yet find to be unused.
    pub sole_reader_of: Vec<Ident>,
    /// On one line, with the left side that leads here.
    pub text: String,
    /// The attributes that `statements` need.
    pub binders: Vec<Binder<'a>>,
    /// In the order written. Empty if there is nothing to compute.
    pub statements: Vec<Statement<'a>>,
    pub links: Vec<Link>,
    /// Of each term, inner ones first.
    pub extents: Vec<Extent>,
}

impl<'a> Body<'a> {
    /// The types of what [`Value::Computed`] counts. A copy of a template has none.
    pub fn results(&self) -> impl Iterator<Item = Option<&'a Type>> {
        self.statements.iter().filter_map(|statement| match *statement {
            Statement::Result { ty, .. } => Some(Some(ty)),
            Statement::Copy { .. } => Some(None),
            Statement::Let { .. } => None,
        })
    }

    /// How many ports its copies of templates have in all.
    pub fn copied_ports(&self) -> usize {
        let ports =
            |it: &Statement| if let Statement::Copy { ports, .. } = *it { ports } else { 0 };
        self.statements.iter().map(ports).sum()
    }
}

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Let {
        pattern: &'a Pat,
        ty: Option<&'a Type>,
        value: &'a Expr,
    },
    Result {
        value: &'a Expr,
        ty: &'a Type,
    },
    /// The first of the `ports` is the term itself.
    Copy {
        value: &'a Expr,
        ports: usize,
    },
}

impl<'a> Statement<'a> {
    pub fn value(&self) -> &'a Expr {
        let (Self::Let { value, .. } | Self::Result { value, .. } | Self::Copy { value, .. }) =
            *self;
        value
    }
}

pub type Link = graph::Link<Place, Field>;
pub type Term = graph::Term<Place, Field>;
pub type Value = graph::Value<Field>;
