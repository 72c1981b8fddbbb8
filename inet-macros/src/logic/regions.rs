//! Numbers and texts that are named by constants. A proof says which stretches of values must lie
//! apart, and rustc evaluates the constants and compares them.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::assume::{Aim, Assumption, Question, Trust};
use super::bounds::Bounds;
use super::clashes::Claim;
use super::constant::{Constant, Fields};
use super::formula::Atom;
use super::integer::{Int, IntType, PointerWidth};
use super::outline::Outline;
use super::search::Fact;
use super::term::{Container, Literal, Operator, TermNode};
use super::types::Kind;
use super::{Logic, Term};
use crate::syntax::ast::Origin;

/// A value that rustc can compute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Literal(Literal),
    Constant(Constant),
    /// What `part` is when `whole` is the constant. It is a field of that, or a remainder.
    Derived {
        constant: Constant,
        whole: Term,
        part: Term,
    },
}

/// An end that is `None` is unbounded. `true` leaves the end itself out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval<V = Value> {
    pub low: Option<(V, bool)>,
    pub high: Option<(V, bool)>,
}

impl Interval {
    pub fn point(value: Value) -> Self {
        Self { low: Some((value.clone(), false)), high: Some((value, false)) }
    }

    pub fn one_sided(end: Value, is_open: bool, is_upper: bool) -> Self {
        let end = Some((end, is_open));
        if is_upper { Self { low: None, high: end } } else { Self { low: end, high: None } }
    }

    /// Ends at the bounds of the type are left open, as a pattern would have them.
    pub fn of_integers(ty: IntType, low: Int, high: Int) -> Self {
        let (least, greatest) = ty.bounds(PointerWidth::Wide);
        let end = |value, is_bound: bool| {
            (!is_bound || low == high)
                .then_some((Value::Literal(Literal::Integer(value, ty)), false))
        };
        Self { low: end(low, low <= least), high: end(high, high >= greatest) }
    }

    pub fn is_point(&self) -> bool {
        self.low.is_some() && self.low == self.high
    }

    fn ends(&self) -> impl Iterator<Item = &Value> {
        self.low.iter().chain(&self.high).map(|(value, _)| value)
    }

    /// Whether it stops where the other starts, whatever that value is.
    pub fn precedes(&self, other: &Self) -> bool {
        matches!((&self.high, &other.low), (Some(high), Some(low)) if high.0 == low.0 && (high.1 || low.1))
    }

    pub fn constants(&self) -> impl Iterator<Item = Constant> {
        self.ends().filter_map(|value| match *value {
            Value::Literal(_) => None,
            Value::Constant(constant) | Value::Derived { constant, .. } => Some(constant),
        })
    }

    pub fn is_literal(&self) -> bool {
        self.constants().next().is_none()
    }
}

/// An index into [`Regions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Region(pub usize);

/// Sets of values, each stored once: one interval, or several that are literals. A table of `n`
/// rules has `n²` separations, which therefore only hold indices.
#[derive(Default)]
pub struct Regions(RefCell<Interned>);

type Interned = (Vec<Rc<[Interval]>>, HashMap<Vec<Interval>, Region>);

impl Regions {
    pub fn intern(&self, intervals: Vec<Interval>) -> Region {
        let (all, ids) = &mut *self.0.borrow_mut();
        *ids.entry(intervals).or_insert_with_key(|intervals| {
            all.push(intervals[..].into());
            Region(all.len() - 1)
        })
    }

    pub fn get(&self, region: Region) -> Rc<[Interval]> {
        Rc::clone(&self.0.borrow().0[region.0])
    }
}

/// No value of the term lies in both regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Separation {
    pub term: Term,
    pub regions: [Region; 2],
}

impl Logic<'_> {
    /// Whether an assertion can evaluate the constant.
    pub(super) fn can_read(&self, constant: Constant, trust: Trust) -> bool {
        let data = self.constant_data(constant);
        match data.origin {
            _ if data.generic || data.fields == Fields::Present => false,
            Some(Origin::Local) => trust >= Trust::Constants,
            Some(Origin::Library(library)) => {
                trust == Trust::Anything
                    && self.libraries[library].findings.constants.contains(&data.name)
            }
            None => false,
        }
    }

    /// A literal, or a constant that may be a number or a text.
    pub(super) fn value_of(&self, term: Term) -> Option<Value> {
        match self.term_node(term) {
            TermNode::Literal(literal) => Some(Value::Literal(literal.clone())),
            TermNode::Constant(constant) => Some(Value::Constant(*constant)),
            _ => None,
        }
    }

    /// What it takes to assume that the intervals are apart, unless that is hopeless or needless.
    fn trust_to_separate(&self, term: Term, [a, b]: [&Interval; 2]) -> Option<Trust> {
        let literals = [a, b].iter().filter(|interval| interval.is_literal()).count();
        let is_constant =
            |it: &Interval| matches!(it.low, Some((Value::Constant(_), _))) && it.is_point();
        // Equality on a type that is not known to be a number is left to patterns.
        let are_patterns = self.kind(term) == Kind::Other && is_constant(a) && is_constant(b);
        // Intervals with an end in common are apart anyway, or else all but sure to meet.
        let has_common_end = a
            .ends()
            .any(|end| b.ends().any(|other| end == other && !matches!(end, Value::Literal(_))));
        let are_unbounded =
            a.low.is_none() && b.low.is_none() || a.high.is_none() && b.high.is_none();
        if literals == 2 || are_patterns || has_common_end || are_unbounded {
            return None;
        }
        // A look at a constant's field asks less than that it be another variant, and a look at
        // its remainder less than that it lie outside the cases that the lemmas tell apart.
        let is_part = |it: &Interval| match it.low {
            Some((Value::Derived { whole, .. }, _)) if self.kind(whole) != Kind::Other => true,
            Some((Value::Derived { whole, part, .. }, _)) => {
                let mut outwards = std::iter::successors(Some(part), |&it| self.enclosing(it));
                outwards.any(|it| matches!(*self.term_node(it), TermNode::Part(outer, Container::Variant(_), _) if outer == whole))
            }
            _ => false,
        };
        let is_plain = [a, b].iter().all(|it| it.is_literal() || is_constant(it) || is_part(it));
        let constants = || a.constants().chain(b.constants());
        let is_variant =
            |it| self.kind(term) == Kind::Other && self.constant_data(it).looks_like_variant;
        let levels = [Trust::Constants, Trust::Anything].into_iter().skip(usize::from(!is_plain));
        levels.into_iter().find(|&trust| {
            constants().all(|it| self.can_read(it, trust) && (is_plain || !is_variant(it)))
        })
    }

    /// The assumption under which the outlines put some term in regions that lie apart.
    pub(super) fn rival_regions(
        &self,
        first: &Outline,
        second: &Outline,
        trust: Trust,
        is_exact: bool,
    ) -> Option<Assumption> {
        let (mut ways, mut is_exact) = (Vec::new(), is_exact);
        for (term, one, region) in &first.intervals {
            for (_, other, other_region) in second.intervals.iter().filter(|it| it.0 == *term) {
                // On another type the laws of an order may do, and the constants be of any type.
                let is_fit = self.kind(*term) != Kind::Other || one.is_point() && other.is_point();
                let needed =
                    self.trust_to_separate(*term, [one, other]).filter(|&it| is_fit && it <= trust);
                let way = Separation { term: *term, regions: [*region, *other_region] };
                ways.extend(needed.map(|needed| (needed, way)));
                is_exact = is_exact
                    && (one.is_point() || one.is_literal())
                    && (other.is_point() || other.is_literal());
            }
        }
        ways.sort_unstable();
        let ways: Vec<_> = ways.into_iter().map(|(_, way)| way).collect();
        (!ways.is_empty()).then_some(Assumption::Apart { ways, aim: Aim::Disjoint, is_exact })
    }

    /// That the constants leave no value to some term.
    pub(super) fn separated(
        &self,
        facts: &[Fact],
        bounds: &Bounds,
        question: Question,
    ) -> Option<Assumption> {
        let mut ways = Vec::new();
        for (term, intervals) in self.intervals(facts, bounds) {
            for (index, one) in intervals.iter().enumerate() {
                for other in &intervals[..index] {
                    let is_range = |it: &Vec<Interval>| it.len() > 1 || !it[0].is_point();
                    if question.aim == Aim::Equivalent && (is_range(one) || is_range(other)) {
                        continue;
                    }
                    let each = one.iter().flat_map(|a| other.iter().map(move |b| [a, b]));
                    let needed: Option<Vec<_>> =
                        each.map(|it| self.trust_to_separate(term, it)).collect();
                    if let Some(needed) = needed.and_then(|all| all.into_iter().max()) {
                        let regions = [other, one].map(|it| self.regions.intern(it.clone()));
                        let is_literal = one[0].is_literal() || other[0].is_literal();
                        let is_computed = matches!(self.term_node(term), TermNode::Operation(..));
                        let rank = (!is_computed, is_literal);
                        ways.push((needed, rank, Separation { term, regions }));
                    }
                }
            }
        }
        ways.sort_by_key(|&(needed, rank, _)| (needed, rank));
        (ways.first()?.0 <= question.trust).then_some(())?;
        ways.retain(|way| way.0 <= question.trust);
        let ways = ways.into_iter().map(|(.., way)| way).collect();
        Some(Assumption::Apart { ways, aim: question.aim, is_exact: false })
    }

    /// For each term, regions that the facts put it in.
    fn intervals(&self, facts: &[Fact], bounds: &Bounds) -> BTreeMap<Term, Vec<Vec<Interval>>> {
        // `low < high` if it is strict, and else `low <= high`.
        let mut edges = Vec::new();
        for &(atom, holds) in facts {
            let [a, b] = atom.terms();
            let is_integer = self.kind(a).integer().is_some() || self.kind(b).integer().is_some();
            let is_total = is_integer
                && [a, b]
                    .iter()
                    .all(|&it| self.kind(it) != Kind::Other || self.as_constant(it).is_some());
            match (atom, holds) {
                (Atom::Less(..), true) => edges.push((a, b, true)),
                (Atom::Equal(..), true) => edges.extend([(a, b, false), (b, a, false)]),
                (Atom::Less(..), false) if is_total => {
                    let differ = [Atom::Equal(a, b), Atom::Equal(b, a)].map(|it| (it, false));
                    edges.push((b, a, differ.iter().any(|fact| facts.contains(fact))));
                }
                _ => {}
            }
        }
        let mut terms: Vec<_> = facts.iter().flat_map(|fact| fact.0.terms()).collect();
        terms.retain(|&term| self.value_of(term).is_none());
        let mut found = BTreeMap::new();
        for term in terms {
            found.entry(term).or_insert_with(|| {
                let literals = self.literal_region(term, bounds);
                let [mut lows, mut highs] =
                    [false, true].map(|upwards| self.ends(term, &edges, upwards));
                let mut all: Vec<_> = self
                    .derived(term, facts)
                    .into_iter()
                    .map(|it| vec![Interval::point(it)])
                    .collect();
                let points = lows.extract_if(.., |end| {
                    !end.1 && highs.extract_if(.., |it| it == end).count() > 0
                });
                all.extend(points.map(|(value, _)| vec![Interval::point(value)]));
                all.extend(
                    lows.into_iter().map(|end| vec![Interval { low: Some(end), high: None }]),
                );
                all.extend(
                    highs.into_iter().map(|end| vec![Interval { low: None, high: Some(end) }]),
                );
                all.extend(literals);
                all
            });
        }
        found
    }

    /// The values that literals leave to an integer, if they narrow it.
    fn literal_region(&self, term: Term, bounds: &Bounds) -> Option<Vec<Interval>> {
        let (ty, domain) = (self.kind(term).integer()?, bounds.domain(term)?);
        let (low, high) = ty.bounds(PointerWidth::Wide);
        // Where a few values are merely left out, a constant is most likely none of those.
        (domain.hull()? != (low, high)).then(|| {
            domain
                .ranges()
                .iter()
                .map(|&(low, high)| Interval::of_integers(ty, low, high))
                .collect()
        })
    }

    /// The values that the term is above, or `upwards` below, by a chain of edges.
    fn ends(&self, term: Term, edges: &[(Term, Term, bool)], upwards: bool) -> Vec<(Value, bool)> {
        let (mut reached, mut next) = (vec![(term, false)], 0);
        let mut ends = Vec::new();
        while let Some(&(from, was_strict)) = reached.get(next) {
            next += 1;
            for &(low, high, is_strict) in edges {
                let (near, far) = if upwards { (low, high) } else { (high, low) };
                let end = (far, was_strict || is_strict);
                match self.value_of(far) {
                    _ if near != from => {}
                    // The term's own comparisons with integers are in its domain.
                    Some(Value::Literal(_))
                        if from == term && self.kind(term).integer().is_some() => {}
                    Some(value) if !ends.contains(&(value.clone(), end.1)) => {
                        ends.push((value, end.1))
                    }
                    None if !reached.contains(&end) => reached.push(end),
                    _ => {}
                }
            }
        }
        ends
    }

    /// The term's value, where it is a field or a remainder of something that a constant fixes.
    fn derived(&self, part: Term, facts: &[Fact]) -> Option<Value> {
        let (held, mut whole) = (self.claims(facts, true), part);
        loop {
            whole = match self.term_node(whole) {
                TermNode::Part(_, Container::Variant(variant), _)
                    if matches!(self.constant_data(*variant).origin, Some(Origin::Library(_))) =>
                {
                    return None;
                }
                TermNode::Part(outer, ..) => *outer,
                TermNode::Operation(Operator::Builtin(name), operands)
                    if &**name == "%" && whole == part =>
                {
                    self.as_integer(operands[1])?.to_i128().filter(|&divisor| divisor > 0)?;
                    self.kind(operands[0]).number().map(|_| operands[0])?
                }
                _ => return None,
            };
            let is_scalar = self.kind(whole) != Kind::Other;
            let fixes = |claim: &&Claim| {
                let data = self.constant_data(claim.constant);
                let is_typed = !claim.compared
                    && data.origin == Some(Origin::Local)
                    && self.static_type(whole).is_some();
                claim.term == whole && !data.looks_like_variant && (is_scalar || is_typed)
            };
            if let Some(claim) = held.iter().find(fixes) {
                return Some(Value::Derived { constant: claim.constant, whole, part });
            }
        }
    }
}
