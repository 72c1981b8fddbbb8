//! Contradictions that rest on a type having no values but those named, which a `match` confirms.

use std::collections::BTreeMap;

use super::assume::{Aim, Assumption, Cases, Question, Trust};
use super::bounds::Bounds;
use super::clashes::Claim;
use super::constant::Constant;
use super::integer::{Int, IntType};
use super::search::Fact;
use super::types::Kind;
use super::{Logic, Term};

impl Logic<'_> {
    /// That some term has no value which the facts leave to it.
    pub(super) fn exhausted(
        &self,
        facts: &[Fact],
        bounds: &Bounds,
        question: Question,
    ) -> Option<Vec<Assumption>> {
        let (held, mut assumptions) = (self.claims(facts, true), Vec::new());
        let mut denied: BTreeMap<Term, Vec<Claim>> = BTreeMap::new();
        let mut left_out = Vec::new();
        for claim in self.claims(facts, false) {
            let is_pattern = !claim.compared
                || self.constant_data(claim.constant).looks_like_variant
                || self.is_own_item(claim.term, claim.constant);
            if is_pattern
                && self.can_match(claim, question.trust)
                && held.iter().all(|it| it.term != claim.term)
            {
                denied.entry(claim.term).or_default().push(claim);
            } else {
                left_out.push(claim);
            }
        }
        // rustc would report as missing what may be a variant that a condition does cover.
        for Claim { term, constant, .. } in left_out {
            let is_sibling = |it: &Claim| {
                self.constant_data(it.constant).is_sibling_of(self.constant_data(constant))
            };
            if !self.constant_data(constant).last.starts_with(char::is_uppercase) {
                denied.retain(|other, claims| *other != term || !claims.iter().any(is_sibling));
            }
        }
        let mut columns = Vec::new();
        for (term, claims) in denied {
            let mut variants: Vec<_> = claims.iter().map(|claim| claim.constant).collect();
            variants.sort_unstable();
            variants.dedup();
            let mut further = Vec::new();
            if self.may_be_all(term, &variants, question)
                && claims
                    .iter()
                    .all(|&it| self.structural(it, question.trust, &mut further).is_some())
            {
                columns.push((term, Cases::Variants(variants)));
                assumptions.append(&mut further);
            }
        }
        if question.aim == Aim::Covered {
            columns.extend(
                bounds.terms().filter_map(|term| Some((term, self.whole_range(term, bounds)?))),
            );
        }
        (!columns.is_empty()).then(|| [assumptions, vec![Assumption::Exhaustive(columns)]].concat())
    }

    /// Outside coverage, where a wrong guess would hide an overlap behind rustc's words, only what
    /// is all but certain is assumed.
    fn may_be_all(&self, term: Term, variants: &[Constant], question: Question) -> bool {
        match variants.iter().filter(|&&it| self.constant_data(it).origin.is_none()).count() {
            0 if question.aim == Aim::Covered => true,
            0 => {
                question.trust == Trust::Anything
                    && matches!(*variants, [only] if self.looks_like_struct(term, only))
            }
            standard => standard == 2 && self.has_known_type(term),
        }
    }

    /// The range that the facts deny to an integer of unknown type, if that could be all of it.
    fn whole_range(&self, term: Term, bounds: &Bounds) -> Option<Cases> {
        let is_unknown = self.kind(term) == Kind::Integer(IntType::Any);
        (is_unknown && self.as_constant(term).is_none() && self.has_known_type(term))
            .then_some(())?;
        let (low, high) = match *bounds.domain(term)?.ranges() {
            [(Int::MIN, below), (above, Int::MAX)] => (below.plus(1), above.plus(-1)),
            [(Int::MIN, below)] => (below.plus(1), Int::MAX),
            [(above, Int::MAX)] => (Int::MIN, above.plus(-1)),
            _ => return None,
        };
        (low <= Int::ZERO && high >= Int::signed(i8::MAX.into())).then_some(Cases::Range(low, high))
    }
}
