//! The examples reach the same normal forms when their `FLAT_RULES` is compiled in their place.

extern crate inet_core as real;
extern crate self as inet_core;

pub use real::*;

mod examples;

/// Stands in for the real `rules!`.
#[macro_export]
macro_rules! rules {
    ($($input:tt)*) => { $crate::__private::rules! { [$crate] [reflatten] $($input)* } };
}
