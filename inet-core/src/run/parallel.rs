//! A run on several threads.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::thread;

use super::crew::{Crew, Message};
use super::sharing::Sharing;
use super::worker::Worker;
use super::{Bounds, Halt, OnProgress, Outcome};
use crate::raw::{Guest, Machine, Rules, TypedStore};

type Panic = Box<dyn Any + Send>;

/// Runs the net on this thread and `threads - 1` more.
pub(crate) fn run<S: Rules + Send>(
    store: &mut TypedStore<S>,
    threads: usize,
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let machine = &mut store.untyped_mut().machine;
    // With no rule allowed, this finds out whether there is a reason to start threads at all.
    let probe = super::alone(
        machine,
        &Bounds {
            interactions: 0,
            ..*bounds
        },
        None,
    );
    if probe.halt != Some(Halt::Interactions) {
        return probe;
    }
    let together = store.with_guests(threads - 1, |host, guests| {
        run_together(host, guests, bounds, on_progress)
    });
    if together.halt != Some(Halt::Interactions) {
        return together;
    }
    // Workers stopped with fuel in hand. Using it up makes the count exact.
    let rest = Bounds {
        interactions: bounds.interactions - together.fired,
        ..*bounds
    };
    let alone = super::alone(&mut store.untyped_mut().machine, &rest, None);
    Outcome {
        fired: together.fired + alone.fired,
        ..alone
    }
}

fn run_together(
    host: &mut Machine,
    guests: &mut [Guest],
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let crew = &Arc::new(Crew::new(guests.len() + 1, bounds.interactions));
    let outcomes: Vec<_> = thread::scope(|scope| {
        // If the system has no more threads to give, fewer do the work.
        let threads: Vec<_> = (guests.iter_mut().zip(1..))
            .map_while(|(guest, index)| {
                let work = move || {
                    let guest: &mut Guest = guest;
                    serve(&mut guest.0, crew, index, bounds, None)
                };
                thread::Builder::new()
                    .name("inet".into())
                    .spawn_scoped(scope, work)
                    .ok()
            })
            .inspect(|_| crew.add_idle_worker())
            .collect();
        let mut outcomes = Vec::with_capacity(threads.len() + 1);
        outcomes.push(serve(host, crew, 0, bounds, on_progress));
        outcomes.extend(
            threads
                .into_iter()
                .map(|thread| thread.join().and_then(|outcome| outcome)),
        );
        outcomes
    });
    outcomes.into_iter().fold(
        Outcome {
            fired: 0,
            halt: None,
        },
        |sum, outcome| {
            let outcome = outcome.unwrap_or_else(|payload| panic::resume_unwind(payload));
            Outcome {
                fired: sum.fired + outcome.fired,
                halt: sum.halt.max(outcome.halt),
            }
        },
    )
}

/// One worker's whole part in the run. Worker 0 starts with the agenda.
///
/// A worker that has halted or panicked keeps taking messages, so the run ends in just one way.
fn serve(
    machine: &mut Machine,
    crew: &Arc<Crew>,
    index: usize,
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Result<Outcome, Panic> {
    machine.begin_run(bounds, true);
    machine.join(Sharing::new(crew.clone(), index));
    let mut worker = Worker::new(machine, bounds, on_progress);
    let mut panicked = None;
    let mut guarded = |worker: &mut Worker, action: fn(&mut Worker)| {
        if panicked.is_none() {
            panicked = panic::catch_unwind(AssertUnwindSafe(|| action(worker))).err();
        }
        if panicked.is_some() || worker.machine.pace.halt.is_some() {
            crew.halt();
        }
    };
    let mut has_work = index == 0;
    loop {
        if has_work {
            guarded(&mut worker, |worker| worker.work());
            worker.machine.rest();
            crew.go_idle();
        }
        let deadline = worker.machine.pace.report_at.filter(|_| !crew.is_halted());
        match crew.wait(deadline) {
            Some(Message::Finished) => break,
            Some(Message::Work(agenda)) => {
                worker.machine.wake(agenda);
                has_work = true;
            }
            None => has_work = false,
        }
        guarded(&mut worker, |worker| worker.report_if_due());
    }
    let outcome = worker.machine.end_run();
    panicked.map_or(Ok(outcome), Err)
}
