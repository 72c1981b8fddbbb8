//! Decides whether the workers of a parallel run share their work, from the run's totals alone.
//!
//! A run alternates between *spells* together and spells in which one worker has all the work. The
//! spell alone measures how long a rule takes. If the next spell together fires more rules than that
//! predicts, the one after it is longer. If it fires fewer, it is ended and a long spell alone follows.
//!
//! Shared work can also run ahead of its consumers, and so grow the net. Past a *ceiling* on its size
//! the run *drains*: nothing is shared until the net has shrunk, or has proved to need that much.

use std::time::Duration;

use super::{SPARE_BYTES, STREAM_BYTES, micros};

/// The time between two verdicts. It spans a few looks, which is how stale the totals are.
pub(crate) const VERDICT_EVERY: Duration = micros(100);
/// A shorter spell says little about the pace.
const SHORTEST_SPELL: Duration = micros(300);
/// A change in the net's behaviour is noticed within this time.
const LONGEST_SPELL: Duration = Duration::from_millis(200);
/// Each spell together that pays is this many times as long as the last, so checks are few.
const SPELL_GROWTH: u32 = 4;
/// A loss is followed by this many times as long alone, so losses are that small a part of the run.
const ALONE_PER_LOSS: f64 = 32.0;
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

/// What the workers of a parallel run may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Together,
    /// The worker with the earliest work takes over all the rest. Only jobs are shared.
    Alone,
    /// The net is too large, and nothing is shared.
    Draining,
}

/// The totals of a run at one time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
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
        /// The most nanoseconds that the spell had saved at any verdict.
        best_gain: f64,
    },
    /// The others are leaving their work to one.
    Merging,
    Alone {
        length: Duration,
    },
}

/// Alternates spells together and alone, and gives most of the time to whichever fires more rules.
pub(crate) struct Judge {
    spell: Spell,
    start: Reading,
    last: Reading,
    /// The growth in this spell beside jobs. A producer may only have outrun a costly consumer.
    helped_growth: i64,
    /// The nanoseconds of a rule in the last spell alone.
    pace: Option<f64>,
    /// The longest that the next spell together may be.
    longest_together: Duration,
    /// The size past which the run drains.
    ceiling: i64,
    /// How long to wait at most for the net to shrink, while it has to.
    draining_for: Option<Duration>,
    last_drained_for: Duration,
}

impl Judge {
    /// A run starts with a short spell together, which is not judged, since no pace is known yet.
    pub fn new(live: i64) -> Self {
        Self {
            spell: Spell::Together { best_gain: 0.0 },
            start: Reading::default(),
            last: Reading::default(),
            helped_growth: 0,
            pace: None,
            longest_together: VERDICT_EVERY,
            ceiling: 2 * live + AHEAD_BYTES,
            draining_for: None,
            last_drained_for: SHORTEST_SPELL,
        }
    }

    /// The verdict: what the workers may do until the next reading.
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
                if is_losing || time >= self.longest_together || self.draining_for.is_some() {
                    self.spell = Spell::Merging;
                }
            }
            Spell::Merging if now.is_divided => {}
            Spell::Merging => {
                let loss = self.pace.map_or(0.0, |pace| -effort.gain(pace));
                let longer = LONGEST_SPELL.min(self.longest_together * SPELL_GROWTH);
                self.longest_together = if loss > 0.0 { SHORTEST_SPELL } else { longer };
                let length = Duration::from_nanos((loss * ALONE_PER_LOSS) as u64);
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

    /// Begins or ends draining.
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
