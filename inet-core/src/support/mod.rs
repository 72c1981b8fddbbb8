//! Traits and helpers that only the macros' output uses, under the name `__private`.
//!
//! A macro sees tokens but no types, so it leaves some questions to rustc. For
//! `net!(net, |r| Gcd(r) ~ Pair(Int[21], Int[14]))` it cannot know whether the net's system has a
//! `Gcd` with one port. It writes a call whose bounds ask that, and their messages are its errors.

pub(crate) mod constants;
pub(crate) mod copies;
pub(crate) mod debug_or_blank;
pub(crate) mod derived;
pub(crate) mod exports;
pub(crate) mod intervals;
pub(crate) mod net_macro;
pub(crate) mod optional_traits;
pub(crate) mod standard_types;
pub(crate) mod templates;
