//! Assertions about variants, and about constants that are neither numbers nor texts.
//!
//! Where constant evaluation can compare them, the assertion panics with our message. It cannot
//! compare values of a type that may hold a `str` or that has parameters, nor variants with fields.
//! Those become the arms of a `match`, of which none may be unreachable.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Type;

use super::{Assertion, CANNOT_BE_SHOWN, HELP, near, subjects};
use crate::emit::names::local;
use crate::logic::{Column, Named, Subject};

/// The name by which the variants of a subject's type are reached, where a library named them.
fn alias(column: usize, ty: Option<&Type>, all: &[Named]) -> Option<TokenStream> {
    let name = format_ident!("__InetType{column}");
    all.iter().any(|named| named.is_imported).then(|| quote!(type #name = #ty;))
}

/// All of it has the user's span, since rustc reports no lint in a macro's own tokens.
fn path(column: usize, named: &Named) -> TokenStream {
    let (path, owner) = (&named.path, format_ident!("__InetType{column}", span = named.at));
    if named.is_imported { quote_spanned!(named.at=> #owner::#path) } else { quote!(#path) }
}

fn pattern(column: usize, named: &Named) -> TokenStream {
    let fields = named.has_fields.then(|| quote_spanned!(named.at=> { .. }));
    path(column, named).into_iter().chain(fields.unwrap_or_default()).collect()
}

pub fn different(subject: &Subject, all: &[Named], is_exact: bool) -> Vec<Assertion> {
    let alias = alias(0, subject.ty.as_ref(), all);
    // What has fields cannot be evaluated, and what is no variant may be impossible to match.
    let mut all: Vec<_> = all.iter().collect();
    all.sort_by_key(|named| (!named.has_fields, !named.is_variant));
    let with_fields = all.iter().filter(|named| named.has_fields).count();
    let others = all.iter().filter(|named| !named.is_variant).count();
    let reachable = |all: &[&Named]| {
        let check = reachable(subject, all, is_exact);
        Assertion::Checked(quote!(#alias #check))
    };
    let Some(ty) = subject.ty.as_ref().filter(|_| others < 2 && with_fields < all.len()) else {
        return vec![reachable(&all)];
    };
    let check = evaluated(ty, &all, with_fields.max(1), is_exact);
    let mut assertions = vec![Assertion::Evaluated(quote!(#alias #check))];
    assertions.extend((with_fields > 1).then(|| reachable(&all[..with_fields])));
    assertions
}

/// Asserts of each constant from `first` on that no pattern before its own matches it.
fn evaluated(ty: &Type, all: &[&Named], first: usize, is_exact: bool) -> TokenStream {
    let last = all.len() - 1;
    let (indices, patterns) = (0..last, all[..last].iter().map(|named| pattern(0, named)));
    let rival = if last == 1 { format!("`{}`", all[0].text) } else { "another constant".into() };
    let assertions = all.iter().enumerate().skip(first).map(|(index, named)| {
        let (path, text) = (path(0, named), &named.text);
        let message = match is_exact {
            true => format!("not pairwise distinct: `{text}` also matches {rival}, so two conditions can both hold; {HELP}"),
            false => format!("{CANNOT_BE_SHOWN}: it needs `{text}` to differ from {rival}; {HELP}"),
        };
        quote_spanned! {near(named.at)=>
            const _: () = {
                const __INET_VALUE: &#ty = &#path;
                ::core::assert!(__inet_find(__INET_VALUE) == #index, "{}", #message);
            };
        }
    });
    quote! {
        const fn __inet_find(__inet_value: &#ty) -> ::core::primitive::usize {
            match *__inet_value { #(#patterns => #indices,)* _ => #last }
        }
        #(#assertions)*
    }
}

fn reachable(subject: &Subject, all: &[&Named], is_exact: bool) -> TokenStream {
    let reason = match is_exact {
        true => format!(
            "not pairwise distinct: two constants are equal, so two conditions can both hold; {HELP}"
        ),
        false => format!("{CANNOT_BE_SHOWN}: it needs these two patterns to differ; {HELP}"),
    };
    let check = |values: &[syn::Ident]| {
        let patterns = all.iter().map(|named| pattern(0, named));
        quote! {
            #[deny(unreachable_patterns, reason = #reason)]
            let () = match #(#values)* { #(#patterns => {})* _ => {} };
        }
    };
    // A constant has a type of its own, which need not be the subject's if `==` compares them.
    // A variant does not tell the arguments of a generic enum.
    if all.iter().any(|named| named.is_variant) {
        return subjects::with_values(&[subject], check);
    }
    let (value, check) = (local("value"), check(&[local("value")]));
    quote!(let _ = |#value| { #check };)
}

/// Only a type that derives `PartialEq` can have its constants in patterns.
pub fn structural(named: &Named, ty: &Type) -> Assertion {
    let (alias, path) = (alias(0, Some(ty), std::slice::from_ref(named)), path(0, named));
    Assertion::Evaluated(quote_spanned! {near(named.at)=>
        #alias
        const __INET_NOT_PAIRWISE_DISTINCT_UNLESS_EQ_IS_DERIVED: #ty = #path;
        let _ = |__inet_value: #ty| ::core::matches!(__inet_value, __INET_NOT_PAIRWISE_DISTINCT_UNLESS_EQ_IS_DERIVED);
    })
}

pub fn exhaustive(columns: &[(Subject, Column)]) -> Assertion {
    let (mut aliases, mut arms, mut at) = (Vec::new(), Vec::new(), None);
    for (index, (subject, column)) in columns.iter().enumerate() {
        let patterns: Vec<TokenStream> = match column {
            Column::Range(range) => vec![range.parse().unwrap_or_default()],
            Column::Variants(all) => {
                at = at.or(all.first().map(|first| first.at));
                aliases.extend(alias(index, subject.ty.as_ref(), all));
                all.iter().map(|named| pattern(index, named)).collect()
            }
        };
        let before = vec![quote!(_); index];
        arms.push(quote!(__InetMissingRule(#(#before,)* #(#patterns)|*, ..) => {}));
    }
    let at = near(at.unwrap_or_else(|| subjects::span(&columns[0].0)));
    let types: Vec<_> = (0..columns.len()).map(|it| format_ident!("T{it}")).collect();
    let subjects: Vec<_> = columns.iter().map(|(subject, _)| subject).collect();
    let check = subjects::with_values(
        &subjects,
        |values| quote_spanned!(at=> match __InetMissingRule(#(#values),*) { #(#arms)* }),
    );
    Assertion::Checked(quote! {
        struct __InetMissingRule<#(#types),*>(#(#types),*);
        #(#aliases)*
        #check
    })
}
