//! A run on several threads.

use std::hint::black_box;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use super::agenda::Work;
use super::budget::Budget;
use super::pool::{Message, Pool};
use super::sharing::Sharing;
use super::worker::Worker;
use super::{Halt, Limits, OnProgress, Outcome, on_one_thread};
use crate::raw::{Executor, List, Rules, Run, TypedStore};

/// Well above what a run allocates for each thread that it starts, the stack apart.
const START_UP_BYTES: usize = 8 << 10;

/// Reduces the net on this thread and `threads - 1` more.
pub(crate) fn in_parallel<S: Rules + Send>(
    store: &mut TypedStore<S>,
    threads: usize,
    limits: &Limits,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let up_to = |interactions| Limits { interactions, ..*limits };
    // With no rule allowed, this finds out whether there is a reason to start threads at all.
    let probe = store.lend(|executor| on_one_thread(executor, &up_to(0), None));
    if probe.halt != Some(Halt::InteractionLimit) {
        return probe;
    }
    if !has_room_to_start(threads) {
        return store.lend(|executor| on_one_thread(executor, limits, on_progress));
    }
    let together =
        store.lend_to_threads(threads - 1, |run| start_workers(run, threads, limits, on_progress));
    if together.halt != Some(Halt::InteractionLimit) {
        return together;
    }
    // Workers stopped with fuel in hand. Using it up makes the count exact.
    let rest = up_to(limits.interactions - together.fired);
    let alone = store.lend(|executor| on_one_thread(executor, &rest, None));
    Outcome { fired: together.fired + alone.fired, ..alone }
}

/// The standard library aborts if the allocator refuses while it starts a thread, so ask first.
fn has_room_to_start(threads: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let granted = room.try_reserve_exact(threads * START_UP_BYTES).is_ok();
    // An allocation that is never used may be optimised away.
    black_box(room);
    granted
}

fn start_workers<'run>(
    run: &mut Run<'run>,
    threads: usize,
    limits: &Limits,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let pool = &Arc::new(Pool::new(threads, limits.interactions));
    run.on_all_threads(
        |executor, started| {
            // The net must not use up the memory that a thread needs to start.
            pool.wait_for_workers(started + 1);
            serve(executor, None, pool, 0, limits, on_progress)
        },
        |executor, index| {
            pool.arrive();
            // A worker sets no memory aside until it has work.
            match pool.wait(None) {
                Some(Message::Work(work)) => serve(executor, Some(work), pool, index, limits, None),
                _ => Outcome::default(),
            }
        },
        |a, b| Outcome { fired: a.fired + b.fired, halt: a.halt.max(b.halt) },
    )
}

/// One worker's part in the run, from the time that it first counts as busy.
///
/// A worker that has halted or panicked keeps taking messages, so the run ends in just one way.
fn serve<'run>(
    executor: &mut Executor<'run>,
    first_work: Option<Work<'run>>,
    pool: &Arc<Pool<'run>>,
    index: usize,
    limits: &Limits,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let mut budget = Budget::new(executor.controls(), &Limits { interactions: 0, ..*limits }, true);
    budget.sharing = Some(Sharing::new(pool.clone(), index));
    let mut worker = Worker::new(executor, &mut budget, limits, on_progress);
    if let Some(work) = first_work {
        receive(&mut worker, work);
    }
    let mut panicked = None;
    let mut guarded = |worker: &mut Worker, action: fn(&mut Worker)| {
        if panicked.is_none() {
            panicked = panic::catch_unwind(AssertUnwindSafe(|| action(worker))).err();
        }
        if panicked.is_some() || worker.budget.halt.is_some() {
            pool.halt();
        }
    };
    let mut has_work = true;
    loop {
        if has_work {
            guarded(&mut worker, |worker| worker.work());
            let fired = worker.fired();
            if let Some(sharing) = &mut worker.budget.sharing {
                sharing.before_idling(worker.executor.controls(), fired);
            }
            if let Some(saved) = pool.go_idle() {
                worker.controls().list(List::Generators).append(saved);
                continue;
            }
        }
        match pool.wait(worker.budget.report_at.filter(|_| !pool.is_halted())) {
            Some(Message::Finished) => break,
            Some(Message::Work(work)) => {
                receive(&mut worker, work);
                has_work = true;
            }
            None => has_work = false,
        }
        guarded(&mut worker, |worker| worker.report_if_due());
    }
    let outcome = worker.finish();
    panicked.map_or(outcome, |payload| panic::resume_unwind(payload))
}

fn receive<'run>(worker: &mut Worker<'_, 'run, '_>, work: Work<'run>) {
    worker.budget.take_back_fuel(worker.executor.controls());
    if let Some(sharing) = &mut worker.budget.sharing {
        sharing.receive(worker.executor.controls(), work);
    }
}
