//! The theory of integers: bounded, discrete and totally ordered.
//!
//! Constraints `a < b` and `a <= b` have a least solution, if any, which raising lower bounds
//! finds. A disequality that it violates is split into `<` and `>`.

use std::collections::BTreeSet;

use super::formula::Atom;
use super::integer::{Domain, Int, IntType, PointerWidth};
use super::search::{Fact, Fuel};
use super::term::{Literal, TermNode};
use super::{Logic, Term, TooHard};

/// `low + gap <= high`, between indices into [`Bounds::domains`].
#[derive(Clone, Copy)]
struct Edge {
    low: usize,
    high: usize,
    gap: i128,
}

#[derive(Clone)]
pub struct Bounds<'a> {
    logic: &'a Logic<'a>,
    width: PointerWidth,
    integers: BTreeSet<Term>,
    domains: Vec<(Term, Domain)>,
    edges: Vec<Edge>,
    apart: Vec<(usize, usize)>,
    whole: bool,
}

impl<'a> Bounds<'a> {
    pub fn new(
        logic: &'a Logic<'a>,
        facts: &[Fact],
        width: PointerWidth,
        integers: &BTreeSet<Term>,
    ) -> Self {
        let mut bounds = Self {
            logic,
            width,
            integers: integers.clone(),
            domains: Vec::new(),
            edges: Vec::new(),
            apart: Vec::new(),
            whole: true,
        };
        for &(atom, holds) in facts {
            match atom {
                Atom::Is(..) => {}
                Atom::Less(a, b) | Atom::Equal(a, b) if bounds.covers(a) && bounds.covers(b) => {
                    bounds.add(atom, holds);
                }
                _ => bounds.whole = false,
            }
        }
        bounds
    }

    pub fn covers(&self, term: Term) -> bool {
        self.logic.kind(term).integer().is_some() || self.integers.contains(&term)
    }

    /// Whether every comparison among the facts is between integers.
    pub fn is_whole(&self) -> bool {
        self.whole
    }

    fn position(&self, term: Term) -> Option<usize> {
        self.domains.iter().position(|(known, _)| *known == term)
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.domains.iter().map(|(term, _)| *term)
    }

    /// The values that comparisons with literals leave to the term.
    pub fn domain(&self, term: Term) -> Option<&Domain> {
        Some(&self.domains[self.position(term)?].1)
    }

    fn index(&mut self, term: Term) -> usize {
        self.position(term).unwrap_or_else(|| {
            let ty = self.logic.kind(term).integer().unwrap_or(IntType::Any);
            let mut domain = ty.values(self.width);
            let (low, high) = ty.bounds(self.width);
            match *self.logic.term_node(term) {
                TermNode::PointerLimit { upper: true, .. } => domain.keep(high, high),
                TermNode::PointerLimit { upper: false, .. } => domain.keep(low, low),
                TermNode::Literal(Literal::Integer(value, _)) => domain.keep(value, value),
                _ => {}
            }
            self.domains.push((term, domain));
            self.domains.len() - 1
        })
    }

    fn add(&mut self, atom: Atom, holds: bool) {
        if let Some((term, low, high)) = self.logic.as_range(atom) {
            let index = self.index(term);
            let domain = &mut self.domains[index].1;
            return if holds { domain.keep(low, high) } else { domain.remove(low, high) };
        }
        let [a, b] = atom.terms().map(|term| self.index(term));
        let edge = |low, high, gap| Edge { low, high, gap };
        match (atom, holds) {
            (Atom::Less(..), true) => self.edges.push(edge(a, b, 1)),
            (Atom::Less(..), false) => self.edges.push(edge(b, a, 0)),
            (_, true) => self.edges.extend([edge(a, b, 0), edge(b, a, 0)]),
            (_, false) => self.apart.push((a, b)),
        }
    }

    /// The value of a comparison with a literal, if other such comparisons settle it.
    pub fn implied(&self, atom: Atom) -> Option<bool> {
        let (term, low, high) = self.logic.as_range(atom)?;
        let domain = self.domain(term)?;
        let (least, greatest) = domain.hull()?;
        match domain.at_least(low) {
            _ if low <= least && greatest <= high => Some(true),
            Some(value) if value <= high => None,
            _ => Some(false),
        }
    }

    /// A value for each term.
    pub fn solve(&self, fuel: &mut Fuel) -> Result<Option<Vec<Int>>, TooHard> {
        let mut pending = vec![self.edges.clone()];
        while let Some(edges) = pending.pop() {
            let Some(values) = self.least_solution(&edges, fuel)? else {
                continue;
            };
            let Some(&(a, b)) = self.apart.iter().find(|&&(a, b)| values[a] == values[b]) else {
                return Ok(Some(values));
            };
            for (low, high) in [(b, a), (a, b)] {
                pending.push([&edges[..], &[Edge { low, high, gap: 1 }]].concat());
            }
        }
        Ok(None)
    }

    fn least_solution(&self, edges: &[Edge], fuel: &mut Fuel) -> Result<Option<Vec<Int>>, TooHard> {
        let least = self.domains.iter().map(|(_, domain)| domain.at_least(Int::MIN));
        let Some(mut values) = least.collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        // Without a cycle through `<`, values settle within one round for each term, unless one of
        // them jumps over a hole in its domain, which it can do only once.
        let mut rounds = 0;
        while rounds <= values.len() {
            fuel.burn(4 * edges.len() + self.apart.len())?;
            rounds += 1;
            let mut settled = true;
            for edge in edges {
                let floor = values[edge.low].plus(edge.gap);
                if values[edge.high] < floor {
                    let Some(value) = self.domains[edge.high].1.at_least(floor) else {
                        return Ok(None);
                    };
                    if value != floor {
                        rounds = 0;
                    }
                    values[edge.high] = value;
                    settled = false;
                }
            }
            if settled {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// A solution that is easy to read: near zero, or letters.
    pub fn example(mut self, fuel: &mut Fuel) -> Result<Vec<(Term, Int)>, TooHard> {
        for index in 0..self.domains.len() {
            let (term, domain) = self.domains[index].clone();
            let greatest = domain.hull().map_or(Int::ZERO, |hull| hull.1.min(Int::ZERO));
            let floors: Vec<_> = match self.logic.kind(term).integer() {
                Some(IntType::Char) => {
                    ['a', 'A', '0', ' '].map(|it| Int::unsigned(it.into())).into()
                }
                _ => [0, 1, 2, 3, 10, 100, 10_000].map(|it| greatest.plus(-it)).into(),
            };
            for floor in floors {
                self.domains[index].1.keep(floor, Int::MAX);
                if self.solve(fuel)?.is_some() {
                    break;
                }
                self.domains[index].1 = domain.clone();
            }
        }
        let values = self.solve(fuel)?.unwrap_or_default();
        Ok(self.domains.iter().map(|(term, _)| *term).zip(values).collect())
    }
}

impl Logic<'_> {
    /// A comparison with an integer literal, as the range in which it holds for an integer.
    pub(super) fn as_range(&self, atom: Atom) -> Option<(Term, Int, Int)> {
        match atom {
            Atom::Equal(term, value) => self.as_integer(value).map(|value| (term, value, value)),
            Atom::Less(a, b) => match (self.as_integer(a), self.as_integer(b)) {
                (_, Some(high)) => Some((a, Int::MIN, high.plus(-1))),
                (Some(low), _) => Some((b, low.plus(1), Int::MAX)),
                _ => None,
            },
            Atom::Is(..) => None,
        }
    }
}
