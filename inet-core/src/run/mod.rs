//! Scheduling: which pair runs next, on which thread, and for how long.

mod ceiling;
mod crew;
mod pace;
mod parallel;
mod rounds;
mod sharing;
mod worker;

use std::ops::ControlFlow;

pub(crate) use pace::Pace;
pub(crate) use parallel::run as in_parallel;
#[cfg(feature = "trace")]
pub(crate) use rounds::Onlooker;
pub(crate) use rounds::run as in_rounds;
pub(crate) use worker::run as alone;

use crate::Stats;
use crate::raw::Goal;

pub(crate) type OnProgress<'a> = dyn FnMut(&Stats) -> ControlFlow<()> + 'a;

/// When a run ends short of the normal form.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'port> {
    pub interactions: u64,
    pub memory: usize,
    pub goal: Option<Goal<'port>>,
}

impl Bounds<'_> {
    pub const NONE: Self = Self { interactions: u64::MAX, memory: usize::MAX, goal: None };
}

/// Why a run ended with pairs left. Of several reasons, the greatest is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Halt {
    /// Another worker has the reason.
    Told,
    Interactions,
    Memory,
    Refused,
    Reached,
    Cancelled,
}

pub(crate) struct Outcome {
    pub fired: u64,
    pub halt: Option<Halt>,
}
