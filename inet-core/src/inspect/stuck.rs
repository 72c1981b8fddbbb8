//! The error for a pair that no rule takes.

use super::text::brief;
use crate::raw::{Match, State, Store};
use crate::{Error, Stats, Step};

/// The most lines in any list of a message.
pub(super) const MOST_LISTED: usize = 8;

/// The error for the net's stuck pairs, if it has any.
pub(crate) fn no_rule(store: &Store, stats: Stats) -> Option<Error> {
    let stuck = || store.stuck().filter(|pair| pair.state == State::Stuck);
    // The order of the list may not show the schedule.
    let (text, pair) = stuck().map(|pair| (brief(&pair), pair)).min_by(|a, b| a.0.cmp(&b.0))?;
    Some(Error::NoRule { pair: text, closest: closest_rules(&pair), count: stuck().count(), stats })
}

/// The first few of the rules that match furthest, each with its file and line.
pub(super) fn closest_rules(pair: &Match) -> Vec<String> {
    let rules = pair.closest_rules().into_iter().take(MOST_LISTED);
    rules.map(|rule| Step(rule).to_string()).collect()
}
