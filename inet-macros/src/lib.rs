//! The compiler behind `inet_core::rules!` and `inet_core::net!`. Depend on `inet-core`, which
//! re-exports both and tells them where to find it.

#![forbid(unsafe_code)]
#![allow(dead_code)]

mod check;
mod declare;
mod flat;
mod flatten;
mod host;
mod logic;
mod lower;
mod print;
mod report;
mod resolve;
mod sorts;
mod syntax;
mod translate;

use proc_macro::TokenStream;

/// Compiles a system. Call it as `inet_core::rules!`.
#[proc_macro]
pub fn rules(input: TokenStream) -> TokenStream {
    input
}

/// Compiles a net. Call it as `inet_core::net!`.
#[proc_macro]
pub fn net(input: TokenStream) -> TokenStream {
    input
}
