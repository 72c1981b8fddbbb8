//! `#[export]` and `use`.
//!
//! A macro cannot read another crate's items, but it can call another crate's macro. So each system
//! defines a macro under the name of its enum. An importer expands to a call of that macro, which
//! calls `rules!` again with the importer's tokens and an *answer*: the library's [`bundle`], or
//! nothing if it was not exported. Once each `use` has its answer, the libraries' rules are parsed
//! again and checked together with the importer's.

mod bundle;
mod export;
mod import;
mod portable;

use proc_macro2::TokenStream;
use quote::quote;
use syn::PathArguments;

use crate::report::Report;
use crate::syntax::Preamble;

pub use export::export;
pub use import::import;
pub use portable::likeness;

/// The call that asks the next library for its answer, or `None` when all have answered.
pub fn fetch(input: &TokenStream) -> Option<TokenStream> {
    let is_use = |token| crate::syntax::cursor::is_word(&token, "use");
    if !input.clone().into_iter().any(is_use) {
        return None;
    }
    // Mistakes are reported by the last expansion, which finds them again.
    let preamble = Preamble::parse(input.clone(), &mut Report::default())?;
    let Preamble { runtime, options, answers, system, imports, .. } = preamble;
    let mut path = imports.into_iter().nth(answers.len())?.path;
    path.segments.last_mut()?.arguments = PathArguments::None;
    Some(quote!(#path! { #runtime #options [#(#answers)*] { #(#system)* } }))
}
