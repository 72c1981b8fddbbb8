//! The theory of any type with lawful `PartialEq` and `PartialOrd`.
//!
//! `==` and `<` are transitive, and `<` is irreflexive. Nothing more is assumed: a value need not
//! equal itself, two values need not be comparable, and one may lie between `0` and `1`.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::bounds::Bounds;
use super::formula::Atom;
use super::integer::Int;
use super::search::{Fact, Fuel};
use super::term::Literal;
use super::types::{Kind, Precision};
use super::{Logic, Term, TooHard};

/// What a chain of facts shows about its two ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Link {
    AtMost,
    Less,
}

#[derive(Default)]
struct Graph {
    edges: BTreeMap<Term, Vec<(Term, Link)>>,
    reached: BTreeMap<Term, BTreeMap<Term, Link>>,
}

pub fn consistent(
    logic: &Logic,
    facts: &[Fact],
    bounds: &Bounds<'_>,
    fuel: &mut Fuel,
) -> Result<bool, TooHard> {
    let mut graph = Graph::default();
    let mut denied = Vec::new();
    for &(atom, holds) in facts {
        match (atom, holds) {
            (Atom::Is(..), _) => {}
            (Atom::Less(a, b), true) => graph.add(a, b, Link::Less),
            (Atom::Less(a, b), false) if bounds.covers(a) && bounds.covers(b) => {
                graph.add(b, a, Link::AtMost);
            }
            (Atom::Equal(a, b), true) => {
                graph.add(a, b, Link::AtMost);
                graph.add(b, a, Link::AtMost);
            }
            (_, false) => denied.push(atom),
        }
    }
    let related: Vec<Term> = graph.edges.keys().copied().collect();
    let compared = denied.iter().filter(|atom| matches!(atom, Atom::Less(..)));
    let mentioned = related.iter().copied().chain(compared.flat_map(|atom| atom.terms()));
    graph.order_literals(logic, mentioned);
    // There may be hundreds of literals and one attribute, so no search starts at a literal if it
    // can start at the other end.
    let mut reversed = graph.reversed();
    let mut link = |low, high| match logic.as_literal(low) {
        Some(_) => reversed.link(high, low, fuel),
        None => graph.link(low, high, fuel),
    };
    // Literals alone form no cycle, so any cycle passes through both ends of some fact.
    for [a, b] in facts.iter().map(|fact| fact.0.terms()) {
        let term = if logic.as_literal(a).is_some() { b } else { a };
        if link(term, term)? == Some(Link::Less) {
            return Ok(false);
        }
    }
    for atom in denied {
        let [a, b] = atom.terms();
        let follows = match (atom, link(a, b)?) {
            // A float that is ordered with anything is no NaN.
            (Atom::Equal(..), _) if a == b && matches!(logic.kind(a), Kind::Float(_)) => {
                related.contains(&a)
            }
            (Atom::Less(..), upwards) => upwards == Some(Link::Less),
            (_, upwards) => upwards.is_some() && link(b, a)?.is_some(),
        };
        if follows {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Graph {
    fn add(&mut self, low: Term, high: Term, link: Link) {
        self.edges.entry(low).or_default().push((high, link));
        self.edges.entry(high).or_default();
    }

    fn reversed(&self) -> Self {
        let mut reversed = Self::default();
        for (&low, edges) in &self.edges {
            for &(high, link) in edges {
                reversed.add(high, low, link);
            }
        }
        reversed
    }

    fn order_literals(&mut self, logic: &Logic, terms: impl Iterator<Item = Term>) {
        let literal = |term| Some((logic.as_literal(term)?, term));
        let mut literals: Vec<_> = terms.filter_map(literal).collect();
        literals.sort_by(|a, b| rank(a.0, b.0));
        literals.dedup_by_key(|literal| literal.1);
        for pair in literals.windows(2) {
            let link = match (pair[0].0, pair[1].0) {
                (Literal::Integer(_, a), Literal::Integer(_, b)) if a == b => Link::Less,
                (Literal::Text(_), Literal::Text(_)) => Link::Less,
                (Literal::Float(_, a, own), Literal::Float(_, b, other)) if own == other => {
                    // Two literals of unknown precision may round to one `f32`.
                    let may_merge = *own == Precision::Either && a == b;
                    if may_merge { Link::AtMost } else { Link::Less }
                }
                _ => continue,
            };
            self.add(pair[0].1, pair[1].1, link);
        }
    }

    /// The strongest chain of one or more edges from `low` to `high`.
    fn link(&mut self, low: Term, high: Term, fuel: &mut Fuel) -> Result<Option<Link>, TooHard> {
        if !self.reached.contains_key(&low) {
            let mut reached = BTreeMap::new();
            let mut pending = vec![(low, Link::AtMost)];
            while let Some((term, so_far)) = pending.pop() {
                for &(next, link) in self.edges.get(&term).into_iter().flatten() {
                    fuel.burn(8)?;
                    let link = link.max(so_far);
                    if reached.get(&next) < Some(&link) {
                        reached.insert(next, link);
                        pending.push((next, link));
                    }
                }
            }
            self.reached.insert(low, reached);
        }
        Ok(self.reached[&low].get(&high).copied())
    }
}

/// Sorts literals by family, and by value within one.
fn rank(a: &Literal, b: &Literal) -> Ordering {
    let key = |literal: &Literal| match *literal {
        Literal::Integer(value, ty) => (Some(ty), None, value),
        Literal::Float(_, _, precision) => (None, Some(precision), Int::ZERO),
        Literal::Text(_) => (None, None, Int::ZERO),
    };
    key(a).cmp(&key(b)).then_with(|| match (a, b) {
        (&Literal::Float(a, a_single, _), &Literal::Float(b, b_single, _)) => f64::from_bits(a)
            .total_cmp(&f64::from_bits(b))
            .then(f32::from_bits(a_single).total_cmp(&f32::from_bits(b_single))),
        (Literal::Text(a), Literal::Text(b)) => a.cmp(b),
        _ => Ordering::Equal,
    })
}
