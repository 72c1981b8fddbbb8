//! Contradictions that rest on something which only rustc can confirm.

use std::collections::{BTreeMap, BTreeSet};

use syn::Type;

use super::bounds::Bounds;
use super::constant::Constant;
use super::formula::Atom;
use super::integer::{IntType, PointerWidth};
use super::obligations::Assumption;
use super::outline::Outline;
use super::search::Fact;
use super::term::Literal;
use super::types::{self, Kind};
use super::{Logic, Term};
use crate::base::text;
use crate::syntax::ast::Origin;

/// How much a search may assume.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trust {
    Nothing,
    /// That named constants differ from one another and from literals.
    Constants {
        /// Those whose constants have been through the same question.
        libraries: Vec<usize>,
        /// Also that a constant lies outside a range.
        ranges: bool,
    },
    /// Also that the variants named are all that their enum has.
    Coverage,
}

/// A fact about one term and one constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    pub term: Term,
    pub constant: Constant,
    /// Whether it is `==` rather than a pattern.
    pub compared: bool,
}

impl Logic {
    /// A library has compared its own and its imports' conditions, and asserted what that took.
    pub(super) fn trust_between(&self, first: &Outline, second: &Outline, ranges: bool) -> Trust {
        let mut libraries = Vec::new();
        if let (Some(first), Some(second)) = (&first.authors, &second.authors) {
            let sees = |library: usize, other: &usize| {
                library == *other || self.imports.get(library).is_some_and(|it| it.contains(other))
            };
            let authors = first.union(second);
            libraries.extend(
                authors.clone().filter(|&&it| authors.clone().all(|other| sees(it, other))),
            );
        }
        Trust::Constants { libraries, ranges }
    }

    pub(super) fn claim(&self, atom: Atom) -> Option<Claim> {
        let (term, constant, compared) = match atom {
            Atom::Is(term, constant) => (term, constant, false),
            Atom::Equal(term, value) => (term, self.as_constant(value)?, true),
            Atom::Less(..) => return None,
        };
        Some(Claim { term, constant, compared })
    }

    fn claims(&self, facts: &[Fact], holding: bool) -> Vec<Claim> {
        let facts = facts.iter().filter(|fact| fact.1 == holding);
        facts.filter_map(|fact| self.claim(fact.0)).collect()
    }

    /// Whether one term is said to be two of `None`, `Some`, `Ok` and `Err`.
    pub(super) fn variants_clash(&self, facts: &[Fact]) -> bool {
        let mut claims = self.claims(facts, true);
        claims.retain(|claim| self.constant_data(claim.constant).origin.is_none());
        claims.sort_by_key(|claim| claim.term);
        claims.windows(2).any(|pair| pair[0].term == pair[1].term)
    }

    /// Whether an assertion, here or in its library, can vouch for the constant.
    fn can_vouch(&self, constant: Constant, trust: &Trust) -> bool {
        let data = self.constant_data(constant);
        match (data.origin, trust) {
            _ if data.generic => false,
            (Some(Origin::Library(own)), Trust::Constants { libraries, .. }) => {
                libraries.contains(&own)
            }
            (Some(Origin::Library(_)), _) => false,
            _ => true,
        }
    }

    /// What it takes for `==` with the constant to mean the same as matching it.
    fn structural(&self, claim: Claim, assumptions: &mut Vec<Assumption>) -> Option<()> {
        if claim.compared && self.kind(claim.term) == Kind::Other {
            let data = self.constant_data(claim.constant);
            let spelled = |ty: &Type| text::tokens(types::peel(ty));
            let own_item =
                data.owner().as_ref().map(spelled) == self.type_of(claim.term).map(spelled);
            // Any other constant is checked by standing in a pattern, which a variant is not.
            if data.looks_like_variant() || (own_item && data.owner().is_some()) {
                self.nameable_type(claim.term, claim.constant)?;
                assumptions.push(Assumption::Structural(claim.term, claim.constant));
            }
        }
        Some(())
    }

    /// The assumptions under which two claims about one term cannot both hold.
    pub(super) fn claims_clash(
        &self,
        a: Claim,
        b: Claim,
        trust: &Trust,
    ) -> Option<Vec<Assumption>> {
        let origins =
            (self.constant_data(a.constant).origin, self.constant_data(b.constant).origin);
        if a.term != b.term
            || a.constant == b.constant
            || matches!(origins, (Some(a), Some(b)) if a != b)
            || !(self.can_vouch(a.constant, trust) && self.can_vouch(b.constant, trust))
        {
            return None;
        }
        let (first, second) = (a.constant.min(b.constant), a.constant.max(b.constant));
        let mut assumptions = vec![Assumption::Differ(a.term, first, second)];
        self.structural(a, &mut assumptions)?;
        self.structural(b, &mut assumptions)?;
        Some(assumptions)
    }

    pub(super) fn constants_clash(
        &self,
        facts: &[Fact],
        bounds: &Bounds<'_>,
        trust: &Trust,
    ) -> Option<Vec<Assumption>> {
        let mut held = self.claims(facts, true);
        held.retain(|claim| self.can_vouch(claim.constant, trust));
        let denied = self.claims(facts, false);
        let contradicted = |&claim: &Claim| {
            let other = Claim { compared: !claim.compared, ..claim };
            let mut assumptions = Vec::new();
            denied.contains(&other).then_some(())?;
            self.structural(Claim { compared: true, ..claim }, &mut assumptions)?;
            Some(assumptions)
        };
        let rivalled = |&a: &Claim| held.iter().find_map(|&b| self.claims_clash(a, b, trust));
        let excluded = |&claim: &Claim| Some(vec![self.excluded(claim, facts, bounds, trust)?]);
        (held.iter().find_map(contradicted))
            .or_else(|| held.iter().find_map(rivalled))
            .or_else(|| held.iter().find_map(excluded))
    }

    /// That the constant is none of the values which literals leave to the term.
    fn excluded(
        &self,
        Claim { term, constant, .. }: Claim,
        facts: &[Fact],
        bounds: &Bounds<'_>,
        trust: &Trust,
    ) -> Option<Assumption> {
        let literal = facts.iter().find_map(|fact| match *fact {
            (Atom::Equal(own, value), true) if own == term => self.as_literal(value).map(|_| value),
            _ => None,
        });
        // No pattern spells an infinity.
        let spelled = |&literal: &Term| !matches!(self.as_literal(literal), Some(&Literal::Float(bits, ..)) if f64::from_bits(bits).is_infinite());
        if let Some(literal) = literal.filter(spelled) {
            return Some(Assumption::Unlike(term, constant, literal));
        }
        let ty = self.kind(term).integer()?;
        let (low, high) = bounds.hull(term)?;
        let is_bound = |fact: &Fact| {
            matches!(fact.0, Atom::Less(..)) && self.as_range(fact.0).is_some_and(|it| it.0 == term)
        };
        let narrowed = facts.iter().any(is_bound) && (low, high) != ty.bounds(PointerWidth::Wide);
        (narrowed && matches!(trust, Trust::Constants { ranges: true, .. }))
            .then_some(Assumption::Outside(term, constant, low, high))
    }

    /// The attributes and constants of unknown type that are compared with an integer.
    pub(super) fn likely_integers(&self, facts: &[Fact], trust: &Trust) -> BTreeSet<Term> {
        let checkable = |term| match (self.as_constant(term), self.type_of(term)) {
            (Some(constant), _) => self.can_vouch(constant, trust),
            (_, Some(ty)) => !self.mentions_generics(types::peel(ty)),
            _ => false,
        };
        let mut likely = BTreeSet::new();
        loop {
            let before = likely.len();
            for [a, b] in facts.iter().map(|fact| fact.0.terms()) {
                for (term, other) in [(a, b), (b, a)] {
                    let number = self.kind(other).number().is_some() || likely.contains(&other);
                    if number && self.kind(term) == Kind::Other && checkable(term) {
                        likely.insert(term);
                    }
                }
            }
            if likely.len() == before {
                return likely;
            }
        }
    }

    /// That some term which is said to be none of several variants has no other.
    pub(super) fn variants_exhausted(&self, facts: &[Fact], trust: &Trust) -> Option<Assumption> {
        let mut denied: BTreeMap<Term, Vec<Constant>> = BTreeMap::new();
        for claim in self.claims(facts, false) {
            let data = self.constant_data(claim.constant);
            let is_pattern = !claim.compared || data.looks_like_variant();
            if is_pattern
                && self.kind(claim.term) == Kind::Other
                && self.can_vouch(claim.constant, &Trust::Coverage)
            {
                denied.entry(claim.term).or_default().push(claim.constant);
            }
        }
        for claim in self.claims(facts, true) {
            denied.remove(&claim.term);
        }
        denied.retain(|&term, variants| {
            variants.sort_unstable();
            let standard = variants.iter().filter(|&&it| self.constant_data(it).origin.is_none());
            match standard.count() {
                0 => *trust == Trust::Coverage,
                count => count == 2 && self.root(term).is_some(),
            }
        });
        let mut compared = self.claims(facts, false);
        compared.retain(|claim| claim.compared && denied.contains_key(&claim.term));
        let mut structural = Vec::new();
        for claim in compared {
            self.structural(claim, &mut structural)?;
        }
        (!denied.is_empty())
            .then(|| Assumption::Exhaustive(denied.into_iter().collect(), structural))
    }

    /// That the term's type is the primitive that it is spelled as.
    pub(super) fn primitive(&self, term: Term) -> Option<Assumption> {
        let ty = self.kind(term).integer().filter(|&ty| ty != IntType::Any)?;
        (Kind::of(self.type_of(term)?) == Kind::Integer(ty)).then_some(Assumption::Primitive(term))
    }
}
