//! Code that makes rustc warn. A macro cannot, and a lint of rustc's own obeys the user's levels.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::enumeration::inherent;
use super::lints::{Lints, without_expectations};
use super::names::local;
use crate::base::report::Extent;
use crate::check::Dead;
use crate::resolve::{Resolved, Warning};

pub fn warnings(resolved: &Resolved, dead: &[Warning<Dead>], lints: &Lints) -> TokenStream {
    let unread = resolved.rules.iter().flat_map(|rule| &rule.unread).enumerate();
    let unread = unread.map(|(index, Warning { about: (name, ty), lints: levels })| {
        let (function, value) = (format_ident!("__inet_unread{index}"), local("value"));
        let (allowed, levels) = (lints.of_types(ty), without_expectations(levels));
        // With the type, rustc suggests a constant that was probably meant.
        let (name, ty) = match ty {
            Some(ty) => (quote!(#name), quote!(#ty)),
            None => (quote_spanned!(name.span()=> #name @ ()), quote!(())),
        };
        quote!(#allowed #levels fn #function(#value: #ty) { match #value { #name if true => {} _ => {} } })
    });
    let unread = inherent(resolved.program, unread.collect());
    let dead = dead.iter().map(|Warning { about: Dead { at, after }, lints }| {
        let (lints, at, after) =
            (without_expectations(lints), pattern_over(*at), pattern_over(*after));
        quote!(#lints const _: () = match &true { #after => {} #at => {} _ => {} };)
    });
    lints.of_enum.around(unread.into_iter().chain(dead).collect())
}

/// A pattern for `&true`, which rustc takes to cover `extent`.
fn pattern_over(extent: Extent) -> TokenStream {
    let last = quote_spanned!(extent.last=> true);
    quote_spanned!(extent.first=> &#last)
}
