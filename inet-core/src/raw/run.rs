//! Lends a net to one thread or several, and takes it back however they end.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread::{self, Scope};

use super::{Brand, Executor, Machine};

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

    /// Calls `other` on each further thread with its number, from 1, and `own` on this one with the
    /// number of threads that the system could start. A panic is passed on once all have ended.
    pub fn on_all_threads<T: Send + 'static>(
        &mut self,
        own: impl FnOnce(&mut Executor<'run>, usize) -> T,
        other: impl Fn(&mut Executor<'run>, usize) -> T + Sync,
        merge: fn(T, T) -> T,
    ) -> T {
        let other = |machine: &mut OtherMachine, index| {
            // SAFETY: as in `executor`.
            let executor = unsafe { Executor::of(&mut machine.0) };
            catch_unwind(AssertUnwindSafe(|| other(executor, index)))
        };
        let other = &other;
        // SAFETY: as in `executor`. Every thread is joined, since panics are caught until then.
        let result = thread::scope(|scope| unsafe {
            let threads: Vec<_> = (self.others.iter_mut().zip(1..))
                .map_while(|(machine, index)| spawn(scope, move || other(machine, index)).ok())
                .collect();
            let executor = Executor::of(self.own);
            let own = catch_unwind(AssertUnwindSafe(|| own(executor, threads.len())));
            let others = threads.into_iter().map(|thread| thread.join()?);
            others.fold(own, |sum, next| Ok(merge(sum?, next?)))
        });
        result.unwrap_or_else(|payload| resume_unwind(payload))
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

/// # Safety
/// The thread is joined within the scope. Only loom's threads need that, as they have no scopes.
#[cfg(not(inet_loom))]
unsafe fn spawn<'scope, T: Send + 'static>(
    scope: &'scope Scope<'scope, '_>,
    job: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<thread::ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().name("inet".into()).spawn_scoped(scope, job)
}

#[cfg(inet_loom)]
unsafe fn spawn<'scope, T: Send + 'static>(
    _: &'scope Scope<'scope, '_>,
    job: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<loom::thread::JoinHandle<T>> {
    let job: Box<dyn FnOnce() -> T + Send + 'scope> = Box::new(job);
    // SAFETY: the caller joins the thread before `'scope` ends.
    let job: Box<dyn FnOnce() -> T + Send> = unsafe { std::mem::transmute(job) };
    loom::thread::Builder::new().stack_size(1 << 16).spawn(job)
}
