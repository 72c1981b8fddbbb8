//! Loom's primitives, and stand-ins for the few that it lacks.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::ops::{Add, Sub};
use std::time::Duration;
use std::{io, mem, thread};

pub(crate) use loom::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
pub(crate) use loom::sync::{Condvar, Mutex};

pub(crate) fn spin_for(_is_ready: impl Fn() -> bool) {}

pub(crate) struct ArrayQueue<T> {
    items: Mutex<VecDeque<T>>,
    capacity: usize,
}

impl<T> ArrayQueue<T> {
    pub fn new(capacity: usize) -> Self {
        Self { items: Mutex::new(VecDeque::new()), capacity }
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

/// A clock that stands still, since a model must take the same steps each time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Instant(Duration);

impl Instant {
    pub fn now() -> Self {
        Self(Duration::ZERO)
    }

    pub fn elapsed(self) -> Duration {
        Self::now() - self
    }
}

impl Add<Duration> for Instant {
    type Output = Self;

    fn add(self, later: Duration) -> Self {
        Self(self.0 + later)
    }
}

impl Sub for Instant {
    type Output = Duration;

    fn sub(self, earlier: Self) -> Duration {
        self.0.saturating_sub(earlier.0)
    }
}

/// Unlike the real one, this relies on its caller to join every thread.
pub(crate) struct Scope<'env>(PhantomData<&'env mut &'env ()>);

pub(crate) fn scope<'env, R>(run: impl FnOnce(&Scope<'env>) -> R) -> R {
    run(&Scope(PhantomData))
}

pub(crate) struct Builder(loom::thread::Builder);

pub(crate) struct ScopedJoinHandle<T>(loom::thread::JoinHandle<T>);

impl Builder {
    pub fn new() -> Self {
        Self(loom::thread::Builder::new().stack_size(1 << 16))
    }

    pub fn name(self, name: String) -> Self {
        Self(self.0.name(name))
    }

    pub fn spawn_scoped<'env, T: Send + 'static>(
        self,
        _: &Scope<'env>,
        work: impl FnOnce() -> T + Send + 'env,
    ) -> io::Result<ScopedJoinHandle<T>> {
        let work: Box<dyn FnOnce() -> T + Send + 'env> = Box::new(work);
        // SAFETY: a parallel run joins its threads before `'env` ends.
        let work: Box<dyn FnOnce() -> T + Send> = unsafe { mem::transmute(work) };
        self.0.spawn(work).map(ScopedJoinHandle)
    }
}

impl<T> ScopedJoinHandle<T> {
    pub fn join(self) -> thread::Result<T> {
        self.0.join()
    }
}
