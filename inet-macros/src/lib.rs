//! The compiler behind `rules!`, `net!` and `#[derive(Agents)]`. Depend on `inet-core`, which
//! re-exports them and tells them where to find it.

#![forbid(unsafe_code)]

// The layers, lowest first. Each imports only from those before it, and `expand` runs them in turn.
// The blank lines keep rustfmt from sorting them.
mod base;

mod syntax;

mod imports;

mod logic;

mod resolve;

mod lower;

mod sorts;

mod check;

mod flatten;

mod optimise;

mod emit;

mod net;

mod expand;

mod derive;

#[cfg(feature = "_test-options")]
mod test_options;

#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// Compiles a system. Call it as `inet_core::rules!`.
#[proc_macro]
pub fn rules(input: TokenStream) -> TokenStream {
    let input = input.into();
    #[cfg(feature = "_test-options")]
    if let Some(output) = test_options::rules(&input) {
        return output.into();
    }
    expand::rules(input).into()
}

// Documented where `inet-core` re-exports it.
#[expect(missing_docs)]
#[proc_macro_derive(Agents, attributes(agents, port, no_duplicate))]
pub fn derive_agents(input: TokenStream) -> TokenStream {
    derive::expand(input.into()).into()
}

/// Compiles a net. Call it as `inet_core::net!`.
#[proc_macro]
pub fn net(input: TokenStream) -> TokenStream {
    net::expand(input.into()).into()
}
