//! Runs the Rust examples of the README and the manual as tests.

#[cfg(doctest)]
#[doc = include_str!("libraries.md")]
mod libraries {}
