//! Substitution of variables, for mirror images, and of variants, for two spellings of one.

use std::collections::HashMap;

use super::constant::Constant;
use super::formula::{Atom, Node};
use super::term::{Container, TermNode};
use super::{Formula, Logic, Term, Variable};

impl Logic<'_> {
    /// The formula with each first variable replaced by the second, all at once.
    pub fn rename(&mut self, formula: Formula, renaming: &[(Variable, Variable)]) -> Formula {
        Renamer::new(self, renaming).formula(formula)
    }

    /// The formula as it would be if the two variants were one. That one is a constant of its own,
    /// so that what is learnt of its fields says nothing about theirs.
    pub(super) fn merge_variants(&mut self, formula: Formula, variants: [Constant; 2]) -> Formula {
        let both = self.stand_in(variants);
        Renamer { merged: Some((variants, both)), ..Renamer::new(self, &[]) }.formula(formula)
    }
}

struct Renamer<'a, 'l> {
    logic: &'a mut Logic<'l>,
    /// Two variants, and the one that stands for both.
    merged: Option<([Constant; 2], Constant)>,
    terms: HashMap<Term, Term>,
    formulas: HashMap<Formula, Formula>,
}

impl<'a, 'l> Renamer<'a, 'l> {
    fn new(logic: &'a mut Logic<'l>, renaming: &[(Variable, Variable)]) -> Self {
        let values = |&(from, to)| (logic.variable_value(from), logic.variable_value(to));
        let terms: HashMap<_, _> = renaming.iter().map(values).collect();
        for &(from, to) in renaming {
            let kind = logic.kind(logic.variable_value(from));
            logic.refine(logic.variable_value(to), kind);
        }
        Self { logic, merged: None, terms, formulas: HashMap::new() }
    }

    fn formula(&mut self, formula: Formula) -> Formula {
        if let Some(&done) = self.formulas.get(&formula) {
            return done;
        }
        let renamed = match self.logic.node(formula).clone() {
            Node::Atom(atom) => {
                let [a, b] = atom.terms().map(|term| self.term(term));
                match atom {
                    Atom::Less(..) => self.logic.less(a, b),
                    Atom::Equal(..) => self.logic.equal(a, b),
                    Atom::Is(_, constant) => self.logic.atom(Atom::Is(a, self.constant(constant))),
                }
            }
            Node::After(terms, inner) => {
                let terms = terms.iter().map(|&term| self.term(term)).collect();
                let inner = self.formula(inner);
                self.logic.after(terms, inner)
            }
            Node::Not(inner) => {
                let inner = self.formula(inner);
                self.logic.not(inner)
            }
            Node::All(operands) => {
                let operands: Vec<_> = operands.iter().map(|&it| self.formula(it)).collect();
                self.logic.and(operands)
            }
            Node::Any(operands) => {
                let operands: Vec<_> = operands.iter().map(|&it| self.formula(it)).collect();
                self.logic.or(operands)
            }
        };
        self.formulas.insert(formula, renamed);
        renamed
    }

    fn constant(&self, constant: Constant) -> Constant {
        self.merged.filter(|(two, _)| two.contains(&constant)).map_or(constant, |(_, both)| both)
    }

    fn term(&mut self, term: Term) -> Term {
        if let Some(&done) = self.terms.get(&term) {
            return done;
        }
        let renamed = match self.logic.term_node(term).clone() {
            TermNode::Part(whole, container, position) => {
                let whole = self.term(whole);
                let container = match container {
                    Container::Variant(variant) => Container::Variant(self.constant(variant)),
                    other => other,
                };
                self.logic.part(whole, container, position)
            }
            TermNode::Length(sequence) => {
                let sequence = self.term(sequence);
                self.logic.length(sequence)
            }
            TermNode::Operation(operator, operands) => {
                let operands = operands.into_iter().map(|it| self.term(it)).collect();
                self.logic.operation(operator, operands)
            }
            TermNode::Truth(formula) => {
                let formula = self.formula(formula);
                self.logic.truth(formula)
            }
            _ => term,
        };
        self.logic.refine(renamed, self.logic.kind(term));
        self.terms.insert(term, renamed);
        renamed
    }
}
