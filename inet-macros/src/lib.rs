//! The compiler behind `inet_core::rules!` and `inet_core::net!`. Depend on `inet-core`, which
//! re-exports both and tells them where to find it.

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

/// Compiles a net. Call it as `inet_core::net!`.
#[proc_macro]
pub fn net(input: TokenStream) -> TokenStream {
    net::expand(input.into()).into()
}
