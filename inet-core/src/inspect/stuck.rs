//! The error for a pair that no rule takes.

use super::text::brief;
use crate::raw::{Match, State, Store};
use crate::{Error, Stats, Step};

const MOST_RULES_SHOWN: usize = 8;

/// The error for the net's stuck pairs, if it has any.
pub(crate) fn no_rule(store: &Store, stats: Stats) -> Option<Error> {
    let stuck = || store.stuck().filter(|pair| pair.state == State::Stuck);
    // Neither the order of the list nor the sides of a self pair may show the schedule.
    let (pair, closest) = stuck().map(describe).min_by(|a, b| a.0.cmp(&b.0))?;
    let closest = closest.closest_rules().into_iter().take(MOST_RULES_SHOWN);
    let closest = closest.map(|rule| Step(rule).to_string()).collect();
    Some(Error::NoRule {
        pair,
        closest,
        count: stuck().count(),
        stats,
    })
}

fn describe(mut pair: Match) -> (String, Match) {
    let mut text = brief(&pair);
    if pair.sides[0].name() == pair.sides[1].name() {
        pair.sides.reverse();
        text = text.min(brief(&pair));
    }
    (text, pair)
}
