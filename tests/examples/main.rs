//! Each example's own test, with its rules compiled in three ways.

#![allow(dead_code, reason = "nothing calls the examples' `main`")]
#![allow(unused_imports, reason = "rustc lints the output of a `rules!` of this crate")]
#![allow(clippy::duplicate_mod, reason = "each copy is compiled in another way")]

// The examples import from `inet_core`, so this crate takes that name to give them its `rules!`.
extern crate inet_core as real;
extern crate self as inet_core;

pub use real::*;

/// Stands in for the real `rules!`, and calls the `compile!` that was last defined.
#[macro_export]
macro_rules! rules {
    ($($input:tt)*) => { compile! { $($input)* } };
}

macro_rules! compile {
    ($($input:tt)*) => { real::rules! { $($input)* } };
}
#[path = "list.rs"]
mod as_written;

// With every pass off.
macro_rules! compile {
    ($($input:tt)*) => { $crate::__private::rules! { [$crate] [unoptimised] $($input)* } };
}
#[path = "list.rs"]
mod unoptimised;

// With `FLAT_RULES` in place of the rules.
macro_rules! compile {
    ($($input:tt)*) => { $crate::__private::rules! { [$crate] [reflatten] $($input)* } };
}
#[path = "list.rs"]
mod flat;

#[test]
fn none_is_left_out() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().display();
        assert!(
            include_str!("list.rs").contains(&format!("\nmod {name};")),
            "{name} is not listed"
        );
    }
}
