//! A run on several threads.

use std::any::Any;
use std::hint::black_box;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use super::crew::{Crew, Message};
use super::sharing::Sharing;
use super::worker::Worker;
use super::{Bounds, Halt, OnProgress, Outcome};
use crate::raw::{Agenda, Guest, Machine, Rules, TypedStore};
use crate::sync;

type Panic = Box<dyn Any + Send>;

/// Well above what a run allocates for each thread that it starts, the stack apart.
const START_UP_BYTES: usize = 8 << 10;

/// Runs the net on this thread and `threads - 1` more.
pub(crate) fn run<S: Rules + Send>(
    store: &mut TypedStore<S>,
    threads: usize,
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let machine = &mut store.untyped_mut().machine;
    // With no rule allowed, this finds out whether there is a reason to start threads at all.
    let probe = super::alone(machine, &Bounds { interactions: 0, ..*bounds }, None);
    if probe.halt != Some(Halt::Interactions) {
        return probe;
    }
    if !has_room_to_start(threads) {
        return super::alone(machine, bounds, on_progress);
    }
    let together = store
        .with_guests(threads - 1, |host, guests| run_together(host, guests, bounds, on_progress));
    if together.halt != Some(Halt::Interactions) {
        return together;
    }
    // Workers stopped with fuel in hand. Using it up makes the count exact.
    let rest = Bounds { interactions: bounds.interactions - together.fired, ..*bounds };
    let alone = super::alone(&mut store.untyped_mut().machine, &rest, None);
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

fn run_together(
    host: &mut Machine,
    guests: &mut [Guest],
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Outcome {
    let crew = &Arc::new(Crew::new(guests.len() + 1, bounds.interactions));
    let outcome = sync::scope(|scope| {
        // If the system has no more threads to give, fewer do the work.
        let threads: Vec<_> = (guests.iter_mut().zip(1..))
            .map_while(|(guest, index)| {
                let builder = sync::Builder::new().name("inet".into());
                let work = move || visit(guest, crew, index, bounds);
                builder.spawn_scoped(scope, work).ok()
            })
            .collect();
        // The net must not use up the memory that a thread needs to start.
        crew.muster(threads.len() + 1);
        let own = serve(host, Agenda::default(), crew, 0, bounds, on_progress);
        let others = threads.into_iter().map(|thread| thread.join()?);
        others.fold(own, |sum, other| {
            let (sum, other) = (sum?, other?);
            Ok(Outcome { fired: sum.fired + other.fired, halt: sum.halt.max(other.halt) })
        })
    });
    outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// A guest takes no memory until it has work.
fn visit(
    guest: &mut Guest,
    crew: &Arc<Crew>,
    index: usize,
    bounds: &Bounds,
) -> Result<Outcome, Panic> {
    crew.arrive();
    match crew.wait(None) {
        Some(Message::Work(work)) => serve(&mut guest.0, work, crew, index, bounds, None),
        _ => Ok(Outcome { fired: 0, halt: None }),
    }
}

/// One worker's part in the run, from the time that it first counts as busy.
///
/// A worker that has halted or panicked keeps taking messages, so the run ends in just one way.
fn serve(
    machine: &mut Machine,
    work: Agenda,
    crew: &Arc<Crew>,
    index: usize,
    bounds: &Bounds,
    on_progress: Option<&mut OnProgress>,
) -> Result<Outcome, Panic> {
    machine.begin_run(bounds, true);
    machine.join(Sharing::new(crew.clone(), index));
    if !work.is_empty() {
        machine.wake(work);
    }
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
    let mut has_work = true;
    loop {
        if has_work {
            guarded(&mut worker, |worker| worker.work());
            worker.machine.rest();
            if let Some(shelved) = crew.go_idle() {
                worker.machine.agenda.generators.append(shelved);
                continue;
            }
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
