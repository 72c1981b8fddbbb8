//! The right side of an arm with alternatives. The user's code is in one function, which takes the
//! attributes of any alternative, as nested `Result`s, and binds them with one or-pattern.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Pat, Type};

use super::tokens;
use crate::resolve::{Body, Resolved};

/// The value or pattern `inner`, as alternative `index` of `count`.
pub fn tagged(inner: TokenStream, index: usize, count: usize) -> TokenStream {
    let half = count / 2;
    let (variant, inner) = match index.checked_sub(half) {
        _ if count == 1 => return inner,
        None => (quote!(Ok), tagged(inner, index, half)),
        Some(index) => (quote!(Err), tagged(inner, index, count - half)),
    };
    quote!(::core::result::Result::#variant(#inner))
}

pub fn type_of(resolved: &Resolved, copies: &[&Body]) -> Type {
    Type::Verbatim(match copies {
        [only] => {
            let types = only.binders.iter().map(|binder| resolved.type_of(&binder.field));
            quote!((#(#types,)*))
        }
        _ => {
            let (first, second) = copies.split_at(copies.len() / 2);
            let (first, second) = (type_of(resolved, first), type_of(resolved, second));
            quote!(::core::result::Result<#first, #second>)
        }
    })
}

pub fn pattern(copies: &[&Body]) -> TokenStream {
    let cases = copies.iter().enumerate().map(|(index, body)| {
        let patterns = body.binders.iter().map(|binder| match binder.pattern {
            pattern @ Pat::Or(_) => quote!((#pattern)),
            pattern => tokens(pattern),
        });
        tagged(quote!((#(#patterns,)*)), index, copies.len())
    });
    quote!(#(#cases)|*)
}
