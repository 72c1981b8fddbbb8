//! Records Euclid's algorithm, and writes it as a page to step through in a browser.
//!
//! `cargo run --features trace --example trace [FILE]` writes `gcd.html`. A `FILE` that ends in
//! `.svg` gets a figure of all the steps instead.

use std::path::PathBuf;
use std::process::ExitCode;

use inet_core::{Net, Trace, net, rules};

rules! {
    enum Euclid {
        Int[i64],
        Pair(left, right),
        Gcd(result),
    }

    Gcd(r) >< Pair(a, Int[0]) => r ~ a;
    Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);
}

fn record() -> Trace {
    let mut net = Net::<Euclid>::new();
    let r = net!(net, |r| Gcd(r) ~ Pair(Int[21], Int[14]));
    let trace = net.trace(&[("r", &r)]);
    assert_eq!(trace.profile().widths(), [1, 1, 1]);
    assert_eq!(net.show(&r).to_string(), "Int[7]");
    trace
}

fn main() -> ExitCode {
    let path = PathBuf::from(std::env::args_os().nth(1).unwrap_or("gcd.html".into()));
    let text = if path.extension().is_some_and(|ending| ending == "svg") {
        record().to_svg(..)
    } else {
        record().to_html()
    };
    if let Err(error) = std::fs::write(&path, text) {
        eprintln!("cannot write {}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    println!("wrote {}", path.display());
    ExitCode::SUCCESS
}

#[test]
fn runs() {
    assert!(record().to_html().contains("Step 3 of 3"));
}
