//! Reports of progress, and the thread that keeps time for them while a rule takes long.

use std::hint::black_box;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, Thread};
use std::time::Duration;

use super::Stats;
use super::policy::{REPORT_EVERY, RING_EVERY};
use crate::sync::{Clock, HAS_CLOCK};

pub(crate) type OnProgress<'a> = dyn FnMut(&Stats) -> ControlFlow<()> + 'a;

pub(super) struct Progress<'a> {
    report: &'a mut OnProgress<'a>,
    pub clock: Clock,
    due: Duration,
    /// The interactions of earlier parts of the same run.
    pub earlier: u64,
}

impl<'a> Progress<'a> {
    pub fn new(report: &'a mut OnProgress<'_>) -> Self {
        Self { report, clock: Clock::start(), due: REPORT_EVERY, earlier: 0 }
    }

    /// Without a clock, a rule is taken to last ten nanoseconds.
    pub fn time_left(&self, fired: u64) -> Duration {
        self.due.saturating_sub(self.now(fired))
    }

    fn now(&self, fired: u64) -> Duration {
        self.clock.read().unwrap_or(Duration::from_nanos(fired.saturating_mul(10)))
    }

    pub fn report_if_due(&mut self, fired: u64, stats: impl FnOnce() -> Stats) -> ControlFlow<()> {
        if self.time_left(fired).is_zero() {
            let stats = stats();
            (self.report)(&Stats { interactions: self.earlier + stats.interactions, ..stats })?;
            self.due = self.now(fired) + REPORT_EVERY;
        }
        ControlFlow::Continue(())
    }
}

/// Whether so many threads could start. The standard library aborts if the allocator refuses while
/// it starts one, so this asks first.
pub(super) fn has_room_for(threads: usize) -> bool {
    /// Well above what a run allocates for each, the stack apart.
    const START_UP_BYTES: usize = 8 << 10;
    let mut room = Vec::<u8>::new();
    let granted = room.try_reserve_exact(threads * START_UP_BYTES).is_ok();
    // An allocation that is never used may be optimised away.
    black_box(room);
    granted && HAS_CLOCK
}

/// A thread that rings at intervals, until this is dropped.
pub(super) struct Ticker<'a> {
    thread: Option<Thread>,
    is_running: &'a AtomicBool,
}

impl Ticker<'_> {
    /// Until then the thread may allocate, so the net must not grow.
    pub fn wait_for_start(&self) {
        while self.thread.is_some() && !self.is_running.load(Relaxed) {
            thread::yield_now();
        }
    }
}

impl Drop for Ticker<'_> {
    fn drop(&mut self) {
        self.wait_for_start();
        self.is_running.store(false, Relaxed);
        self.thread.iter().for_each(Thread::unpark);
    }
}

/// If no thread can be started nothing rings, and a worker may look only when its fuel runs out.
pub(super) fn with_ticker<R>(ring: Option<impl Fn() + Sync>, job: impl FnOnce(Ticker) -> R) -> R {
    let is_running = &AtomicBool::new(false);
    let Some(ring) = ring.filter(|_| !cfg!(inet_loom) && has_room_for(1)) else {
        return job(Ticker { thread: None, is_running });
    };
    thread::scope(|scope| {
        let handle = thread::Builder::new().name("inet-clock".into()).spawn_scoped(scope, || {
            is_running.store(true, Relaxed);
            while is_running.load(Relaxed) {
                thread::park_timeout(RING_EVERY);
                ring();
            }
        });
        let thread = handle.as_ref().ok().map(|handle| handle.thread().clone());
        let result = job(Ticker { thread, is_running });
        // The scope alone would not wait for the thread to free what it has.
        _ = handle.map(thread::ScopedJoinHandle::join);
        result
    })
}
