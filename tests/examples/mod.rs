//! Every example as a module, so that its own test runs under another `rules!`.

#![allow(dead_code, reason = "nothing calls the examples' `main`")]
#![allow(unused_imports, reason = "rustc lints the output of a `rules!` of this crate")]

#[path = "../../examples/combinators.rs"]
mod combinators;
#[path = "../../examples/gcd.rs"]
mod gcd;
#[path = "../../examples/lambda/main.rs"]
mod lambda;
#[path = "../../examples/last.rs"]
mod last;
#[path = "../../examples/multiply.rs"]
mod multiply;
#[path = "../../examples/primes.rs"]
mod primes;
#[path = "../../examples/progress.rs"]
mod progress;
#[path = "../../examples/red_black.rs"]
mod red_black;
#[path = "../../examples/sort.rs"]
mod sort;
#[path = "../../examples/sumup.rs"]
mod sumup;
#[cfg(feature = "trace")]
#[path = "../../examples/trace.rs"]
mod trace;

#[test]
fn none_is_left_out() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().display();
        assert!(include_str!("mod.rs").contains(&format!("\nmod {name};")), "{name} is not listed");
    }
}
