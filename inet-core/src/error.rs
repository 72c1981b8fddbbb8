//! Why a run did not end in a normal form.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::raw::Failure;
use crate::schedule::Stats;

/// Why a run did not end in a normal form. After any but `Failed` and `Poisoned` the net is whole,
/// and a later run goes on from there.
///
/// An error is the same on any number of threads, except that any of several failures may be the
/// one reported. Its `stats` need not be, so they are neither compared nor printed.
#[derive(Clone)]
#[non_exhaustive]
pub enum Error {
    /// An active pair has no rule, or none of its conditions holds. Everything else has been
    /// reduced, and the pair is still in the net.
    #[non_exhaustive]
    NoRule {
        /// The agents as far as they matched, cut short if they are huge. Of several stuck pairs
        /// this is the same one for every schedule.
        pair: String,
        /// The rules that came closest, each with its file and line.
        closest: Vec<String>,
        /// How many pairs are stuck.
        count: usize,
        /// The run's figures.
        stats: Stats,
    },
    /// Exactly `max_interactions` rules have fired, and another could.
    #[non_exhaustive]
    InteractionLimit {
        /// The limit that was set.
        limit: u64,
        /// The run's figures.
        stats: Stats,
    },
    /// The net outgrew `max_memory`, or the allocator refused it more.
    #[non_exhaustive]
    MemoryLimit {
        /// The limit that was passed, or `None` if the allocator refused.
        limit: Option<usize>,
        /// The run's figures.
        stats: Stats,
    },
    /// The `on_progress` callback ended the run.
    Cancelled,
    /// An earlier run failed, or panicked in a guard, an attribute or a callback, and part of the
    /// net is lost.
    Poisoned,
    /// A `?` in a rule's body met an error, which is this one's [`source`](std::error::Error::source).
    /// The net is poisoned.
    #[non_exhaustive]
    Failed {
        /// The rule, with its file and line.
        rule: String,
        /// The run's figures.
        stats: Stats,
        #[doc(hidden)]
        cause: Cause,
    },
}

/// The user's error. The wrappers keep [`Error`] `Clone` and `UnwindSafe`.
pub struct Cause(AssertUnwindSafe<Arc<dyn std::error::Error + Send + Sync>>);

impl Cause {
    pub(crate) fn new(error: Failure) -> Self {
        Self(AssertUnwindSafe(error.into()))
    }

    fn error(&self) -> &(dyn std::error::Error + 'static) {
        &**self.0
    }
}

impl Clone for Cause {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (
                Self::NoRule { pair, closest, count, .. },
                Self::NoRule { pair: p, closest: c, count: n, .. },
            ) => (pair, closest, count) == (p, c, n),
            (Self::InteractionLimit { limit: a, .. }, Self::InteractionLimit { limit: b, .. }) => {
                a == b
            }
            (Self::MemoryLimit { limit: a, .. }, Self::MemoryLimit { limit: b, .. }) => a == b,
            (Self::Failed { .. }, Self::Failed { .. }) => self.to_string() == other.to_string(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Eq for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRule { pair, closest, count, .. } => {
                let mut fields = f.debug_struct("NoRule");
                fields.field("pair", pair).field("closest", closest).field("count", count);
                fields.finish_non_exhaustive()
            }
            Self::InteractionLimit { limit, .. } => {
                f.debug_struct("InteractionLimit").field("limit", limit).finish_non_exhaustive()
            }
            Self::MemoryLimit { limit, .. } => {
                f.debug_struct("MemoryLimit").field("limit", limit).finish_non_exhaustive()
            }
            Self::Cancelled => f.write_str("Cancelled"),
            Self::Poisoned => f.write_str("Poisoned"),
            Self::Failed { rule, cause, .. } => {
                let mut fields = f.debug_struct("Failed");
                fields.field("rule", rule).field("source", &cause.error()).finish_non_exhaustive()
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoRule { pair, closest, count, .. } => {
                write!(f, "no rule for {pair}")?;
                if *count > 1 {
                    write!(f, " (one of {count} stuck pairs)")?;
                }
                closest.iter().try_for_each(|rule| write!(f, "\n  closest: {rule}"))
            }
            Self::InteractionLimit { limit, .. } => {
                write!(f, "the limit of {limit} interactions was reached")
            }
            Self::MemoryLimit { limit: Some(limit), .. } => {
                write!(f, "the net outgrew its memory limit of {limit} bytes")
            }
            Self::MemoryLimit { limit: None, .. } => {
                f.write_str("the allocator refused the net more memory")
            }
            Self::Cancelled => f.write_str("the run was cancelled"),
            Self::Poisoned => f.write_str("the net is poisoned: an earlier run panicked or failed"),
            Self::Failed { rule, cause, .. } => {
                write!(f, "{}\n  in the rule {rule}", cause.error())
            }
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Failed { cause, .. } => Some(cause.error()),
            _ => None,
        }
    }
}
