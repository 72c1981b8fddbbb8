//! The walk down a tree, and back up to a weaker rule.

use super::missing::{Cause, Missing};
use super::{Gap, Walk};
use crate::base::ids::AgentId;
use crate::base::limits::SORTED_LEFT_SIDES;
use crate::base::types::is_scalar;
use crate::check::{Back, Derived, Next, PairRules, Prefix, Step};
use crate::logic::Formula;
use crate::resolve::Place;
use crate::sorts::LeftSide;

impl<'w> Walk<'w, '_> {
    pub(super) fn edges(&mut self, step: &'w Step, left: &LeftSide, context: Formula) {
        self.visited += 1;
        if self.visited >= SORTED_LEFT_SIDES {
            self.overflow.get_or_insert_with(|| self.sorter.culprit(&left.agent_ids()));
            return;
        }
        for (index, edge) in step.edges.iter().enumerate() {
            match &edge.next {
                Next::Fire { body, turned } => self.sorter.right_side(*body, *turned, left),
                Next::Examine(prefix) => {
                    let context = self.formulas.logic.and([context, edge.formula]);
                    self.way.push((step, index));
                    self.prefix(prefix, left, context);
                    self.way.pop();
                }
            }
        }
    }

    /// `beside` is the weaker rule at the same port.
    pub(super) fn step(&mut self, step: &'w Step, left: &LeftSide, context: Formula, beside: Back) {
        self.edges(step, left, context);
        if step.is_exhaustive || self.overflow.is_some() {
            return;
        }
        let formula = self.formulas.except(context, step.covered);
        if context == step.context {
            self.own_gaps.entry(formula).or_default().push(step.id);
        }
        let gap = Gap { formula, cause: Cause::Conditions };
        if step.back == beside {
            self.back(step.back, left, gap)
        } else {
            self.back_up(step.back, left, gap)
        }
    }

    fn back(&mut self, back: Back, left: &LeftSide, gap: Gap) {
        match back {
            _ if gap.formula == Formula::FALSE => {}
            Back::Nowhere => self.gap(left, gap),
            Back::Pair => self.weaker_rules(left, gap),
            Back::Wildcard(id) => self.wildcard(self.prefixes[&id], left, gap.formula),
        }
    }

    fn wildcard(&mut self, prefix: &'w Prefix, left: &LeftSide, context: Formula) {
        let family = self.families.of(left.agents[&prefix.port].agent);
        if let Some(step) =
            prefix.wildcard().filter(|_| !self.settled.contains(&(prefix.id, family)))
        {
            self.step(step, &left.clone().taking(&prefix.port), context, Back::Nowhere);
        }
    }

    /// Falls back to an earlier port. The rule there was not written for this left side, so more is
    /// asked of it only if the sorts promise a rule for a case that can arise.
    fn back_up(&mut self, back: Back, left: &LeftSide, gap: Gap) {
        if !self.must_cover(left) {
            self.particulars += 1;
            return;
        }
        let errors = self.sorter.errors.len();
        self.back(back, left, gap);
        let is_copied = |rules: &PairRules| {
            let mut types = [rules.left, rules.right]
                .into_iter()
                .flat_map(|it| &self.resolved.agent(it).attributes);
            rules.is_derived_optional
                && !matches!(rules.derived, Some(Derived::Erase(_)))
                && !types.all(is_scalar)
        };
        let asks_for_traits =
            back == Back::Pair && !self.needs_derived && self.pair.is_some_and(is_copied);
        if self.sorter.errors.len() > errors || asks_for_traits {
            match self.prove_empty(gap.formula) {
                Ok(()) => self.sorter.retract(errors),
                Err(_) => self.needs_derived |= asks_for_traits,
            }
        }
    }

    fn prefix(&mut self, prefix: &'w Prefix, left: &LeftSide, context: Formula) {
        if left.agents.contains_key(&prefix.port) {
            self.particulars += 1;
            return self.arrived(prefix, left, context);
        }
        let has_wildcard = prefix.wildcard().is_some();
        let tries_others = has_wildcard || self.must_cover_at(left, &prefix.port);
        let known: Vec<_> = match tries_others && (has_wildcard || prefix.back != Back::Nowhere) {
            true => self.named.at(&prefix.port).into_iter().collect(),
            false => prefix.agents().collect(),
        };
        let mut longer: Vec<_> = known
            .iter()
            .filter_map(|&agent| left.with(self.resolved, &prefix.port, agent))
            .collect();
        if tries_others {
            longer.extend(self.others(
                left,
                &prefix.port,
                known,
                has_wildcard || self.is_taken_by(prefix.back),
            ));
        } else {
            self.particulars += 1;
        }
        let agent = |left: &LeftSide| left.agents[&prefix.port].agent;
        let (taken, named): (Vec<_>, Vec<_>) =
            longer.iter().partition(|left| has_wildcard && prefix.step(agent(left)).is_none());
        for left in taken {
            let (before, gaps) = ((self.particulars, self.sorter.errors.len()), self.gaps);
            self.wildcard(prefix, left, context);
            // Once it has a gap, further ways to that add nothing.
            if before == (self.particulars, self.sorter.errors.len()) || self.gaps > gaps {
                self.settled.insert((prefix.id, self.families.of(agent(left))));
            }
        }
        named.into_iter().for_each(|left| self.arrived(prefix, left, context));
        self.settled.retain(|it| it.0 != prefix.id);
    }

    /// Whether there is a rule to fall back to.
    fn is_taken_by(&self, back: Back) -> bool {
        match back {
            Back::Wildcard(_) => true,
            Back::Pair => {
                self.pair.is_some_and(|it| it.derived.is_some() || !it.wildcards.is_empty())
            }
            Back::Nowhere => false,
        }
    }

    fn arrived(&mut self, prefix: &'w Prefix, left: &LeftSide, context: Formula) {
        match (prefix.step(left.agents[&prefix.port].agent), prefix.wildcard()) {
            (Some(step), _) => self.step(step, left, context, Back::Wildcard(prefix.id)),
            (None, Some(_)) => self.wildcard(prefix, left, context),
            (None, None) => {
                self.back_up(prefix.back, left, Gap { formula: context, cause: Cause::Agent })
            }
        }
    }

    /// The left side with agents at `place` that stand for all but the `known` ones: one for each
    /// family if a weaker rule takes them, and else a few, to be listed in the message.
    pub(super) fn others(
        &self,
        left: &LeftSide,
        place: &Place,
        mut known: Vec<AgentId>,
        is_taken: bool,
    ) -> Vec<LeftSide> {
        known.sort_unstable();
        let (resolved, mut found) = (self.resolved, Vec::new());
        let name = left.facing(place).and_then(|sort| left.unifier.name(sort));
        for family in self.families.candidates(name) {
            if left.with(resolved, place, family[0]).is_none() {
                continue;
            }
            let mut others: Vec<_> =
                family.iter().filter(|it| known.binary_search(it).is_err()).collect();
            others.sort_by_key(|&&agent| {
                (resolved.agent(agent).partial, resolved.agent(agent).origin)
            });
            // One agent stands for its family, but what a library has seen says nothing of the rest.
            let is_seen = |agent: AgentId| {
                resolved.is_from_one_library(left.agent_ids().into_iter().chain([agent]))
            };
            let (seen, new): (Vec<_>, Vec<_>) =
                others.into_iter().partition(|&&agent| is_seen(agent));
            let longer =
                new.into_iter().chain(seen).filter_map(|&agent| left.with(resolved, place, agent));
            found.extend(longer.take(if is_taken { 1 } else { Missing::SHOWN + 1 }));
        }
        found
    }
}
