//! Whether threads can be started, and the one that keeps time for reports of progress.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, Thread};

use super::policy::WATCH_EVERY;
use crate::sync::HAS_CLOCK;

/// Whether so many threads could start. The standard library aborts if the allocator refuses while
/// it starts one, so this asks first.
pub(super) fn can_start(threads: usize) -> bool {
    /// Well above what a run allocates for each, the stack apart.
    const START_UP_BYTES: usize = 8 << 10;
    let mut room = Vec::<u8>::new();
    let granted = room.try_reserve_exact(threads * START_UP_BYTES).is_ok();
    // An allocation that is never used may be optimised away.
    black_box(room);
    // The target that has no clock has no threads either.
    granted && HAS_CLOCK
}

/// A thread that ticks at intervals, until this is dropped.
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

/// Runs `job` beside a thread that calls `tick`, so that a worker whose rules take long still looks
/// up in time to report. If no thread can be started, it looks only when its fuel runs out.
pub(super) fn with_ticker<R>(tick: Option<impl Fn() + Sync>, job: impl FnOnce(Ticker) -> R) -> R {
    let is_running = &AtomicBool::new(false);
    let Some(tick) = tick.filter(|_| !cfg!(inet_loom) && can_start(1)) else {
        return job(Ticker { thread: None, is_running });
    };
    thread::scope(|scope| {
        let handle = thread::Builder::new().name("inet-clock".into()).spawn_scoped(scope, || {
            is_running.store(true, Relaxed);
            while is_running.load(Relaxed) {
                thread::park_timeout(WATCH_EVERY);
                tick();
            }
        });
        let thread = handle.as_ref().ok().map(|handle| handle.thread().clone());
        let result = job(Ticker { thread, is_running });
        // The scope alone would not wait for the thread to free what it has.
        _ = handle.map(thread::ScopedJoinHandle::join);
        result
    })
}
