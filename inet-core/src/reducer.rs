//! The options of a run.

use std::fmt;
use std::num::NonZero;
use std::ops::ControlFlow;

use crate::raw::TypedStore;
use crate::run::{self, Bounds, OnProgress, Outcome};
use crate::{Error, Net, Port, Stats, System};

/// More threads than this are not started.
const MAX_THREADS: usize = 1024;

/// Chosen where the attributes are known to be `Send`, so that `run` need not ask for it.
type RunInParallel<S> = fn(&mut TypedStore<S>, usize, &Bounds, Option<&mut OnProgress>) -> Outcome;

/// A run that is yet to start. [`Net::reducer`] makes one.
#[must_use = "a reducer does nothing until `run` is called"]
pub struct Reducer<'a, S: System> {
    net: &'a mut Net<S>,
    bounds: Bounds<'a>,
    parallel: Option<(RunInParallel<S>, usize)>,
    on_progress: Option<Box<OnProgress<'a>>>,
}

impl<'a, S: System> Reducer<'a, S> {
    pub(crate) fn new(net: &'a mut Net<S>) -> Self {
        Self { net, bounds: Bounds::NONE, parallel: None, on_progress: None }
    }

    /// Runs on this many threads, the calling one among them. Zero means one for each core, and
    /// there are at most 1,024.
    pub fn threads(mut self, threads: usize) -> Self
    where
        S: Send,
    {
        let threads = match threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads.min(MAX_THREADS),
        };
        self.parallel = (threads > 1).then_some((run::in_parallel::<S>, threads));
        self
    }

    /// Ends the run with [`Error::InteractionLimit`] rather than fire more rules than this.
    pub fn max_interactions(mut self, limit: u64) -> Self {
        self.bounds.interactions = limit;
        self
    }

    /// Ends the run with [`Error::MemoryLimit`] once [`Stats::peak_bytes`] grows past this.
    ///
    /// The rules under way are completed first, so each thread may overshoot: by one block of 32 KiB
    /// for each size of agent, and by 512 KiB or a sixteenth of the limit, whichever is more.
    /// Agents larger than a block add a few times their size for each one in a right side.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.bounds.memory = bytes;
        self
    }

    /// Reduces fairly, and ends the run once an agent faces the port, so that a stream can be read
    /// even if it has no end. If no agent ever does, the run ends as any other.
    ///
    /// # Panics
    /// If the port belongs to another net.
    #[track_caller]
    pub fn until(mut self, port: &'a Port) -> Self {
        self.bounds.goal = Some(self.net.store.untyped().goal(port));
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
        let Self { net, bounds, parallel, mut on_progress } = self;
        let outcome = net.run(|store| match parallel {
            Some((run, threads)) => run(store, threads, &bounds, on_progress.as_deref_mut()),
            None => {
                run::alone(&mut store.untyped_mut().machine, &bounds, on_progress.as_deref_mut())
            }
        })?;
        net.conclude(&outcome, &bounds)
    }
}

impl<S: System> fmt::Debug for Reducer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reducer")
            .field("threads", &self.parallel.map_or(1, |(_, threads)| threads))
            .field("max_interactions", &self.bounds.interactions)
            .field("max_memory", &self.bounds.memory)
            .finish_non_exhaustive()
    }
}
