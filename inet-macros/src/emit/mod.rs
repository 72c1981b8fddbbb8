//! Everything that `rules!` writes. It takes what the other stages found and gives Rust.
//!
//! For gcd that is the enum `Euclid`, a safe function each for `b != 0` and for `b, a % b`, the
//! unsafe functions that reduce `Gcd >< Pair` and call those, and `impl System for Euclid`.

mod assertions;
mod constructors;
mod docs;
mod enumeration;
mod errors;
mod exports;
mod inclusions;
mod lints;
mod names;
mod reducer;
mod user_code;
mod warnings;

use proc_macro2::TokenStream;
use quote::quote;

pub use self::errors::errors;
pub use self::exports::request;
use self::lints::Lints;
pub use self::names::local;
use crate::base::report::Report;
use crate::check::Checked;
use crate::flatten::flat::System;
use crate::imports::Export;
use crate::logic::Obligation;
use crate::optimise::Plan;
use crate::resolve::Resolved;
use crate::syntax::ast::Program;

/// What only a system without mistakes has.
pub struct Compiled {
    pub system: System,
    pub flat_rules: String,
    pub plan: Plan,
    pub checked: Checked,
}

/// After a mistake this still writes the enum and as much of the user's code as compiles, so that
/// the rest of the program stays quiet and an editor's help keeps working.
pub fn system(
    resolved: &Resolved,
    compiled: Option<&Compiled>,
    export: Option<&Export>,
    report: &Report,
) -> TokenStream {
    let program = resolved.program;
    // A constant that was taken for a variable may be the cause of a conflict.
    let variables = Obligation::Variables(resolved.variables.clone());
    let obligations =
        [&variables].into_iter().chain(compiled.iter().flat_map(|it| &it.checked.obligations));
    let lints = Lints::of(program);
    let reducer =
        compiled.map_or_else(|| reducer::placeholder(program), |it| reducer::reducer(resolved, it));
    TokenStream::from_iter([
        user_code::functions(resolved, compiled.map(|compiled| &compiled.system), &lints),
        lints.of_all.around(assertions::assertions(program, obligations)),
        lints.of_all.around(inclusions::impls(program, compiled.is_some())),
        enumeration::enumeration(program, &lints),
        lints.of_all.around(reducer),
        lints.of_all.on_each(exports::exports(program, export)),
        compiled.map_or_else(TokenStream::new, |it| {
            warnings::warnings(resolved, &it.checked.dead, &lints)
        }),
        errors(report),
    ])
}

/// For `#[derive(Agents)]`: what importers read, under the name of the type.
pub fn exported_type(program: &Program, export: &Export) -> TokenStream {
    Lints::of(program).of_all.on_each(exports::exports(program, Some(export)))
}

/// For `#[derive(Agents)]`: an enum that importers can include, with no reducer. It is in scope of
/// `items` only.
pub fn hidden_enum(program: &Program, items: &TokenStream) -> TokenStream {
    let lints = Lints::of(program);
    let (enumeration, allowed) = (enumeration::enumeration(program, &lints), &lints.of_all);
    let opener = inclusions::opener(program);
    quote!(#allowed const _: () = { #[doc(hidden)] #enumeration #opener #items };)
}

/// Items that rust-analyzer sees and rustc does not.
pub fn for_editor(items: TokenStream) -> TokenStream {
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = { #[cfg(rust_analyzer)] const _: () = { #items }; };
    }
}
