//! A run on several threads.

use std::sync::Mutex;

use super::budget::Budget;
use super::policy::{FIRST_THREADS, WATCH_EVERY};
use super::pool::{Handed, Pool, Waited};
use super::progress::Progress;
use super::sharing::{Common, Sharing};
use super::sites::Sites;
use super::threads::{can_start, with_ticker};
use super::totals::Totals;
use super::worker::{Worker, with_worker};
use super::{Halt, Limits, OnProgress, Outcome, on_one_thread};
use crate::raw::{Crew, List, Rules, Run, Seat, TypedStore};
use crate::sync::ignore_poison;

/// Reduces the net on this thread and up to `threads - 1` more.
pub(crate) fn in_parallel<S: Rules + Send>(
    store: &mut TypedStore<S>,
    threads: usize,
    limits: &Limits,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let mut progress = on_progress.map(Progress::new);
    let mut fired = 0;
    let rest = |fired, goal| Limits { interactions: limits.interactions - fired, goal, ..*limits };
    // What a port needs is one chain of rules. Threads are for the case that no agent can come.
    if limits.goal.is_some() {
        let needed =
            store.lend(|executor| with_worker(executor, limits, progress.as_mut(), |_| ()));
        if needed.halt.is_some() {
            return needed;
        }
        fired = needed.fired;
    }
    // With no rule allowed, this finds out whether there is a reason to start threads at all.
    let none = Limits { interactions: 0, goal: None, ..*limits };
    let mut halt = store.lend(|executor| on_one_thread(executor, &none, None)).halt;
    if halt == Some(Halt::InteractionLimit) && can_start(threads + 1) {
        progress.iter_mut().for_each(|progress| progress.earlier = fired);
        let together = store.lend_to_threads(threads - 1, |run| {
            start_workers(run, threads, &rest(fired, None), progress.as_mut())
        });
        (fired, halt) = (fired + together.fired, together.halt);
    }
    // Workers may have stopped with fuel in hand. Using it up makes the count exact. This also does
    // the whole run if no thread could be started.
    if halt == Some(Halt::InteractionLimit) {
        progress.iter_mut().for_each(|progress| progress.earlier = fired);
        let last = store.lend(|executor| {
            with_worker(executor, &rest(fired, None), progress.as_mut(), |worker| worker.work())
        });
        (fired, halt) = (fired + last.fired, last.halt);
    }
    Outcome { fired, halt }
}

fn start_workers(
    run: &mut Run,
    threads: usize,
    limits: &Limits,
    progress: Option<&mut Progress>,
) -> Outcome {
    let live = run.executor().controls().live_bytes();
    let common = &Common {
        pool: Pool::new(threads),
        totals: Totals::new(threads, live, limits.interactions),
        sites: Sites::new(threads),
        breaks_loops: false.into(),
    };
    let total = Mutex::new(Outcome::default());
    let add = |outcome: Outcome| {
        let mut total = ignore_poison(total.lock());
        *total = Outcome { fired: total.fired + outcome.fired, halt: total.halt.max(outcome.halt) };
    };
    with_ticker(progress.is_some().then_some(|| common.sites.watch_all()), |ticker| {
        run.with_crew(
            move |seat, crew| {
                let _ends_run = EndsRun(common);
                (0..FIRST_THREADS).for_each(|_| common.pool.add_thread(|| crew.start_thread()));
                common.pool.wait_for_arrivals();
                ticker.wait_for_start();
                add(serve(seat, crew, common, 0, limits, progress));
            },
            &|seat, crew, index| {
                let _ends_run = EndsRun(common);
                common.pool.arrive();
                add(serve(seat, crew, common, index, limits, None));
            },
        );
    });
    let (controls, (jobs, work)) = (run.executor().controls(), common.pool.take_rest());
    controls.list(List::Consumers).append(jobs);
    work.append_to(controls);
    ignore_poison(total.into_inner())
}

/// Ends the other workers when one ends, by a panic too.
struct EndsRun<'a, 'run>(&'a Common<'run>);

impl Drop for EndsRun<'_, '_> {
    fn drop(&mut self) {
        self.0.end_run();
    }
}

/// One worker's part in the run.
fn serve<'run>(
    mut seat: Seat<'_, 'run>,
    crew: &Crew,
    common: &Common<'run>,
    index: usize,
    limits: &Limits,
    progress: Option<&mut Progress>,
) -> Outcome {
    let start_thread = || crew.start_thread();
    let mut budget = Budget::new(&Limits { interactions: 0, ..*limits }, progress);
    budget.share(Sharing::new(common, index, &start_thread));
    let (mut has_begun, mut was_busy) = (false, true);
    let mut handed = (index == 0).then(|| Handed::Share(Default::default()));
    while budget.halt.is_none() {
        if let Some(first) = handed.take() {
            seat.take(|executor| {
                // A worker sets no memory aside until it has work.
                if !std::mem::replace(&mut has_begun, true) {
                    executor.controls().watch(common.sites.flags_of(index));
                    budget.begin(executor.controls());
                }
                Worker::new(executor, &mut budget).work_in_pool(first);
            });
            continue;
        }
        let longest = budget.time_to_report().map_or(WATCH_EVERY, |time| time.min(WATCH_EVERY));
        match common.pool.wait(index, longest, std::mem::take(&mut was_busy)) {
            Waited::For(work) => (handed, was_busy) = (Some(work), true),
            Waited::TimeIsUp => {
                common.sites.watch_all_if_due(common.pool.clock.read().unwrap_or_default());
                budget.report_while_idle();
            }
            Waited::RunIsOver => break,
        }
    }
    budget.outcome()
}
