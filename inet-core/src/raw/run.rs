//! Lends a net to one thread or several, and takes it back however they end.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::slice::IterMut;
use std::sync::{LazyLock, Mutex};

use super::{Brand, Executor, Machine, Seat};
use crate::sync::{ignore_poison, thread};

/// A net's machine, and one more for each further thread.
pub(crate) struct Run<'run> {
    own: &'run mut Machine,
    others: Vec<OtherMachine>,
    brand: Brand<'run>,
}

#[repr(align(128))] // They lie side by side, and must not share a cache line.
struct OtherMachine(Machine);

// SAFETY: only `Run::lend` makes one, for attributes that are `Send` and a context that is `Sync`.
unsafe impl Send for OtherMachine {}

impl<'run> Run<'run> {
    /// # Safety
    /// Unless `others` is zero, the net's attributes are `Send` and its context is `Sync`.
    pub(super) unsafe fn lend<R>(
        own: &'run mut Machine,
        others: usize,
        job: impl for<'any> FnOnce(&mut Run<'any>) -> R,
    ) -> R {
        let mut run = Self { own, others: Vec::with_capacity(others), brand: Brand::default() };
        for _ in 0..others {
            run.others.push(OtherMachine(run.own.fork()));
        }
        job(&mut run)
    }

    /// That of the calling thread.
    pub fn executor(&mut self) -> &mut Executor<'run> {
        // SAFETY: the machine is this run's, and a task would have borrowed the run.
        unsafe { Executor::of(self.own) }
    }

    /// Calls `own` on this thread, and `other` on each that the crew starts. A panic is passed on
    /// once all have ended.
    pub fn with_crew(
        &mut self,
        own: impl FnOnce(Seat<'_, 'run>, &Crew<'_, 'run>),
        other: &Job<'_, 'run>,
    ) {
        let threads = Vec::with_capacity(self.others.len());
        let roster = Mutex::new(Roster { unused: self.others.iter_mut(), started: 0, threads });
        let crew = Crew { job: other, roster };
        // SAFETY: the machine is this run's, which is borrowed until all seats are gone.
        let seat = unsafe { Seat::of(self.own) };
        let mut result = catch_unwind(AssertUnwindSafe(|| own(seat, &crew)));
        let mut surplus = None;
        // A thread that starts another lists it before it ends.
        while let Some(thread) = { ignore_poison(crew.roster.lock()).threads.pop() } {
            match thread.join().and_then(|ending| ending) {
                Err(payload) if result.is_ok() => result = Err(payload),
                // Dropping a payload may panic, which must not happen before the last join.
                Err(payload) => surplus = Some(Box::new((payload, surplus)) as Box<dyn Send>),
                Ok(()) => {}
            }
        }
        drop(surplus);
        result.unwrap_or_else(|payload| resume_unwind(payload));
    }
}

/// What a further thread does. The threads are numbered from 1.
type Job<'a, 'run> = dyn Fn(Seat<'_, 'run>, &Crew<'_, 'run>, usize) + Sync + 'a;

/// Starts the further threads of a run.
pub(crate) struct Crew<'a, 'run> {
    job: &'a Job<'a, 'run>,
    roster: Mutex<Roster<'a>>,
}

struct Roster<'a> {
    unused: IterMut<'a, OtherMachine>,
    started: usize,
    threads: Vec<Thread>,
}

/// It returns its panic, since loom would not catch one.
type Thread = thread::JoinHandle<std::thread::Result<()>>;

impl Crew<'_, '_> {
    /// Returns `false` if all threads have been started, or the system refuses another.
    pub fn start_thread(&self) -> bool {
        let mut roster = ignore_poison(self.roster.lock());
        let Some(machine) = roster.unused.next() else { return false };
        let index = roster.started + 1;
        let job = move || {
            let machine: &mut OtherMachine = machine;
            // SAFETY: as for the calling thread's seat.
            (self.job)(unsafe { Seat::of(&mut machine.0) }, self, index);
        };
        // SAFETY: `with_crew` joins every listed thread while all that it borrows is still there.
        let Ok(thread) = (unsafe { spawn(job) }) else { return false };
        roster.threads.push(thread);
        roster.started = index;
        true
    }
}

/// The other machines' blocks hold parts of the net, so they are taken over even after a panic.
impl Drop for Run<'_> {
    #[inline]
    fn drop(&mut self) {
        for other in &mut self.others {
            self.own.absorb(&mut other.0);
        }
        self.own.end_run();
    }
}

/// An expression that works on a main thread should work on a worker.
static STACK_BYTES: LazyLock<usize> = LazyLock::new(|| {
    let asked = std::env::var("RUST_MIN_STACK").ok().and_then(|bytes| bytes.parse().ok());
    asked.unwrap_or(0).max(if cfg!(inet_loom) { 1 << 16 } else { 8 << 20 })
});

/// # Safety
/// The thread is joined before anything that `job` borrows is gone.
unsafe fn spawn<'a>(job: impl FnOnce() + Send + 'a) -> std::io::Result<Thread> {
    let job: Box<dyn FnOnce() + Send + 'a> = Box::new(job);
    // SAFETY: the caller's promise. Loom has no `spawn_unchecked`.
    let job: Box<dyn FnOnce() + Send> = unsafe { std::mem::transmute(job) };
    let builder = thread::Builder::new().name("inet".into()).stack_size(*STACK_BYTES);
    builder.spawn(|| catch_unwind(AssertUnwindSafe(job)))
}
