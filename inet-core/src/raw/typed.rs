//! Ties a store to its system, which makes the generated functions safe to call.

use std::marker::PhantomData;

use super::{Executor, Port, Rules, Run, Store};

pub(crate) struct TypedStore<S> {
    store: Store,
    /// The table was chosen for exactly this type.
    invariant: PhantomData<*mut S>,
    /// The store's destructor has no parameter, so only this tells the drop check about attributes.
    owned: PhantomData<S>,
}

// SAFETY: a store owns its memory and attributes, and `S` has every type of attribute as a field.
unsafe impl<S: Send> Send for TypedStore<S> {}
// SAFETY: as above, and a shared store only lends out shared attributes.
unsafe impl<S: Sync> Sync for TypedStore<S> {}

impl<S: Rules> TypedStore<S> {
    pub fn new() -> Self {
        Self { store: Store::new::<S>(), invariant: PhantomData, owned: PhantomData }
    }

    /// There is no mutable form, since two stores of different systems could be swapped.
    pub fn untyped(&self) -> &Store {
        &self.store
    }

    pub fn wire(&mut self) -> (Port, Port) {
        let wire = self.store.firing().wire();
        // SAFETY: a new wire counts as two live words.
        unsafe { (self.store.port_of(wire), self.store.port_of(wire)) }
    }

    #[track_caller]
    pub fn link(&mut self, a: Port, b: Port) {
        let (a, b) = (a.wire_in(&self.store.machine), b.wire_in(&self.store.machine));
        // SAFETY: both ports are of this net, and are consumed.
        unsafe { self.store.machine.link(a, b) }
    }

    #[track_caller]
    pub fn add(&mut self, agent: S) -> Port {
        // SAFETY: the store was made for `S`, and the new word is consumed at once.
        unsafe {
            let word = agent.__inet_insert(&mut self.store);
            self.store.port_of(word)
        }
    }

    #[track_caller]
    pub fn take(&mut self, port: Port) -> Result<S, Port> {
        let word = self.store.word_of(port);
        // SAFETY: the store was made for `S`, and `word_of` never returns a helper.
        unsafe {
            if word.is_wire() {
                return Err(self.store.port_of(word));
            }
            Ok(S::__inet_extract(&mut self.store, word))
        }
    }

    /// Lends the net to `job`, to be reduced on this thread.
    pub fn lend<R>(&mut self, job: impl for<'run> FnOnce(&mut Executor<'run>) -> R) -> R {
        // SAFETY: there is no other thread.
        unsafe { Run::lend(&mut self.store.machine, 0, |run| job(run.executor())) }
    }

    /// Lends the net to `job`, to be reduced on this thread and so many others.
    pub fn lend_to_threads<R>(
        &mut self,
        others: usize,
        job: impl for<'run> FnOnce(&mut Run<'run>) -> R,
    ) -> R
    where
        S: Send,
    {
        // SAFETY: `S` has every type of attribute as a field.
        unsafe { Run::lend(&mut self.store.machine, others, job) }
    }
}
