//! Contradictions about variants and named constants, which only rustc can confirm.

use std::collections::BTreeSet;

use super::assume::{Assumption, Family, Trust};
use super::constant::{Constant, Fields};
use super::formula::Atom;
use super::integer::{Int, IntType};
use super::outline::Outline;
use super::search::Fact;
use super::term::{Operator, TermNode};
use super::types::{self, Kind};
use super::{Logic, Term};
use crate::base::text;
use crate::syntax::ast::Origin;

/// A fact about one term and one constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    pub term: Term,
    pub constant: Constant,
    /// Whether it is `==` rather than a pattern.
    pub compared: bool,
}

impl Logic<'_> {
    pub(super) fn claim(&self, atom: Atom) -> Option<Claim> {
        let (term, constant, compared) = match atom {
            Atom::Is(term, constant) => (term, constant, false),
            Atom::Equal(term, value) => (term, self.as_constant(value)?, true),
            Atom::Less(..) => return None,
        };
        Some(Claim { term, constant, compared })
    }

    pub(super) fn claims(&self, facts: &[Fact], holding: bool) -> Vec<Claim> {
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

    /// Whether an assertion can have the claim's constant as a pattern.
    pub(super) fn can_match(&self, claim: Claim, trust: Trust) -> bool {
        let data = self.constant_data(claim.constant);
        let can_name = match data.origin {
            Some(Origin::Library(library)) => {
                trust == Trust::Anything
                    && self.libraries[library].findings.variants.contains(&data.name)
                    && self.static_type(claim.term).is_some()
            }
            _ => !data.generic && (data.looks_like_variant || trust >= Trust::Constants),
        };
        can_name && self.kind(claim.term) == Kind::Other && self.is_reachable(claim.term)
    }

    /// What it takes for `==` with the constant to mean the same as matching it.
    pub(super) fn structural(
        &self,
        claim: Claim,
        trust: Trust,
        assumptions: &mut Vec<Assumption>,
    ) -> Option<()> {
        // Any other constant is checked by standing in a pattern, which a variant is not.
        let is_variant = self.constant_data(claim.constant).looks_like_variant;
        if claim.compared && (is_variant || self.is_own_item(claim.term, claim.constant)) {
            self.const_type(claim.term, claim.constant, trust)?;
            assumptions.push(Assumption::Structural(claim.term, claim.constant));
        }
        Some(())
    }

    /// Whether the constant is spelled `Type::NAME`, with the term's own type.
    pub(super) fn is_own_item(&self, term: Term, constant: Constant) -> bool {
        let (owner, ty) =
            (&self.constant_data(constant).owner, self.type_of(term).map(types::peel));
        matches!((owner, ty), (Some(owner), Some(syn::Type::Path(ty))) if types::is_same_path(owner, &ty.path))
    }

    /// The assumptions under which two claims about one term cannot both hold.
    fn claims_clash(
        &self,
        a: Claim,
        b: Claim,
        trust: Trust,
        is_exact: bool,
    ) -> Option<Vec<Assumption>> {
        if a.term != b.term
            || a.constant == b.constant
            || !self.can_match(a, trust)
            || !self.can_match(b, trust)
        {
            return None;
        }
        let constants = [a.constant.min(b.constant), a.constant.max(b.constant)];
        let [first, second] = constants.map(|constant| self.constant_data(constant));
        // `Tok::Plus` and `Plus` are most likely one.
        if first.last == second.last && first.fields == Fields::Absent && trust == Trust::Variants {
            return None;
        }
        let mut assumptions = vec![Assumption::Differ { term: a.term, constants, is_exact }];
        self.structural(a, trust, &mut assumptions)?;
        self.structural(b, trust, &mut assumptions)?;
        // Beside a variant, a constant is evaluated and stands in no pattern. It may be a static.
        for (claim, rival) in [(a, b), (b, a)] {
            let [own, theirs] = [claim, rival].map(|it| self.constant_data(it.constant));
            if claim.compared
                && !own.looks_like_variant
                && theirs.looks_like_variant
                && self.static_type(a.term).is_some()
            {
                let sample = if theirs.fields == Fields::Absent { rival } else { claim };
                assumptions.push(Assumption::Structural(a.term, sample.constant));
            }
        }
        Some(assumptions)
    }

    /// Whether two paths with fields could be spellings of one variant or struct.
    pub(super) fn may_be_one_variant(&self, variants: [Constant; 2]) -> bool {
        let [a, b] = variants.map(|variant| self.constant_data(variant));
        a.fields == Fields::Present && b.fields == Fields::Present && !a.is_sibling_of(b)
    }

    /// Whether they end in one name, or one of them is the name of the type, as a struct's is.
    pub(super) fn look_like_one_variant(&self, term: Term, variants: [Constant; 2]) -> bool {
        let [a, b] = variants.map(|variant| self.constant_data(variant));
        a.last == b.last || variants.iter().any(|&it| self.looks_like_struct(term, it))
    }

    pub(super) fn looks_like_struct(&self, term: Term, constant: Constant) -> bool {
        let data = self.constant_data(constant);
        let name = self.type_of(term).and_then(|ty| types::last_name(types::peel(ty)));
        data.fields == Fields::Present && name.is_some_and(|name| name == data.last)
    }

    /// The assumptions under which the outlines alone exclude each other.
    pub(super) fn rival_outlines(
        &self,
        first: &Outline,
        second: &Outline,
        trust: Trust,
        is_exact: bool,
    ) -> Option<Vec<Assumption>> {
        let pairs =
            || first.claims.iter().flat_map(|&a| second.claims.iter().map(move |&b| (a, b)));
        let is_standard = |claim: Claim| self.constant_data(claim.constant).origin.is_none();
        if pairs().any(|(a, b)| {
            a.term == b.term && a.constant != b.constant && is_standard(a) && is_standard(b)
        }) {
            return Some(Vec::new());
        }
        // What may be one variant, or a constant of it, needs a look at the fields.
        let needs_search = |&(a, b): &(Claim, Claim)| {
            let [one, other] = [a, b].map(|claim| self.constant_data(claim.constant));
            let has_fields = !first.is_about_one_term() || !second.is_about_one_term();
            self.may_be_one_variant([a.constant, b.constant])
                && (has_fields || one.last == other.last)
                || has_fields && one.looks_like_variant != other.looks_like_variant
        };
        let clash = |trust| {
            pairs()
                .filter(|pair| !needs_search(pair))
                .find_map(|(a, b)| self.claims_clash(a, b, trust, is_exact))
        };
        if trust < Trust::Variants {
            return None;
        }
        clash(Trust::Variants)
            .or_else(|| self.rival_regions(first, second, trust, is_exact).map(|it| vec![it]))
            .or_else(|| clash(trust))
    }

    /// That a term is not both of two variants, or of two constants that are no numbers.
    pub(super) fn constants_clash(&self, facts: &[Fact], trust: Trust) -> Option<Vec<Assumption>> {
        let (held, denied) = (self.claims(facts, true), self.claims(facts, false));
        let contradicted = |&claim: &Claim| {
            let mut assumptions = Vec::new();
            let other = Claim { compared: !claim.compared, ..claim };
            (denied.contains(&other) && self.can_match(claim, trust)).then_some(())?;
            self.structural(Claim { compared: true, ..claim }, trust, &mut assumptions)?;
            Some(assumptions)
        };
        let rivalled =
            |&a: &Claim| held.iter().find_map(|&b| self.claims_clash(a, b, trust, false));
        held.iter().find_map(contradicted).or_else(|| held.iter().find_map(rivalled))
    }

    /// That two terms of one type are not equal while they are different variants.
    pub(super) fn equal_terms_clash(&self, facts: &[Fact]) -> Option<Vec<Assumption>> {
        let (held, trust) = (self.claims(facts, true), Trust::Anything);
        let spelled = |term| self.type_of(term).map(text::tokens);
        let equal = facts.iter().filter_map(|fact| match *fact {
            (Atom::Equal(a, b), true) if spelled(a).is_some() && spelled(a) == spelled(b) => {
                Some([a, b])
            }
            _ => None,
        });
        let of = |term| held.iter().filter(move |claim| claim.term == term);
        let mut pairs = equal
            .flat_map(|[a, b]| of(a).flat_map(move |one| of(b).map(move |other| (*one, *other))));
        pairs.find_map(|(a, b)| {
            let mut assumptions =
                self.claims_clash(a, Claim { term: a.term, ..b }, trust, false)?;
            let has_no_fields =
                |it: &Claim| self.constant_data(it.constant).fields == Fields::Absent;
            let value = [a, b].into_iter().find(has_no_fields)?;
            self.const_type(value.term, value.constant, trust)?;
            assumptions.push(Assumption::Structural(value.term, value.constant));
            Some(assumptions)
        })
    }

    /// That a value on which `is_some` or its like is called is an `Option` or a `Result`.
    pub(super) fn methods_clash(&self, facts: &[Fact]) -> Option<Vec<Assumption>> {
        // The value, its family, and whether the fact makes it the family's first variant.
        let meaning = |&(atom, holds): &Fact| {
            let (term, name) = match atom {
                Atom::Is(term, variant) => {
                    let data = self.constant_data(variant);
                    (
                        term,
                        data.origin
                            .is_none()
                            .then(|| format!(".is_{}()", data.name.to_lowercase()))?,
                    )
                }
                Atom::Equal(call, _) => match self.term_node(call) {
                    TermNode::Operation(Operator::Opaque(_, name), operands) => {
                        (*operands.first()?, name.to_string())
                    }
                    _ => return None,
                },
                Atom::Less(..) => return None,
            };
            let index = [".is_none()", ".is_some()", ".is_ok()", ".is_err()"]
                .iter()
                .position(|it| *it == name)?;
            let is_truth =
                !matches!(atom, Atom::Equal(_, value) if self.as_integer(value) != Some(Int::ONE));
            is_truth.then_some((
                term,
                [Family::Option, Family::Result][index / 2],
                (index % 2 == 0) == holds,
            ))
        };
        let meanings: BTreeSet<_> = facts.iter().filter_map(meaning).collect();
        let (term, family, _) = meanings.iter().find(|&&(term, family, is_first)| {
            meanings.contains(&(term, family, !is_first)) && self.has_known_type(term)
        })?;
        Some(vec![Assumption::Standard(*term, *family)])
    }

    /// The attributes and constants of unknown type that are compared with an integer.
    pub(super) fn likely_integers(&self, facts: &[Fact], trust: Trust) -> BTreeSet<Term> {
        let checkable = |term| match (self.as_constant(term), self.type_of(term)) {
            (Some(constant), _) => {
                let is_local = self.constant_data(constant).origin == Some(Origin::Local);
                self.can_read(constant, trust.max(Trust::Constants))
                    || is_local && trust == Trust::Anything
            }
            (_, Some(ty)) => !self.mentions_generics(types::peel(ty)),
            _ => false,
        };
        let mut likely = BTreeSet::new();
        loop {
            let before = likely.len();
            for [a, b] in facts.iter().map(|fact| fact.0.terms()) {
                for (term, other) in [(a, b), (b, a)] {
                    let is_integer = match self.kind(other).integer() {
                        Some(IntType::Char) => {
                            trust == Trust::Anything
                                && self.as_constant(term).is_some_and(|it| self.can_read(it, trust))
                        }
                        Some(ty) => ty.is_number(),
                        None => likely.contains(&other),
                    };
                    if is_integer && self.kind(term) == Kind::Other && checkable(term) {
                        likely.insert(term);
                    }
                }
            }
            if likely.len() == before {
                return likely;
            }
        }
    }
}
