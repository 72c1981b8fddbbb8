//! Euclid's algorithm in three notations for a nested rule. `red_black.rs` shows the fourth, `match`.
//!
//! `cargo run --release --example gcd -- 1071 462`

use std::error::Error;
use std::process::ExitCode;

use inet_core::{Net, net, rules};

rules! {
    /// Connections examine the ports in the order written.
    enum Connections {
        Int[u64],
        Pair(left, right),
        Gcd(result),
    }

    Gcd(r) >< Pair(x, y), y ~ Int[b] if b == 0 => r ~ x;
    Gcd(r) >< Pair(x, y), y ~ Int[b] if b != 0, x ~ Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]);
}

rules! {
    /// Guards and arms are tried in order, so they need not be disjoint.
    enum Cases {
        Int[u64],
        Pair(left, right),
        Gcd(result),
    }

    Gcd(r) >< Pair(x, y) => case y {
        Int[b]
            | b == 0 => r ~ x
            | otherwise => case x {
                Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]);
            }
    }
}

rules! {
    /// With inline patterns the compiler finds the order.
    enum Inline {
        Int[u64],
        Pair(left, right),
        Gcd(result),
    }

    Gcd(r) >< Pair(x, Int[0]) => r ~ x;
    Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);
}

/// The divisor and the number of interactions, in one of the systems.
macro_rules! gcd_in {
    ($system:ident, $a:expr, $b:expr) => {{
        let mut net = Net::<$system>::new();
        let result = net!(net, |r| Gcd(r) ~ Pair(Int[$a], Int[$b]));
        let stats = net.reduce()?;
        match net.take(result) {
            Ok($system::Int(divisor)) => (divisor, stats.interactions),
            _ => return Err("the result is not a number".into()),
        }
    }};
}

fn gcd(a: u64, b: u64) -> Result<(u64, u64), Box<dyn Error>> {
    let answer = gcd_in!(Connections, a, b);
    assert_eq!(gcd_in!(Cases, a, b), answer);
    assert_eq!(gcd_in!(Inline, a, b), answer);
    Ok(answer)
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    assert_eq!(gcd(21, 14)?, (7, 3));
    let number =
        |text: &String| text.parse().map_err(|_| format!("`{text}` is not a natural number"));
    let (a, b) = match arguments {
        [] => (21, 14),
        [a, b] => (number(a)?, number(b)?),
        _ => return Err("expected two numbers".into()),
    };
    let (divisor, interactions) = gcd(a, b)?;
    println!("gcd({a}, {b}) = {divisor}, in {interactions} interactions");
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into()).collect();
    if let Err(error) = run(&arguments) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[test]
fn runs() {
    run(&[]).unwrap();
    assert_eq!(gcd(1071, 462).unwrap(), (21, 4));
    assert_eq!(gcd(u64::MAX, 0).unwrap(), (u64::MAX, 1));
    assert!(run(&["1".into(), "x".into()]).is_err());
}
