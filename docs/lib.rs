//! Runs the Rust examples of the README and the manual as tests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("nets.md")]
mod nets {}

#[cfg(doctest)]
#[doc = include_str!("libraries.md")]
mod libraries {}

#[cfg(doctest)]
#[doc = include_str!("language.md")]
mod language {}

#[cfg(doctest)]
#[doc = include_str!("diagnostics.md")]
mod diagnostics {}

#[cfg(doctest)]
#[doc = include_str!("conditions.md")]
mod conditions {}

#[cfg(doctest)]
#[doc = include_str!("sorts.md")]
mod sorts {}

#[cfg(all(doctest, feature = "trace"))]
#[doc = include_str!("debugging.md")]
mod debugging {}
