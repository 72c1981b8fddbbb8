//! Ties a store to its system, which makes the generated functions safe to call.

use std::marker::PhantomData;

use super::context::Context;
use super::{Executor, Failure, Freezes, Port, Renames, RuleInfo, Rules, Run, Store, Template};

pub(crate) struct TypedStore<S> {
    store: Store,
    /// After the store, whose machine points to it.
    context: Context,
    /// The table was chosen for exactly this type.
    invariant: PhantomData<*mut S>,
    /// The store's destructor has no parameter, so only this tells the drop check about attributes.
    owned: PhantomData<S>,
}

// SAFETY: a store owns its memory, attributes and context, and `S` answers for all their types.
unsafe impl<S: Send> Send for TypedStore<S> {}
// SAFETY: as above, and a shared store only lends out shared attributes.
unsafe impl<S: Sync> Sync for TypedStore<S> {}

impl<S: Rules> TypedStore<S> {
    /// Panics if the system needs a context.
    pub fn new() -> Self {
        assert!(!S::NEEDS_CONTEXT);
        Self::of(Context::new(()))
    }

    pub fn with_context(context: S::Context) -> Self {
        Self::of(Context::new(context))
    }

    fn of(context: Context) -> Self {
        let store = Store::new::<S>(context.address);
        Self { store, context, invariant: PhantomData, owned: PhantomData }
    }

    pub fn context(&self) -> &S::Context {
        // SAFETY: both constructors box a value of this type.
        unsafe { self.context.address.cast().as_ref() }
    }

    /// The rule that failed in the last run, and its error.
    pub fn take_failure(&mut self) -> Option<(&'static RuleInfo, Failure)> {
        let (rule, error) = self.store.machine.failure.take()?;
        Some((&S::TABLE.rules[rule as usize], error))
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

    #[track_caller]
    pub fn freeze(&self, ports: &[&Port]) -> Template<S>
    where
        S: Freezes,
    {
        // SAFETY: the store was made for `S`.
        unsafe { self.store.freeze(ports) }
    }

    pub fn insert<L>(&mut self, template: &Template<L>) -> Vec<Port>
    where
        S: Renames<L>,
    {
        // SAFETY: the store was made for `S`.
        unsafe { self.store.insert::<S, L>(template) }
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
        // SAFETY: `S` is `Send` only if the attributes are, and the context is `Sync`.
        unsafe { Run::lend(&mut self.store.machine, others, job) }
    }
}
