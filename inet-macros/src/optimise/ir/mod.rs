//! Rules as first-order functions: the form that the passes work on.
//!
//! A function stands for one agent meeting whatever is at its principal port. It takes the agent's
//! attributes and input ports, and fills one hole for each output port. A body is a tree, so every
//! path ends in its own [`End`], and every word but a wire is used exactly once on each path.

mod numeric;

pub use self::numeric::{Numeric, Step, Stretch};
use crate::base::ids::AgentId;
use crate::flatten::flat::{self, RuleId};

/// A choice among more branches than this is written to compile fast, and they have no twins.
pub const LONG_CHOICE: usize = 8;

/// A word, an attribute, a hole or a vacant node. Unique within its function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// Hands out the variables of one function.
#[derive(Clone, Default)]
pub struct Vars(usize);

impl Vars {
    pub fn fresh(&mut self) -> Var {
        self.0 += 1;
        Var(self.0 - 1)
    }

    pub fn several(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.fresh()).collect()
    }
}

/// Something to connect a port to.
#[derive(Clone, Debug)]
pub enum Operand {
    Word(Var),
    /// An agent that has no node yet, and may never need one.
    Agent(Box<NewAgent>),
    /// A port that is left open. Building the agent around it defines this hole.
    Hole(Var),
}

#[derive(Clone, Debug)]
pub struct NewAgent {
    pub agent: AgentId,
    pub attributes: Vec<Var>,
    pub ports: Vec<Operand>,
    /// A vacant node to build it in.
    pub reuses: Option<Var>,
}

/// An agent about to meet its partner. As parameters, the operands are the shapes that a function
/// expects, and its arguments have the same.
#[derive(Clone, Debug)]
pub struct Meeting {
    pub agent: AgentId,
    pub attributes: Vec<Var>,
    pub inputs: Vec<Operand>,
    pub partner: Operand,
}

/// Which copy of an agent's function: 0 takes only words, the others take agents apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub usize);

#[derive(Clone)]
pub struct Function {
    pub version: Version,
    pub parameters: Meeting,
    pub holes: Vec<Var>,
    pub body: Block,
    pub vars: Vars,
    pub inlining: Inlining,
    /// Whether rules call it, and not only the agenda.
    pub is_hot: bool,
    pub shortcut: Option<Shortcut>,
    /// It takes the place of a shortcut.
    pub numeric: Option<Numeric>,
}

/// The cases of a function that call nothing, for its callers to try first. Nothing is changed until
/// one is found, so if none is, the function itself starts afresh.
#[derive(Clone)]
pub enum Shortcut {
    /// Each arm reads the fields of its agent, as its `Open` names them, and leaves the node alone.
    Switch { word: Var, arms: Vec<(Arm, Statement, Shortcut)> },
    /// The first whose condition holds. `None` is a case for the function itself.
    Choose(Vec<(Condition, Option<Shortcut>)>),
    /// Counts so many rules, frees the nodes that have been read, and returns.
    Finish { rules: usize, statements: Vec<Statement> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    UpToLlvm,
    Always,
    /// One level deep, so that the leaves of a recursion cost no call.
    IntoItself,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub end: End,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Takes an agent apart. Its node is freed, unless it is kept as `vacant`.
    Open {
        word: Var,
        agent: AgentId,
        attributes: Vec<Var>,
        ports: Vec<Var>,
        vacant: Option<Var>,
    },
    Release(Var),
    Compute {
        call: flat::Call<Var>,
        results: Vec<Var>,
        /// The words for the ports of the templates that it copies, in order.
        copied: Vec<Var>,
    },
    /// The expressions of a branch, or of its [`Twin`] if `flag` is set.
    ComputeEither {
        flag: Var,
        calls: [flat::Call<Var>; 2],
        results: Vec<Var>,
    },
    /// Exchanges two values if `flag` is set.
    Swap {
        flag: Var,
        pair: [Var; 2],
    },
    Drop(Var),
    /// The variable is used twice, once for each end.
    Wire(Var),
    Build(Var, Operand),
    Link(Operand, Operand),
    Fill(Var, Operand),
    Call {
        meeting: Meeting,
        version: Version,
        results: Vec<Var>,
    },
}

#[derive(Clone, Debug)]
pub enum End {
    Return,
    /// Dispatch on the agent that has arrived at `word`, which then stands for it.
    Switch {
        word: Var,
        arms: Vec<(Arm, Block)>,
        otherwise: Box<Block>,
    },
    /// The first branch whose condition holds. If there is none, or no fuel, `otherwise` holds.
    Choose {
        branches: Vec<Branch>,
        otherwise: Option<Box<Block>>,
    },
    /// Leaves the pair in the net, with a new wire for each hole.
    Hold {
        meeting: Meeting,
        holes: Vec<Var>,
    },
    /// A call in tail position, which fills these holes.
    Jump {
        meeting: Meeting,
        holes: Vec<Var>,
    },
    /// The parameters start with the values that they have here, and `Continue` gives them new ones.
    Loop {
        label: Var,
        parameters: Vec<Var>,
        body: Box<Block>,
    },
    Continue {
        label: Var,
        arguments: Vec<Var>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Arm {
    Agent(AgentId),
    /// Agents that are treated alike, each by a rule of its own. The block is written for the first.
    Alike(Vec<(AgentId, RuleId)>),
    /// Any declared agent of lower rank that has no arm of its own.
    Below(AgentId),
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub condition: Condition,
    pub fires: Option<RuleId>,
    pub twin: Option<Twin>,
    pub gathers: Option<Spine>,
    pub body: Block,
}

/// The next branch, which has the same body but for what `flag` selects there.
#[derive(Clone, Debug)]
pub struct Twin {
    pub flag: Var,
    pub condition: Condition,
    pub fires: RuleId,
}

/// The rest of a list, and the port at which each of its cells has the next.
#[derive(Clone, Copy, Debug)]
pub struct Spine {
    pub word: Var,
    pub port: usize,
}

impl Branch {
    pub fn new(condition: Condition, fires: Option<RuleId>, body: Block) -> Self {
        Self { condition, fires, twin: None, gathers: None, body }
    }
}

pub type Condition = flat::Condition<Var>;

impl Operand {
    pub fn agent(agent: AgentId, attributes: Vec<Var>, ports: Vec<Operand>) -> Self {
        Self::Agent(Box::new(NewAgent { agent, attributes, ports, reuses: None }))
    }

    pub fn words(vars: &[Var]) -> Vec<Self> {
        vars.iter().copied().map(Self::Word).collect()
    }

    pub fn word(&self) -> Option<Var> {
        if let Self::Word(word) = self { Some(*word) } else { None }
    }

    /// This operand and all within it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Operand)) {
        visit(self);
        if let Self::Agent(new) = self {
            new.ports.iter().for_each(|port| port.walk(visit));
        }
    }

    /// The agents in this operand, outermost first.
    pub fn agents(&self) -> Vec<&NewAgent> {
        let mut agents = Vec::new();
        self.walk(&mut |it| {
            agents.extend(if let Self::Agent(new) = it { Some(&**new) } else { None })
        });
        agents
    }

    /// Innermost first, which is the order of building.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Operand)) {
        if let Self::Agent(new) = self {
            new.ports.iter_mut().for_each(|port| port.walk_mut(visit));
        }
        visit(self);
    }
}

impl Meeting {
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.inputs.iter().chain([&self.partner])
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        self.inputs.iter_mut().chain([&mut self.partner])
    }

    /// The agents among the operands, outermost first.
    pub fn known(&self) -> Vec<&NewAgent> {
        self.operands().flat_map(Operand::agents).collect()
    }

    /// The attributes and words that are passed, in order.
    pub fn leaves(&self) -> Vec<Var> {
        let mut leaves = self.attributes.clone();
        for operand in self.operands() {
            operand.walk(&mut |operand| match operand {
                Operand::Agent(new) => leaves.extend(&new.attributes),
                Operand::Word(var) | Operand::Hole(var) => leaves.push(*var),
            });
        }
        leaves
    }
}

impl Statement {
    pub fn operands(&self) -> Vec<&Operand> {
        match self {
            Self::Build(_, operand) | Self::Fill(_, operand) => vec![operand],
            Self::Link(a, b) => vec![a, b],
            Self::Call { meeting, .. } => meeting.operands().collect(),
            _ => Vec::new(),
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Operand> {
        match self {
            Self::Build(_, operand) | Self::Fill(_, operand) => vec![operand],
            Self::Link(a, b) => vec![a, b],
            Self::Call { meeting, .. } => meeting.operands_mut().collect(),
            _ => Vec::new(),
        }
    }
}

impl From<End> for Block {
    fn from(end: End) -> Self {
        Self { statements: Vec::new(), end }
    }
}

impl End {
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Switch { arms, otherwise, .. } => {
                arms.iter().map(|(_, block)| block).chain([&**otherwise]).collect()
            }
            Self::Choose { branches, otherwise } => {
                branches.iter().map(|branch| &branch.body).chain(otherwise.as_deref()).collect()
            }
            Self::Loop { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Switch { arms, otherwise, .. } => {
                arms.iter_mut().map(|(_, block)| block).chain([&mut **otherwise]).collect()
            }
            Self::Choose { branches, otherwise } => {
                let bodies = branches.iter_mut().map(|branch| &mut branch.body);
                bodies.chain(otherwise.as_deref_mut()).collect()
            }
            Self::Loop { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }
}

impl Block {
    pub fn after(mut self, statements: Vec<Statement>) -> Self {
        self.statements.splice(..0, statements);
        self
    }

    /// This block and all within it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        self.end.blocks().into_iter().for_each(|block| block.walk(visit));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        self.end.blocks_mut().into_iter().for_each(|block| block.walk_mut(visit));
    }

    /// The calls among this block's own statements.
    pub fn calls(&self) -> impl Iterator<Item = (&Meeting, Version)> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Call { meeting, version, .. } => Some((meeting, *version)),
            _ => None,
        })
    }

    /// The calls that this block itself makes, a jump last.
    pub fn meetings(&self) -> impl Iterator<Item = &Meeting> {
        self.calls().map(|(meeting, _)| meeting).chain(match &self.end {
            End::Jump { meeting, .. } => Some(meeting),
            _ => None,
        })
    }

    /// The agents in this block's own statements.
    pub fn agents(&self) -> impl Iterator<Item = &NewAgent> {
        self.statements.iter().flat_map(Statement::operands).flat_map(Operand::agents)
    }

    pub fn makes_calls(&self) -> bool {
        self.meetings().next().is_some() || self.end.blocks().into_iter().any(Self::makes_calls)
    }

    /// A measure of the code that this becomes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |block| {
            size += 1 + block.statements.len() + block.agents().count();
        });
        size
    }
}
