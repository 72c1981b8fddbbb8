//! Which active pair goes next, on which thread, and for how long.
//!
//! Every order gives the same result, but not in the same time or memory. This module takes a net
//! and [`Limits`], reduces it through `raw`'s safe controls, and gives an [`Outcome`]. For
//! `Gcd(r) ~ Pair(Int[21], Int[14])` a [`worker`] starts the one pair as a task. Its first rule
//! asks the [`budget`] for fuel and gets 4,093 units, of which the task uses three. With a limit of
//! two interactions the third is refused, and its pair stays on the [`agenda`] for a later run.
//!
//! [`policy`] states the principles, and has the constants that tune them. In a [`parallel`] run each
//! worker does its [`sharing`] through the [`pool`]. [`need`] is the order of `until`, and [`rounds`]
//! that of profiles and traces. `docs/scheduler.md` explains the words that they all use.

mod agenda;
mod budget;
mod need;
mod parallel;
mod policy;
mod pool;
mod progress;
mod rounds;
mod sharing;
mod sites;
mod stack;
mod stats;
mod threads;
mod totals;
mod worker;

pub(crate) use parallel::in_parallel;
pub(crate) use progress::OnProgress;
pub(crate) use rounds::{Observer, in_rounds};
pub use stats::Stats;
pub(crate) use worker::on_one_thread;

use crate::raw::Port;

/// When a run ends short of the normal form.
#[derive(Clone, Copy)]
pub(crate) struct Limits<'port> {
    pub interactions: u64,
    pub memory: usize,
    /// The run ends once an agent faces this port.
    pub goal: Option<&'port Port>,
}

impl Limits<'_> {
    pub const NONE: Self = Self { interactions: u64::MAX, memory: usize::MAX, goal: None };
}

/// Why a run ended with pairs left. Of several reasons, the last in this list is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Halt {
    ByOtherWorker,
    InteractionLimit,
    MemoryLimit,
    AllocatorRefused,
    GoalReached,
    Cancelled,
    Failed,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub fired: u64,
    pub halt: Option<Halt>,
}

/// Why a task was refused fuel.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interruption {
    /// It has grown the net, and consumers should catch up.
    Grown,
    /// The net has doubled, and other generators should have a turn.
    Doubled,
    /// Its worker should leave all its work to another.
    ToStepBack,
    /// A rule that it put aside should be timed before it gets further ahead.
    ToRunJobs,
    /// The run has halted, the task's slice is used up, or its worker has to see to its agenda.
    Spent,
}
