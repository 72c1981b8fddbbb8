//! Rust patterns as formulas.

use syn::punctuated::Punctuated;
use syn::{Expr, ExprPath, Lit, Member, Pat, PatOr, PatRange, RangeLimits, Token};

use super::assume::{Assumption, Trust};
use super::bindings::{Bindings, Choice};
use super::constant::{Fields, path_of};
use super::expression::Reader;
use super::formula::Atom;
use super::integer::{Int, IntType};
use super::term::{Container, Literal, Position};
use super::types::Kind;
use super::{Formula, Term};
use crate::base::patterns::{binds, bound_names};
use crate::base::text;

impl Reader<'_, '_> {
    /// When `subject` matches the pattern. Its names are added to `bound`.
    pub fn pattern(&mut self, pattern: &Pat, subject: Term, bound: &mut Bindings) -> Formula {
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Formula::TRUE,
            Pat::Paren(inner) => self.pattern(&inner.pat, subject, bound),
            Pat::Reference(inner) => self.pattern(&inner.pat, subject, bound),
            Pat::Type(inner) => self.pattern(&inner.pat, subject, bound),
            Pat::Ident(name) if binds(name) => {
                bound.bind(&name.ident, subject);
                match &name.subpat {
                    Some((_, inner)) => self.pattern(inner, subject, bound),
                    None => Formula::TRUE,
                }
            }
            Pat::Ident(name) => {
                let path = path_of(&name.ident);
                let constant = self.logic.constant(&path, Fields::Absent, self.origin);
                self.logic.given.insert(Assumption::Declared(constant));
                self.named(&path, subject)
            }
            Pat::Path(path) => self.named(path, subject),
            Pat::Lit(literal) => self.literal_pattern(&literal.lit, subject),
            Pat::Range(range) => self.range(range, subject),
            Pat::Or(alternatives) => self.alternatives(alternatives, subject, bound),
            Pat::Tuple(tuple) => self.parts(&tuple.elems, Container::Tuple, subject, bound),
            Pat::Slice(slice) => {
                let length = self.logic.length(subject);
                let written = slice.elems.iter().filter(|part| !is_rest(part)).count();
                let count = self.logic.count(written);
                let fits = if written < slice.elems.len() {
                    self.logic.at_most(count, length)
                } else {
                    self.logic.equal(length, count)
                };
                let parts = self.parts(&slice.elems, Container::Sequence, subject, bound);
                self.logic.and([fits, parts])
            }
            Pat::TupleStruct(variant) => {
                let (is, container) = self.variant(&variant.qself, &variant.path, subject);
                let parts = self.parts(&variant.elems, container, subject, bound);
                self.logic.and([is, parts])
            }
            Pat::Struct(variant) => {
                let (is, container) = self.variant(&variant.qself, &variant.path, subject);
                let mut all = vec![is];
                for field in &variant.fields {
                    let position = match &field.member {
                        Member::Named(name) => Position::Named(name.to_string().into()),
                        Member::Unnamed(index) => Position::Front(index.index as usize),
                    };
                    let part = self.logic.part(subject, container, position);
                    all.push(self.pattern(&field.pat, part, bound));
                }
                self.logic.and(all)
            }
            _ => self.opaque_pattern(pattern, subject, bound),
        }
    }

    fn opaque_pattern(&mut self, pattern: &Pat, subject: Term, bound: &mut Bindings) -> Formula {
        let text = text::tokens(pattern);
        for name in bound_names(pattern) {
            let term = self.opaque(format!("{name} in {text}"), vec![subject]);
            bound.bind(&name, term);
        }
        let matches = self.opaque(format!("matches {text}"), vec![subject]);
        self.logic.holds(matches)
    }

    fn variant(
        &mut self,
        qself: &Option<syn::QSelf>,
        path: &syn::Path,
        subject: Term,
    ) -> (Formula, Container) {
        let path = ExprPath { attrs: Vec::new(), qself: qself.clone(), path: path.clone() };
        let variant = self.logic.constant(&path, Fields::Present, self.origin);
        let is = self.logic.atom(Atom::Is(subject, variant));
        (is, Container::Variant(variant))
    }

    fn named(&mut self, path: &ExprPath, subject: Term) -> Formula {
        let value = self.logic.path_value(path, self.origin);
        match (self.logic.as_constant(value), self.logic.kind(subject)) {
            (Some(constant), Kind::Other) => self.logic.atom(Atom::Is(subject, constant)),
            _ => {
                self.same_type(subject, value);
                self.logic.equal(subject, value)
            }
        }
    }

    /// Unlike a comparison, a pattern cannot be overloaded: it has the type of its subject.
    fn same_type(&mut self, subject: Term, value: Term) {
        self.logic.refine(subject, self.logic.kind(value));
        self.logic.refine(value, self.logic.kind(subject));
    }

    fn literal_pattern(&mut self, literal: &Lit, subject: Term) -> Formula {
        if let Lit::ByteStr(bytes) = literal {
            let bytes = bytes.value();
            let (length, count) = (self.logic.length(subject), self.logic.count(bytes.len()));
            let mut all = vec![self.logic.equal(length, count)];
            for (index, byte) in bytes.into_iter().enumerate() {
                let part = self.logic.part(subject, Container::Sequence, Position::Front(index));
                let byte = Literal::Integer(Int::unsigned(byte.into()), IntType::U8);
                let byte = self.logic.literal(byte);
                self.same_type(part, byte);
                all.push(self.logic.equal(part, byte));
            }
            return self.logic.and(all);
        }
        let value = self.literal(literal);
        self.same_type(subject, value);
        self.logic.equal(subject, value)
    }

    fn range(&mut self, range: &PatRange, subject: Term) -> Formula {
        let mut end = |end: &Option<Box<Expr>>| {
            let value = self.term(end.as_ref()?, &Bindings::default());
            self.same_type(subject, value);
            Some(value)
        };
        let (low, high) = (end(&range.start), end(&range.end));
        self.within(subject, low, high, &range.limits)
    }

    pub fn within(
        &mut self,
        subject: Term,
        low: Option<Term>,
        high: Option<Term>,
        limits: &RangeLimits,
    ) -> Formula {
        let low = low.map(|low| self.logic.at_most(low, subject));
        let high = high.map(|high| match limits {
            RangeLimits::HalfOpen(_) => self.logic.less(subject, high),
            RangeLimits::Closed(_) => self.logic.at_most(subject, high),
        });
        self.logic.and(low.into_iter().chain(high))
    }

    fn parts(
        &mut self,
        patterns: &Punctuated<Pat, Token![,]>,
        container: Container,
        subject: Term,
        bound: &mut Bindings,
    ) -> Formula {
        let rest = patterns.iter().position(is_rest).unwrap_or(patterns.len());
        let mut all = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let behind = patterns.len() - 1 - index;
            let part = match index.cmp(&rest) {
                std::cmp::Ordering::Less => {
                    self.logic.part(subject, container, Position::Front(index))
                }
                std::cmp::Ordering::Equal => {
                    self.opaque(format!("all but {index} and {behind}"), vec![subject])
                }
                std::cmp::Ordering::Greater => {
                    self.logic.part(subject, container, Position::Back(behind))
                }
            };
            all.push(self.pattern(pattern, part, bound));
        }
        self.logic.and(all)
    }

    fn alternatives(&mut self, pattern: &PatOr, subject: Term, bound: &mut Bindings) -> Formula {
        let mut cases = Vec::new();
        for case in &pattern.cases {
            let mut own = Bindings::default();
            cases.push((self.pattern(case, subject, &mut own), own));
        }
        let mut choice = Choice {
            undecided: Vec::new(),
            alternatives: cases.iter().map(|case| (case.0, Vec::new())).collect(),
        };
        let nested = cases.iter().any(|case| !case.1.choices.is_empty());
        for (name, first) in cases.first().map_or(&[][..], |case| &case.1.names) {
            let places = cases.iter().map(|case| case.1.get(name).unwrap_or(*first));
            let mut term = *first;
            if nested || places.clone().any(|place| place != term) {
                let text = text::tokens(pattern);
                term = self.opaque(format!("{name} in {text}"), vec![subject]);
                choice.undecided.push(term);
                for (alternative, place) in choice.alternatives.iter_mut().zip(places) {
                    alternative.1.push(place);
                }
            }
            bound.names.push((name.clone(), term));
        }
        let formulas: Vec<_> = cases.iter().map(|case| case.0).collect();
        if !choice.undecided.is_empty() {
            if nested || !self.exclusive(&formulas) {
                choice.alternatives.clear();
            }
            bound.choices.push(choice);
        }
        self.logic.or(formulas)
    }

    fn exclusive(&mut self, formulas: &[Formula]) -> bool {
        let mark = self.logic.mark();
        let exclusive = formulas.iter().enumerate().all(|(index, &a)| {
            formulas[..index]
                .iter()
                .all(|&b| self.logic.disjoint(a, b, Trust::Constants) == Ok(true))
        });
        // The formula outlives the attempt in which it is first read.
        if exclusive {
            self.logic.given.extend(self.logic.assumed[mark.assumed..].iter().cloned());
        }
        self.logic.rewind(mark);
        exclusive
    }
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(name) => matches!(&name.subpat, Some((_, inner)) if is_rest(inner)),
        other => matches!(other, Pat::Rest(_)),
    }
}
