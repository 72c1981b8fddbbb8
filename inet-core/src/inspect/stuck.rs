//! Describes the pairs that no rule takes.

use super::step::Step;
use super::text::brief;
use crate::raw::{Match, State, Store};

/// The most lines in any list of a message.
pub(super) const MOST_LISTED: usize = 8;

/// One stuck pair with its closest rules, and how many pairs are stuck, if any is.
pub(crate) fn describe(store: &Store) -> Option<(String, Vec<String>, usize)> {
    let stuck = || store.stuck().filter(|pair| pair.state() == State::Stuck);
    // The order of the list depends on the schedule, so the pair is chosen by its text.
    let (text, pair) = stuck().map(|pair| (brief(&pair), pair)).min_by(|a, b| a.0.cmp(&b.0))?;
    Some((text, closest_rules(&pair), stuck().count()))
}

/// The first few of the rules that match furthest, each with its file and line.
pub(super) fn closest_rules(pair: &Match) -> Vec<String> {
    let rules = pair.closest_rules().into_iter().take(MOST_LISTED);
    rules.map(|rule| Step(rule).to_string()).collect()
}
