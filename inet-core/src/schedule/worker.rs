//! One thread's loop, which takes pairs off its agenda and runs each as a task.

use std::mem::take;
use std::sync::Arc;

use super::agenda::{self, BY_URGENCY};
use super::budget::Budget;
use super::policy::LONGEST_PIECE;
use super::pool::Handed;
use super::progress::Progress;
use super::threads::{can_start, with_ticker};
use super::{Halt, Interruption, Limits, OnProgress, Outcome, need};
use crate::raw::List::{self, Aside, Consumers};
use crate::raw::{Controls, Executor, Pair, PairList, Watched};

pub(crate) fn on_one_thread(
    executor: &mut Executor,
    limits: &Limits,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    with_worker(executor, limits, on_progress.map(Progress::new).as_mut(), |worker| worker.work())
}

/// Sets a worker up on this thread. It does what the goal needs if there is one, and then `rest`.
pub(super) fn with_worker(
    executor: &mut Executor,
    limits: &Limits,
    progress: Option<&mut Progress>,
    rest: fn(&mut Worker),
) -> Outcome {
    let watched = (progress.is_some() && can_start(1)).then(|| Arc::new(Watched::none()));
    let mut budget = Budget::new(limits, progress);
    with_ticker(watched.as_ref().map(|flags| || flags.set_all()), |ticker| {
        ticker.wait_for_start();
        budget.watched.clone_from(&watched);
        watched.iter().for_each(|flags| executor.controls().watch(flags.clone()));
        budget.begin(executor.controls());
        let mut worker = Worker::new(executor, &mut budget);
        if let Some(port) = limits.goal {
            need::work_towards(&mut worker, port);
        }
        rest(&mut worker);
        worker.finish()
    })
}

pub(super) struct Worker<'w, 'a, 'call, 'run> {
    pub executor: &'w mut Executor<'run>,
    pub budget: &'w mut Budget<'a, 'call, 'run>,
    /// Set when it should leave its work to another.
    steps_back: bool,
    /// An agent whose stream is not halved again. It left many pairs when cut, as a recursion does.
    recursion: Option<u16>,
}

impl<'w, 'a, 'call, 'run> Worker<'w, 'a, 'call, 'run> {
    pub fn new(executor: &'w mut Executor<'run>, budget: &'w mut Budget<'a, 'call, 'run>) -> Self {
        Self { executor, budget, steps_back: false, recursion: None }
    }

    pub fn finish(self) -> Outcome {
        self.budget.take_back_fuel(self.executor.controls());
        self.budget.outcome()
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

    fn may_go_on(&self) -> bool {
        self.budget.halt.is_none() && !self.steps_back
    }

    /// Returns when the agenda is empty, or the worker must stop.
    pub fn work(&mut self) {
        while self.may_go_on() {
            let mut long_task = None;
            self.budget.begin_task(self.executor.controls());
            self.executor.execute(BY_URGENCY, self.budget, |budget, controls, owner| {
                let fired = budget.begin_task(controls);
                if fired > LONGEST_PIECE {
                    long_task = Some((owner, fired));
                }
                fired <= LONGEST_PIECE && !budget.needs_follow_up
            });
            match long_task {
                _ if self.budget.needs_follow_up => self.follow_up(),
                Some((owner, fired)) => self.halve_stream(owner, fired),
                None => return,
            }
        }
    }

    /// An agent that has worked through a long stream and handed it to another of its kind is a
    /// stage of a pipeline. Cutting the stream in two sends each half down the stages on its own,
    /// until the pieces stay in the cache. It also leaves pieces for other threads.
    #[cold]
    fn halve_stream(&mut self, stage: u16, length: u64) {
        let consumers = self.executor.controls().list(Consumers);
        if consumers.first().map(Pair::owner) == Some(stage)
            && self.recursion != Some(stage)
            && let Some(next_stage) = consumers.split_first()
        {
            self.execute_slice(next_stage, length / 2);
            if self.controls().list(List::PutOff).iter().nth(2).is_some() {
                self.recursion = Some(stage);
            }
            self.follow_up();
        }
    }

    pub fn next_unless_halted(&self, pairs: &mut PairList<'run>) -> Option<PairList<'run>> {
        if self.budget.halt.is_some() { None } else { pairs.split_first() }
    }

    fn execute_first(&mut self, list: List) {
        self.budget.begin_task(self.executor.controls());
        self.executor.execute([list], self.budget, |_, _, _| false);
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
    fn follow_up(&mut self) {
        if self.file_put_off() == Some(Interruption::ToRunJobs) {
            while self.may_go_on() && self.run_job(true) {}
        }
    }

    fn file_put_off(&mut self) -> Option<Interruption> {
        let why = self.budget.resume();
        let controls = self.executor.controls();
        if take(&mut self.budget.is_crowded) {
            let newest = controls.list(Consumers).split_first().unwrap_or_default();
            controls.list(List::Paused).prepend(newest);
        }
        let producer = agenda::file_put_off(controls, why);
        if let Some(sharing) = &mut self.budget.sharing {
            sharing.after_task(controls, producer.filter(|_| why == Some(Interruption::Grown)));
        }
        self.steps_back |= why == Some(Interruption::ToStepBack);
        why
    }

    /// Works on what it is handed, until the pool has no more for it or the run is halted.
    pub fn work_in_pool(&mut self, first: Handed<'run>) {
        self.budget.after_idling();
        let mut handed = Some(first);
        while let (Some(next), Some(sharing)) = (handed.take(), &mut self.budget.sharing) {
            sharing.receive(self.executor.controls(), next);
            self.steps_back = false;
            while self.may_go_on() && (self.run_job(false) | self.has_pairs()) {
                self.work();
            }
            self.budget.before_idling(self.executor.controls());
            if let (None, Some(sharing)) = (self.budget.halt, &mut self.budget.sharing) {
                handed = sharing.finish(self.executor.controls());
            }
        }
    }

    fn has_pairs(&mut self) -> bool {
        agenda::count(self.controls(), 1) > 0
    }

    /// Runs the kept job, or else with `or_any` one from the pool. Returns whether there was one.
    fn run_job(&mut self, or_any: bool) -> bool {
        let fired = self.fired();
        let Some(sharing) = &mut self.budget.sharing else { return false };
        if !sharing.prepare_job(self.executor.controls(), fired, or_any) {
            return false;
        }
        self.budget.advance_next();
        self.execute_first(Aside);
        self.file_put_off();
        true
    }
}
