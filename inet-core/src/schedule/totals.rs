//! The figures of a parallel run, and its limits. They publish no nodes, so loom need not see them.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64, AtomicUsize};
use std::time::Duration;

use crossbeam_utils::CachePadded;

use super::Stats;
use super::policy::{Judge, Mode, Reading, VERDICT_EVERY};
use super::pool::Hint;
use crate::sync::ignore_poison;

/// One worker's figures, at most a look behind. Only that worker writes them.
#[derive(Default)]
struct Meter {
    fired: AtomicU64,
    live: AtomicI64,
}

pub(super) struct Totals {
    meters: Box<[CachePadded<Meter>]>,
    /// One more than the last worker that has written its meter.
    meters_in_use: AtomicUsize,
    /// It changes only when a block is allocated.
    capacity: AtomicUsize,
    /// The sizes of node that some worker has run out of, one bit each.
    pub wanted: AtomicU64,
    /// In nanoseconds.
    next_verdict: AtomicU64,
    judge: CachePadded<Mutex<Judge>>,
    /// The fuel that no worker has drawn, if there is a limit.
    allowance: Option<CachePadded<AtomicU64>>,
}

impl Totals {
    pub fn new(workers: usize, live: i64, max_interactions: u64) -> Self {
        Self {
            meters: (0..workers).map(|_| CachePadded::default()).collect(),
            meters_in_use: 0.into(),
            capacity: 0.into(),
            wanted: 0.into(),
            next_verdict: 0.into(),
            judge: Mutex::new(Judge::new(live)).into(),
            allowance: (max_interactions != u64::MAX)
                .then(|| AtomicU64::new(max_interactions).into()),
        }
    }

    pub fn record(&self, worker: usize, fired: u64, live: i64) {
        self.meters[worker].fired.store(fired, Relaxed);
        self.meters[worker].live.store(live, Relaxed);
        if self.meters_in_use.load(Relaxed) <= worker {
            self.meters_in_use.fetch_max(worker + 1, Relaxed);
        }
    }

    /// Returns the capacity of the whole net.
    pub fn add_capacity(&self, bytes: usize) -> usize {
        match bytes {
            0 => self.capacity.load(Relaxed),
            _ => self.capacity.fetch_add(bytes, Relaxed) + bytes,
        }
    }

    fn meters(&self) -> impl Iterator<Item = &CachePadded<Meter>> {
        self.meters[..self.meters_in_use.load(Relaxed)].iter()
    }

    pub fn stats(&self) -> Stats {
        let interactions = self.meters().map(|meter| meter.fired.load(Relaxed)).sum();
        Stats { interactions, peak_bytes: self.add_capacity(0) }
    }

    /// The first worker to find a verdict due gets it.
    pub fn verdict(&self, time: Duration, holds: impl Fn(Hint) -> bool) -> Option<Mode> {
        let due = self.next_verdict.load(Relaxed);
        if (time.as_nanos() as u64) < due {
            return None;
        }
        let next = (time + VERDICT_EVERY).as_nanos() as u64;
        self.next_verdict.compare_exchange(due, next, Relaxed, Relaxed).ok()?;
        let (is_divided, is_helped) = (holds(Hint::IsDivided), holds(Hint::IsHelped));
        let mut judge = ignore_poison(self.judge.lock());
        let live = self.meters().map(|meter| meter.live.load(Relaxed)).sum();
        let fired = self.stats().interactions;
        Some(judge.observe(Reading { time, fired, live, is_divided, is_helped }))
    }

    /// Fuel for many looks, but no more than a fair part of what is left.
    pub fn draw_fuel(&self, quantum: u64) -> u64 {
        const LOOKS: u64 = 64;
        let Some(allowance) = &self.allowance else { return LOOKS * quantum };
        let mut left = allowance.load(Relaxed);
        loop {
            let drawn = left.div_ceil(2 * self.meters.len() as u64).min(LOOKS * quantum);
            match allowance.compare_exchange_weak(left, left - drawn, Relaxed, Relaxed) {
                Ok(_) => return drawn,
                Err(changed) => left = changed,
            }
        }
    }

    pub fn return_fuel(&self, fuel: u64) {
        if let Some(allowance) = &self.allowance {
            allowance.fetch_add(fuel, Relaxed);
        }
    }
}
