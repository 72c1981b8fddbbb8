//! One thread's loop, which takes pairs off its agenda and runs each as a task.

use std::mem::take;
use std::time::Duration;

use super::budget::Budget;
use super::sharing::TaskEnd;
use super::{Halt, Interruption, Limits, OnProgress, Outcome, Stats, agenda};
use crate::raw::List::{self, Consumers, Generators, PutOff};
use crate::raw::{Controls, Executor, PairList, Port};
use crate::sync::now;

/// The time between two calls of `on_progress`.
const REPORT_EVERY: Duration = Duration::from_millis(100);
/// In a fair run, the most rules that one pair may lead to before the others have their turn.
const FAIR_SLICE: u64 = 16;
/// The longest piece of a stream that goes down a pipeline whole: about a first-level cache of nodes.
const LONGEST_PIECE: u64 = 384;

pub(crate) fn on_one_thread(
    executor: &mut Executor,
    limits: &Limits,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let mut budget = Budget::new(executor.controls(), limits, on_progress.is_some());
    let mut worker = Worker::new(executor, &mut budget, limits, on_progress);
    worker.work();
    worker.finish()
}

pub(super) struct Worker<'a, 'run, 'call> {
    pub executor: &'a mut Executor<'run>,
    pub budget: &'a mut Budget<'run>,
    goal: Option<&'a Port>,
    on_progress: Option<&'a mut OnProgress<'call>>,
}

impl<'a, 'run, 'call> Worker<'a, 'run, 'call> {
    pub fn new(
        executor: &'a mut Executor<'run>,
        budget: &'a mut Budget<'run>,
        limits: &Limits<'a>,
        on_progress: Option<&'a mut OnProgress<'call>>,
    ) -> Self {
        budget.report_at = on_progress.is_some().then(|| now() + REPORT_EVERY);
        Self { executor, budget, goal: limits.goal, on_progress }
    }

    pub fn finish(mut self) -> Outcome {
        let put_off = take(self.controls().list(PutOff));
        self.controls().list(Generators).prepend(put_off);
        Outcome { fired: self.fired(), halt: self.budget.halt }
    }

    pub fn controls(&mut self) -> &mut Controls<'run> {
        self.executor.controls()
    }

    pub fn fired(&mut self) -> u64 {
        self.budget.fired(self.executor.controls())
    }

    pub fn halt(&mut self, halt: Halt) {
        self.budget.halt(self.executor.controls(), halt);
    }

    /// Returns when the agenda is empty or the run is halted.
    pub fn work(&mut self) {
        match self.goal {
            None => self.work_depth_first(),
            Some(goal) => self.work_fairly(goal),
        }
    }

    /// Consumers go before generators, which keeps the net small.
    fn work_depth_first(&mut self) {
        while self.budget.halt.is_none() {
            self.budget.is_generating = self.controls().list(Consumers).is_empty();
            let source = if self.budget.is_generating { Generators } else { Consumers };
            let Some(owner) = self.execute_first(source) else { return };
            let fired = self.budget.fired_in_task(self.executor.controls());
            if self.budget.needs_follow_up {
                self.follow_up(source);
            } else if fired > LONGEST_PIECE
                && self.controls().list(Consumers).owners().next() == Some(owner)
            {
                self.halve_stream(fired);
            }
        }
    }

    /// An agent that has worked through a long stream and handed it to another of its kind is a
    /// stage of a pipeline. Cutting the stream in two sends each half down the stages on its own,
    /// until the pieces stay in the cache. It also leaves pieces for other threads.
    #[cold]
    fn halve_stream(&mut self, length: u64) {
        if let Some(next_stage) = self.controls().list(Consumers).split_first() {
            self.execute_slice(next_stage, length / 2);
            self.follow_up(Consumers);
        }
    }

    /// Every pair has one turn before any has a second.
    fn work_fairly(&mut self, goal: &Port) {
        let mut round = PairList::default();
        loop {
            if self.controls().has_agent_at(goal) {
                self.halt(Halt::GoalReached);
            }
            if round.is_empty() {
                round = agenda::take_all(self.controls());
            }
            let Some(pair) = self.next_unless_halted(&mut round) else {
                return self.controls().list(Consumers).prepend(round);
            };
            self.execute_slice(pair, FAIR_SLICE);
            self.follow_up(Generators);
        }
    }

    pub fn next_unless_halted(&self, pairs: &mut PairList<'run>) -> Option<PairList<'run>> {
        if self.budget.halt.is_some() { None } else { pairs.split_first() }
    }

    #[inline(always)]
    fn execute_first(&mut self, list: List) -> Option<u16> {
        self.budget.begin_task(self.executor.controls());
        self.executor.execute_first(list, self.budget)
    }

    /// Runs one pair as a task of at most this many rules.
    pub fn execute_slice(&mut self, pair: PairList<'run>, rules: u64) {
        self.budget.limit_next_task(self.executor.controls(), rules);
        self.controls().list(Consumers).prepend(pair);
        self.execute_first(Consumers);
        self.budget.slice = None;
    }

    /// Puts what a task has put off back on the agenda, and does what it was interrupted for.
    #[cold]
    fn follow_up(&mut self, source: List) {
        let (controls, budget) = (self.executor.controls(), &mut *self.budget);
        let interruption = budget.resume(controls);
        let put_off = take(controls.list(PutOff));
        let end = TaskEnd::of(interruption, &put_off);
        match (interruption, &budget.sharing) {
            (Some(Interruption::Doubled), _) => controls.list(Generators).append(put_off),
            (Some(Interruption::RunningAhead), Some(sharing)) => sharing.save_for_last(put_off),
            _ => controls.list(Generators).prepend(put_off),
        }
        if let Some(sharing) = &mut budget.sharing {
            sharing.after_task(controls, source, end, budget.is_generating);
            budget.needs_follow_up |= sharing.needs_follow_up();
        }
        self.report_if_due();
    }

    pub fn report_if_due(&mut self) {
        let (controls, budget) = (self.executor.controls(), &mut *self.budget);
        let is_due = |_: &_| budget.report_at.is_some_and(|due| now() >= due);
        let Some(on_progress) = self.on_progress.as_mut().filter(is_due) else { return };
        let stats = match &budget.sharing {
            Some(sharing) => sharing.pool.stats(),
            None => Stats { interactions: budget.fired(controls), peak_bytes: controls.capacity() },
        };
        if budget.halt.is_none() && on_progress(&stats).is_break() {
            budget.halt(controls, Halt::Cancelled);
        }
        budget.report_at = Some(now() + REPORT_EVERY);
    }
}
