//! The primitives that workers synchronise with, in one place so that loom can stand in for them.

#[cfg(not(inet_loom))]
pub(crate) use {crossbeam_queue::ArrayQueue, std::sync as primitives};
#[cfg(inet_loom)]
pub(crate) use {loom::sync as primitives, modelled::ArrayQueue};

pub(crate) use primitives::atomic::{AtomicBool, AtomicU64, AtomicUsize};
pub(crate) use primitives::{Condvar, Mutex};

use std::sync::{LazyLock, LockResult, PoisonError};
use std::time::Instant;

/// Under loom the clock stands still, since a model must take the same steps each time.
pub(crate) fn now() -> Instant {
    static STOPPED: LazyLock<Instant> = LazyLock::new(Instant::now);
    if cfg!(inet_loom) { *STOPPED } else { Instant::now() }
}

/// Spins briefly until `is_ready`, which is cheaper than sleeping if the wait is short.
pub(crate) fn spin_for(is_ready: impl Fn() -> bool) {
    let backoff = crossbeam_utils::Backoff::new();
    while !cfg!(inet_loom) && !backoff.is_completed() && !is_ready() {
        backoff.snooze();
    }
}

/// No lock is held while the user's code runs, so a panic leaves nothing half done under one.
pub(crate) fn ignore_poison<Guard>(result: LockResult<Guard>) -> Guard {
    result.unwrap_or_else(PoisonError::into_inner)
}

#[cfg(inet_loom)]
mod modelled {
    use std::collections::VecDeque;

    /// Crossbeam's queue, under a lock that loom can see.
    pub(crate) struct ArrayQueue<T> {
        items: super::Mutex<VecDeque<T>>,
        capacity: usize,
    }

    impl<T> ArrayQueue<T> {
        pub fn new(capacity: usize) -> Self {
            Self { items: super::Mutex::new(VecDeque::new()), capacity }
        }

        pub fn push(&self, item: T) -> Result<(), T> {
            let mut items = self.items.lock().unwrap();
            if items.len() == self.capacity {
                return Err(item);
            }
            items.push_back(item);
            Ok(())
        }

        pub fn pop(&self) -> Option<T> {
            self.items.lock().unwrap().pop_front()
        }

        pub fn is_empty(&self) -> bool {
            self.items.lock().unwrap().is_empty()
        }
    }
}
