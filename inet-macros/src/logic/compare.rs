//! The six comparisons, reduced to `<` and `==` as the contract of `PartialOrd` allows.

use super::evaluate::Evaluator;
use super::formula::Atom;
use super::integer::{IntType, PointerWidth};
use super::term::{Container, Literal, Operator, Position, TermNode};
use super::types::{Kind, Precision};
use super::{Formula, Logic, Term};

impl Logic<'_> {
    pub(super) fn less(&mut self, a: Term, b: Term) -> Formula {
        if self.kind(a) == Kind::BOOL && self.kind(b) == Kind::BOOL {
            let (a, b) = (self.holds(a), self.holds(b));
            let not_a = self.not(a);
            return self.and([not_a, b]);
        }
        let (a, b) = (self.comparand(a, b), self.comparand(b, a));
        match (self.as_integer(a), self.as_integer(b)) {
            (Some(a), Some(b)) => Formula::known(a < b),
            _ => self.atom(Atom::Less(a, b)),
        }
    }

    pub(super) fn at_most(&mut self, a: Term, b: Term) -> Formula {
        if self.kind(a).integer().is_some() && self.kind(b).integer().is_some() {
            let above = self.less(b, a);
            return self.not(above);
        }
        let cases = [self.less(a, b), self.equal(a, b)];
        self.or(cases)
    }

    pub(super) fn equal(&mut self, a: Term, b: Term) -> Formula {
        if self.kind(a) == Kind::BOOL && self.kind(b) == Kind::BOOL {
            let (a, b) = (self.holds(a), self.holds(b));
            let differ = self.differ(a, b);
            return self.not(differ);
        }
        let mut sides = [self.comparand(a, b), self.comparand(b, a)];
        sides.sort_by_key(|&side| {
            let (literal, constant) = (self.as_literal(side), self.as_constant(side));
            (literal.is_some(), constant.is_some(), side)
        });
        let [a, b] = sides;
        if let (Some(a), Some(b)) = (self.as_integer(a), self.as_integer(b)) {
            return Formula::known(a == b);
        }
        if let Some(constant) = self.as_constant(b)
            && self.constant_data(constant).origin.is_none()
        {
            return self.atom(Atom::Is(a, constant));
        }
        let tuple = sides.iter().find_map(|&side| match self.term_node(side) {
            TermNode::Operation(Operator::Tuple, parts) => Some(parts.len()),
            _ => None,
        });
        match tuple {
            Some(length) if self.fixed_length(a) == self.fixed_length(b) => {
                let parts = (0..length).map(|index| {
                    let [a, b] =
                        sides.map(|side| self.part(side, Container::Tuple, Position::Front(index)));
                    self.equal(a, b)
                });
                let parts: Vec<_> = parts.collect();
                self.and(parts)
            }
            _ => self.atom(Atom::Equal(a, b)),
        }
    }

    /// One side of a comparison, at the type that the other side gives it.
    fn comparand(&mut self, term: Term, other: Term) -> Term {
        let context = self.kind(other).number().filter(|&ty| ty != IntType::Any);
        match (self.term_node(term), self.kind(term)) {
            (&TermNode::Literal(Literal::Integer(value, ty)), _) if ty.is_number() => {
                // A literal that overflows its type wraps, where that lint is allowed.
                let wrapped = context.and_then(|ty| ty.wrap(value, PointerWidth::Wide));
                self.literal(Literal::Integer(wrapped.unwrap_or(value), IntType::Any))
            }
            (&TermNode::Literal(Literal::Float(double, single, own)), _) => {
                // Adding zero turns -0.0 into 0.0, which it equals.
                let (double, single) = (f64::from_bits(double) + 0.0, f32::from_bits(single) + 0.0);
                let precision = match self.kind(other) {
                    Kind::Float(precision) => precision.min(own),
                    _ => own,
                };
                let (double, single) = match precision {
                    Precision::Single => (single.into(), single),
                    Precision::Double => (double, double as f32),
                    Precision::Either => (double, single),
                };
                self.literal(Literal::Float(double.to_bits(), single.to_bits(), precision))
            }
            (TermNode::Operation(..), Kind::Integer(own)) if own.is_number() => {
                let term = match context {
                    Some(ty) if own == IntType::Any => {
                        self.operation(Operator::Inferred(ty), vec![term])
                    }
                    _ => term,
                };
                match Evaluator::constant_value(self, term) {
                    Some(value) => self.literal(Literal::Integer(value, IntType::Any)),
                    None => term,
                }
            }
            _ => term,
        }
    }
}
