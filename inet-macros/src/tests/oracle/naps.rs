//! From rules to conditional nested active pairs: the paper's T_R and T_S, after each choice that
//! inline patterns leave open.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::conditions::{Condition, Type};
use super::rules::{Body, Branch, Link, Place, Rule, Test};
use super::world::{Table, World, without};

/// The language leaves a few things unsaid, so the definitions are read in two ways.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// What is good in this reading must be accepted.
    Narrow,
    /// What is bad in this reading must be refused.
    Broad,
}

#[derive(Clone, PartialEq)]
pub struct Step {
    /// For the first step, the right agent.
    pub place: Place,
    /// `None` for `if otherwise`.
    pub condition: Option<Table>,
}

/// A conditional nested active pair, with its right side.
#[derive(Clone)]
pub struct Nap<'a> {
    /// An index into the set's rules.
    pub rule: usize,
    pub is_mirrored: bool,
    pub steps: Vec<Step>,
    pub links: &'a [Link],
}

/// What one rule, or its mirror image, becomes under one choice.
pub type Choice<'a> = Rc<[Nap<'a>]>;

pub struct Lowering<'a, 'w> {
    pub world: &'w World<'a>,
    pub reading: Reading,
    pub rule: usize,
    pub is_mirrored: bool,
    /// Set if a guard or an arm follows one that always holds.
    pub has_unreachable: &'w Cell<bool>,
}

impl<'a> Lowering<'a, '_> {
    /// The choices for each part of the rule that chooses by itself.
    pub fn choices(&self) -> Vec<Vec<Choice<'a>>> {
        let rule = &self.world.set.rules[self.rule];
        // The steps after the inline ones are the same for every choice. The first is a stand-in.
        let mut rest = vec![self.step(rule.pair[1], &Test::default())];
        rest.extend(rule.connections.iter().map(|(at, test)| self.step(*at, test)));
        if rule.inline.is_empty() || self.reading == Reading::Narrow {
            let mut tails = Vec::new();
            self.branches(&rest, &rule.branches, &mut self.world.nowhere(), &mut tails);
            return vec![join(&self.starts(rule, &rule.test.conjuncts), &tails)];
        }
        // Guards on an inline pattern can be read as separate rules, whose conjuncts may move too.
        let mut earlier = rule.test.conjuncts.clone();
        let separate = |Branch { guard, body }: &'a Branch| {
            let (mut conjuncts, mut tails) = (earlier.clone(), Vec::new());
            conjuncts.extend(guard.iter().flat_map(Condition::conjuncts));
            earlier.extend(guard.clone().map(|guard| Condition::Not(guard.into())));
            self.body(rest.clone(), body, &mut tails);
            join(&self.starts(rule, &conjuncts), &tails)
        };
        rule.branches.iter().map(separate).collect()
    }

    /// Every order of the inline agents, with every placing of the attribute patterns and conjuncts.
    fn starts(&self, rule: &Rule, conjuncts: &[Condition]) -> Vec<Vec<Step>> {
        let patterns = &rule.test.patterns;
        let parts: Vec<_> = patterns.iter().chain(conjuncts).collect();
        let tables: Vec<_> = parts.iter().map(|part| self.table(part)).collect();
        let mut starts = Vec::new();
        for order in orders(&[rule.pair[1]], &rule.inline) {
            let step_of = |place| order.iter().position(|at| *at == place).unwrap_or(0);
            let mut placings = vec![Vec::new()];
            for (index, part) in parts.iter().enumerate() {
                let terms = part.terms().into_iter();
                let bound = terms.map(|term| step_of(term.variable().place)).max();
                let extend = |placing: &Vec<usize>| {
                    let to_its_left = placing.get(patterns.len()..).unwrap_or_default();
                    let earliest = bound.max(to_its_left.last().copied()).unwrap_or(0);
                    let latest = match self.reading {
                        Reading::Narrow if index < patterns.len() => earliest,
                        _ => order.len() - 1,
                    };
                    Vec::from_iter((earliest..=latest).map(|step| [&placing[..], &[step]].concat()))
                };
                placings = placings.iter().flat_map(extend).collect();
            }
            for placing in placings {
                let unconditional = |place: &Place| self.step(*place, &Test::default());
                let mut steps: Vec<_> = order.iter().map(unconditional).collect();
                steps[0].place = rule.pair[1];
                for (table, step) in tables.iter().zip(placing) {
                    steps[step].condition = steps[step].condition.as_ref().map(|old| old & table);
                }
                if rule.test.is_otherwise {
                    steps.last_mut().unwrap().condition = None;
                }
                if !starts.contains(&steps) {
                    starts.push(steps);
                }
            }
        }
        starts
    }

    /// T_R. The guards join the last step, and `taken` is what earlier guards and arms have taken.
    fn branches(
        &self,
        steps: &[Step],
        branches: &'a [Branch],
        taken: &mut Table,
        naps: &mut Vec<Nap<'a>>,
    ) {
        let everywhere = &self.world.everywhere;
        for (index, Branch { guard, body }) in branches.iter().enumerate() {
            let guard = guard.as_ref().map_or(everywhere.clone(), |c| self.table(c));
            if guard == *everywhere && index + 1 < branches.len() {
                self.has_unreachable.set(true);
            }
            let mut steps = steps.to_vec();
            if let Some(last) = &mut steps.last_mut().unwrap().condition {
                *last = without(&(&*last & &guard), taken);
                *taken = &*taken | last;
            }
            self.body(steps, body, naps);
        }
    }

    /// T_S.
    fn body(&self, steps: Vec<Step>, body: &'a Body, naps: &mut Vec<Nap<'a>>) {
        let arms = match body {
            Body::Case(arms) => arms,
            Body::Net(links) => {
                return naps.push(Nap {
                    rule: self.rule,
                    is_mirrored: self.is_mirrored,
                    steps,
                    links,
                });
            }
        };
        for agent in arms.iter().map(|arm| arm.place).collect::<BTreeSet<_>>() {
            let (mut taken, mut follows_total) = (self.world.nowhere(), false);
            for arm in arms.iter().filter(|arm| arm.place == agent) {
                self.has_unreachable.update(|has| has || follows_total);
                let step = self.step(arm.place, &arm.test);
                let is_total = step.condition.as_ref() == Some(&self.world.everywhere);
                // That an enum has no more variants is not among the things that are understood.
                let mut tested = arm.test.patterns.iter().flat_map(Condition::terms);
                let is_enum =
                    tested.any(|term| self.world.set.type_of(term.variable()) == Type::Option);
                follows_total |=
                    is_total && !is_enum && arm.branches.iter().any(|b| b.guard.is_none());
                let steps = [&steps[..], &[step]].concat();
                self.branches(&steps, &arm.branches, &mut taken, naps);
            }
        }
    }

    fn step(&self, place: Place, test: &Test) -> Step {
        Step {
            place: if self.is_mirrored { place.mirrored() } else { place },
            condition: (!test.is_otherwise).then(|| self.world.passing(test, self.is_mirrored)),
        }
    }

    fn table(&self, condition: &Condition) -> Table {
        self.world.table(condition, self.is_mirrored)
    }
}

/// For each start, all the tails after it. A tail's first condition joins the start's last.
fn join<'a>(starts: &[Vec<Step>], tails: &[Nap<'a>]) -> Vec<Choice<'a>> {
    let complete = |start: &Vec<Step>| {
        let nap = |tail: &Nap<'a>| {
            let mut steps = start.clone();
            if let Some(last) = &mut steps.last_mut().unwrap().condition {
                *last = &*last & tail.steps[0].condition.as_ref().unwrap();
            }
            steps.extend_from_slice(&tail.steps[1..]);
            Nap { steps, ..*tail }
        };
        tails.iter().map(nap).collect()
    };
    starts.iter().map(complete).collect()
}

/// The ways to go on from `done` in which each agent comes after the one that it is in.
fn orders(done: &[Place], left: &[Place]) -> Vec<Vec<Place>> {
    if left.is_empty() {
        return vec![done.to_vec()];
    }
    let is_reachable = |place: &&Place| !left.contains(&place.port().unwrap().place);
    let go_on = |next: &Place| {
        let left: Vec<_> = left.iter().copied().filter(|other| other != next).collect();
        orders(&[done, &[*next]].concat(), &left)
    };
    left.iter().filter(is_reachable).flat_map(go_on).collect()
}
