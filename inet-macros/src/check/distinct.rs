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
use super::decisions::Relation;
use super::goal::{Clause, Goal, Progress};
use crate::logic::{Formula, Trust};
use crate::lower::StageId;

/// What a goal would test at this step.
pub struct Offer<'a> {
    pub goal: Goal<'a>,
    pub clauses: Vec<Clause>,
    pub formula: Formula,
    pub progress: Progress,
    /// The last earlier guard whose failure is among the clauses.
    excludes: Option<StageId>,
    /// Whether it has given up a test that it could make.
    is_weakened: bool,
}

/// Offers with equivalent conditions, which share one edge.
pub struct Class<'a> {
    /// Never empty. If one ends its rule, it is alone.
    pub offers: Vec<Offer<'a>>,
    /// Mirror images that are the same rule as the one offer.
    pub images: Vec<Offer<'a>>,
    /// The condition together with those of the prefix.
    pub context: Formula,
    /// What is left to test once the classes before it have failed.
    pub clauses: Vec<Clause>,
    /// Those clauses together.
    pub own: Formula,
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
        // A library's parameters may since have become types that leave its `otherwise` nothing.
        let total = classes.iter().find(|class| {
            let is_known = |offer| self.known_relation(class, offer).is_some();
            // A condition that the user wrote for this step may have been tested sooner.
            let stage = class.first().goal.stage();
            let is_as_written = !stage.is_inline() || stage.conjuncts.is_empty();
            is_as_written
                && !yielding.iter().all(is_known)
                && self.formulas.always_holds(class.own, Trust::Comparisons)
        });
        if let Some(total) = total {
            let total = &total.first().goal;
            // A chain that ends in `otherwise` is total too: that guard's own condition is true.
            yielding.iter().for_each(|offer| self.unreachable_otherwise(&offer.goal, total));
            return classes;
        }
        let others = self.formulas.logic.or(classes.iter().map(|class| class.own));
        for offer in &mut yielding {
            offer.formula = self.formulas.except(offer.formula, others);
            if !offer.goal.is_mirror {
                let left = self.formulas.logic.and([context, offer.formula]);
                self.left_to_otherwise.insert(offer.goal.stage_id(), left);
            }
        }
        classes.extend(self.settle(yielding, context));
        classes
    }

    fn offer(&mut self, goal: Goal<'a>) -> Offer<'a> {
        let mut clauses = goal.ready(self.resolved);
        let ready = clauses.len();
        // A library's rule tests nothing sooner than it did there.
        for (_, passage) in self.decisions.next_passages(&goal).filter(|it| it.1.port == goal.port)
        {
            goal.hold_back(&mut clauses, &passage.progress);
        }
        let (formula, excludes) = if goal.ends_stage() {
            (self.formulas.stage(self.lowered, goal.stage_id(), goal.turned), goal.stage().previous)
        } else {
            (self.conjunction(&clauses, goal.turned), last_unless(&clauses))
        };
        let (progress, is_weakened) = (goal.progress_after(&clauses), clauses.len() < ready);
        Offer { goal, clauses, formula, progress, excludes, is_weakened }
    }

    fn clause(&mut self, clause: Clause, turned: bool) -> Formula {
        match clause {
            Clause::Pattern(test) | Clause::Conjunct(test) => self.formulas.test(test, turned),
            Clause::Unless(earlier) => {
                let taken = self.formulas.taken(self.lowered, earlier, turned);
                self.formulas.logic.not(taken)
            }
        }
    }

    fn conjunction(&mut self, clauses: &[Clause], turned: bool) -> Formula {
        let tests = clauses.iter().copied().filter(|clause| !matches!(clause, Clause::Unless(_)));
        let parts: Vec<_> = tests
            .chain(last_unless(clauses).map(Clause::Unless))
            .map(|clause| self.clause(clause, turned))
            .collect();
        self.formulas.logic.and(parts)
    }

    fn settle(&mut self, offers: Vec<Offer<'a>>, context: Formula) -> Vec<Class<'a>> {
        let mut pending = VecDeque::from(offers);
        let mut classes: Vec<Class> = Vec::new();
        while let Some(mut offer) = pending.pop_front().filter(|_| !self.is_attempt_lost()) {
            let own_context = self.formulas.logic.and([context, offer.formula]);
            let Some(index) =
                // A library's class is joined even if neither can hold with these arguments.
                (classes.iter().position(|class| self.known_relation(class, &offer) == Some(Relation::Equivalent)))
                    .or_else(|| classes.iter().position(|class| self.meets(class, &offer, own_context)))
            else {
                classes.push(Class {
                    offers: vec![offer],
                    images: Vec::new(),
                    context: own_context,
                    clauses: Vec::new(),
                    own: Formula::TRUE,
                });
                continue;
            };
            let class = &mut classes[index];
            let rival = class.first();
            if self.is_equivalent(class, &offer, own_context) {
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
        let is_any_weakened =
            classes.iter().flat_map(|class| &class.offers).any(|offer| offer.is_weakened);
        for class in &mut classes {
            class.offers.sort_by_key(|offer| offer.goal.order);
            // An earlier guard that is tested in full has an edge of its own, which comes first.
            let is_needed =
                |clause: &&Clause| is_any_weakened || !matches!(clause, Clause::Unless(_));
            class.clauses = class.first().clauses.iter().filter(is_needed).copied().collect();
            class.own = self.conjunction(&class.clauses, class.first().goal.turned);
        }
        classes.sort_by_key(|class| class.first().goal.order);
        classes
    }

    /// Whether the offer must come to terms with the class.
    fn meets(&mut self, class: &Class<'a>, offer: &Offer<'a>, own_context: Formula) -> bool {
        if let Some(relation) = self.known_relation(class, offer) {
            return relation == Relation::Equivalent;
        }
        let (one, other) = (&class.first().goal, &offer.goal);
        let rules_out = |later: &Offer, earlier: &Offer| {
            !later.is_weakened
                && !earlier.is_weakened
                && later.excludes >= Some(earlier.goal.stage_id())
        };
        let is_same_chain = one.is_mirror == other.is_mirror
            && self.lowered.chain(one.stage_id()) == self.lowered.chain(other.stage_id());
        if is_same_chain && (rules_out(offer, class.first()) || rules_out(class.first(), offer)) {
            return false;
        }
        if class.first().formula == offer.formula {
            return true;
        }
        if self.is_vouched_for(one, other) {
            // Either may fire, so only an image that adds nothing needs to be dealt with.
            return self.is_equivalent(class, offer, own_context);
        }
        let (trust, are_whole_rules) =
            (self.trust(one, other), one.ends_rule() && other.ends_rule());
        let conditions = [class.context, offer.formula];
        let Some(proof) = self
            .formulas
            .ask(|logic| logic.prove_disjoint(conditions, trust, are_whole_rules))
            .flatten()
        else {
            return true;
        };
        // Equivalent conditions are disjoint only if they never hold, which is a poor guess.
        if proof.may_be_equivalent && self.is_equivalent(class, offer, own_context) {
            return true;
        }
        self.formulas.logic.rely_on(proof);
        false
    }

    fn is_equivalent(
        &mut self,
        class: &Class<'a>,
        offer: &Offer<'a>,
        own_context: Formula,
    ) -> bool {
        let trust = self.trust(&class.first().goal, &offer.goal);
        class.first().formula == offer.formula
            || self.known_relation(class, offer) == Some(Relation::Equivalent)
            || self.formulas.ask(|logic| logic.equivalent(class.context, own_context, trust))
                == Some(true)
    }

    /// What a library has proved of the offer and some member of the class.
    fn known_relation(&self, class: &Class<'a>, offer: &Offer<'a>) -> Option<Relation> {
        let mut members = class.offers.iter().chain(&class.images);
        members.find_map(|it| {
            self.decisions.relation((&offer.goal, &offer.progress), (&it.goal, &it.progress))
        })
    }

    /// Two goals that cannot put off their tests have nothing to lose by an assumption.
    pub(super) fn trust(&self, one: &Goal, other: &Goal) -> Trust {
        if one.ends_stage() && other.ends_stage() { Trust::Anything } else { self.early_trust }
    }

    /// Drops the tests that `known` does not imply, and returns whether there were any to drop.
    fn put_off(&mut self, offer: &mut Offer<'a>, known: Formula, rival: &Goal<'a>) -> bool {
        if offer.goal.ends_stage() || self.formulas.too_hard.is_some() {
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
        offer.progress = offer.goal.progress_after(&offer.clauses);
        offer.is_weakened = true;
        offer.goal.held_back_by.push((rival.rule, rival.stage_id()));
        true
    }

    fn join(&mut self, class: &mut Class<'a>, offer: Offer<'a>, context: Formula) {
        let is_known = self.known_relation(class, &offer) == Some(Relation::Equivalent);
        let rival = &mut class.offers[0];
        if !rival.goal.ends_rule() && !offer.goal.ends_rule() {
            class.offers.push(offer);
        } else if !is_known && !self.is_same_rule(&rival.goal, &offer.goal) {
            self.overlap(rival, &offer, context, true);
        } else if rival.goal.is_mirror {
            class.images.push(std::mem::replace(rival, offer));
        } else {
            class.images.push(offer);
        }
    }
}

fn last_unless(clauses: &[Clause]) -> Option<StageId> {
    clauses.iter().rev().find_map(|clause| match clause {
        Clause::Unless(earlier) => Some(*earlier),
        Clause::Pattern(_) | Clause::Conjunct(_) => None,
    })
}
