//! What the verdicts took for granted, as data. `emit` has rustc confirm each item.

use std::collections::BTreeSet;

use proc_macro2::Span;
use syn::{ExprPath, Ident, Type};

use super::constant::{Constant, Fields};
use super::integer::{Int, IntType};
use super::term::{Container, Position, TermNode};
use super::types::{self, Kind};
use super::{Logic, Term};
use crate::syntax::ast::Origin;

/// An [`Obligation`] while the search goes on. Where one speaks of constants, the term
/// is what they were matched against.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assumption {
    Declared(Constant),
    Differ(Term, Constant, Constant),
    /// The constant is not this literal.
    Unlike(Term, Constant, Term),
    /// The constant is not in this inclusive range.
    Outside(Term, Constant, Int, Int),
    Structural(Term, Constant),
    Integer(Term),
    Primitive(Term),
    /// One of the terms has no variants but these, given the further assumptions.
    Exhaustive(Vec<(Term, Vec<Constant>)>, Vec<Assumption>),
}

/// A fact that only rustc can see.
#[expect(clippy::large_enum_variant, reason = "there are few of them")]
pub enum Obligation {
    /// The name is in scope. If not, rustc would take it for a binding that matches anything.
    Declared { name: Ident, is_variant: bool },
    /// No two of them are equal.
    Different(Subject, Vec<Named>),
    /// The constant does not match this literal or range.
    Unmatched { subject: Subject, constant: Named, pattern: String },
    /// The constant's type derives `PartialEq`.
    Structural(Named),
    /// The constant has a primitive integer type.
    IntegerConstant(Named),
    /// The type is a primitive integer, though it is not spelled as one.
    IntegerType(Type),
    /// The type is the primitive of this name.
    Primitive(Type, String),
    /// One of the subjects has no variants but these.
    Exhaustive(Vec<(Subject, Vec<Named>)>),
}

/// A constant or a variant, as it was matched against some subject.
pub struct Named {
    pub path: ExprPath,
    pub text: String,
    pub has_fields: bool,
    /// A guess from its spelling, which only selects the assertion.
    pub is_variant: bool,
    /// Its type, if a `const` item can have that.
    pub ty: Option<Type>,
    pub at: Span,
}

/// What constants are matched against.
pub struct Subject {
    pub kind: Kind,
    /// The type of the nearest value around it whose type is spelled out, if there is one.
    pub whole: Option<Type>,
    /// The way from the subject out to that value.
    pub parts: Vec<(Container<ExprPath>, Position)>,
}

impl Logic {
    pub(super) fn assume(&mut self, assumptions: Vec<Assumption>) {
        for assumption in assumptions {
            match assumption {
                Assumption::Differ(term, a, b) if self.is_local(a) && self.is_local(b) => {
                    self.rivals.entry(term).or_default().insert(a, b)
                }
                Assumption::Differ(..) => {}
                other => drop(self.assumed.insert(other)),
            }
        }
    }

    /// Everything that a verdict has relied on.
    pub fn obligations(&self) -> Vec<Obligation> {
        let mut obligations = Vec::new();
        let mut primitives = BTreeSet::new();
        let mut pending: Vec<_> = self.assumed.iter().rev().collect();
        while let Some(assumption) = pending.pop() {
            if let Assumption::Exhaustive(_, further) = assumption {
                pending.extend(further);
            }
            if !matches!(*assumption, Assumption::Primitive(term) if !primitives.insert(self.kind(term)))
            {
                obligations.extend(self.obligation(assumption));
            }
        }
        for (&term, rivals) in &self.rivals {
            obligations.extend(rivals.cliques().into_iter().map(|group| {
                Obligation::Different(self.subject(term), self.all_named(term, &group))
            }));
        }
        obligations
    }

    fn obligation(&self, assumption: &Assumption) -> Option<Obligation> {
        let unmatched = |term, constant, pattern| {
            let constant = self.named(term, constant)?;
            Some(Obligation::Unmatched { subject: self.subject(term), constant, pattern })
        };
        let spelled = |term| self.type_of(term).map(|ty| types::peel(ty).clone());
        match *assumption {
            Assumption::Unlike(term, constant, literal) => {
                unmatched(term, constant, self.as_literal(literal)?.to_string())
            }
            Assumption::Outside(term, constant, low, high) => {
                let ty = self.kind(term).integer().unwrap_or(IntType::Any);
                unmatched(term, constant, ty.show_range(low, high))
            }
            Assumption::Structural(term, constant) => {
                self.named(term, constant).map(Obligation::Structural)
            }
            Assumption::Declared(constant) => {
                let data = self.constant_data(constant);
                let name = data.path.path.get_ident()?.clone();
                (data.origin == Some(Origin::Local) && !data.generic)
                    .then(|| Obligation::Declared { name, is_variant: data.looks_like_variant() })
            }
            Assumption::Integer(term) => match self.as_constant(term) {
                Some(constant) => self.named(term, constant).map(Obligation::IntegerConstant),
                None => spelled(term).map(Obligation::IntegerType),
            },
            Assumption::Primitive(term) => {
                Some(Obligation::Primitive(spelled(term)?, self.kind(term).integer()?.name()?))
            }
            Assumption::Exhaustive(ref terms, _) => {
                let column = |(term, all): &(Term, Vec<_>)| {
                    (self.subject(*term), self.all_named(*term, all))
                };
                Some(Obligation::Exhaustive(terms.iter().map(column).collect()))
            }
            Assumption::Differ(..) => None,
        }
    }

    fn all_named(&self, term: Term, constants: &[Constant]) -> Vec<Named> {
        constants.iter().filter_map(|&constant| self.named(term, constant)).collect()
    }

    fn named(&self, term: Term, constant: Constant) -> Option<Named> {
        let data = self.constant_data(constant);
        self.is_local(constant).then(|| Named {
            path: data.path.clone(),
            text: data.name.clone(),
            has_fields: data.fields == Fields::Some,
            is_variant: data.looks_like_variant(),
            ty: self.nameable_type(term, constant),
            at: self.mention(term, constant),
        })
    }

    fn subject(&self, term: Term) -> Subject {
        let (mut whole, mut parts) = (term, Vec::new());
        while let (TermNode::Part(outer, container, position), None) =
            (self.term_node(whole), self.type_of(whole))
        {
            let container = match *container {
                Container::Tuple => Container::Tuple,
                Container::Sequence => Container::Sequence,
                Container::Variant(it) => Container::Variant(self.constant_data(it).path.clone()),
            };
            parts.push((container, position.clone()));
            whole = *outer;
        }
        Subject { kind: self.kind(term), whole: self.type_of(whole).cloned(), parts }
    }

    /// A library's constants were asserted when it was compiled, and cannot be named here.
    fn is_local(&self, constant: Constant) -> bool {
        !matches!(self.constant_data(constant).origin, Some(Origin::Library(_)))
    }

    /// The type of the term, or failing that of the variant, if a `const` item can have it.
    pub(super) fn nameable_type(&self, term: Term, constant: Constant) -> Option<Type> {
        let data = self.constant_data(constant);
        let ty = match (self.type_of(term), self.kind(term).integer().and_then(|ty| ty.name())) {
            (Some(ty), _) => types::peel(ty).clone(),
            (None, Some(name)) => syn::parse_str(&format!("::core::primitive::{name}")).ok()?,
            (None, None) => data.owner().filter(|_| data.looks_like_variant())?,
        };
        (!self.mentions_generics(&ty)).then_some(ty)
    }
}
