//! Threads, locks and the clock, in one place so that loom can stand in for them.

#[cfg(inet_loom)]
use loom as platform;
#[cfg(not(inet_loom))]
use std as platform;

pub(crate) use platform::sync::atomic::{AtomicBool, AtomicUsize};
pub(crate) use platform::sync::{Condvar, Mutex, MutexGuard, atomic::AtomicU64};
pub(crate) use platform::thread;

use std::sync::{LockResult, PoisonError};
use std::time::{Duration, Instant};

/// Bare WebAssembly has neither a clock nor threads, and std traps when asked for the time.
pub(crate) const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The time since a run began.
#[derive(Clone, Copy)]
pub(crate) struct Clock(Option<Instant>);

impl Clock {
    pub fn start() -> Self {
        Self(HAS_CLOCK.then(Instant::now))
    }

    /// `None` on a target without a clock.
    #[cfg(not(inet_loom))]
    pub fn read(self) -> Option<Duration> {
        self.0.map(|start| start.elapsed())
    }

    /// A model must take the same steps each time, so its time passes by being read.
    #[cfg(inet_loom)]
    pub fn read(self) -> Option<Duration> {
        use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
        loom::lazy_static! { static ref READINGS: AtomicU32 = AtomicU32::new(0); }
        self.0.map(|_| Duration::from_micros(15) * READINGS.fetch_add(1, Relaxed))
    }
}

/// Waits for a notification, and tells whether the time ran out first.
pub(crate) fn wait_at_most<'a, T>(
    longest: Duration,
    condition: &Condvar,
    mutex: &'a Mutex<T>,
    guard: MutexGuard<'a, T>,
) -> (MutexGuard<'a, T>, bool) {
    // Loom's waits never time out, which is how it finds a lost notification. So one has to here.
    if is_first_wait_of_a_model() {
        drop(guard);
        return (ignore_poison(mutex.lock()), true);
    }
    let (guard, timeout) = ignore_poison(condition.wait_timeout(guard, longest));
    (guard, timeout.timed_out())
}

fn is_first_wait_of_a_model() -> bool {
    #[cfg(inet_loom)]
    {
        loom::lazy_static! { static ref FIRST: std::sync::Mutex<bool> = true.into(); }
        std::mem::take(&mut *ignore_poison(FIRST.lock()))
    }
    #[cfg(not(inet_loom))]
    false
}

/// No lock is held while the user's code runs, and after a panic in ours the run only has to end.
pub(crate) fn ignore_poison<Guard>(result: LockResult<Guard>) -> Guard {
    result.unwrap_or_else(PoisonError::into_inner)
}
