//! Finds out which of the user's rules take long, by timing them.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::policy::{Cost, WATCH_EVERY};
use crate::raw::Watched;

/// What the workers of a run know of each site. A worker watches those that are not cheap. A cheap
/// one may turn costly, so at intervals all are watched again, until each has been timed once.
pub(super) struct Sites {
    costs: [AtomicU8; Watched::SITES],
    watched: Box<[Arc<Watched>]>,
    /// In periods since the run began.
    last_period: AtomicU64,
}

impl Sites {
    pub fn new(workers: usize) -> Self {
        let watched = (0..workers).map(|_| Arc::new(Watched::none())).collect();
        Self {
            costs: [const { AtomicU8::new(Cost::SUSPECT.0) }; Watched::SITES],
            watched,
            last_period: 0.into(),
        }
    }

    /// The flags for a worker that is about to begin.
    pub fn flags_of(&self, worker: usize) -> Arc<Watched> {
        self.watched[worker].set_all();
        self.watched[worker].clone()
    }

    /// Any idle worker may call this. Only the first in each period has an effect.
    pub fn watch_all_if_due(&self, now: Duration) {
        let period = (now.as_nanos() / WATCH_EVERY.as_nanos()) as u64;
        if self.last_period.fetch_max(period, Relaxed) < period {
            self.watch_all();
        }
    }

    pub fn watch_all(&self) {
        let in_use = self.watched.iter().filter(|flags| Arc::strong_count(flags) > 1);
        in_use.for_each(|flags| flags.set_all());
    }

    pub fn cost(&self, site: u8) -> Cost {
        Cost(self.costs[usize::from(site)].load(Relaxed))
    }

    /// A lost update does no harm.
    pub fn record(&self, worker: usize, site: u8, time: Duration) {
        let before = self.cost(site);
        let after = before.after(time);
        if after != before {
            self.costs[usize::from(site)].store(after.0, Relaxed);
        }
        if after == Cost::CHEAP {
            self.watched[worker].set(site, false);
        } else if before < Cost::HIGH && after >= Cost::HIGH {
            self.watched.iter().for_each(|flags| flags.set(site, true));
        }
    }
}
