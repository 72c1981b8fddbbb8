//! The primitives that workers synchronise with, in one place so that loom can stand in for them.

#[cfg(loom)]
mod modelled;

#[cfg(loom)]
pub(crate) use modelled::*;
#[cfg(not(loom))]
pub(crate) use {
    crossbeam_queue::ArrayQueue,
    std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize},
    std::sync::{Condvar, Mutex},
    std::thread::{Builder, scope},
    std::time::Instant,
};

/// Spins briefly until `is_ready`, which is cheaper than sleeping if the wait is short.
#[cfg(not(loom))]
pub(crate) fn spin_for(is_ready: impl Fn() -> bool) {
    let backoff = crossbeam_utils::Backoff::new();
    while !backoff.is_completed() && !is_ready() {
        backoff.snooze();
    }
}
