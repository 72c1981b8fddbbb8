//! A hash that is the same in every build, for names that two expansions must agree on.

use proc_macro2::{Ident, Literal};

use super::names::key;

/// 64-bit FNV-1a.
pub fn text(text: &str) -> u64 {
    (text.bytes()).fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// The const argument by which `net!` asks a system for an agent.
pub fn agent(name: &Ident) -> Literal {
    let mut literal = Literal::u64_unsuffixed(text(&key(name)));
    literal.set_span(proc_macro2::Span::call_site().located_at(name.span()));
    literal
}
