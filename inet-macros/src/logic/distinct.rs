//! Assertions that named constants differ.
//!
//! Where constant evaluation can compare them, the assertion panics with our message. It cannot
//! compare values of a type that may hold a `str`, or that has parameters. There the constants
//! become the arms of a `match`, of which none may be unreachable.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::constant::{Constant, Fields};
use super::integer::{Int, IntType, PointerWidth};
use super::obligations::near;
use super::rivals::Rivals;
use super::term::Literal;
use super::types::{Kind, Precision};
use super::{Logic, Term};

const HELP: &str = "merge the two rules, or order them as a chain of guards";

impl Logic {
    pub(super) fn assert_different(&self, term: Term, rivals: &Rivals) -> Vec<TokenStream> {
        let mut items = Vec::new();
        for mut group in rivals.cliques() {
            // What has fields cannot be evaluated, and what is no variant may be impossible to match.
            group.sort_by_key(|&constant| {
                let data = self.constant_data(constant);
                (data.fields == Fields::None, !data.looks_like_variant())
            });
            let data = |constant: &Constant| self.constant_data(*constant);
            let patterns: Vec<_> = group.iter().map(|it| data(it).pattern()).collect();
            let with_fields = group.iter().filter(|it| data(it).fields == Fields::Some).count();
            let others = group.iter().filter(|it| !data(it).looks_like_variant()).count();
            let rival = match group[..] {
                [first, _] => format!("`{}`", data(&first).name),
                _ => "another constant".to_owned(),
            };
            let last = group.len() - 1;
            let checked: Vec<_> = group.iter().copied().zip(0..).skip(with_fields.max(1)).collect();
            let evaluated = self.evaluated(term, &patterns[..last], &checked, &rival, others < 2);
            match evaluated {
                Some(item) => {
                    items.push(item);
                    if with_fields > 1 {
                        items.push(self.reachable(term, &patterns[..with_fields], true));
                    }
                }
                None => items.push(self.reachable(term, &patterns, others < group.len())),
            }
        }
        items
    }

    pub(super) fn assert_unlike(
        &self,
        term: Term,
        constant: Constant,
        literal: Term,
    ) -> TokenStream {
        let text = match self.as_literal(literal) {
            Some(Literal::Integer(value, ty)) => ty.show(*value),
            Some(Literal::Float(_, bits, Precision::Single)) => {
                format!("{:?}", f32::from_bits(*bits))
            }
            Some(Literal::Float(bits, ..)) => format!("{:?}", f64::from_bits(*bits)),
            Some(Literal::Text(text)) => format!("{text:?}"),
            None => return TokenStream::new(),
        };
        self.assert_unmatched(term, constant, &text)
    }

    pub(super) fn assert_outside(
        &self,
        term: Term,
        constant: Constant,
        low: Int,
        high: Int,
    ) -> TokenStream {
        let ty = self.kind(term).integer().unwrap_or(IntType::Any);
        let (least, greatest) = ty.bounds(PointerWidth::Wide);
        let text = match (low == least, high == greatest) {
            (true, _) => format!("..={}", ty.show(high)),
            (_, true) => format!("{}..", ty.show(low)),
            _ => format!("{}..={}", ty.show(low), ty.show(high)),
        };
        self.assert_unmatched(term, constant, &text)
    }

    fn assert_unmatched(&self, term: Term, constant: Constant, pattern: &str) -> TokenStream {
        let patterns =
            [pattern.parse().unwrap_or_default(), self.constant_data(constant).pattern()];
        self.evaluated(term, &patterns[..1], &[(constant, 1)], &format!("`{pattern}`"), false)
            .unwrap_or_else(|| self.reachable(term, &patterns, false))
    }

    /// Asserts of each constant that the first of the patterns to match it has the given index.
    fn evaluated(
        &self,
        term: Term,
        patterns: &[TokenStream],
        checked: &[(Constant, usize)],
        rival: &str,
        only_variants: bool,
    ) -> Option<TokenStream> {
        let (indices, count) = (0..patterns.len(), patterns.len());
        let (ty, borrow, find) = match self.kind(term) {
            Kind::Text => (quote!(::core::primitive::str), None, find_text(patterns)),
            Kind::Other if !only_variants => return None,
            _ => {
                let ty = self.nameable_type(term, checked.first()?.0)?;
                let find = quote!(match *__inet_value { #(#patterns => #indices,)* _ => #count });
                (quote!(#ty), Some(quote!(&)), find)
            }
        };
        let assertions = checked.iter().map(|&(constant, index)| {
            let data = self.constant_data(constant);
            let message = format!(
                "not pairwise distinct: `{}` also matches {rival}, so two conditions can both hold; {HELP}",
                data.name
            );
            let path = &data.path;
            quote_spanned! {near(self.mention(term, constant))=>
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

    /// `needs_type` is for variants, which do not tell the arguments of a generic enum.
    fn reachable(&self, term: Term, patterns: &[TokenStream], needs_type: bool) -> TokenStream {
        let reason = format!(
            "not pairwise distinct: two constants are equal, so two conditions can both hold; {HELP}"
        );
        let check = |value: &syn::Ident| {
            quote! {
                #[deny(unreachable_patterns, reason = #reason)]
                let () = match #value { #(#patterns => {})* _ => {} };
            }
        };
        if needs_type {
            return self.inspect(&[term], |values| check(&values[0]));
        }
        let value = syn::Ident::new("__inet_value", proc_macro2::Span::mixed_site());
        let check = check(&value);
        quote!(let _ = |#value| { #check };)
    }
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
