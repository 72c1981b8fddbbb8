//! A shortcut for the commonest question: are two rows of a table of literals disjoint?
//!
//! A pair with `n` rules asks it `n²` times, so each formula is summed up once.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::clashes::Claim;
use super::formula::{Atom, Node};
use super::integer::Int;
use super::regions::{Interval, Region, Value};
use super::term::Literal;
use super::types::{Kind, Precision};
use super::{Formula, Logic, Term};

/// Some things that are true wherever a formula is.
#[derive(Default)]
pub struct Outline {
    /// Subformulas with their values, sorted.
    conjuncts: Vec<(usize, bool)>,
    ranges: Vec<(Term, Int, Int)>,
    texts: Vec<(Term, Term)>,
    pub claims: Vec<Claim>,
    /// Whether the formula says more than that terms equal literals and constants.
    pub goes_beyond_equality: bool,
    /// An interval that each term lies in, which may have constants for ends.
    pub intervals: Vec<(Term, Interval, Region)>,
    /// Whether the formula says something that is neither among the claims nor the intervals.
    has_more: bool,
}

impl Outline {
    /// Whether the formula says exactly that one term is a constant or lies in an interval.
    pub fn is_about_one_term(&self) -> bool {
        let mut terms =
            self.claims.iter().map(|it| it.term).chain(self.intervals.iter().map(|it| it.0));
        let first = terms.next();
        !self.has_more && self.claims.len() < 2 && terms.all(|term| Some(term) == first)
    }

    /// Whether the two formulas surely exclude each other, whatever constants and types turn out as.
    pub fn excludes(&self, other: &Self) -> bool {
        for (term, low, high) in &self.ranges {
            for (same, other_low, other_high) in &other.ranges {
                if term == same && (high < other_low || other_high < low) {
                    return true;
                }
            }
        }
        for (term, text) in &self.texts {
            if other.texts.iter().any(|it| it.0 == *term && it.1 != *text) {
                return true;
            }
        }
        let (few, many) = match self.conjuncts.len() < other.conjuncts.len() {
            true => (&self.conjuncts, &other.conjuncts),
            false => (&other.conjuncts, &self.conjuncts),
        };
        few.iter().any(|&(formula, value)| many.binary_search(&(formula, !value)).is_ok())
    }
}

impl Logic<'_> {
    pub(super) fn outline(&mut self, formula: Formula) -> Rc<Outline> {
        if let Some(Some(known)) = self.outlines.get(formula.0) {
            return Rc::clone(known);
        }
        let mut outline = Outline::default();
        let mut intervals = BTreeMap::new();
        let mut pending = vec![(formula, true)];
        while let Some((next, value)) = pending.pop() {
            outline.conjuncts.push((next.0, value));
            match (self.node(next).clone(), value) {
                (Node::Atom(atom), _) => {
                    self.outline_atom(atom, value, &mut outline);
                    let is_pattern = value && matches!(atom, Atom::Is(..));
                    outline.has_more |= !is_pattern && !self.bound(atom, value, &mut intervals);
                }
                (Node::After(_, inner), _) => pending.push((inner, value)),
                (Node::Not(inner), _) => pending.push((inner, !value)),
                (Node::All(operands), true) | (Node::Any(operands), false) => {
                    pending.extend(operands.iter().map(|&operand| (operand, value)));
                }
                (Node::Any(operands), true) => {
                    outline.goes_beyond_equality = true;
                    outline.has_more |= !self.closed_bound(&operands, &mut intervals);
                    for range in self.common_ranges(&operands) {
                        narrow(&mut outline.ranges, range);
                    }
                }
                (Node::All(_), false) => {
                    (outline.goes_beyond_equality, outline.has_more) = (true, true)
                }
            }
        }
        outline.conjuncts.sort_unstable();
        let region =
            |(term, it): (Term, Interval)| (term, it.clone(), self.regions.intern(vec![it]));
        outline.intervals = intervals.into_iter().map(region).collect();
        let outline = Rc::new(outline);
        self.outlines.resize(self.formulas.len(), None);
        self.outlines[formula.0] = Some(Rc::clone(&outline));
        outline
    }

    fn outline_atom(&self, atom: Atom, value: bool, outline: &mut Outline) {
        let is_less = matches!(atom, Atom::Less(..));
        outline.goes_beyond_equality |= is_less || !value;
        let [a, b] = atom.terms();
        if let Some(range) = self.float_range(atom).filter(|_| value) {
            return narrow(&mut outline.ranges, range);
        }
        match (self.as_range(atom), value) {
            (Some((term, ..)), _) if is_less && self.kind(term).integer().is_none() => {}
            (Some(range), true) => narrow(&mut outline.ranges, range),
            (Some((term, low, high)), false) if is_less => {
                let rest = match term == a {
                    true => (term, high.plus(1), Int::MAX),
                    false => (term, Int::MIN, low.plus(-1)),
                };
                narrow(&mut outline.ranges, rest);
            }
            (None, true) if !is_less => match (self.claim(atom), self.as_literal(b)) {
                (Some(claim), _) => outline.claims.push(claim),
                (_, Some(Literal::Text(_))) => outline.texts.push((a, b)),
                _ => outline.goes_beyond_equality = true,
            },
            _ => {}
        }
    }

    /// Narrows a term's interval by a comparison with a value, and tells whether that says it all.
    fn bound(&self, atom: Atom, holds: bool, intervals: &mut BTreeMap<Term, Interval>) -> bool {
        let [a, b] = atom.terms();
        let (term, value) = match (self.value_of(a), self.value_of(b)) {
            (None, Some(value)) => (a, value),
            (Some(value), None) => (b, value),
            _ => return false,
        };
        let ty = self.kind(term).integer();
        let interval = match (atom, self.as_range(atom).zip(ty), holds) {
            (Atom::Is(..), ..) | (Atom::Equal(..), _, false) => return false,
            (_, Some(((_, low, high), ty)), true) => Interval::of_integers(ty, low, high),
            (Atom::Equal(..), ..) => Interval::point(value),
            (_, _, false) if ty.is_none() => return false,
            _ => {
                let value = match (value, ty) {
                    (Value::Literal(Literal::Integer(value, _)), Some(ty)) => {
                        Value::Literal(Literal::Integer(value, ty))
                    }
                    (value, _) => value,
                };
                Interval::one_sided(value, holds, (term == a) == holds)
            }
        };
        add_interval(intervals, term, interval)
    }

    /// Likewise for `a <= b` on a type that may have no total order, which reads `a < b || a == b`.
    fn closed_bound(&self, operands: &[Formula], intervals: &mut BTreeMap<Term, Interval>) -> bool {
        if let &[less, equal] = operands
            && let (&Node::Atom(Atom::Less(a, b)), &Node::Atom(Atom::Equal(c, d))) =
                (self.node(less), self.node(equal))
            && ([a, b] == [c, d] || [a, b] == [d, c])
            && let (None, Some(value)) = (self.value_of(c), self.value_of(d))
        {
            return add_interval(intervals, c, Interval::one_sided(value, false, c == a));
        }
        false
    }

    /// Where a comparison of a float with a literal holds, with the floats numbered in order.
    fn float_range(&self, atom: Atom) -> Option<(Term, Int, Int)> {
        let number = |term| match self.as_literal(term)? {
            &Literal::Float(bits, _, Precision::Single | Precision::Double) => {
                let magnitude = Int::unsigned((bits << 1 >> 1).into());
                Some(if f64::from_bits(bits) < 0.0 { magnitude.negated() } else { magnitude })
            }
            _ => None,
        };
        let [a, b] = atom.terms();
        let range = match (atom, number(a), number(b)) {
            (Atom::Equal(..), None, Some(value)) => (a, value, value),
            (Atom::Less(..), None, Some(high)) => (a, Int::MIN, high.plus(-1)),
            (Atom::Less(..), Some(low), None) => (b, low.plus(1), Int::MAX),
            _ => return None,
        };
        matches!(self.kind(range.0), Kind::Float(_)).then_some(range)
    }

    /// The ranges that hold whichever of the alternatives does.
    fn common_ranges(&mut self, alternatives: &[Formula]) -> Vec<(Term, Int, Int)> {
        let Some((&first, others)) = alternatives.split_first() else {
            return Vec::new();
        };
        let mut ranges = self.outline(first).ranges.clone();
        for &other in others {
            let other = self.outline(other);
            ranges.retain_mut(|range| {
                let same = other.ranges.iter().find(|it| it.0 == range.0);
                same.map(|it| *range = (it.0, it.1.min(range.1), it.2.max(range.2))).is_some()
            });
        }
        ranges
    }
}

fn narrow(ranges: &mut Vec<(Term, Int, Int)>, (term, low, high): (Term, Int, Int)) {
    match ranges.iter_mut().find(|range| range.0 == term) {
        Some(range) => *range = (term, range.1.max(low), range.2.min(high)),
        None => ranges.push((term, low, high)),
    }
}

/// Tells whether the ends were new. If not, the interval keeps those that it had.
fn add_interval(intervals: &mut BTreeMap<Term, Interval>, term: Term, new: Interval) -> bool {
    let known = intervals.entry(term).or_insert(Interval { low: None, high: None });
    let fits = [(&known.low, &new.low), (&known.high, &new.high)]
        .iter()
        .all(|(known, new)| known.is_none() || new.is_none() || known == new);
    if fits {
        *known =
            Interval { low: known.low.take().or(new.low), high: known.high.take().or(new.high) };
    } else if new.is_point() {
        *known = new;
    }
    fits
}
