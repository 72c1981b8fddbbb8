//! Reduction in parallel rounds: each fires the rules that could fire when it began.

use std::mem::take;

use super::budget::Budget;
use super::worker::Worker;
use super::{Halt, Limits, Outcome, agenda};
use crate::raw::List::{Consumers, Generators, PutOff};
use crate::raw::{Executor, PairList, Store};

/// Sees the net around each rule.
pub(crate) trait Observer {
    /// The first of the store's active pairs is about to fire, with its nested agents matched.
    fn before_rule(&mut self, _: &Store) {}

    fn after_rule(&mut self, _: &Store) {}
}

impl Observer for () {}

/// Adds the interactions of each round to `widths`. No round begins after `limit` interactions.
pub(crate) fn in_rounds(
    executor: &mut Executor,
    limit: u64,
    widths: &mut Vec<u64>,
    observer: &mut dyn Observer,
) -> Outcome {
    let mut budget = Budget::new(&Limits::NONE, None);
    budget.begin(executor.controls());
    let mut worker = Worker::new(executor, &mut budget);
    while worker.budget.halt.is_none() {
        let mut ready = ready_pairs(&mut worker);
        if ready.is_empty() {
            break;
        }
        let before = worker.fired();
        if before >= limit {
            worker.halt(Halt::InteractionLimit);
        } else if widths.try_reserve(1).is_err() {
            worker.halt(Halt::AllocatorRefused);
        }
        while worker.budget.halt.is_none() && !ready.is_empty() {
            ready = fire_first(&mut worker, ready, observer);
        }
        worker.controls().list(Consumers).prepend(ready);
        if worker.fired() > before {
            widths.push(worker.fired() - before);
        }
    }
    agenda::file_put_off(worker.controls(), None);
    worker.finish()
}

/// Returns the other pairs. So that the observer sees the whole net, they are on the agenda while
/// it looks, ahead of those for the next round.
fn fire_first<'run>(
    worker: &mut Worker<'_, '_, '_, 'run>,
    ready: PairList<'run>,
    observer: &mut dyn Observer,
) -> PairList<'run> {
    *worker.controls().list(Generators) = agenda::take_all(worker.controls());
    *worker.controls().list(Consumers) = ready;
    observer.before_rule(worker.executor.store());
    let mut ready = take(worker.controls().list(Consumers));
    if let Some(pair) = ready.split_first() {
        let before = worker.fired();
        worker.execute_slice(pair, 1);
        worker.budget.resume();
        if worker.fired() > before {
            observer.after_rule(worker.executor.store());
        }
    }
    ready
}

/// Matches every pair as far as it goes without firing, and takes those that were about to.
fn ready_pairs<'run>(worker: &mut Worker<'_, '_, '_, 'run>) -> PairList<'run> {
    let mut ready = PairList::default();
    while worker.budget.halt.is_none() {
        let mut untried = agenda::take_all(worker.controls());
        if untried.is_empty() {
            break;
        }
        while let Some(pair) = worker.next_unless_halted(&mut untried) {
            worker.execute_slice(pair, 0);
            worker.budget.resume();
            ready.append(take(worker.controls().list(PutOff)));
        }
        worker.controls().list(Consumers).prepend(untried);
    }
    ready
}
