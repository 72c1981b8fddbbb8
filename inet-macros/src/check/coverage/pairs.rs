//! The walk at an active pair: its written rules, its derived rule and its agents' wildcards.

use super::missing::Cause;
use super::{Gap, Walk};
use crate::base::ids::{AgentId, Side};
use crate::check::{Back, Derived, PairRules};
use crate::logic::Formula;
use crate::resolve::Place;
use crate::sorts::LeftSide;
use crate::syntax::ast::Polarity;

impl<'w> Walk<'w, '_> {
    pub(super) fn active_pair(&mut self, rules: &'w PairRules) {
        let Some(left) = LeftSide::pair(self.resolved, rules.left, rules.right) else {
            return;
        };
        self.pair = Some(rules);
        self.named.turn_to(vec![rules.left, rules.right], rules.written.as_ref());
        match &rules.written {
            Some(step) => self.step(step, &left, Formula::TRUE, Back::Pair),
            None => {
                self.weaker_rules(&left, Gap { formula: Formula::TRUE, cause: Cause::Conditions })
            }
        }
    }

    /// The derived rule and the wildcards of the pair at hand.
    pub(super) fn weaker_rules(&mut self, left: &LeftSide, mut gap: Gap) {
        let Some(rules) = self.pair else {
            return self.gap(left, gap);
        };
        match rules.derived {
            Some(Derived::Erase(side) | Derived::Duplicate(side)) => {
                return self.sorter.derived(side, left);
            }
            Some(Derived::Annihilate) => return,
            None => {}
        }
        let claims: Vec<_> = (rules.wildcards.iter())
            .map(|&side| match side {
                Side::Left => {
                    (side, self.wildcards[&rules.left], self.wildcards[&rules.left].covered)
                }
                Side::Right => {
                    let step = self.wildcards[&rules.right];
                    (side, step, self.formulas.moved_right(step.covered, rules.right))
                }
            })
            .collect();
        if rules.is_contested {
            let both = self.formulas.logic.and(claims.iter().map(|it| it.2));
            let formula = self.formulas.logic.and([gap.formula, both]);
            self.gap(left, Gap { formula, cause: Cause::TwoWildcards });
            gap.formula = self.formulas.except(gap.formula, both);
        }
        for (side, step, claim) in claims {
            if gap.formula == Formula::FALSE {
                return;
            }
            let (left, context) = match side {
                Side::Left => (left.clone(), gap.formula),
                Side::Right => {
                    let agents = left.agents.iter().map(|(place, it)| (place.clone(), it.agent));
                    (left.turned(), self.formulas.turned(gap.formula, agents))
                }
            };
            self.edges(step, &left.taking(&Place::root(Side::Right)), context);
            let claim = if step.is_exhaustive { Formula::TRUE } else { claim };
            gap =
                Gap { formula: self.formulas.except(gap.formula, claim), cause: Cause::Conditions };
        }
        self.gap(left, gap);
    }

    /// The pairs that `agent` forms with those that it has no [`PairRules`] with.
    pub(super) fn other_pairs(&mut self, agent: AgentId, mut known: Vec<AgentId>) {
        let wildcard = self.wildcards.get(&agent).copied();
        let polarity = self.resolved.agent(agent).sort.as_ref().map(|sort| sort.polarity);
        if wildcard.is_none() && polarity != Some(Polarity::Takes) {
            return;
        }
        known.push(agent);
        if wildcard.is_none() {
            known.extend(self.wildcards.keys());
        }
        let Some(left) = LeftSide::default().with(self.resolved, &Place::root(Side::Left), agent)
        else {
            return;
        };
        self.pair = None;
        self.named.turn_to(vec![agent], None);
        let right = Place::root(Side::Right);
        if wildcard.is_some() || self.must_cover_at(&left, &right) {
            for left in self.others(&left, &right, known, wildcard.is_some()) {
                match wildcard {
                    Some(step) => {
                        self.step(step, &left.taking(&right), Formula::TRUE, Back::Nowhere)
                    }
                    None => self.gap(&left, Gap { formula: Formula::TRUE, cause: Cause::Agent }),
                }
            }
        }
    }
}
