//! A net: building it and reading it back.

use std::fmt;

use crate::inspect::dot::Dot;
use crate::inspect::graph::Snapshot;
use crate::inspect::waiting::Waiting;
use crate::raw::{Port, TypedStore};
use crate::system::System;

/// An interaction net of the system `S`.
///
/// It owns its agents. Dropping it drops each of their attributes, whatever state it is in.
/// Every method that takes a [`Port`] panics if the port belongs to another net.
pub struct Net<S: System> {
    pub(crate) store: TypedStore<S>,
    pub(crate) is_poisoned: bool,
}

impl<S: System> Net<S> {
    /// An empty net. It allocates nothing.
    ///
    /// For a system with a `#[context]` this fails to build: use [`with_context`](Self::with_context).
    ///
    /// ```compile_fail,E0080
    /// inet_core::rules! { #[context(limit: u8)] enum Limited {} }
    /// inet_core::Net::<Limited>::new();
    /// ```
    #[must_use]
    pub fn new() -> Self {
        // A bound would be checked sooner, but generic callers would have to repeat it.
        const {
            assert!(!S::NEEDS_CONTEXT, "missing context: make this net with `Net::with_context`");
        }
        Self { store: TypedStore::new(), is_poisoned: false }
    }

    /// An empty net that owns `context`, of the type in the system's `#[context(name: Type)]`.
    ///
    /// ```
    /// use inet_core::{Net, net, rules};
    ///
    /// rules! {
    ///     #[context(factor: u32)]
    ///     enum Scaling { Int[u32], Scale(result) }
    ///
    ///     Scale(r) >< Int[n] => r ~ Int[n * factor];
    /// }
    ///
    /// let mut net = Net::<Scaling>::with_context(10);
    /// let r = net!(net, |r| Scale(r) ~ Int[4]);
    /// net.reduce()?;
    /// assert_eq!(net.show(&r).to_string(), "Int[40]");
    /// assert_eq!(net.context(), &10);
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    #[must_use]
    pub fn with_context(context: S::Context) -> Self {
        Self { store: TypedStore::with_context(context), is_poisoned: false }
    }

    /// What the rules see as their context.
    #[must_use]
    pub fn context(&self) -> &S::Context {
        self.store.context()
    }

    /// Adds an agent, and returns its principal port.
    #[track_caller]
    pub fn add(&mut self, agent: S) -> Port {
        self.store.add(agent)
    }

    /// Returns the two ends of a new wire.
    pub fn wire(&mut self) -> (Port, Port) {
        self.store.wire()
    }

    /// Connects two ports.
    #[track_caller]
    pub fn link(&mut self, a: Port, b: Port) {
        self.store.link(a, b);
    }

    /// Removes the agent whose principal port is at `port`.
    ///
    /// # Errors
    /// Hands the port back if no agent faces it.
    #[track_caller]
    pub fn take(&mut self, port: Port) -> Result<S, Port> {
        self.store.take(port)
    }

    /// The term at `port`, as in `Cons[2](Pair(w0, w0))`.
    ///
    /// Attributes print by `Debug`, or as `_` if they have none. Wires are numbered as they first
    /// appear.
    #[track_caller]
    pub fn show<'net>(&'net self, port: &Port) -> impl fmt::Display + Copy + use<'net, S> {
        self.store.untyped().view(port)
    }

    /// The whole net in Graphviz's DOT language.
    ///
    /// A principal port is an arrow that leaves its agent, and active pairs are red. Auxiliary
    /// ports are numbered from 1 where an agent has several. Free ports are `w0`, `w1` and so on.
    /// An agent's attributes are cut short after about 120 characters.
    #[must_use]
    pub fn to_dot(&self) -> String {
        Dot(S::TABLE.name, Snapshot::of(self.store.untyped())).to_string()
    }

    /// Lists the half-matched rules with the port that each waits on, and the vicious circles.
    ///
    /// Neither is an error, so this is the call to make when a run succeeds and a result is
    /// missing. A pair that no run has tried yet is not listed.
    #[must_use]
    pub fn waiting(&self) -> Waiting {
        Waiting::of(&Snapshot::of(self.store.untyped()))
    }
}

impl<S: System> Default for Net<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Net<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Net")
            .field("system", &S::TABLE.name)
            .field("live_bytes", &self.store.untyped().live_bytes())
            .field("has_active_pairs", &self.store.untyped().has_active_pairs())
            .field("is_poisoned", &self.is_poisoned)
            .finish_non_exhaustive()
    }
}
