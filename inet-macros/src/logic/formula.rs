//! Formulas over three kinds of atom, each formula stored once.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::constant::Constant;
use super::integer::{Int, IntType};
use super::term::{Literal, Operator, TermNode};
use super::types::Kind;
use super::{Logic, Term};
use crate::syntax::ast::Origin;

/// A condition. Equal handles are the same condition; [`Logic::equivalent`] sees more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(pub(super) usize);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub(super) fn known(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// Operands keep the order in which Rust evaluates them, and are older than the whole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Atom(Atom),
    Not(Formula),
    All(Rc<[Formula]>),
    Any(Rc<[Formula]>),
    /// The same as its operand, which was written in this library.
    Imported(usize, Formula),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Less(Term, Term),
    /// A literal or a constant is on the right.
    Equal(Term, Term),
    /// The term matches the constant or variant as a pattern, whatever its `PartialEq` says.
    Is(Term, Constant),
}

impl Atom {
    pub fn terms(self) -> [Term; 2] {
        match self {
            Self::Less(a, b) | Self::Equal(a, b) => [a, b],
            Self::Is(term, _) => [term, term],
        }
    }
}

impl Logic {
    pub(super) fn node(&self, formula: Formula) -> &Node {
        &self.formulas[formula.0]
    }

    pub(super) fn formula(&mut self, node: Node) -> Formula {
        *self.formula_ids.entry(node).or_insert_with_key(|node| {
            self.formulas.push(node.clone());
            Formula(self.formulas.len() - 1)
        })
    }

    pub(super) fn atom(&mut self, atom: Atom) -> Formula {
        if let Some(claim) = self.claim(atom) {
            let span = self.constant_data(claim.constant).latest;
            self.mentions.entry((claim.term, claim.constant)).or_insert(span);
        }
        self.formula(Node::Atom(atom))
    }

    pub(super) fn written_in(&mut self, origin: Origin, formula: Formula) -> Formula {
        match origin {
            Origin::Library(library) if formula > Formula::FALSE => {
                self.formula(Node::Imported(library, formula))
            }
            _ => formula,
        }
    }

    /// The libraries that wrote the formula, or `None` if any of it is local.
    pub(super) fn authors(&self, formula: Formula) -> Option<BTreeSet<usize>> {
        let (mut libraries, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = vec![formula];
        while let Some(next) = pending.pop() {
            match self.node(next) {
                Node::Atom(_) => return None,
                _ if !seen.insert(next) => {}
                Node::Imported(library, _) => drop(libraries.insert(*library)),
                Node::Not(inner) => pending.push(*inner),
                Node::All(operands) | Node::Any(operands) => pending.extend_from_slice(operands),
            }
        }
        Some(libraries)
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        match (formula, self.node(formula)) {
            (Formula::TRUE, _) => Formula::FALSE,
            (Formula::FALSE, _) => Formula::TRUE,
            (_, Node::Not(inner)) => *inner,
            _ => self.formula(Node::Not(formula)),
        }
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        self.junction(true, operands.into_iter().collect())
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        self.junction(false, operands.into_iter().collect())
    }

    fn junction(&mut self, all: bool, operands: Vec<Formula>) -> Formula {
        let mut flat = Vec::new();
        for operand in operands {
            match (self.node(operand), all) {
                (Node::All(inner), true) | (Node::Any(inner), false) => {
                    flat.extend_from_slice(inner);
                }
                _ if operand == Formula::known(!all) => return operand,
                _ => flat.push(operand),
            }
        }
        match (flat.as_slice(), all) {
            ([only], _) => *only,
            (_, true) => self.formula(Node::All(flat.into())),
            (_, false) => self.formula(Node::Any(flat.into())),
        }
    }

    /// Holds where exactly one of the two does.
    pub(super) fn differ(&mut self, a: Formula, b: Formula) -> Formula {
        let (a, b) = (a.min(b), a.max(b));
        let (not_a, not_b) = (self.not(a), self.not(b));
        let cases = [self.and([a, not_b]), self.and([not_a, b])];
        self.or(cases)
    }

    /// The formula and everything in it, operands before the whole.
    pub(super) fn subformulas(&self, formula: Formula) -> Vec<Formula> {
        let mut seen = BTreeSet::new();
        let mut pending = vec![formula];
        while let Some(next) = pending.pop() {
            if seen.insert(next.0) {
                match self.node(next) {
                    Node::Atom(_) => {}
                    Node::Not(inner) | Node::Imported(_, inner) => pending.push(*inner),
                    Node::All(operands) | Node::Any(operands) => {
                        pending.extend_from_slice(operands);
                    }
                }
            }
        }
        seen.into_iter().map(Formula).collect()
    }

    pub(super) fn atoms(&self, formula: Formula) -> Vec<Atom> {
        let atom = |formula| match self.node(formula) {
            Node::Atom(atom) => Some(*atom),
            _ => None,
        };
        self.subformulas(formula).into_iter().filter_map(atom).collect()
    }

    /// A condition as a value.
    pub(super) fn truth(&mut self, mut formula: Formula) -> Term {
        // Operands that are mere `bool` attributes can neither panic nor guard one another.
        let is_flag = |&operand: &Formula| matches!(self.node(operand), Node::Atom(Atom::Equal(flag, _)) if self.root(*flag).is_some());
        if let Node::All(operands) | Node::Any(operands) = self.node(formula)
            && operands.iter().all(is_flag)
        {
            let mut sorted = operands.to_vec();
            sorted.sort_unstable();
            formula = self.junction(matches!(self.node(formula), Node::All(_)), sorted);
        }
        self.intern(TermNode::Truth(formula), Kind::BOOL, None)
    }

    /// A value as a condition.
    pub(super) fn holds(&mut self, term: Term) -> Formula {
        self.refine(term, Kind::BOOL);
        self.is_true(term)
    }

    fn is_true(&mut self, term: Term) -> Formula {
        match self.term_node(term) {
            TermNode::Truth(formula) => *formula,
            TermNode::Literal(Literal::Integer(value, IntType::Bool)) => {
                Formula::known(*value == Int::ONE)
            }
            // `!` can be overloaded, so its operand is not thereby shown to be a `bool`.
            TermNode::Operation(Operator::Builtin(name), operands) if &**name == "!" => {
                let operand = self.is_true(operands[0]);
                self.not(operand)
            }
            _ => {
                let yes = self.literal(Literal::Integer(Int::ONE, IntType::Bool));
                self.atom(Atom::Equal(term, yes))
            }
        }
    }
}
