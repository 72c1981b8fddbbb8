//! A function from numbers to a number, as the pass `numbers` makes it.

use syn::Type;

use super::{Condition, Statement, Var};
use crate::base::ids::AgentId;
use crate::flatten::flat::Call;

#[derive(Clone)]
pub struct Numeric {
    /// An agent with one attribute and no ports.
    pub returns: AgentId,
    /// Of every attribute that it handles.
    pub types: Vec<Type>,
    /// How many levels of the recursion are in one frame.
    pub levels: usize,
    pub body: Stretch,
}

/// From the start of the function or a return to it, up to the next call or return.
#[derive(Clone)]
pub struct Stretch {
    pub fast: Step,
    /// Does the same and all that follows with agents, and fills the function's hole.
    pub slow: Vec<Statement>,
}

/// The steps that end a stretch count its `rules`.
#[derive(Clone)]
pub enum Step {
    /// The first whose condition holds, or else the slow way.
    Choose(Vec<(Condition, Step)>),
    Compute {
        call: Call<Var>,
        results: Vec<Var>,
        then: Box<Step>,
    },
    Return {
        rules: usize,
        number: Var,
    },
    /// A call of the function itself in tail position.
    Repeat {
        rules: usize,
        arguments: Vec<Var>,
    },
    /// The `result` is a number on the fast way, and a word on the slow one.
    Recurse {
        rules: usize,
        arguments: Vec<Var>,
        result: Var,
        then: Box<Stretch>,
    },
}

impl Step {
    /// On any path to the end of the stretch.
    pub fn most_rules(&self) -> usize {
        match self {
            Self::Choose(cases) => cases.iter().map(|it| it.1.most_rules()).max().unwrap_or(0),
            Self::Compute { then, .. } => then.most_rules(),
            Self::Return { rules, .. }
            | Self::Repeat { rules, .. }
            | Self::Recurse { rules, .. } => *rules,
        }
    }

    /// Whether the test holds for this step or any later one.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Choose(cases) => cases.iter().any(|it| it.1.any(test)),
                Self::Compute { then, .. } => then.any(test),
                Self::Recurse { then, .. } => then.fast.any(test),
                Self::Return { .. } | Self::Repeat { .. } => false,
            }
    }

    /// Whether it always gets to the end of its stretch.
    pub fn is_certain(&self) -> bool {
        match self {
            Self::Choose(cases) => {
                cases.iter().any(|it| it.0.always_holds())
                    && cases.iter().all(|it| it.1.is_certain())
            }
            Self::Compute { then, .. } => then.is_certain(),
            Self::Return { .. } | Self::Repeat { .. } | Self::Recurse { .. } => true,
        }
    }
}
