//! Which threads may be firing rules, so that one that is alone can link without atomic exchanges.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::{Brand, Controls, Executor, Machine};
use crate::sync::AtomicUsize;

/// How many seats are taken, or [`SOLE`].
#[derive(Clone, Default)]
pub(super) struct Presence(Arc<AtomicUsize>);

/// One seat is taken, and no other may be.
const SOLE: usize = usize::MAX / 2;

/// One thread's machine in a parallel run.
pub(crate) struct Seat<'a, 'run>(&'a mut Machine, Brand<'run>);

impl<'a, 'run> Seat<'a, 'run> {
    /// # Safety
    /// As for [`Executor::of`], and no executor of the run is in use except through its seat.
    pub(super) unsafe fn of(machine: &'a mut Machine) -> Self {
        Self(machine, Brand::default())
    }

    /// Lends out the executor. Panics if another thread is [sole](Controls::try_to_be_sole).
    pub fn take<R>(&mut self, job: impl FnOnce(&mut Executor<'run>) -> R) -> R {
        struct Taken<'a, 'run>(&'a mut Executor<'run>);

        impl Drop for Taken<'_, '_> {
            fn drop(&mut self) {
                self.0.controls().admit_others();
                self.0.0.0.presence.iter().for_each(|it| _ = it.0.fetch_sub(1, Release));
            }
        }

        let before = self.0.presence.as_ref().map_or(0, |it| it.0.fetch_add(1, Acquire));
        assert!(before < SOLE, "work was shared by a thread that took itself to be alone");
        // SAFETY: the promise made to `of`.
        let taken = Taken(unsafe { Executor::of(self.0) });
        job(taken.0)
    }
}

impl Controls<'_> {
    /// Whether links take an atomic exchange.
    pub fn is_shared(&self) -> bool {
        self.0.shared
    }

    /// If no other seat is taken, keeps it so until [`admit_others`](Self::admit_others).
    pub fn try_to_be_sole(&mut self) {
        if let Some(presence) = &self.0.presence
            && presence.0.compare_exchange(1, SOLE, Acquire, Relaxed).is_ok()
        {
            self.0.shared = false;
        }
    }

    pub fn admit_others(&mut self) {
        if let Some(presence) = &self.0.presence
            && !std::mem::replace(&mut self.0.shared, true)
        {
            presence.0.fetch_sub(SOLE - 1, Release);
        }
    }
}
