//! Runs the Rust examples of the README and the manual as tests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
mod guide {}

#[cfg(doctest)]
#[doc = include_str!("../docs/nets.md")]
mod nets {}

#[cfg(doctest)]
#[doc = include_str!("../docs/context.md")]
mod context {}

#[cfg(doctest)]
#[doc = include_str!("../docs/data.md")]
mod data {}

#[cfg(doctest)]
#[doc = include_str!("../docs/templates.md")]
mod templates {}

#[cfg(doctest)]
#[doc = include_str!("../docs/libraries.md")]
mod libraries {}

#[cfg(doctest)]
#[doc = include_str!("../docs/language.md")]
mod language {}

#[cfg(doctest)]
#[doc = include_str!("../docs/diagnostics.md")]
mod diagnostics {}

#[cfg(doctest)]
#[doc = include_str!("../docs/conditions.md")]
mod conditions {}

#[cfg(doctest)]
#[doc = include_str!("../docs/sorts.md")]
mod sorts {}

#[cfg(doctest)]
#[doc = include_str!("../docs/debugging.md")]
mod debugging {}
