//! A system: agents, and for each pair a tree of nested patterns.

use crate::{Condition, Expr, Type, Value};

/// An index into [`System::agents`].
pub type AgentId = usize;

/// A right side with more agents than this is built in one place, however many paths reach it.
pub const LARGE: usize = 24;

pub struct System {
    pub agents: Vec<Agent>,
    pub pairs: Vec<Pair>,
}

impl System {
    /// Every system has this agent, with one integer and no ports.
    pub const NUMBER: AgentId = 0;
    /// Every system has this agent, with two ports.
    pub const BRANCH: AgentId = 1;

    pub fn agents_where(&self, wanted: impl Fn(&Role) -> bool) -> Vec<AgentId> {
        let all = 0..self.agents.len();
        all.filter(|&id| wanted(&self.agents[id].role)).collect()
    }

    pub fn pair(&self, left: AgentId, right: Head) -> Option<&Pair> {
        let mut pairs = self.pairs.iter();
        pairs.find(|pair| pair.left == left && pair.right() == right)
    }
}

pub struct Agent {
    pub name: String,
    pub attributes: Vec<Type>,
    pub ports: Vec<Flow>,
    pub role: Role,
}

impl Agent {
    /// The name and attributes, as `show` writes them.
    pub fn label(&self, values: &[Value]) -> String {
        let typed = self.attributes.iter().zip(values);
        let values: Vec<_> = typed.map(|(ty, value)| ty.literal(*value)).collect();
        crate::print::agent(&self.name, &values, &[])
    }
}

/// How the generator means to use a port. The compiler is not told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    In,
    Out,
}

#[derive(PartialEq, Eq)]
pub enum Role {
    Data,
    /// It calls functions of its own level on smaller values, and lower ones on anything.
    Function {
        level: usize,
    },
    /// Against the agents listed, or against all.
    Eraser(Option<Vec<AgentId>>),
    Duplicator(Option<Vec<AgentId>>),
}

/// All the rules for one pair.
pub struct Pair {
    pub left: AgentId,
    /// These all have the same head, the right agent.
    pub arms: Vec<Arm>,
    pub notation: Notation,
}

impl Pair {
    pub fn right(&self) -> Head {
        self.arms[0].head
    }

    pub fn examines_more(&self) -> bool {
        self.arms.iter().any(|arm| !matches!(arm.next, Next::Fire(_)))
    }

    pub fn has_case(&self) -> bool {
        let mut arms = self.arms.iter();
        arms.any(|arm| matches!(arm.next, Next::Case { .. }))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Connections,
    Case,
    Inline,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Agent(AgentId),
    /// Binds one more port, which is the whole agent.
    Wildcard,
}

/// Of the arms with one head, only the first whose condition holds is tried.
pub struct Arm {
    pub head: Head,
    pub condition: Condition,
    pub next: Next,
}

pub enum Next {
    Fire(Graph),
    /// Ports are numbered in the order in which the left side binds them.
    Case {
        port: usize,
        arms: Vec<Arm>,
    },
    Match(Match),
}

pub struct Match {
    pub ports: Vec<usize>,
    pub arms: Vec<MatchArm>,
}

pub struct MatchArm {
    /// Each has a shape for each port of the `match`.
    pub alternatives: Vec<Vec<Shape>>,
    /// How many ports each alternative binds.
    pub names: usize,
    /// Of the variables that each alternative binds.
    pub types: Vec<Type>,
    pub condition: Condition,
    pub next: Next,
}

/// A pattern in a [`MatchArm`]. Its names and variables count from the arm's first.
pub enum Shape {
    Name(usize),
    /// `name @ _`
    Wildcard(usize),
    Agent {
        agent: AgentId,
        attributes: Vec<Binding>,
        ports: Vec<Shape>,
    },
}

impl Shape {
    /// The levels of agents that it names.
    pub fn depth(&self) -> usize {
        match self {
            Self::Agent { ports, .. } => 1 + ports.iter().map(Self::depth).max().unwrap_or(0),
            _ => 0,
        }
    }
}

/// An attribute pattern.
#[derive(Clone, Copy)]
pub struct Binding {
    pub variable: Option<usize>,
    /// Inclusive bounds.
    pub range: Option<[Value; 2]>,
}

impl Binding {
    pub fn admits(self, value: Value) -> bool {
        self.range.is_none_or(|[low, high]| (low..=high).contains(&value))
    }
}

/// A right side, or a whole net.
#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: Vec<(AgentId, Vec<Expr>)>,
    pub links: Vec<[End; 2]>,
}

impl Graph {
    pub fn add(&mut self, agent: AgentId, attributes: Vec<Expr>) -> usize {
        self.nodes.push((agent, attributes));
        self.nodes.len() - 1
    }

    /// One more than the highest [`End::Outer`].
    pub fn outer_ports(&self) -> usize {
        let ends = self.links.iter().flatten();
        ends.fold(0, |count, end| match end {
            End::Outer(port) => count.max(port + 1),
            _ => count,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// A port of the left side, or a free port of a net.
    Outer(usize),
    Principal(usize),
    /// A node and one of its ports.
    Auxiliary(usize, usize),
}
