//! Assertions that named constants differ.
//!
//! Where constant evaluation can compare them, the assertion panics with our message. It cannot
//! compare values of a type that may hold a `str`, or that has parameters. There the constants
//! become the arms of a `match`, of which none may be unreachable.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use syn::Generics;

use super::{inspect, near, pattern};
use crate::emit::names::local;
use crate::logic::{Kind, Named, Subject};

const HELP: &str = "merge the two rules, or order them as a chain of guards";

pub fn different(generics: &Generics, subject: &Subject, all: &[Named]) -> Vec<TokenStream> {
    // What has fields cannot be evaluated, and what is no variant may be impossible to match.
    let mut all: Vec<_> = all.iter().collect();
    all.sort_by_key(|named| (!named.has_fields, !named.is_variant));
    let patterns: Vec<_> = all.iter().copied().map(pattern).collect();
    let with_fields = all.iter().filter(|named| named.has_fields).count();
    let others = all.iter().filter(|named| !named.is_variant).count();
    let rival = match all[..] {
        [first, _] => format!("`{}`", first.text),
        _ => "another constant".to_owned(),
    };
    let checked: Vec<_> = all.iter().copied().zip(0..).skip(with_fields.max(1)).collect();
    match evaluated(subject, &patterns[..all.len() - 1], &checked, &rival, others < 2) {
        Some(item) if with_fields > 1 => {
            vec![item, reachable(generics, Some(subject), &patterns[..with_fields])]
        }
        Some(item) => vec![item],
        None => vec![reachable(generics, (others < all.len()).then_some(subject), &patterns)],
    }
}

pub fn unmatched(generics: &Generics, subject: &Subject, named: &Named, text: &str) -> TokenStream {
    let patterns = [text.parse().unwrap_or_default(), pattern(named)];
    evaluated(subject, &patterns[..1], &[(named, 1)], &format!("`{text}`"), false)
        .unwrap_or_else(|| reachable(generics, None, &patterns))
}

/// Asserts of each constant that the first of the patterns to match it has the given index.
fn evaluated(
    subject: &Subject,
    patterns: &[TokenStream],
    checked: &[(&Named, usize)],
    rival: &str,
    only_variants: bool,
) -> Option<TokenStream> {
    let (indices, count) = (0..patterns.len(), patterns.len());
    let (ty, borrow, find) = match subject.kind {
        Kind::Text => (quote!(::core::primitive::str), None, find_text(patterns)),
        Kind::Other if !only_variants => return None,
        _ => {
            let ty = checked.first()?.0.ty.as_ref()?;
            let find = quote!(match *__inet_value { #(#patterns => #indices,)* _ => #count });
            (quote!(#ty), Some(quote!(&)), find)
        }
    };
    let assertions = checked.iter().map(|(Named { path, text, at, .. }, index)| {
        let message = format!(
            "not pairwise distinct: `{text}` also matches {rival}, so two conditions can both hold; {HELP}"
        );
        quote_spanned! {near(*at)=>
            const _: () = {
                const __INET_VALUE: &#ty = #borrow #path;
                ::core::assert!(__inet_find(__INET_VALUE) == #index, "{}", #message);
            };
        }
    });
    Some(quote! {
        const fn __inet_find(__inet_value: &#ty) -> ::core::primitive::usize { #find }
        #(#assertions)*
    })
}

/// Variants need the `subject`, since they do not tell the arguments of a generic enum.
fn reachable(
    generics: &Generics,
    subject: Option<&Subject>,
    patterns: &[TokenStream],
) -> TokenStream {
    let reason = format!(
        "not pairwise distinct: two constants are equal, so two conditions can both hold; {HELP}"
    );
    let check = |value: &syn::Ident| {
        quote! {
            #[deny(unreachable_patterns, reason = #reason)]
            let () = match #value { #(#patterns => {})* _ => {} };
        }
    };
    let Some(subject) = subject else {
        let (value, check) = (local("value"), check(&local("value")));
        return quote!(let _ = |#value| { #check };);
    };
    inspect(generics, &[subject], |values| check(&values[0]))
}

/// The index of the first of the strings that equals `value`.
fn find_text(texts: &[TokenStream]) -> TokenStream {
    quote! {
        let (__inet_texts, __inet_value) = ([#(#texts),*], __inet_value.as_bytes());
        let mut __inet_index = 0;
        while __inet_index < __inet_texts.len() {
            let __inet_text = ::core::primitive::str::as_bytes(__inet_texts[__inet_index]);
            let mut __inet_same = 0;
            while __inet_text.len() == __inet_value.len() {
                if __inet_same == __inet_text.len() {
                    return __inet_index;
                } else if __inet_text[__inet_same] != __inet_value[__inet_same] {
                    break;
                }
                __inet_same += 1;
            }
            __inet_index += 1;
        }
        __inet_index
    }
}
