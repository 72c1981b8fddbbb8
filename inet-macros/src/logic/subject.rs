//! How an assertion gets at a term's type, which the macro may be unable to name.

use std::rc::Rc;

use syn::visit_mut::VisitMut;
use syn::{Expr, ExprPath, Lifetime, Pat, Type, parse_quote};

use super::assume::Trust;
use super::bindings::Scrutinee;
use super::constant::Constant;
use super::term::{Container, Position, TermNode};
use super::{Logic, Term, types};
use crate::base::names::key;
use crate::syntax::ast::Origin;

/// An expression of the user's, with the patterns that bind its variables.
#[derive(Clone)]
pub struct Site {
    pub scope: Vec<Rc<(Scrutinee, Pat)>>,
    pub expression: Scrutinee,
}

/// A term, as a way to a value of its type.
#[derive(Clone)]
pub struct Subject {
    /// The nearest value around it whose type or text is known. Without one, rustc has to infer the
    /// type from the patterns.
    pub whole: Option<Site>,
    /// The way from the subject out to that value.
    pub parts: Vec<(Container<ExprPath>, Position)>,
    /// Its own type, if a `const` item can have that.
    pub ty: Option<Type>,
}

impl Logic<'_> {
    /// The term and the values around it, out to the first whose type is spelled or that is no part.
    fn outwards(&self, term: Term) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(term), |&inner| match self.term_node(inner) {
            TermNode::Part(whole, ..) if self.type_of(inner).is_none() => Some(*whole),
            _ => None,
        })
    }

    /// Whether the way to the term needs no variant that only a library can name.
    pub(super) fn is_reachable(&self, term: Term) -> bool {
        self.outwards(term).all(|inner| match self.term_node(inner) {
            TermNode::Part(_, Container::Variant(variant), _) if self.type_of(inner).is_none() => {
                !matches!(self.constant_data(*variant).origin, Some(Origin::Library(_)))
            }
            _ => true,
        })
    }

    /// Whether an assertion can have a value of exactly the term's type.
    pub(super) fn has_known_type(&self, term: Term) -> bool {
        let whole = self.outwards(term).last().unwrap_or(term);
        self.is_reachable(term)
            && (self.type_of(whole).is_some() || self.sites.contains_key(&whole))
    }

    pub(super) fn subject(&self, term: Term) -> Subject {
        let mut way: Vec<_> = self.outwards(term).collect();
        let whole = way.pop().unwrap_or(term);
        let typed =
            |ty: &Type| Site { scope: Vec::new(), expression: Scrutinee::Attribute(ty.clone()) };
        Subject {
            whole: self.type_of(whole).map(typed).or_else(|| self.sites.get(&whole).cloned()),
            parts: way.into_iter().filter_map(|part| self.part_of(part)).collect(),
            ty: self.static_type(term),
        }
    }

    /// Where the term is in the value around it.
    pub(super) fn part_of(&self, term: Term) -> Option<(Container<ExprPath>, Position)> {
        let TermNode::Part(whole, container, position) = self.term_node(term) else {
            return None;
        };
        let container = match *container {
            Container::Tuple => Container::Tuple,
            Container::Sequence => Container::Sequence,
            Container::Variant(variant) => {
                Container::Variant(self.mention(*whole, variant).clone())
            }
        };
        Some((container, position.clone()))
    }

    /// The term's type behind any references and with `'static` for each lifetime, unless it has
    /// other parameters.
    pub(super) fn static_type(&self, term: Term) -> Option<Type> {
        struct Static<'a>(&'a [String]);
        impl VisitMut for Static<'_> {
            fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
                if self.0.contains(&key(&lifetime.ident)) {
                    *lifetime = Lifetime::new("'static", lifetime.span());
                }
            }
        }
        let mut ty = types::peel(self.type_of(term)?).clone();
        Static(&self.parameters).visit_type_mut(&mut ty);
        (!self.mentions_generics(&ty)).then_some(ty)
    }

    /// The type for a `const` item that holds a constant which the term is compared with.
    pub(super) fn const_type(&self, term: Term, constant: Constant, trust: Trust) -> Option<Type> {
        let data = self.constant_data(constant);
        match (self.type_of(term), &data.owner) {
            (Some(ty), _) if trust < Trust::Anything && self.mentions_generics(types::peel(ty)) => {
                None
            }
            (Some(_), _) => self.static_type(term),
            (None, Some(owner)) if data.looks_like_variant => Some(parse_quote!(#owner)),
            (None, None)
                if trust == Trust::Anything
                    && ["Less", "Equal", "Greater"].contains(&&*data.name) =>
            {
                Some(parse_quote!(::core::cmp::Ordering))
            }
            _ => None,
        }
    }

    /// Notes where a term was written, in case an assertion needs its type.
    pub(super) fn note_site(
        &mut self,
        term: Term,
        expression: &Expr,
        scope: &[Rc<(Scrutinee, Pat)>],
    ) {
        if self.type_of(term).is_none() && !matches!(self.term_node(term), TermNode::Part(..)) {
            let site = || Site {
                scope: scope.to_vec(),
                expression: Scrutinee::Expression(expression.clone()),
            };
            self.sites.entry(term).or_insert_with(site);
        }
    }
}
