//! A `?` halfway through a body loses no attribute and no context, on one thread or many.

use std::error::Error as _;
use std::fmt;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use inet_core::{Error, Net, net, rules};

use crate::tracked::{Census, Token};
use crate::{THREADS, scaled};

/// Gives out tokens until it has none left, and then errors that hold one.
struct Supply {
    census: Census,
    left: AtomicIsize,
    _own: Token,
}

#[derive(Debug)]
struct Exhausted(#[expect(dead_code, reason = "it is only counted")] Token);

impl fmt::Display for Exhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("exhausted")
    }
}

impl std::error::Error for Exhausted {}

impl Supply {
    fn new(census: &Census, left: isize) -> Self {
        Self { census: census.clone(), left: left.into(), _own: census.token() }
    }

    fn token(&self) -> Result<Token, Exhausted> {
        let token = self.census.token();
        if self.left.fetch_sub(1, Relaxed) > 0 { Ok(token) } else { Err(Exhausted(token)) }
    }
}

// Between them the rules are calls, loops with holes, fused pairs, reused nodes and nested patterns.
rules! {
    #[context(supply: Supply)]
    enum Failing {
        Nil, Cons[Token](tail), Fork[Token](left, right), Pair(a, b), Int[u32], Spin,
        Grow[Token](result), Renew[Token](result), Deal(odd, even), Turn(result), Zip(other, result),
        #[erase] Del,
    }

    Grow[own](r) >< Int[n]
        | n == 0 => Renew[own](Deal(a, b)) ~ Cons[supply.token()?](Cons[supply.token()?](Cons[supply.token()?](Nil))),
            Turn(r) ~ Pair(a, b)
        | otherwise => r ~ Fork[own](a, b), Grow[supply.token()?](a) ~ Int[n - 1], Grow[supply.token()?](b) ~ Int[n - 1];
    Renew[own](r) >< Nil => r ~ Cons[own](Nil);
    Renew[own](r) >< Cons[x](xs) => let new = supply.token()?, r ~ Cons[new](Cons[x](rest)), Renew[own](rest) ~ xs;
    Deal(a, b) >< Nil => a ~ Nil, b ~ Nil;
    Deal(a, b) >< Cons[_](xs) => a ~ Cons[supply.token()?](rest), Deal(b, rest) ~ xs;
    Turn(r) >< Pair(Cons[_](Cons[x](xs)), ys) => Turn(r) ~ Pair(xs, Cons[x](Cons[supply.token()?](ys)));
    Turn(r) >< Pair(Cons[x](Nil), ys) => r ~ Cons[x](ys);
    Turn(r) >< Pair(Nil, ys) => Zip(Cons[supply.token()?](Nil), r) ~ ys;
    Zip(Cons[y](ys), r) >< Cons[x](xs) => r ~ Fork[x](Cons[y](ys), Cons[supply.token()?](xs));
    Spin >< Nil => Spin ~ Nil;
}

/// Returns whether the run failed.
fn grow(depth: u32, tokens: isize, threads: usize) -> bool {
    let census = Census::default();
    let mut net = Net::<Failing>::with_context(Supply::new(&census, tokens));
    let root = net!(net, |r| Grow[census.token()](r) ~ Int[depth]);
    let outcome = net.reducer().threads(threads).run();
    if let Err(error) = &outcome {
        assert!(error.source().is_some_and(|source| source.is::<Exhausted>()), "{error}");
        assert_eq!(net.reduce(), Err(Error::Poisoned));
    }
    assert!(!net.show(&root).to_string().is_empty() && net.to_dot().contains("digraph"));
    drop(net);
    assert_eq!(census.alive(), usize::from(outcome.is_err()), "only the error may hold a token");
    outcome.is_err()
}

#[test]
fn each_question_mark_in_turn_loses_nothing() {
    let needed = (0..).find(|&tokens| !grow(1, tokens, 1));
    assert_eq!(needed, Some(36));
}

#[test]
fn a_failure_on_several_threads_loses_nothing() {
    let depth = scaled(7, 11, 14);
    for threads in THREADS {
        for part in [1, 3, 7, 15] {
            assert!(grow(depth, part << depth, threads));
        }
        assert!(!grow(depth, 32 << depth, threads));
    }
}

#[test]
fn a_failure_stops_threads_that_would_never_end() {
    let census = Census::default();
    let mut net = Net::<Failing>::with_context(Supply::new(&census, 500));
    let (root, _never) = net.wire();
    net!(net, Spin ~ Nil, Grow[census.token()](Del) ~ Int[9], Spin ~ Nil);
    assert!(matches!(net.reducer().threads(3).until(&root).run(), Err(Error::Failed { .. })));
}
