//! The other side of a diamond, in edition 2024, with no prelude and under the strictest lints.

#![no_implicit_prelude]
#![forbid(unsafe_code, warnings, missing_docs, unused, nonstandard_style, rust_2018_idioms)]
#![forbid(unreachable_pub, unused_qualifications, unused_results, trivial_casts)]
#![deny(clippy::pedantic)]

use ::inet_core::{Net, net, rules};

rules! {
    use ::renamed::Numbers;
    use ::renamed::Lists<T>;

    /// The other side has an enum of the same name.
    #[export]
    pub enum Operations<T: ::core::cmp::Ord + ::core::clone::Clone> {
        /// Adds the length of a list to its attribute.
        Count[i64](result),
        /// Whether a list begins with two equal elements.
        Stutters(result),
        /// True.
        yes,
        /// False.
        no,
    }

    Count[n](r) >< Nil => r ~ Int[n];
    Count[n](r) >< Cons[_](xs) => Count[n + 1](r) ~ xs;
    Stutters(r) >< Cons[a](Cons[b](rest))
        | a == b => r ~ yes, Del ~ rest
        | otherwise => r ~ no, Del ~ rest;
}

/// Whether the system finds `a` and `b` equal.
#[must_use]
pub fn stutters(a: u8, b: u8) -> bool {
    let mut net = Net::<Operations<u8>>::new();
    let list = net!(net, |list| let first = a, list ~ Cons[first](rest), rest ~ Cons[b](Nil));
    let r = net!(net, |r| Stutters(r) ~ list);
    net!(net, Del ~ yes, Del ~ yes, Del ~ no, Del ~ no, Del ~ no);
    net.reduce().is_ok()
        && ::core::matches!(net.take(r), ::core::result::Result::Ok(Operations::yes))
}

/// Digits, most significant first.
#[derive(::inet_core::Agents)]
pub enum Digits<T> {
    /// No more.
    End,
    /// One, and the rest.
    Digit {
        /// Its text.
        text: T,
        /// The rest.
        rest: ::std::boxed::Box<Self>,
    },
}

rules! {
    use Digits<&'a str>;
    #[prefix(Shelf)] use ::renamed::Numbers;

    /// Reads digits.
    #[export]
    #[context(radix: u32)]
    pub enum Reading<'a> {
        /// Has the value so far.
        Read[i64](result),
    }

    Read[n](r) >< End => r ~ ShelfInt[n];
    Read[n](r) >< Digit[text](rest) =>
        Read[n * <i64 as ::core::convert::From<u32>>::from(*radix) + i64::from_str_radix(text, *radix)?](r) ~ rest;
}
