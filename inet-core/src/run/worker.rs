//! The loop that takes pairs off the agenda.

use std::time::Duration;

use super::pace::Interruption;
use super::{Bounds, Halt, OnProgress, Outcome};
use crate::Stats;
use crate::raw::{Goal, Machine, Pairs};
use crate::sync::Instant;

/// The time between two calls of `on_progress`.
const REPORT_EVERY: Duration = Duration::from_millis(100);
/// In a fair run, the most rules that one pair may lead to before the others have their turn.
const FAIR_SLICE: u64 = 16;
/// The longest piece of a stream that goes down a pipeline whole: about a first-level cache of nodes.
const TILE: u64 = 384;

/// Runs the net on this thread.
pub(crate) fn run(
    machine: &mut Machine,
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    machine.begin_run(bounds, on_progress.is_some());
    Worker::new(machine, bounds, on_progress).work();
    machine.end_run()
}

pub(super) struct Worker<'run, 'call> {
    pub machine: &'run mut Machine,
    goal: Option<Goal<'run>>,
    on_progress: Option<&'run mut OnProgress<'call>>,
}

impl<'run, 'call> Worker<'run, 'call> {
    pub fn new(
        machine: &'run mut Machine,
        bounds: &Bounds<'run>,
        on_progress: Option<&'run mut OnProgress<'call>>,
    ) -> Self {
        machine.pace.report_at = on_progress.is_some().then(|| Instant::now() + REPORT_EVERY);
        Self { machine, goal: bounds.goal, on_progress }
    }

    /// Returns when the agenda is empty or the run is halted.
    pub fn work(&mut self) {
        match self.goal {
            None => self.work_depth_first(),
            Some(goal) => self.work_fairly(goal),
        }
    }

    fn work_depth_first(&mut self) {
        while self.machine.pace.halt.is_none() {
            let is_generator = self.machine.agenda.consumers.is_empty();
            self.machine.agenda.is_generating = is_generator;
            let owner = self.machine.run_first(|agenda| {
                if is_generator { &mut agenda.generators } else { &mut agenda.consumers }
            });
            let Some(owner) = owner else { return };
            if self.machine.pace.attention {
                self.attend(is_generator);
            } else if self.machine.fired_in_task() > TILE
                && self.machine.agenda.consumers.first_owner() == Some(owner)
            {
                self.halve_pipeline();
            }
        }
    }

    /// An agent that has worked through a long stream and handed it to another of its kind is a
    /// stage of a pipeline. Cutting the stream in two sends each half down the stages on its own,
    /// until the pieces stay in the cache. It also leaves pieces for other threads.
    #[cold]
    fn halve_pipeline(&mut self) {
        let half = self.machine.fired_in_task() / 2;
        if let Some(next_stage) = self.machine.agenda.consumers.split_first() {
            self.machine.run_slice(next_stage, half);
            self.attend(false);
        }
    }

    /// In rounds: every pair has one turn before any has a second.
    fn work_fairly(&mut self, goal: Goal) {
        let mut round = Pairs::default();
        loop {
            if goal.is_reached(self.machine) {
                self.machine.halt(Halt::Reached);
            }
            if round.is_empty() {
                round = self.machine.agenda.take_all();
            }
            if self.machine.pace.halt.is_some() {
                return self.machine.agenda.consumers.prepend(round);
            }
            let Some(pair) = round.split_first() else {
                return;
            };
            self.machine.run_slice(pair, FAIR_SLICE);
            self.attend(true);
        }
    }

    #[cold]
    fn attend(&mut self, was_generator: bool) {
        let machine = &mut *self.machine;
        let interruption = machine.resume();
        let has_put_off = !machine.agenda.put_off.is_empty();
        match interruption {
            Some(Interruption::Crowded) => machine.agenda.postpone_put_off(),
            Some(Interruption::RunningAhead) => machine.shelve_put_off(),
            _ => machine.agenda.resume_put_off(),
        }
        machine.share_after_task(interruption, was_generator, has_put_off);
        self.report_if_due();
    }

    pub fn report_if_due(&mut self) {
        let machine = &mut *self.machine;
        let (Some(on_progress), Some(due)) = (&mut self.on_progress, machine.pace.report_at) else {
            return;
        };
        if Instant::now() < due {
            return;
        }
        let stats = match &machine.pace.sharing {
            Some(sharing) => sharing.crew.stats(),
            None => Stats { interactions: machine.fired(), peak_bytes: machine.heap.held() },
        };
        if machine.pace.halt.is_none() && on_progress(&stats).is_break() {
            machine.halt(Halt::Cancelled);
        }
        machine.pace.report_at = Some(Instant::now() + REPORT_EVERY);
    }
}

impl Machine {
    /// Runs one pair, and lets it lead to at most this many rules.
    pub(super) fn run_slice(&mut self, pair: Pairs, rules: u64) {
        self.slice(rules);
        self.agenda.consumers.prepend(pair);
        self.run_first(|agenda| &mut agenda.consumers);
        self.pace.slice = None;
    }
}
