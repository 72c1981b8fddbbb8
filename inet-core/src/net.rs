//! A net: building it, reducing it and reading it back.

use std::fmt;

use crate::raw::TypedStore;
use crate::run::{self, Bounds, Halt, Outcome};
use crate::{Error, Port, Profile, Reducer, Stats, Step, System, inspect};

/// An interaction net of the system `S`.
///
/// It owns its agents. Dropping it drops each of their attributes, whatever state it is in.
/// Every method that takes a [`Port`] panics if the port belongs to another net.
pub struct Net<S: System> {
    pub(crate) store: TypedStore<S>,
    is_poisoned: bool,
}

impl<S: System> Net<S> {
    /// An empty net. It allocates nothing.
    #[must_use]
    pub fn new() -> Self {
        Self { store: TypedStore::new(), is_poisoned: false }
    }

    /// Adds an agent, and returns its principal port.
    #[track_caller]
    pub fn add(&mut self, agent: S) -> Port {
        self.store.add(agent)
    }

    /// Returns the two ends of a new wire.
    pub fn wire(&mut self) -> (Port, Port) {
        self.store.untyped_mut().wire()
    }

    /// Connects two ports.
    #[track_caller]
    pub fn link(&mut self, a: Port, b: Port) {
        self.store.untyped_mut().link(a, b);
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
        inspect::Shown(self.store.untyped().view(port))
    }

    /// Reduces the net to its normal form, on this thread.
    ///
    /// # Errors
    /// See [`Error`].
    pub fn reduce(&mut self) -> Result<Stats, Error> {
        self.reducer().run()
    }

    /// Prepares a run with threads, limits or a callback.
    pub fn reducer(&mut self) -> Reducer<'_, S> {
        Reducer::new(self)
    }

    /// Fires one rule as it was written. Returns `None` at the normal form.
    ///
    /// # Errors
    /// As for [`reduce`](Self::reduce): a stuck pair is reported once nothing else can fire.
    pub fn step(&mut self) -> Result<Option<Step>, Error> {
        let bounds = Bounds { interactions: 1, ..Bounds::NONE };
        let outcome =
            self.run(|store| run::alone(&mut store.untyped_mut().machine, &bounds, None))?;
        if outcome.fired == 0 {
            return self.conclude(&outcome, &bounds).map(|_| None);
        }
        let rule = self.store.untyped().machine.pace.last_rule;
        Ok(Some(Step(&S::TABLE.rules[rule as usize])))
    }

    /// Reduces the net in rounds, each of which fires all the rules that could fire when it began.
    ///
    /// # Errors
    /// As for [`reduce`](Self::reduce).
    pub fn profile(&mut self) -> Result<Profile, Error> {
        let mut widths = Vec::new();
        let outcome = self.run(|store| run::in_rounds(store.untyped_mut(), &mut widths))?;
        self.conclude(&outcome, &Bounds::NONE).map(|_| Profile { widths })
    }

    /// Leaves the net poisoned unless `run` returns.
    pub(crate) fn run(
        &mut self,
        run: impl FnOnce(&mut TypedStore<S>) -> Outcome,
    ) -> Result<Outcome, Error> {
        if std::mem::replace(&mut self.is_poisoned, true) {
            return Err(Error::Poisoned);
        }
        let outcome = run(&mut self.store);
        self.is_poisoned = false;
        Ok(outcome)
    }

    pub(crate) fn conclude(&self, outcome: &Outcome, bounds: &Bounds) -> Result<Stats, Error> {
        let store = self.store.untyped();
        let stats = Stats { interactions: outcome.fired, peak_bytes: store.machine.heap.held() };
        let is_finished = store.machine.agenda.is_empty();
        match outcome.halt {
            Some(Halt::Reached) => Ok(stats),
            Some(Halt::Cancelled) => Err(Error::Cancelled),
            Some(Halt::Interactions) => {
                Err(Error::InteractionLimit { limit: bounds.interactions, stats })
            }
            Some(Halt::Memory) if !is_finished => {
                Err(Error::MemoryLimit { limit: Some(bounds.memory), stats })
            }
            // Describing a stuck pair would allocate.
            Some(Halt::Refused) if !is_finished || store.stuck().next().is_some() => {
                Err(Error::MemoryLimit { limit: None, stats })
            }
            _ => inspect::no_rule(store, stats).map_or(Ok(stats), Err),
        }
    }
}

impl<S: System> Default for Net<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System> fmt::Debug for Net<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let machine = &self.store.untyped().machine;
        f.debug_struct("Net")
            .field("system", &S::TABLE.name)
            .field("live_bytes", &machine.heap.live())
            .field("has_active_pairs", &!machine.agenda.is_empty())
            .field("is_poisoned", &self.is_poisoned)
            .finish_non_exhaustive()
    }
}
