//! The search for an assignment of atoms that makes a formula true and that the theories allow.
//!
//! It propagates what is forced, then tries an atom both ways. Nothing here recurses.

use std::collections::BTreeSet;

use super::assume::{Assumption, Question, Trust};
use super::bounds::Bounds;
use super::formula::{Atom, Node};
use super::integer::PointerWidth;
use super::term::TermNode;
use super::{Formula, Logic, Term, TooHard, order};
use crate::base::limits::SOLVER_STEPS;

/// An atom and whether it holds.
pub type Fact = (Atom, bool);

/// What is left of the work that one question may take.
pub struct Fuel(usize);

impl Fuel {
    pub fn full() -> Self {
        Self(SOLVER_STEPS)
    }

    pub fn burn(&mut self, steps: usize) -> Result<(), TooHard> {
        self.0 = self.0.checked_sub(steps).ok_or(TooHard)?;
        Ok(())
    }
}

pub enum Outcome {
    /// Provided that these are true.
    Unsatisfiable(Vec<Assumption>),
    /// Nothing that is known contradicts these facts, and they make the formula true.
    Possible(Vec<Fact>),
}

/// A subformula, with its operands as indices into [`Search::gates`].
enum Gate {
    Atom(Atom),
    Not(usize),
    /// `neutral` is true for a conjunction: it has that value when all its operands do.
    Junction {
        neutral: bool,
        operands: Vec<usize>,
    },
}

pub struct Search<'a> {
    logic: &'a Logic<'a>,
    question: Question,
    /// Operands first, the goal last.
    gates: Vec<Gate>,
    size: usize,
    widths: &'static [PointerWidth],
    fuel: Fuel,
}

impl<'a> Search<'a> {
    pub fn new(logic: &'a Logic<'a>, goal: Formula, question: Question) -> Self {
        let formulas = logic.subformulas(goal);
        let index = |formula: &Formula| formulas.partition_point(|it| it.0 < formula.0);
        let (mut size, mut needs_width) = (formulas.len(), false);
        let mut gates = Vec::with_capacity(size);
        for &formula in &formulas {
            gates.push(match logic.node(formula) {
                Node::Atom(atom) => {
                    for term in atom.terms() {
                        needs_width |=
                            matches!(logic.term_node(term), TermNode::PointerLimit { .. });
                    }
                    Gate::Atom(*atom)
                }
                Node::After(_, inner) => {
                    Gate::Junction { neutral: true, operands: vec![index(inner)] }
                }
                Node::Not(inner) => Gate::Not(index(inner)),
                node @ (Node::All(operands) | Node::Any(operands)) => {
                    size += operands.len();
                    Gate::Junction {
                        neutral: matches!(node, Node::All(_)),
                        operands: operands.iter().map(index).collect(),
                    }
                }
            });
        }
        // Unless the limit itself is named, whatever is possible on 32 bits is possible on 64.
        let widths: &[_] = match needs_width {
            true => &[PointerWidth::Wide, PointerWidth::Narrow],
            false => &[PointerWidth::Wide],
        };
        Self { logic, question, gates, size, widths, fuel: Fuel::full() }
    }

    pub fn run(mut self) -> Result<Outcome, TooHard> {
        let mut assumed = Vec::new();
        for &width in self.widths {
            if let Some(facts) = self.explore(width, &mut assumed)? {
                return Ok(Outcome::Possible(facts));
            }
        }
        Ok(Outcome::Unsatisfiable(assumed))
    }

    fn explore(
        &mut self,
        width: PointerWidth,
        assumed: &mut Vec<Assumption>,
    ) -> Result<Option<Vec<Fact>>, TooHard> {
        let mut trail: Vec<(usize, bool)> = Vec::new();
        // Where on the trail an atom was chosen whose other value is yet to be tried.
        let mut choices: Vec<usize> = Vec::new();
        loop {
            self.fuel.burn(self.size + 8 * trail.len())?;
            let facts = self.facts(&trail);
            if let Some(bounds) = self.consistent(&facts, width, &BTreeSet::new())? {
                let values = self.evaluate(&trail, &bounds);
                match values[values.len() - 1] {
                    None => {
                        if !self.propagate(&values, &mut trail) {
                            choices.push(trail.len());
                            trail.push(self.choose(&values));
                        }
                        continue;
                    }
                    Some(true) => match self.refutation(&facts, &bounds, width)? {
                        Some(assumptions) => assumed.extend(assumptions),
                        None => return Ok(Some(facts)),
                    },
                    Some(false) => {}
                }
            }
            let Some(choice) = choices.pop() else {
                return Ok(None);
            };
            trail.truncate(choice + 1);
            trail[choice].1 ^= true;
        }
    }

    fn facts(&self, trail: &[(usize, bool)]) -> Vec<Fact> {
        let mut facts = Vec::with_capacity(trail.len());
        for &(index, value) in trail {
            if let Gate::Atom(atom) = self.gates[index] {
                facts.push((atom, value));
            }
        }
        facts
    }

    /// `integers` are taken to be of some integer type, beside those that are known to be.
    fn consistent(
        &mut self,
        facts: &[Fact],
        width: PointerWidth,
        integers: &BTreeSet<Term>,
    ) -> Result<Option<Bounds<'a>>, TooHard> {
        let bounds = Bounds::new(self.logic, facts, width, integers);
        let possible = !self.logic.variants_clash(facts)
            && (bounds.is_whole()
                || order::consistent(self.logic, facts, &bounds, &mut self.fuel)?)
            && bounds.solve(&mut self.fuel)?.is_some();
        Ok(possible.then_some(bounds))
    }

    /// Assumptions under which the facts contradict each other after all. The likelier come first.
    fn refutation(
        &mut self,
        facts: &[Fact],
        bounds: &Bounds<'_>,
        width: PointerWidth,
    ) -> Result<Option<Vec<Assumption>>, TooHard> {
        let (logic, question @ Question { trust, aim }) = (self.logic, self.question);
        if trust >= Trust::Arithmetic && logic.evaluation_refutes(facts, bounds, &mut self.fuel)? {
            return Ok(Some(Vec::new()));
        }
        if trust < Trust::Variants {
            return Ok(None);
        }
        let separated =
            |trust| logic.separated(facts, bounds, Question { trust, aim }).map(|it| vec![it]);
        let modest = trust.min(Trust::Constants);
        let found = (logic.constants_clash(facts, Trust::Variants))
            .or_else(|| separated(modest))
            .or_else(|| logic.constants_clash(facts, modest));
        if found.is_some() {
            return Ok(found);
        }
        if let Some(integers) = self.as_integers(facts, width, modest)? {
            return Ok(Some(integers));
        }
        let exhausted = logic.exhausted(facts, bounds, question);
        if trust < Trust::Anything {
            return Ok(exhausted);
        }
        let found = exhausted
            .or_else(|| logic.constants_clash(facts, trust))
            .or_else(|| logic.equal_terms_clash(facts))
            .or_else(|| logic.methods_clash(facts));
        Ok(match found {
            None => self.as_integers(facts, width, trust)?.or_else(|| separated(trust)),
            found => found,
        })
    }

    /// As few terms as must be integers for the facts to contradict each other.
    fn as_integers(
        &mut self,
        facts: &[Fact],
        width: PointerWidth,
        trust: Trust,
    ) -> Result<Option<Vec<Assumption>>, TooHard> {
        let mut integers = self.logic.likely_integers(facts, trust);
        if integers.is_empty() || self.consistent(facts, width, &integers)?.is_some() {
            return Ok(None);
        }
        for term in integers.clone() {
            integers.remove(&term);
            if self.consistent(facts, width, &integers)?.is_some() {
                integers.insert(term);
            }
        }
        Ok(Some(integers.into_iter().map(Assumption::Integer).collect()))
    }

    fn evaluate(&self, trail: &[(usize, bool)], bounds: &Bounds<'_>) -> Vec<Option<bool>> {
        let mut values = vec![None; self.gates.len()];
        for &(index, value) in trail {
            values[index] = Some(value);
        }
        for (index, gate) in self.gates.iter().enumerate() {
            values[index] = match gate {
                Gate::Atom(atom) => values[index].or_else(|| bounds.implied(*atom)),
                Gate::Not(inner) => values[*inner].map(|value| !value),
                Gate::Junction { neutral, operands } => {
                    let mut value = Some(*neutral);
                    for &operand in operands {
                        match values[operand] {
                            None => value = None,
                            Some(operand) if operand == *neutral => {}
                            decisive => {
                                value = decisive;
                                break;
                            }
                        }
                    }
                    value
                }
            };
        }
        values
    }

    /// Adds the atoms that the goal forces, and tells whether there were any.
    fn propagate(&self, values: &[Option<bool>], trail: &mut Vec<(usize, bool)>) -> bool {
        let before = trail.len();
        let mut seen = vec![false; values.len()];
        let mut pending = vec![(values.len() - 1, true)];
        while let Some((index, wanted)) = pending.pop() {
            if std::mem::replace(&mut seen[index], true) {
                continue;
            }
            match &self.gates[index] {
                Gate::Atom(_) => trail.push((index, wanted)),
                Gate::Not(inner) => pending.push((*inner, !wanted)),
                Gate::Junction { neutral, operands } => {
                    let open = operands.iter().filter(|&&it| values[it].is_none());
                    if wanted == *neutral || open.clone().nth(1).is_none() {
                        pending.extend(open.rev().map(|&it| (it, wanted)));
                    }
                }
            }
        }
        trail.len() > before
    }

    /// The first open atom that bears on the goal, with the value that helps it.
    fn choose(&self, values: &[Option<bool>]) -> (usize, bool) {
        let (mut index, mut wanted) = (values.len() - 1, true);
        loop {
            match &self.gates[index] {
                Gate::Atom(_) => return (index, wanted),
                Gate::Not(inner) => (index, wanted) = (*inner, !wanted),
                Gate::Junction { operands, .. } => {
                    let open = operands.iter().find(|&&it| values[it].is_none());
                    index = *open.expect("an open junction has an open operand");
                }
            }
        }
    }
}
