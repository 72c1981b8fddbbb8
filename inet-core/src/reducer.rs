//! Reducing a net: the options of a run, and what its outcome means to the caller.

use std::fmt;
use std::num::NonZero;
use std::ops::ControlFlow;

use crate::error::{Cause, Error};
use crate::inspect::profile::{Profile, Tally};
use crate::inspect::{step::Step, stuck};
use crate::net::Net;
use crate::raw::{Port, TypedStore};
use crate::schedule::{self, Halt, Limits, Observer, OnProgress, Outcome, Stats};
use crate::system::System;

impl<S: System> Net<S> {
    /// Reduces the net to its normal form, on this thread.
    ///
    /// # Errors
    /// See [`Error`].
    pub fn reduce(&mut self) -> Result<Stats, Error> {
        self.reducer().run()
    }

    /// Prepares a run with threads, limits or a callback.
    pub fn reducer(&mut self) -> Reducer<'_, S> {
        Reducer { net: self, limits: Limits::NONE, parallel: None, on_progress: None }
    }

    /// Fires one rule as it was written. Returns `None` at the normal form.
    ///
    /// # Errors
    /// As for [`reduce`](Self::reduce): a stuck pair is reported once nothing else can fire.
    pub fn step(&mut self) -> Result<Option<Step>, Error> {
        let limits = Limits { interactions: 1, ..Limits::NONE };
        let outcome = self.poison_unless_whole(|store| {
            store.lend(|executor| schedule::on_one_thread(executor, &limits, None))
        })?;
        if outcome.fired == 0 {
            return self.result_of(&outcome, &limits).map(|_| None);
        }
        Ok(Some(Step(self.store.untyped().last_rule())))
    }

    /// Reduces the net in rounds, each of which fires all the rules that could fire when it began,
    /// and counts how often each rule fires.
    ///
    /// # Errors
    /// As for [`reduce`](Self::reduce).
    pub fn profile(&mut self) -> Result<Profile, Error> {
        let (profile, result) = self.reduce_in_rounds(u64::MAX, &mut ());
        result.map(|_| profile)
    }

    pub(crate) fn reduce_in_rounds(
        &mut self,
        limit: u64,
        observer: &mut dyn Observer,
    ) -> (Profile, Result<Stats, Error>) {
        let Some(mut tally) = Tally::of(self.store.untyped().rules(), observer) else {
            let stats = self.stats_of(&Outcome::default());
            return (Profile::EMPTY, Err(Error::MemoryLimit { limit: None, stats }));
        };
        let mut widths = Vec::new();
        let outcome = self.poison_unless_whole(|store| {
            store.lend(|executor| schedule::in_rounds(executor, limit, &mut widths, &mut tally))
        });
        // The last round may pass the limit, and the error gives the exact count.
        let result = outcome.and_then(|outcome| {
            self.result_of(&outcome, &Limits { interactions: outcome.fired, ..Limits::NONE })
        });
        (tally.into_profile(widths), result)
    }

    /// A panic or a failed rule leaves the net poisoned.
    fn poison_unless_whole(
        &mut self,
        reduce: impl FnOnce(&mut TypedStore<S>) -> Outcome,
    ) -> Result<Outcome, Error> {
        if std::mem::replace(&mut self.is_poisoned, true) {
            return Err(Error::Poisoned);
        }
        let outcome = reduce(&mut self.store);
        if let Some((rule, error)) = self.store.take_failure() {
            let (rule, stats) = (Step(rule).to_string(), self.stats_of(&outcome));
            return Err(Error::Failed { rule, stats, cause: Cause::new(error) });
        }
        self.is_poisoned = false;
        Ok(outcome)
    }

    fn stats_of(&self, outcome: &Outcome) -> Stats {
        Stats { interactions: outcome.fired, peak_bytes: self.store.untyped().capacity() }
    }

    fn result_of(&self, outcome: &Outcome, limits: &Limits) -> Result<Stats, Error> {
        let (store, stats) = (self.store.untyped(), self.stats_of(outcome));
        match outcome.halt {
            Some(Halt::GoalReached) => Ok(stats),
            Some(Halt::Cancelled) => Err(Error::Cancelled),
            Some(Halt::InteractionLimit) => {
                Err(Error::InteractionLimit { limit: limits.interactions, stats })
            }
            Some(Halt::MemoryLimit) if store.has_active_pairs() => {
                Err(Error::MemoryLimit { limit: Some(limits.memory), stats })
            }
            // Describing a stuck pair would allocate.
            Some(Halt::AllocatorRefused)
                if store.has_active_pairs() || store.stuck().next().is_some() =>
            {
                Err(Error::MemoryLimit { limit: None, stats })
            }
            _ => match stuck::describe(store) {
                Some((pair, closest, count)) => Err(Error::NoRule { pair, closest, count, stats }),
                None => Ok(stats),
            },
        }
    }
}

/// More threads than this are not started.
const MAX_THREADS: usize = 1024;

/// Chosen where the attributes are known to be `Send`, so that `run` need not ask for it.
type InParallel<S> = fn(&mut TypedStore<S>, usize, &Limits, Option<&mut OnProgress>) -> Outcome;

/// A run that is yet to start. [`Net::reducer`] makes one.
#[must_use = "a reducer does nothing until `run` is called"]
pub struct Reducer<'a, S: System> {
    net: &'a mut Net<S>,
    limits: Limits<'a>,
    parallel: Option<(InParallel<S>, usize)>,
    on_progress: Option<Box<OnProgress<'a>>>,
}

impl<'a, S: System> Reducer<'a, S> {
    /// Runs on this many threads, the calling one among them. Zero means one for each core, and
    /// there are at most 1,024. The attributes must be `Send`, and the context `Send` and `Sync`.
    ///
    /// Work is shared only while that is faster than one thread. The further threads have 8 MiB of
    /// stack, or what `RUST_MIN_STACK` says if that is more. A target without threads runs alone.
    pub fn threads(mut self, threads: usize) -> Self
    where
        S: Send,
    {
        let threads = match threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads.min(MAX_THREADS),
        };
        self.parallel = (threads > 1).then_some((schedule::in_parallel::<S>, threads));
        self
    }

    /// Ends the run with [`Error::InteractionLimit`] rather than fire more rules than this.
    pub fn max_interactions(mut self, limit: u64) -> Self {
        self.limits.interactions = limit;
        self
    }

    /// Ends the run with [`Error::MemoryLimit`] once [`Stats::peak_bytes`] grows past this.
    ///
    /// The rules under way are completed first, so each thread may overshoot: by one block of 32 KiB
    /// for each size of agent, and by 512 KiB or a sixteenth of the limit, whichever is more.
    /// Agents larger than a block add a few times their size for each one in a right side.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = bytes;
        self
    }

    /// Works towards the port, and ends the run once an agent faces it, so that a stream can be read
    /// even if it has no end. What the port does not depend on cannot hold it back. If no agent can
    /// ever come, the run ends as any other.
    ///
    /// # Panics
    /// If the port belongs to another net.
    #[track_caller]
    pub fn until(mut self, port: &'a Port) -> Self {
        // This checks the port now, where a panic names the caller and poisons nothing.
        self.net.store.untyped().view(port);
        self.limits.goal = Some(port);
        self
    }

    /// Calls `report` on the calling thread about ten times a second, with the figures so far. If
    /// it breaks, the run ends with [`Error::Cancelled`].
    pub fn on_progress(mut self, report: impl FnMut(&Stats) -> ControlFlow<()> + 'a) -> Self {
        self.on_progress = Some(Box::new(report));
        self
    }

    /// Reduces the net.
    ///
    /// # Errors
    /// See [`Error`].
    ///
    /// # Panics
    /// A panic in a guard or an attribute is passed on, once all threads have stopped.
    pub fn run(self) -> Result<Stats, Error> {
        let Self { net, limits, parallel, mut on_progress } = self;
        let on_progress = on_progress.as_deref_mut();
        let outcome = net.poison_unless_whole(|store| match parallel {
            Some((in_parallel, threads)) => in_parallel(store, threads, &limits, on_progress),
            None => store.lend(|executor| schedule::on_one_thread(executor, &limits, on_progress)),
        })?;
        net.result_of(&outcome, &limits)
    }
}

impl<S: System> fmt::Debug for Reducer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reducer")
            .field("threads", &self.parallel.map_or(1, |(_, threads)| threads))
            .field("max_interactions", &self.limits.interactions)
            .field("max_memory", &self.limits.memory)
            .finish_non_exhaustive()
    }
}
