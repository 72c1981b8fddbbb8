//! Items that compile only if what the solver took for granted is true.
//!
//! All of them fail under `cargo check`. None is ever run.

mod patterns;
mod subjects;
mod values;

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

pub use self::values::scalar;
use super::enumeration::inherent;
use crate::base::names::key;
use crate::base::types::INTEGERS;
use crate::logic::{Family, Obligation};
use crate::syntax::ast::Program;

const CANNOT_BE_SHOWN: &str = "not pairwise distinct: disjointness cannot be shown";
const HELP: &str = "merge the two rules, or order them as a chain of guards";

enum Assertion {
    /// Items and statements for a `const` block, which rustc evaluates.
    Evaluated(TokenStream),
    /// Statements for a function of the enum, which sees the system's parameters.
    Checked(TokenStream),
}

pub fn assertions<'o>(
    program: &Program,
    obligations: impl Iterator<Item = &'o Obligation>,
) -> TokenStream {
    let runtime = &program.runtime;
    let (mut seen, mut constants, mut functions) = (BTreeSet::new(), Vec::new(), Vec::new());
    for assertion in obligations.flat_map(|it| assertions_of(&quote!(#runtime::__private), it)) {
        match assertion {
            Assertion::Evaluated(it) | Assertion::Checked(it)
                if it.is_empty() || !seen.insert(it.to_string()) => {}
            Assertion::Evaluated(block) => constants.push(quote!(const _: () = { #block };)),
            Assertion::Checked(block) => {
                let name = format_ident!("__inet_check{}", functions.len());
                functions.push(quote!(fn #name() { #block }));
            }
        }
    }
    let functions = inherent(program, functions.into_iter().collect());
    quote!(#(#constants)* #functions)
}

fn assertions_of(private: &TokenStream, obligation: &Obligation) -> Vec<Assertion> {
    use Assertion::{Checked, Evaluated};
    vec![match obligation {
        // A variant of a generic enum is no expression by itself.
        Obligation::Declared { name, is_variant } => match (respanned(name), is_variant) {
            (name, true) => Evaluated(quote!(use #name as _;)),
            (name, false) => Evaluated(quote!(let _ = || #name;)),
        },
        // Only a binding can stand before `@`.
        Obligation::Variables(names) => {
            let mut seen = BTreeSet::new();
            let names = names.iter().filter(|name| seen.insert(key(name))).map(respanned);
            Evaluated(names.map(|name| quote!(match () { #name @ () => #name };)).collect())
        }
        Obligation::SameValue(written, real) => {
            let message = format!(
                "{CANNOT_BE_SHOWN}: this is not the standard constant; give its type another name"
            );
            Evaluated(
                quote_spanned!(near(written.span())=> ::core::assert!(#written == #real, #message);),
            )
        }
        Obligation::Matches(path) => {
            let message = format!(
                "{CANNOT_BE_SHOWN}: this is not the standard `matches!`; give it another name"
            );
            Evaluated(quote_spanned! {near(path.span())=>
                ::core::assert!(#path!(0, 0 | 2 if true) && !#path!(0, 1) && !#path!(0, 0 if false), #message);
            })
        }
        Obligation::Different { subject, patterns, is_exact } => {
            return patterns::different(subject, patterns, *is_exact);
        }
        Obligation::Structural(named, ty) => patterns::structural(named, ty),
        Obligation::Exhaustive(columns) => patterns::exhaustive(columns),
        Obligation::Apart { tables, is_about_coverage, is_exact } => {
            Evaluated(values::apart(private, tables, *is_about_coverage, *is_exact))
        }
        Obligation::IntegerConstant(reading) => Evaluated(values::is_integer(private, reading)),
        // Only a primitive integer can match this pattern.
        Obligation::IntegerParameter(path) => {
            Checked(quote_spanned!(near(path.span())=> let _ = ::core::matches!(#path, 0);))
        }
        Obligation::IntegerType(ty) => {
            let message = "not pairwise distinct: the conditions on this type fit together only if \
                it is a primitive integer; write them as one chain of guards that ends in `otherwise`";
            is_one_of(ty, &INTEGERS.map(primitive), message)
        }
        Obligation::Primitive(ty, name) => {
            let message = format!(
                "not pairwise distinct: the conditions were checked for the primitive `{name}`, but \
                 here that is another type; give that type another name"
            );
            is_one_of(ty, &[primitive(name)], &message)
        }
        Obligation::Standard(subject, family) => {
            let family = match family {
                Family::Text => quote!(::core::primitive::str),
                Family::Sequence => quote!([()]),
                Family::Option => quote!(::core::option::Option<()>),
                Family::Result => quote!(::core::result::Result<(), ()>),
            };
            let at = near(subjects::span(subject));
            Checked(subjects::with_references(
                &[subject],
                |values| quote_spanned!(at=> #private::is_standard::<#family, _, _>(#(#values)*);),
            ))
        }
        // Neither holds for `&mut` or for a cell, however deep it lies.
        Obligation::Unchanging(ty) => {
            let message = "not symmetric: the order of the expressions cannot be shown not to matter, since \
                they may change a value of this type; if it does not, mark the rule `#[symmetric]`";
            let safe = quote!(<T: ?::core::marker::Sized + ::core::panic::RefUnwindSafe + ::core::panic::UnwindSafe> __InetType<T>);
            is_one_of(ty, &[safe], message)
        }
    }]
}

/// A span that points at the user's tokens, though lints know it for generated code.
fn near(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

fn respanned(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(near(name.span()));
    name
}

fn primitive(name: &str) -> TokenStream {
    let name = format_ident!("{name}");
    quote!(__InetType<::core::primitive::#name>)
}

/// Asserts that one of the `impls` is for the type. An inherent constant hides a trait's.
fn is_one_of(ty: &Type, impls: &[TokenStream], message: &str) -> Assertion {
    let assertion = quote_spanned! {near(ty.span())=>
        ::core::assert!(<__InetType<#ty>>::IS_AMONG, "{}", #message);
    };
    Assertion::Evaluated(quote! {
        struct __InetType<T: ?::core::marker::Sized>(T);
        trait __InetOther {
            const IS_AMONG: ::core::primitive::bool = false;
        }
        impl<T: ?::core::marker::Sized> __InetOther for __InetType<T> {}
        #(impl #impls {
            const IS_AMONG: ::core::primitive::bool = true;
        })*
        #assertion
    })
}
