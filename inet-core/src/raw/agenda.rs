//! The active pairs of one worker, in the order that keeps memory low.

use std::mem::take;

use super::Pairs;

#[derive(Default)]
pub(crate) struct Agenda {
    /// Pairs that only work through what is there already. They go first, newest first.
    pub consumers: Pairs,
    /// Pairs that can produce without bound, newest first.
    pub generators: Pairs,
    /// The generators that the current task had to put off, in the order it would have run them.
    pub put_off: Pairs,
    /// Whether the current task is a generator's.
    pub is_generating: bool,
    pub place: Place,
}

/// Where a worker's pairs would come in a run on one thread: an interval that each deal halves.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    start: u128,
    halvings: u32,
}

impl Place {
    /// Keeps the earlier half. Once there is nothing left to halve, the two are equal.
    fn split_later(&mut self) -> Self {
        self.halvings = self.halvings.saturating_add(1);
        let half = (1_u128 << 127).checked_shr(self.halvings).unwrap_or(0);
        Self { start: self.start | half, ..*self }
    }
}

impl Agenda {
    pub fn is_empty(&self) -> bool {
        self.consumers.is_empty() && self.generators.is_empty() && self.put_off.is_empty()
    }

    pub fn has_several(&self) -> bool {
        let lists = [&self.consumers, &self.generators, &self.put_off];
        lists.iter().any(|list| list.has_several())
            || lists.iter().filter(|list| !list.is_empty()).count() > 1
    }

    /// What was put off goes on next.
    pub fn resume_put_off(&mut self) {
        self.generators.prepend(take(&mut self.put_off));
    }

    /// What was put off waits until everything else has had a turn.
    pub fn postpone_put_off(&mut self) {
        self.generators.append(take(&mut self.put_off));
    }

    /// Some of the oldest kind of work, for another worker.
    pub fn deal(&mut self) -> Self {
        let mut dealt = Self { place: self.place, ..Self::default() };
        if !self.generators.is_empty() {
            dealt.generators = self.generators.split_oldest();
            // The last generator takes the place along, however often it changes hands.
            if self.is_generating || !self.generators.is_empty() || !self.put_off.is_empty() {
                dealt.place = self.place.split_later();
            }
        } else if !self.put_off.is_empty() {
            // These come before what is left of the current task.
            dealt.generators = take(&mut self.put_off);
            self.place = dealt.place.split_later();
        } else {
            dealt.consumers = self.consumers.deal();
        }
        dealt
    }

    pub fn absorb(&mut self, other: Self) {
        self.place = other.place;
        self.consumers.append(other.consumers);
        self.generators.append(other.put_off);
        self.generators.append(other.generators);
    }

    pub fn take_all(&mut self) -> Pairs {
        self.resume_put_off();
        let mut all = take(&mut self.consumers);
        all.append(take(&mut self.generators));
        all
    }
}
