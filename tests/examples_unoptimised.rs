//! The examples assert the same results and counts with every pass off as they do with all on.

extern crate inet_core as real;
extern crate self as inet_core;

pub use real::*;

mod examples;

/// Stands in for the real `rules!`.
#[macro_export]
macro_rules! rules {
    ($($input:tt)*) => { $crate::__private::rules! { [$crate] [unoptimised] $($input)* } };
}
