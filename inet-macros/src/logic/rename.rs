//! Substitution of variables, for mirror images.

use std::collections::HashMap;

use super::formula::{Atom, Node};
use super::term::TermNode;
use super::{Formula, Logic, Term, Variable};

impl Logic {
    /// The formula with each first variable replaced by the second, all at once.
    pub fn rename(&mut self, formula: Formula, renaming: &[(Variable, Variable)]) -> Formula {
        Renamer::new(self, renaming).formula(formula)
    }
}

struct Renamer<'a> {
    logic: &'a mut Logic,
    terms: HashMap<Term, Term>,
    formulas: HashMap<Formula, Formula>,
}

impl<'a> Renamer<'a> {
    fn new(logic: &'a mut Logic, renaming: &[(Variable, Variable)]) -> Self {
        let values = |&(from, to)| (logic.variable_value(from), logic.variable_value(to));
        let terms: HashMap<_, _> = renaming.iter().map(values).collect();
        for &(from, to) in renaming {
            let kind = logic.kind(logic.variable_value(from));
            logic.refine(logic.variable_value(to), kind);
        }
        Self { logic, terms, formulas: HashMap::new() }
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
                    Atom::Is(_, constant) => self.logic.atom(Atom::Is(a, constant)),
                }
            }
            Node::Imported(library, inner) => {
                let inner = self.formula(inner);
                self.logic.formula(Node::Imported(library, inner))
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

    fn term(&mut self, term: Term) -> Term {
        if let Some(&done) = self.terms.get(&term) {
            return done;
        }
        let renamed = match self.logic.term_node(term).clone() {
            TermNode::Part(whole, container, position) => {
                let whole = self.term(whole);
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
