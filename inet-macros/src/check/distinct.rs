//! Pairwise distinctness at one step (definition 3.4, 1a and 2a, and definition 3.8): any two
//! conditions are disjoint, or are the same and lead on to further connections.
//!
//! An inline pattern may put off its tests, so this is also a search. Each goal starts by offering
//! every test that it could make. Where two offers overlap without being equivalent, both give up
//! what the other does not imply, which every solution must do as well. The result is therefore
//! the finest partition there is, whatever the order of the rules, and a finer partition only
//! makes the later steps easier.

use std::collections::VecDeque;

use super::Checker;
use super::goal::{Clause, Goal};
use crate::logic::Formula;

/// What a goal would test at this step.
pub struct Offer<'a> {
    pub goal: Goal<'a>,
    pub clauses: Vec<Clause>,
    pub formula: Formula,
    /// `formula`, less what follows from the failure of the edges before it.
    pub own: Formula,
}

/// Offers with equivalent conditions, which share one edge.
pub struct Class<'a> {
    /// Never empty. If one ends its rule, it is alone.
    pub offers: Vec<Offer<'a>>,
    /// The condition together with those of the prefix.
    pub context: Formula,
}

impl<'a> Class<'a> {
    pub fn first(&self) -> &Offer<'a> {
        &self.offers[0]
    }
}

impl<'a> Checker<'a> {
    /// Sorts goals that have met the same agents into classes, in the order that they are tried.
    /// A goal that conflicts with another is reported and left out.
    pub(super) fn distinguish(&mut self, goals: Vec<Goal<'a>>, context: Formula) -> Vec<Class<'a>> {
        let offers = goals.into_iter().map(|goal| self.offer(goal));
        let (mut yielding, plain): (Vec<_>, Vec<_>) = offers.partition(|offer| offer.goal.yields());
        let mut classes = self.settle(plain, context);
        if yielding.is_empty() {
            return classes;
        }
        if let Some(total) = classes
            .iter()
            .find(|class| self.formulas.always_holds(class.first().own))
        {
            let total = &total.first().goal;
            // A chain that ends in `otherwise` is total too: that guard's own condition is true.
            yielding
                .iter()
                .for_each(|offer| self.unreachable_otherwise(&offer.goal, total));
            return classes;
        }
        let others = self
            .formulas
            .logic
            .or(classes.iter().map(|class| class.first().own));
        for offer in &mut yielding {
            offer.formula = self.formulas.except(offer.formula, others);
        }
        classes.extend(self.settle(yielding, context));
        classes
    }

    fn offer(&mut self, goal: Goal<'a>) -> Offer<'a> {
        let clauses = goal.ready(self.resolved);
        let (formula, own) = if goal.ends_stage() {
            let stage = goal.stage_id();
            (
                self.formulas.stage(stage, goal.turned),
                self.conjunction(&clauses, goal.turned),
            )
        } else {
            let formula = self.conjunction(&clauses, goal.turned);
            (formula, formula)
        };
        Offer {
            goal,
            clauses,
            formula,
            own,
        }
    }

    fn clause(&mut self, clause: Clause, turned: bool) -> Formula {
        match clause {
            Clause::Pattern(test) | Clause::Conjunct(test) => self.formulas.test(test, turned),
            Clause::Unless(earlier) => {
                let guard = self
                    .formulas
                    .all(&self.lowered.stage(earlier).guard.conjuncts, turned);
                self.formulas.logic.not(guard)
            }
        }
    }

    fn conjunction(&mut self, clauses: &[Clause], turned: bool) -> Formula {
        let parts: Vec<_> = clauses
            .iter()
            .map(|&clause| self.clause(clause, turned))
            .collect();
        self.formulas.logic.and(parts)
    }

    fn settle(&mut self, offers: Vec<Offer<'a>>, context: Formula) -> Vec<Class<'a>> {
        let mut pending = VecDeque::from(offers);
        let mut classes: Vec<Class> = Vec::new();
        while let Some(mut offer) = pending.pop_front() {
            let own_context = self.formulas.logic.and([context, offer.formula]);
            let Some(index) = classes
                .iter()
                .position(|class| self.meets(class, &offer, own_context))
            else {
                classes.push(Class {
                    offers: vec![offer],
                    context: own_context,
                });
                continue;
            };
            let class = &mut classes[index];
            let rival = class.first();
            if rival.formula == offer.formula
                || self.formulas.equivalent(class.context, own_context)
            {
                self.join(class, offer, context);
            } else if !self.formulas.implies(class.context, offer.formula) {
                if self.put_off(&mut offer, class.context, &rival.goal) {
                    pending.push_front(offer);
                } else {
                    self.overlap(rival, &offer, context, false);
                }
            } else if let Some(rigid) = class.offers.iter().find(|member| member.goal.ends_stage())
            {
                self.overlap(rigid, &offer, context, false);
            } else {
                let mut moved = false;
                for member in &mut class.offers {
                    moved |= self.put_off(member, own_context, &offer.goal);
                }
                if moved {
                    pending.push_front(offer);
                    classes
                        .remove(index)
                        .offers
                        .into_iter()
                        .rev()
                        .for_each(|member| pending.push_front(member));
                } else {
                    self.overlap(class.first(), &offer, context, false);
                }
            }
        }
        for class in &mut classes {
            class.offers.sort_by_key(|offer| offer.goal.order);
        }
        classes.sort_by_key(|class| class.first().goal.order);
        classes
    }

    /// Whether the offer must come to terms with the class.
    fn meets(&mut self, class: &Class<'a>, offer: &Offer<'a>, own_context: Formula) -> bool {
        let (one, other) = (&class.first().goal, &offer.goal);
        let is_same_chain = one.ends_stage()
            && other.ends_stage()
            && one.is_mirror == other.is_mirror
            && one.stage().chain == other.stage().chain;
        if is_same_chain {
            return one.stage_id() == other.stage_id();
        }
        if class.first().formula == offer.formula {
            return true;
        }
        if self.is_vouched_for(one, other) {
            // Either may fire, so only an image that adds nothing needs to be dealt with.
            return self.formulas.equivalent(class.context, own_context);
        }
        !matches!(
            self.formulas.logic.disjoint(class.context, offer.formula),
            Ok(true)
        )
    }

    /// Drops the tests that `known` does not imply, and returns whether there were any to drop.
    fn put_off(&mut self, offer: &mut Offer<'a>, known: Formula, rival: &Goal<'a>) -> bool {
        if offer.goal.ends_stage() {
            return false;
        }
        let (before, turned) = (offer.clauses.len(), offer.goal.turned);
        let mut in_sequence = true;
        offer.clauses.retain(|&clause| {
            let formula = self.clause(clause, turned);
            if let Clause::Pattern(_) = clause {
                return self.formulas.implies(known, formula);
            }
            in_sequence = in_sequence && self.formulas.implies(known, formula);
            in_sequence
        });
        if offer.clauses.len() == before {
            return false;
        }
        offer.formula = self.conjunction(&offer.clauses, turned);
        offer.own = offer.formula;
        offer.goal.held_back_by.push((rival.rule, rival.stage_id()));
        true
    }

    fn join(&mut self, class: &mut Class<'a>, offer: Offer<'a>, context: Formula) {
        let rival = &mut class.offers[0];
        if !rival.goal.ends_rule() && !offer.goal.ends_rule() {
            class.offers.push(offer);
        } else if !self.is_same_rule(&rival.goal, &offer.goal) {
            self.overlap(rival, &offer, context, true);
        } else if rival.goal.is_mirror {
            *rival = offer;
        }
    }
}
