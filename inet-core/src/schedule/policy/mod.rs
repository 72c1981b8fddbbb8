//! The scheduler's decisions, and the constants that tune them. Nothing here reads a clock or a net.
//!
//! 1. **Go depth first, and let consumers catch up.** That keeps the net small and in the cache.
//! 2. **Share the latest work, when another worker is idle.** It is the largest, and sharing is
//!    paced by time, so its cost is a bounded part of the run.
//! 3. **Share only while that pays.** The [`Judge`] compares spells together with spells alone.
//! 4. **Time the user's Rust.** A rule that takes long is a *job*, which any worker may run.
//! 5. **Work that is not needed waits.** This is for `until`.

mod judge;

use std::time::Duration;

pub(super) use judge::{Judge, Mode, Reading, VERDICT_EVERY};

const fn micros(count: u64) -> Duration {
    Duration::from_micros(count)
}

/// The most rules between two *looks* at limits and other workers. A look costs some 50 rules.
/// It is prime, so that looks fall on each rule of a loop in turn.
pub(super) const QUANTUM: u64 = 4093;
/// With a clock, looks are about this far apart: less than it takes to wake a thread.
const LOOK_EVERY: Duration = micros(20);

/// A task may grow the net by this much before consumers catch up. It fits a second-level cache.
const STREAM_BYTES: i64 = 64 << 10;
/// The longest piece of a stream that goes down a pipeline whole. It fits a first-level cache.
pub(super) const LONGEST_PIECE: u64 = 384;
/// Above this size, each doubling of the net sends the generators that did it to the back.
const LARGE_BYTES: i64 = 16 << 20;

/// The least time between two offers by one worker. It is about what waking a thread takes.
pub(super) const OFFER_EVERY: Duration = micros(50);
/// A recursion leaves at most this many pairs, of which the last is about half of the work. More
/// pairs are taken for the elements of a list, which are all alike.
const FEW_PAIRS: usize = 64;
/// A loop is broken off only for a worker that has been idle for this long. Whatever then starts on
/// half of the loop's output goes breadth first, and the [`Judge`] does not see what that costs.
pub(super) const OVERDUE: Duration = Duration::from_millis(10);
/// The further threads that start with the run, before the net can take the memory that they need.
/// More start only when there is work for them, since that is slow. Loom's models are too small for four.
pub(super) const FIRST_THREADS: usize = if cfg!(inet_loom) { 1 } else { 4 };

/// A worker with this much to spare leaves its free nodes to the others before it sleeps.
pub(super) const SPARE_BYTES: i64 = 3 * STREAM_BYTES;

/// A rule that takes this long is worth a hand-over, which moves a few cache lines.
const COSTLY: Duration = micros(2);
/// How many rules a task fires past a call that it leaves out, to find more. Each may have to wait.
pub(super) const LOOKAHEAD: u64 = 256;
/// With this many jobs waiting for each worker, a costly rule runs where it is met.
pub(super) const JOBS_PER_WORKER: usize = 32;
/// How often every site is watched again. Waking a thread for it costs a thousandth of that.
pub(super) const WATCH_EVERY: Duration = Duration::from_millis(10);
/// The time between two calls of `on_progress`.
pub(super) const REPORT_EVERY: Duration = Duration::from_millis(100);

/// A small net is in the cache however it is scattered. Gathering can double a net, so it keeps far
/// from a limit.
pub(super) fn is_worth_gathering(capacity: usize, max_memory: usize) -> bool {
    (STREAM_BYTES as usize..max_memory / 16).contains(&capacity)
}

/// `until` lets erasers run once the net has doubled and grown by this much.
const SWEEP_BYTES: i64 = 16 << 10;

/// The quantum that would have taken [`LOOK_EVERY`]. It rises slowly, in case rules are uneven.
pub(super) fn next_quantum(quantum: u64, fired: u64, time: Duration) -> u64 {
    let (fired, most) = (fired.max(1), QUANTUM.min(2 * quantum));
    let (time, target) = (time.as_nanos() as u64, LOOK_EVERY.as_nanos() as u64);
    // Most looks can do without the division.
    if most * time <= fired * target { most } else { (fired * target / time).max(1) }
}

/// How many of a list's last pairs are offered to an idle worker.
pub(super) fn pairs_to_give(length: usize) -> usize {
    if length <= FEW_PAIRS { 1 } else { length / 2 }
}

/// How many rules `until` lets a needed pair fire. A slice may also go to work that is not needed,
/// which shows in more and more pairs being left behind. It then falls, so that such work stays in
/// proportion to the rest.
pub(super) struct Slice {
    pub rules: u64,
    /// The pairs that have been left behind, now and at most.
    left: i64,
    most_left: i64,
    /// The rules since `most_left` last rose.
    fired: u64,
}

impl Slice {
    pub const FIRST: Self = Self { rules: 1, left: 0, most_left: 0, fired: 0 };

    /// One pair has fired so many rules, and left so many new pairs.
    pub fn observe(&mut self, fired: u64, pairs: usize) {
        self.left += pairs as i64 - 1;
        if self.left > self.most_left {
            (self.rules, self.most_left, self.fired) = (self.rules.div_ceil(2), self.left, 0);
        } else {
            self.fired += fired;
            self.rules = self.fired.clamp(self.rules, QUANTUM);
        }
    }
}

/// Whether `until` should let the erasers run.
pub(super) fn should_sweep(live: i64, after_last_sweep: i64) -> bool {
    live > 2 * after_last_sweep + SWEEP_BYTES
}

/// Watches one worker's part of the net's size.
pub(super) struct Growth {
    /// The least since consumers last caught up.
    low: i64,
    /// The least since the generators last took turns.
    base: i64,
}

/// How the net has grown since consumers last caught up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grown {
    /// The current task did it, and must pause.
    InOneTask,
    /// The same, and the net has doubled.
    Twofold,
    /// Short tasks did it, and are keeping older consumers from their turn. Cutting one short would
    /// only leave a hole in its output for every later reader to wait at.
    InManyTasks,
}

impl Growth {
    pub fn from(live: i64) -> Self {
        Self { low: live, base: live }
    }

    /// `before_task` is the size when the current task began.
    pub fn observe(&mut self, live: i64, before_task: i64) -> Option<Grown> {
        (self.low, self.base) = (self.low.min(live), self.base.min(live));
        if live - self.low <= STREAM_BYTES {
            return None;
        }
        self.low = live;
        if live - self.base > self.base.max(LARGE_BYTES - self.base.max(0)) {
            self.base = live;
            return Some(Grown::Twofold);
        }
        Some(if live - before_task > STREAM_BYTES { Grown::InOneTask } else { Grown::InManyTasks })
    }
}

/// The evidence that a site is costly. One slow timing may be a page fault, so it takes two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(pub u8);

impl Cost {
    pub const CHEAP: Self = Self(0);
    /// Also where a site starts, so that even the first of a few long jobs is shared.
    pub const SUSPECT: Self = Self(4);
    pub const HIGH: Self = Self(8);

    /// A site stays costly while one timing in five is slow.
    pub fn after(self, time: Duration) -> Self {
        match time >= COSTLY {
            true => Self((self.0 + Self::SUSPECT.0).min(2 * Self::HIGH.0)),
            false if self > Self::SUSPECT => Self(self.0 - 1),
            false => Self::CHEAP,
        }
    }
}

#[cfg(test)]
mod tests;
