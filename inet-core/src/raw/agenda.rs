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

    /// About half of the oldest kind of work, for another worker.
    pub fn deal(&mut self) -> Self {
        let mut dealt = Self::default();
        if !self.generators.is_empty() {
            dealt.generators = self.generators.deal();
        } else if !self.put_off.is_empty() {
            dealt.generators = self.put_off.deal();
        } else {
            dealt.consumers = self.consumers.deal();
        }
        dealt
    }

    pub fn absorb(&mut self, other: Self) {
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
