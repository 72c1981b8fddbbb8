//! What the verdicts took for granted, as items that make rustc confirm it.
//!
//! All of them fail under `cargo check`. None is ever run.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use super::constant::Constant;
use super::integer::Int;
use super::term::{Container, Position, TermNode};
use super::types::{self, Kind};
use super::{Logic, Term};
use crate::syntax::ast::Origin;

/// Where one speaks of constants, the term is what they were matched against.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assumption {
    /// The name is in scope. If not, rustc would take it for a binding that matches anything.
    Declared(Constant),
    Differ(Term, Constant, Constant),
    /// The constant is not this literal.
    Unlike(Term, Constant, Term),
    /// The constant is not in this inclusive range.
    Outside(Term, Constant, Int, Int),
    /// The constant's type derives `PartialEq`.
    Structural(Term, Constant),
    /// The term has a primitive integer type, though it is not spelled as one.
    Integer(Term),
    /// The term's type is the primitive that it is spelled as.
    Primitive(Term),
    /// One of the terms has no variants but these, given the further assumptions.
    Exhaustive(Vec<(Term, Vec<Constant>)>, Vec<Assumption>),
}

/// A span that points at the user's tokens, though lints know it for generated code.
pub(super) fn near(span: Span) -> Span {
    Span::mixed_site().located_at(span)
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

    /// Items that compile only if everything that a verdict has relied on is true.
    pub fn obligations(&self) -> TokenStream {
        let mut items = Vec::new();
        let mut primitives = BTreeSet::new();
        let mut pending: Vec<_> = self.assumed.iter().rev().collect();
        while let Some(assumption) = pending.pop() {
            match *assumption {
                Assumption::Unlike(term, constant, literal) if self.is_local(constant) => {
                    items.push(self.assert_unlike(term, constant, literal));
                }
                Assumption::Outside(term, constant, low, high) if self.is_local(constant) => {
                    items.push(self.assert_outside(term, constant, low, high));
                }
                Assumption::Structural(term, constant) if self.is_local(constant) => {
                    items.extend(self.assert_structural(term, constant));
                }
                Assumption::Declared(constant) => items.extend(self.assert_declared(constant)),
                Assumption::Integer(term) => items.extend(self.assert_integer(term)),
                Assumption::Primitive(term) if primitives.insert(self.kind(term)) => {
                    items.extend(self.assert_primitive(term));
                }
                Assumption::Exhaustive(ref terms, ref further) => {
                    items.push(self.assert_exhaustive(terms));
                    pending.extend(further);
                }
                _ => {}
            }
        }
        for (&term, rivals) in &self.rivals {
            items.extend(self.assert_different(term, rivals));
        }
        let mut seen = BTreeSet::new();
        items.retain(|item| seen.insert(item.to_string()));
        quote!(#(const _: () = { #items };)*)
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
        (!self.mentions_generics(ty.to_token_stream())).then_some(ty)
    }

    fn assert_declared(&self, constant: Constant) -> Option<TokenStream> {
        let data = self.constant_data(constant);
        let mut name = data.path.path.get_ident()?.clone();
        name.set_span(near(name.span()));
        // A variant of a generic enum is no expression by itself.
        let check = if data.looks_like_variant() {
            quote!(use #name as _;)
        } else {
            quote!(let _ = || #name;)
        };
        (data.origin == Some(Origin::Local) && !data.generic).then_some(check)
    }

    fn assert_structural(&self, term: Term, constant: Constant) -> Option<TokenStream> {
        let (ty, data) = (self.nameable_type(term, constant)?, self.constant_data(constant));
        let path = &data.path;
        // Only a type that derives `PartialEq` can have its constants in patterns.
        Some(quote_spanned! {near(self.mention(term, constant))=>
            const __INET_NOT_PAIRWISE_DISTINCT_UNLESS_EQ_IS_DERIVED: #ty = #path;
            let _ = |__inet_value: #ty| ::core::matches!(__inet_value, __INET_NOT_PAIRWISE_DISTINCT_UNLESS_EQ_IS_DERIVED);
        })
    }

    fn assert_integer(&self, term: Term) -> Option<TokenStream> {
        if let Some(constant) = self.as_constant(term) {
            let data = self.is_local(constant).then(|| self.constant_data(constant))?;
            let path = &data.path;
            // Only a primitive integer can match this pattern.
            return Some(
                quote_spanned!(near(data.latest)=> let _ = || ::core::matches!(#path, 0);),
            );
        }
        let ty = types::peel(self.type_of(term)?);
        let message = "not pairwise distinct: the conditions on this type fit together only if it \
            is a primitive integer; write them as one chain of guards that ends in `otherwise`";
        let integers = "i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
        Some(assert_among(ty, integers, message))
    }

    fn assert_primitive(&self, term: Term) -> Option<TokenStream> {
        let ty = types::peel(self.type_of(term)?);
        let name = Kind::of(ty).integer()?.name()?;
        let message = format!(
            "not pairwise distinct: the conditions were checked for the primitive `{name}`, but \
             here that is another type; give that type another name"
        );
        Some(assert_among(ty, &name, &message))
    }

    fn assert_exhaustive(&self, terms: &[(Term, Vec<Constant>)]) -> TokenStream {
        let span = near(self.mention(terms[0].0, terms[0].1[0]));
        let arms = terms.iter().enumerate().map(|(index, (_, variants))| {
            let before = (0..index).map(|_| quote!(_));
            let variants = variants.iter().map(|&it| self.constant_data(it).pattern());
            quote!(__InetMissingRule(#(#before,)* #(#variants)|*, ..) => {})
        });
        let types: Vec<_> = (0..terms.len()).map(|it| quote::format_ident!("T{it}")).collect();
        let terms: Vec<_> = terms.iter().map(|(term, _)| *term).collect();
        let check = self.inspect(
            &terms,
            |values| quote_spanned!(span=> match __InetMissingRule(#(#values),*) { #(#arms)* }),
        );
        quote! {
            struct __InetMissingRule<#(#types),*>(#(#types),*);
            #check
        }
    }

    /// A function that has a value of each term's type, for `body` to match on.
    pub(super) fn inspect(
        &self,
        terms: &[Term],
        body: impl FnOnce(&[Ident]) -> TokenStream,
    ) -> TokenStream {
        let name = |index| Ident::new(&format!("__inet_value{index}"), Span::mixed_site());
        let values: Vec<_> = (0..terms.len()).map(name).collect();
        let mut body = body(&values);
        for (&(mut term), value) in terms.iter().zip(&values) {
            if self.root(term).is_none() {
                body = quote!(let _ = |#value| { #body };);
                continue;
            }
            // A constant pattern does not see through a reference.
            body = quote!(let #value = __inet_copy(#value); #body);
            while let (TermNode::Part(whole, container, position), None) =
                (self.term_node(term), self.type_of(term))
            {
                let pattern = self.part_pattern(*container, position, value);
                body = quote!(match #value { #pattern => { #body } _ => {} });
                term = *whole;
            }
            let ty = self.type_of(term);
            body = quote!(let _ = |#value: &#ty| { #body };);
        }
        let (parameters, _, bounds) = self.generics.split_for_impl();
        quote! {
            fn __inet_copy<T>(_: &T) -> T { ::core::unreachable!() }
            fn __inet_check #parameters () #bounds { #body }
        }
    }

    fn part_pattern(&self, container: Container, position: &Position, name: &Ident) -> TokenStream {
        let skip = |count| (0..count).map(|_| quote!(_));
        let parts = match *position {
            Position::Front(index) => {
                let before = skip(index);
                quote!(#(#before,)* #name, ..)
            }
            Position::Back(index) => {
                let after = skip(index);
                quote!(.., #name #(, #after)*)
            }
            Position::Named(ref field) => {
                let field: TokenStream = field.parse().unwrap_or_default();
                quote!(#field: #name, ..)
            }
        };
        match (container, position) {
            (Container::Tuple, _) => quote!((#parts)),
            (Container::Sequence, _) => quote!([#parts]),
            (Container::Variant(variant), position) => {
                let path = &self.constant_data(variant).path;
                match position {
                    Position::Named(_) => quote!(#path { #parts }),
                    _ => quote!(#path(#parts)),
                }
            }
        }
    }
}

/// Asserts that the type is one of the primitives named. An inherent constant hides a trait's.
fn assert_among(ty: &Type, primitives: &str, message: &str) -> TokenStream {
    let primitives = primitives.split(' ').map(|name| Ident::new(name, Span::call_site()));
    let assertion = quote_spanned! {near(ty.span())=>
        ::core::assert!(<__InetType<#ty>>::IS_AMONG, "{}", #message);
    };
    quote! {
        struct __InetType<T: ?::core::marker::Sized>(T);
        trait __InetOther {
            const IS_AMONG: ::core::primitive::bool = false;
        }
        impl<T: ?::core::marker::Sized> __InetOther for __InetType<T> {}
        #(impl __InetType<::core::primitive::#primitives> {
            const IS_AMONG: ::core::primitive::bool = true;
        })*
        #assertion
    }
}
