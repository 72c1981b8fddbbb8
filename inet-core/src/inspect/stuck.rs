//! Describes the pairs that no rule takes.

use super::step::Step;
use super::text::brief;
use crate::raw::{Agent, Match, RuleInfo, State, Store};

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
    let rules = all_closest_rules(pair).into_iter().take(MOST_LISTED);
    rules.map(|rule| Step(rule).to_string()).collect()
}

/// The rules that match furthest, and wildcards last. If the pair has none, those of each of its
/// agents, starting with the agent that has fewer. A derived rule for another pair is no help.
fn all_closest_rules(pair: &Match) -> Vec<&'static RuleInfo> {
    let rules = pair.rules();
    let with = |one, other| {
        rules.iter().filter(move |it| it.pair == [one, other] || it.pair == [other, one])
    };
    let [a, b] = pair.sides().map(Agent::tag);
    let mut closest: Vec<_> = match pair.candidates() {
        Some(candidates) => candidates.iter().map(|&rule| &rules[rule as usize]).collect(),
        None => with(a, b).collect(),
    };

    let wildcards = [a, b].map(|tag| with(tag, 0).filter(|_| a != b).collect::<Vec<_>>());
    let are_rivals = pair.state() == State::Stuck && wildcards.iter().all(|it| !it.is_empty());
    if pair.candidates().is_none() || are_rivals {
        // In turns, so that a short list still names both.
        for index in 0..wildcards[0].len().max(wildcards[1].len()) {
            for &rule in wildcards.iter().filter_map(|it| it.get(index)) {
                if !closest.iter().any(|&known| std::ptr::eq(known, rule)) {
                    closest.push(rule);
                }
            }
        }
    }
    if !closest.is_empty() {
        return closest;
    }

    let of = |tag| rules.iter().filter(move |rule| rule.pair.contains(&tag));
    let mut tags = vec![a, b];
    tags.dedup();
    tags.sort_by_key(|&tag| (of(tag).count(), tag));
    tags.into_iter().flat_map(of).collect()
}
