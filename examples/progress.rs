//! A long run with a progress bar: a Fibonacci number by plain recursion, on all cores.
//!
//! `cargo run --release --features progress --example progress`

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};
use inet_core::{Net, net, rules};

rules! {
    enum Fibonacci {
        Int[u64],
        Fib(result),
        Add(other, sum),
    }

    Fib(r) >< Int[n]
        | n < 2 => r ~ Int[n]
        | otherwise => Fib(Add(b, r)) ~ Int[n - 1], Fib(b) ~ Int[n - 2];
    Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
}

fn fibonacci(n: u64) -> u64 {
    (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0
}

fn run(n: u64, bar: &ProgressBar) -> Result<(), Box<dyn std::error::Error>> {
    // The recursion has F(n + 1) leaves. Each fires one rule, and each of the other calls two.
    let interactions = 3 * fibonacci(n + 1) - 2;
    bar.set_length(interactions);
    bar.set_style(ProgressStyle::with_template(
        "{wide_bar} {human_pos} of {human_len} interactions, {eta} left",
    )?);

    let mut net = Net::<Fibonacci>::new();
    let r = net!(net, |r| Fib(r) ~ Int[n]);
    let stats = net
        .reducer()
        .threads(0)
        .on_progress(|stats| {
            bar.set_position(stats.interactions);
            ControlFlow::Continue(())
        })
        .run()?;
    bar.finish_and_clear();

    assert_eq!(stats.interactions, interactions);
    assert_eq!(net.show(&r).to_string(), format!("Int[{}]", fibonacci(n)));
    println!("fib {n} = {}", net.show(&r));
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A few seconds in either build.
    let n = if cfg!(debug_assertions) { 35 } else { 43 };
    run(n, &ProgressBar::no_length())
}

#[test]
fn runs() -> Result<(), Box<dyn std::error::Error>> {
    run(20, &ProgressBar::hidden())
}
