//! Every decision about time and memory, and every constant. Nothing here reads a clock or a net.
//!
//! 1. **Go depth first, and let consumers catch up.** That keeps the net small and in the cache.
//! 2. **Share the latest work, when another worker is idle.** It is the largest, and sharing is
//!    paced by time, so its cost is a bounded part of the run.
//! 3. **Share only while that pays.** The [`Judge`] compares spells together with spells alone.
//! 4. **Time the user's Rust.** A rule that takes long is a *job*, which any worker may run.
//! 5. **Work that is not needed waits.** This is for `until`.

use std::time::Duration;

const fn micros(count: u64) -> Duration {
    Duration::from_micros(count)
}

/// The most rules between two *looks* at limits and other workers. A look costs some 50 rules.
pub(super) const QUANTUM: u64 = 4096;
/// With a clock, looks are about this far apart: less than it takes to wake a thread.
const LOOK_EVERY: Duration = micros(20);
/// How much of the thread's stack direct calls may use: half of the smallest usual stack.
pub(super) const STACK_BYTES: usize = 64 << 10;

/// A task may grow the net by this much before consumers catch up. It fits a second-level cache.
const STREAM_BYTES: i64 = 64 << 10;
/// The longest piece of a stream that goes down a pipeline whole. It fits a first-level cache.
pub(super) const LONGEST_PIECE: u64 = 384;
/// Above this size, each doubling of the net sends the generators that did it to the back.
const LARGE_BYTES: i64 = 16 << 20;

/// The least time between two offers by one worker. It is about what waking a thread takes.
pub(super) const BEAT: Duration = micros(50);
/// A recursion leaves fewer pairs than this, each larger than all before it. More are a list.
const FEW_PAIRS: usize = 64;
/// Loops are left to finish until another worker has been idle for this long. A recursion that starts
/// on half of its input goes breadth first, which costs more than a verdict can see.
pub(super) const OVERDUE: Duration = Duration::from_millis(10);
/// Threads that start with the run, while the net cannot take the memory that they need. More start
/// when there is work for them, since each costs a beat. Loom's models are too small for as many.
pub(super) const FIRST_HELPERS: usize = if cfg!(inet_loom) { 1 } else { 4 };

/// The time between two verdicts. It spans a few looks, which is how stale the totals are.
pub(super) const VERDICT_EVERY: Duration = micros(100);
/// A shorter spell says little about the pace.
const SHORTEST_SPELL: Duration = micros(300);
/// A change in the net's behaviour is noticed within this time.
const LONGEST_SPELL: Duration = Duration::from_millis(200);
/// Each spell together that pays is this much longer than the last, so checks are few.
const TRUST: u32 = 4;
/// A loss is followed by this many times as long alone, so losses are that small a part of the run.
const PATIENCE: f64 = 32.0;
/// A spell together ends once it has lost this much, which is above the noise of the totals.
const BEARABLE_LOSS: Duration = micros(100);
/// Sharing must gain this part of its time, since some of its cost comes after it.
const MARGIN: f64 = 1.0 / 16.0;
/// Work that runs ahead leaves agents that wait, and each costs about this to resume, for each byte.
const NANOS_PER_BYTE: f64 = 1.0;
/// What workers together may add to a net that does not grow on one thread.
const AHEAD_BYTES: i64 = 2 << 20;
/// For each byte that it does grow there, they may add this many. So growing is mostly shared too.
const GROWTH_CREDIT: i64 = 8;
/// A worker with this much to spare leaves its free nodes to the others before it sleeps.
pub(super) const SPARE_BYTES: i64 = 3 * STREAM_BYTES;

/// A rule that takes this long is worth a hand-over, which moves a few cache lines.
const COSTLY: Duration = micros(2);
/// How many rules a task fires past a call that it leaves out, to find more. Each may have to wait.
pub(super) const LOOKAHEAD: u64 = 256;
/// With this many jobs waiting for each worker, a costly rule runs where it is met.
pub(super) const JOBS_PER_WORKER: usize = 32;
/// How often every site is timed again. Waking a thread for it costs a thousandth of that.
pub(super) const RING_EVERY: Duration = Duration::from_millis(10);
/// The time between two calls of `on_progress`.
pub(super) const REPORT_EVERY: Duration = Duration::from_millis(100);

/// `until` lets erasers run once the net has doubled and grown by this much.
const LITTER_BYTES: i64 = 16 << 10;

/// The quantum that would have taken [`LOOK_EVERY`]. It rises slowly, in case rules are uneven.
pub(super) fn next_quantum(quantum: u64, fired: u64, time: Duration) -> u64 {
    let (fired, most) = (fired.max(1), QUANTUM.min(2 * quantum));
    let (time, target) = (time.as_nanos() as u64, LOOK_EVERY.as_nanos() as u64);
    // Most looks can do without the division.
    if most * time <= fired * target { most } else { (fired * target / time).max(1) }
}

/// How many of a list's last pairs make a share.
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

pub(super) fn should_sweep(live: i64, after_last_sweep: i64) -> bool {
    live > 2 * after_last_sweep + LITTER_BYTES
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

/// The evidence that a site is costly. One slow run may be a page fault, so it takes two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(pub u8);

impl Cost {
    pub const CHEAP: Self = Self(0);
    /// Also where a site starts, so that even the first of a few long jobs is shared.
    pub const SUSPECT: Self = Self(4);
    pub const HIGH: Self = Self(8);

    /// A site stays costly while one run in five is.
    pub fn after(self, time: Duration) -> Self {
        match time >= COSTLY {
            true => Self((self.0 + Self::SUSPECT.0).min(2 * Self::HIGH.0)),
            false if self > Self::SUSPECT => Self(self.0 - 1),
            false => Self::CHEAP,
        }
    }
}

/// What the workers of a parallel run may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Together,
    /// The worker with the earliest work takes over all the rest. Only jobs are shared.
    Alone,
    /// The net is too large, and nothing is shared.
    Draining,
}

/// The totals of a run at one time.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    pub time: Duration,
    pub fired: u64,
    pub live: i64,
    /// Whether the work is in several shares.
    pub is_divided: bool,
    /// Whether work goes on beside one worker's. In a spell alone, that can only be jobs.
    pub is_helped: bool,
}

/// What happened between two readings. Growth counts as time that is still to be paid.
#[derive(Clone, Copy)]
struct Effort {
    rules: f64,
    nanos: f64,
}

fn nanos(time: Duration) -> f64 {
    time.as_secs_f64() * 1e9
}

impl Effort {
    fn between(start: &Reading, end: &Reading) -> Self {
        let time = nanos(end.time.saturating_sub(start.time));
        let debt = (end.live - start.live) as f64 * NANOS_PER_BYTE;
        Self {
            rules: end.fired.saturating_sub(start.fired) as f64,
            nanos: (time + debt).max(time / 2.0),
        }
    }

    /// The nanoseconds saved, if one worker takes `pace` for a rule.
    fn gain(self, pace: f64) -> f64 {
        self.rules * pace - self.nanos * (1.0 + MARGIN)
    }
}

enum Spell {
    Together {
        best_gain: f64,
    },
    /// The others are leaving their work to one.
    Merging,
    Alone {
        length: Duration,
    },
}

/// Alternates spells together and alone, and gives most of the time to whichever fires more rules.
pub(super) struct Judge {
    spell: Spell,
    start: Reading,
    last: Reading,
    /// The growth in this spell beside jobs. A producer may only have outrun a costly consumer.
    helped_growth: i64,
    /// The nanoseconds of a rule in the last spell alone.
    pace: Option<f64>,
    /// The longest that the next spell together may be.
    trusted_for: Duration,
    /// The size that ends a spell together.
    ceiling: i64,
    /// How long to wait at most for the net to shrink, while it has to.
    draining_for: Option<Duration>,
    last_drained_for: Duration,
}

impl Judge {
    /// A run starts together, briefly and without a verdict, since no pace is known.
    pub fn new(live: i64) -> Self {
        Self {
            spell: Spell::Together { best_gain: 0.0 },
            start: Reading::default(),
            last: Reading::default(),
            helped_growth: 0,
            pace: None,
            trusted_for: VERDICT_EVERY,
            ceiling: 2 * live + AHEAD_BYTES,
            draining_for: None,
            last_drained_for: SHORTEST_SPELL,
        }
    }

    pub fn observe(&mut self, now: Reading) -> Mode {
        if self.start.time.is_zero() {
            self.start = now;
        }
        let (effort, time) =
            (Effort::between(&self.start, &now), now.time.saturating_sub(self.start.time));
        self.watch_size(&now, time);
        match &mut self.spell {
            Spell::Together { best_gain } => {
                let gain = self.pace.map_or(0.0, |pace| effort.gain(pace));
                *best_gain = best_gain.max(gain);
                let is_losing = *best_gain - gain > nanos(BEARABLE_LOSS) + *best_gain * MARGIN;
                if is_losing || time >= self.trusted_for || self.draining_for.is_some() {
                    self.spell = Spell::Merging;
                }
            }
            Spell::Merging if now.is_divided => {}
            Spell::Merging => {
                let loss = self.pace.map_or(0.0, |pace| -effort.gain(pace));
                let longer = LONGEST_SPELL.min(self.trusted_for * TRUST);
                self.trusted_for = if loss > 0.0 { SHORTEST_SPELL } else { longer };
                let length = Duration::from_nanos((loss * PATIENCE) as u64);
                self.spell = Spell::Alone { length: length.clamp(SHORTEST_SPELL, LONGEST_SPELL) };
                (self.start, self.helped_growth) = (now, 0);
            }
            Spell::Alone { length } if time < *length || self.draining_for.is_some() => {}
            Spell::Alone { .. } => {
                self.pace = Some(effort.nanos / effort.rules.max(1.0));
                self.ceiling = self.ceiling_at(&now);
                (self.spell, self.start) = (Spell::Together { best_gain: 0.0 }, now);
            }
        }
        match self.spell {
            Spell::Together { .. } => Mode::Together,
            _ if self.draining_for.is_some() => Mode::Draining,
            _ => Mode::Alone,
        }
    }

    /// Growth on one worker is the net's own, and raises the ceiling.
    fn ceiling_at(&self, now: &Reading) -> i64 {
        let own = match self.spell {
            Spell::Alone { .. } => {
                now.live - self.start.live - self.helped_growth - 2 * STREAM_BYTES
            }
            _ => 0,
        };
        (self.ceiling + GROWTH_CREDIT * own.max(0)).min(2 * now.live + AHEAD_BYTES)
    }

    fn watch_size(&mut self, now: &Reading, time: Duration) {
        let last = std::mem::replace(&mut self.last, *now);
        let (growth, is_helped) = (now.live - last.live, last.is_helped || now.is_helped);
        self.helped_growth += if is_helped { growth } else { 0 };
        let ceiling = self.ceiling_at(now);
        match (self.draining_for, &self.spell) {
            (None, _) if now.live > ceiling => self.draining_for = Some(2 * self.last_drained_for),
            // A costly consumer gets as long as it needs to catch up.
            (Some(_), Spell::Alone { .. })
                if self.helped_growth > 2 * STREAM_BYTES && (is_helped || growth < 0) => {}
            (Some(_), _) if now.live < ceiling - ceiling / 4 => {
                (self.draining_for, self.last_drained_for) = (None, SHORTEST_SPELL);
            }
            // The net may simply be this large. Waits double, so room is added ever more rarely.
            (Some(longest), Spell::Alone { .. }) if time >= longest => {
                (self.draining_for, self.last_drained_for) = (None, longest);
                self.ceiling = self.ceiling.max(now.live + SPARE_BYTES);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests;
