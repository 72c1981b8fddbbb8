//! What a reduction in rounds measures.

use super::step::Step;
use crate::raw::{RuleInfo, Store};
use crate::schedule::Observer;

/// How much of a reduction could happen at once, and which rules it spent its interactions on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    widths: Vec<u64>,
    rules: Vec<(Step, u64)>,
}

impl Profile {
    pub(crate) const EMPTY: Self = Self { widths: Vec::new(), rules: Vec::new() };

    /// The interactions in each round. Their sum is the work, and their number is the time that
    /// unlimited cores would need.
    pub fn widths(&self) -> &[u64] {
        &self.widths
    }

    /// Each rule that fired and how often, the most frequent first.
    pub fn rules(&self) -> &[(Step, u64)] {
        &self.rules
    }
}

/// Counts the rules that fire, and passes each on to another observer.
pub(crate) struct Tally<'a> {
    counts: Vec<(Step, u64)>,
    observer: &'a mut dyn Observer,
}

impl<'a> Tally<'a> {
    /// `None` if the allocator refuses.
    pub fn of(rules: &'static [RuleInfo], observer: &'a mut dyn Observer) -> Option<Self> {
        let mut counts = Vec::new();
        counts.try_reserve_exact(rules.len()).ok()?;
        counts.extend(rules.iter().map(|rule| (Step(rule), 0)));
        Some(Self { counts, observer })
    }

    pub fn into_profile(mut self, widths: Vec<u64>) -> Profile {
        self.counts.retain(|&(_, count)| count > 0);
        // This sort does not allocate. Ties are in the order of the rules.
        self.counts.sort_unstable_by_key(|(step, count)| (!count, std::ptr::from_ref(step.0)));
        Profile { widths, rules: self.counts }
    }
}

impl Observer for Tally<'_> {
    fn before_rule(&mut self, store: &Store) {
        self.observer.before_rule(store);
    }

    fn after_rule(&mut self, store: &Store) {
        self.counts[store.last_rule_index()].1 += 1;
        self.observer.after_rule(store);
    }
}
