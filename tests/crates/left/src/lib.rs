//! One side of a diamond, in edition 2018, with no dependency on `inet-core`.

#![forbid(unsafe_code, warnings, missing_docs, rust_2018_idioms)]
#![deny(clippy::pedantic)]

use inet_test_shelf::nets::{net, rules, Net};

fn scale(n: i64) -> i64 {
    -n
}

rules! {
    use inet_test_shelf::Numbers;
    use inet_test_shelf::Lists<i64>;

    /// The other side has an enum of the same name.
    #[export]
    pub enum Operations {
        /// Negates an integer.
        Negate(result),
        /// The head of a list, scaled.
        Head(result),
    }

    Negate(r) >< Int[n] => r ~ Int[scale(n)];
    Head(r) >< Cons[x](xs) => Del ~ xs, Scale(r) ~ Int[x];
}

/// The normal form of a small net.
#[must_use]
pub fn negated_head(head: i64) -> Option<String> {
    let mut net = Net::<Operations>::new();
    let r = net!(net, |r| Head(x) ~ Cons[head](Nil), Negate(r) ~ x);
    net.reduce().ok()?;
    let shown = net.show(&r).to_string();
    Some(shown)
}
