//! A `match` as nested active pairs: the branches of its decision tree.
//!
//! The first alternative that is not ruled out makes the tests that it can, and then names the next
//! port. Each agent there keeps the alternatives that agree with it, and a wildcard keeps those that
//! ask for no agent. Where what is left is just what an earlier wildcard has, nothing is written,
//! and matching falls back to that wildcard. So a last arm that takes the rest is there only once.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::relations::Relation;
use super::{Choosing, Lowering, Stage, StageId};
use crate::resolve::{Head, Match, Matched, Ordered, Place, TestId};

/// An alternative that is not ruled out.
#[derive(Clone)]
struct Row<'a> {
    pattern: &'a Match,
    /// The agents that it has yet to see, the next one last.
    awaited: Vec<&'a Matched>,
    /// The attribute patterns that are not known to match.
    untested: Vec<TestId>,
}

impl Row<'_> {
    fn always_matches(&self) -> bool {
        self.awaited.is_empty()
            && self.untested.is_empty()
            && self.pattern.guards[0].conjuncts.is_empty()
    }

    fn wants(&self, place: &Place) -> Option<Head> {
        self.awaited.iter().rev().find(|agent| agent.place == *place).map(|agent| agent.head)
    }
}

/// The way from the `match` to the branch at hand.
struct Path<'a> {
    id: usize,
    examined: Vec<Place>,
    /// The wildcards that could take over: their alternatives, and where in `examined` their ports are.
    wildcards: Vec<(Vec<&'a Match>, usize)>,
}

impl Path<'_> {
    /// How many of the wildcards matching must keep, if it is to leave these alternatives to them.
    fn handing_back(&self, rows: &[Row]) -> Option<usize> {
        if rows.is_empty() {
            return Some(0);
        }
        // A wildcard knows nothing of later ports, so it might wait for an arm that they rule out.
        let is_unaffected = |since: usize| {
            let later = &self.examined[since + 1..];
            rows.iter()
                .flat_map(|row| &row.pattern.agents)
                .all(|agent| !later.contains(&agent.place))
        };
        let position = self.wildcards.iter().rposition(|(theirs, since)| {
            theirs.len() == rows.len()
                && theirs.iter().zip(rows).all(|(theirs, ours)| std::ptr::eq(*theirs, ours.pattern))
                && is_unaffected(*since)
        });
        position.map(|position| position + 1)
    }
}

/// Nothing after an alternative that always matches can be reached.
fn reachable<'a>(rows: impl IntoIterator<Item = Row<'a>>) -> Vec<Row<'a>> {
    let mut is_open = true;
    rows.into_iter()
        .take_while(|row| std::mem::replace(&mut is_open, !row.always_matches()))
        .collect()
}

impl<'a> Lowering<'a> {
    pub(super) fn ordered(&mut self, ordered: &'a Ordered) {
        self.last_match = Some(ordered.keyword);
        let alternatives = ordered.arms.iter().flat_map(|arm| &arm.alternatives);
        let rows = reachable(alternatives.map(|(_, pattern)| Row {
            pattern,
            awaited: pattern.agents.iter().rev().collect(),
            untested: pattern.patterns.clone(),
        }));
        let mut path =
            Path { id: self.lowered.stages.len(), examined: Vec::new(), wildcards: Vec::new() };
        match rows.first().map(|first| (first, first.awaited.last())) {
            None => {}
            Some((_, Some(next))) => self.examine(next, &rows, &mut path),
            Some((first, None)) if first.always_matches() => {
                self.t_s(&first.pattern.guards[0].spray)
            }
            // A condition needs a step to stand at, so this one looks again at an agent that it has.
            Some((first, None)) => {
                let pair = &self.resolved.rules[self.written].pair.agents;
                let named = &pair[usize::from(pair[0].head == Head::Wildcard)];
                let extent = first.pattern.guards[0].extent;
                self.chain(
                    Cow::Owned(vec![wildcard_at(&Matched { extent, ..named.clone() })]),
                    rows,
                    0,
                    &mut path,
                );
            }
        }
    }

    /// Branches on the agent at the place of `next`.
    fn examine(&mut self, next: &'a Matched, rows: &[Row<'a>], path: &mut Path<'a>) {
        let place = &next.place;
        let wants: Vec<_> = rows.iter().map(|row| row.wants(place)).collect();
        let having = |head: Head| {
            let agrees =
                |want: &Option<Head>| want.is_none_or(|it| it == head || it == Head::Wildcard);
            reachable(rows.iter().zip(&wants).filter(|(_, want)| agrees(want)).map(|(row, _)| {
                let mut row = row.clone();
                row.awaited.retain(|agent| agent.place != *place);
                row
            }))
        };
        path.examined.push(place.clone());
        let others = having(Head::Wildcard);
        let handing_back = path.handing_back(&others).filter(|_| next.head != Head::Wildcard);
        let kept = handing_back.unwrap_or(path.wildcards.len());
        if handing_back.is_none() {
            path.wildcards
                .push((others.iter().map(|row| row.pattern).collect(), path.examined.len() - 1));
        }
        let mut seen = BTreeSet::new();
        for (row, want) in rows.iter().zip(&wants) {
            if let Some(head @ Head::Agent(_)) = *want
                && seen.insert(head)
                && let Some(agent) = row.awaited.iter().find(|agent| agent.place == *place)
                && !self.is_too_large()
            {
                self.chain(Cow::Borrowed(std::slice::from_ref(*agent)), having(head), kept, path);
            }
        }
        if handing_back.is_none() {
            path.wildcards.pop();
            self.chain(Cow::Owned(vec![wildcard_at(next)]), others, kept, path);
        }
        path.examined.pop();
    }

    /// The conditions at one step: each alternative in turn makes the tests that it can.
    fn chain(
        &mut self,
        agents: Cow<'a, [Matched]>,
        mut rows: Vec<Row<'a>>,
        for_other_agents: usize,
        path: &mut Path<'a>,
    ) {
        let mut chain: Vec<StageId> = Vec::new();
        let for_no_condition = loop {
            // The wildcard's own step cannot be left to another.
            let is_needed =
                chain.is_empty() && agents[0].head == Head::Wildcard && !rows.is_empty();
            if let Some(kept) = path.handing_back(&rows).filter(|_| !is_needed) {
                break kept;
            }
            if self.is_too_large() {
                return;
            }
            let (row, guard) = (&rows[0], &rows[0].pattern.guards[0]);
            let next = row.awaited.last().copied();
            let has_arrived = |test: &TestId| {
                let place = &self.resolved.test(*test).binders[0].field.place;
                row.wants(place).is_none()
            };
            let patterns: Vec<_> = row.untested.iter().copied().filter(has_arrived).collect();
            let conjuncts = if next.is_none() { &guard.conjuncts[..] } else { &[] };
            let stage = Stage {
                agents: agents.clone(),
                patterns: &[],
                conjuncts: [&patterns, conjuncts].concat().into(),
                yields: false,
                extent: guard.extent,
                choosing: Some(Choosing {
                    id: path.id,
                    for_later_steps: if next.is_some() { path.wildcards.len() } else { 0 },
                    for_no_condition: 0,
                    for_other_agents,
                }),
                previous: chain.last().copied(),
            };
            chain.push(self.enter(stage));
            match next {
                None => self.t_s(&guard.spray),
                Some(next) => {
                    let left = self.given(&patterns, &rows);
                    self.examine(next, &left, path);
                }
            }
            self.prefix.pop();
            rows.remove(0);
            if conjuncts.is_empty() {
                rows.retain(|row| !self.asks_all_of(row, &patterns));
            }
        };
        for stage in chain {
            self.lowered.stages[stage.0]
                .choosing
                .iter_mut()
                .for_each(|it| it.for_no_condition = for_no_condition);
        }
    }

    /// The alternatives that are left once these attribute patterns have matched.
    fn given(&mut self, matched: &[TestId], rows: &[Row<'a>]) -> Vec<Row<'a>> {
        reachable(rows.iter().filter_map(|row| {
            let mut untested = Vec::new();
            for &test in &row.untested {
                let mut relations =
                    matched.iter().map(|&known| self.relations.between(known, test));
                match relations.find(|relation| *relation != Relation::Unknown) {
                    Some(Relation::Disjoint) => return None,
                    Some(_) => {}
                    None => untested.push(test),
                }
            }
            Some(Row { untested, ..row.clone() })
        }))
    }

    /// Whether the alternative must fail where one of these attribute patterns has.
    fn asks_all_of(&mut self, row: &Row, patterns: &[TestId]) -> bool {
        patterns.iter().all(|&failed| {
            row.untested.iter().any(|&test| self.relations.between(failed, test) == Relation::Same)
        })
    }
}

fn wildcard_at(agent: &Matched) -> Matched {
    Matched { head: Head::Wildcard, variables: Vec::new(), ..agent.clone() }
}
