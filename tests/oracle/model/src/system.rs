//! A system: agents, and for each pair a tree of nested patterns.

use crate::{Condition, Expr, Type, Value};

/// An index into [`System::agents`].
pub type AgentId = usize;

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

    pub fn is_nested(&self) -> bool {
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
