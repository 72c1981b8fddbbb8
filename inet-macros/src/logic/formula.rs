//! Formulas over three kinds of atom, each formula stored once.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::constant::Constant;
use super::integer::{Int, IntType};
use super::term::{Literal, Operator, TermNode};
use super::types::Kind;
use super::{Logic, Term};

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
    /// The same as its operand. Rust also evaluates these terms, which may panic.
    After(Rc<[Term]>, Formula),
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

impl Logic<'_> {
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
        let [a, b] = atom.terms();
        match (atom, self.as_constant(a), self.as_constant(b)) {
            (Atom::Is(_, constant), ..) | (_, _, Some(constant)) => self.note_mention(a, constant),
            (_, Some(constant), _) => self.note_mention(b, constant),
            _ => {}
        }
        self.formula(Node::Atom(atom))
    }

    /// The formula, for which Rust evaluates `terms` too. No witness may make those panic.
    pub(super) fn after(&mut self, mut terms: Vec<Term>, formula: Formula) -> Formula {
        let positive = match self.node(formula) {
            Node::Not(inner) => *inner,
            _ => formula,
        };
        if let Node::Atom(atom) = self.node(positive) {
            let mut evaluated = atom.terms().to_vec();
            while let Some(term) = evaluated.pop().filter(|_| !terms.is_empty()) {
                terms.retain(|&it| it != term);
                evaluated.extend(
                    self.operands(term)
                        .iter()
                        .copied()
                        .chain(self.enclosing(term).filter(|_| self.operands(term).is_empty())),
                );
            }
        }
        terms.sort_unstable();
        if terms.is_empty() { formula } else { self.formula(Node::After(terms.into(), formula)) }
    }

    /// The same for formulas that differ only in the order of operands.
    pub(super) fn sorted(&mut self, formula: Formula) -> Formula {
        if let Some(&sorted) = self.sorted.get(&formula) {
            return sorted;
        }
        for part in self.subformulas(formula) {
            if self.sorted.contains_key(&part) {
                continue;
            }
            let of = |operands: &[Formula]| {
                BTreeSet::from_iter(operands.iter().map(|it| self.sorted[it]))
            };
            let sorted = match self.node(part).clone() {
                Node::Atom(_) => part,
                Node::After(_, inner) => self.sorted[&inner],
                Node::Not(inner) => self.not(self.sorted[&inner]),
                Node::All(operands) => self.and(of(&operands)),
                Node::Any(operands) => self.or(of(&operands)),
            };
            self.sorted.insert(part, sorted);
        }
        self.sorted[&formula]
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
                    Node::Not(inner) | Node::After(_, inner) => pending.push(*inner),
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

    /// The terms that Rust may evaluate for the formula.
    pub(super) fn evaluated_terms(&self, formula: Formula) -> Vec<Term> {
        let terms = |formula| match self.node(formula) {
            Node::Atom(atom) => atom.terms().to_vec(),
            Node::After(terms, _) => terms.to_vec(),
            _ => Vec::new(),
        };
        self.subformulas(formula).into_iter().flat_map(terms).collect()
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
