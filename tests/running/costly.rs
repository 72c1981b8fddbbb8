//! Rules that take long in Rust run side by side, however the list of them is spelled.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use inet_core::library::integer_list;
use inet_core::{Error, Net, Port, net, rules};

use crate::work::{assert_empty, stats_of, triangle};

/// Finds out whether two calls are ever under way at once.
#[derive(Default)]
struct Overlap {
    inside: AtomicUsize,
    is_seen: AtomicBool,
}

impl Overlap {
    /// Gives its argument back, slowly unless that is negative.
    fn work(&self, n: i64) -> i64 {
        if n >= 0 {
            self.is_seen.fetch_or(self.inside.fetch_add(1, SeqCst) > 0, SeqCst);
            thread::sleep(Duration::from_millis(if self.is_seen.load(SeqCst) { 1 } else { 20 }));
            self.inside.fetch_sub(1, SeqCst);
        }
        n.max(0)
    }
}

/// Does the work when it is dropped.
struct Lingers<'a>(&'a Overlap, i64);

impl Drop for Lingers<'_> {
    fn drop(&mut self) {
        self.0.work(self.1);
    }
}

rules! {
    use inet_core::library::Integers;
    use inet_core::library::Lists;

    enum Costly<'a> {
        Compute[&'a Overlap](result), Test[&'a Overlap](result), Nested[&'a Overlap](other, result),
        Release[&'a Overlap](result), #[no_duplicate] Holding[Lingers<'a>](result),
        Each[&'a Overlap, u8](result), Worker[&'a Overlap]: +Fn<Int, Int>, Plus: +Fn2<Int, Int, Int>,
        Left[&'a Overlap](before, after), Right[&'a Overlap](result),
    }

    Compute[o](r) >< Int[n] => r ~ Int[o.work(n)];
    Test[o](r) >< Int[n] | o.work(n) > 0 => r ~ Int[n] | otherwise => r ~ Int[0];
    Nested[o](p, r) >< Int[n]
        | o.work(n) > 0 => case p { Nil => r ~ Int[n] }
        | otherwise => case p { Nil => r ~ Int[0] };
    Release[o](r) >< Int[n] => Holding[Lingers(o, n)](r) ~ Int[n];
    Holding[_](r) >< Int[n] | n < 0 => r ~ Int[0] | otherwise => r ~ Int[n];

    Each[_, _](r) >< Nil => r ~ Nil;
    Each[o, way](r) >< Cons(x, xs)
        | way == 0 => r ~ Cons(y, ys), Compute[o](y) ~ x, Each[o, way](ys) ~ xs
        | way == 1 => r ~ Cons(y, ys), Test[o](y) ~ x, Each[o, way](ys) ~ xs
        | way == 2 => r ~ Cons(y, ys), Nested[o](Nil, y) ~ x, Each[o, way](ys) ~ xs
        | otherwise => r ~ Cons(y, ys), Release[o](y) ~ x, Each[o, way](ys) ~ xs;
    Apply(x, r) >< Worker[o] => Compute[o](r) ~ x;
    Apply2(a, b, r) >< Plus => Add(b, r) ~ a;
    Left[_](sum, r) >< Nil => r ~ sum;
    Left[o](sum, r) >< Cons(x, xs) => Compute[o](y) ~ x, Add(y, next) ~ sum, Left[o](next, r) ~ xs;
    Right[_](r) >< Nil => r ~ Int[0];
    Right[o](r) >< Cons(x, xs) => Right[o](rest) ~ xs, Compute[o](y) ~ x, Add(y, r) ~ rest;
}

const SPELLINGS: [&str; 7] =
    ["attribute", "guard", "guard before nesting", "drop", "library", "left fold", "right fold"];

/// Adds up the work on each element.
fn sum<'a>(net: &mut Net<Costly<'a>>, o: &'a Overlap, spelling: usize, list: Port) -> Port {
    match spelling {
        0..4 => net!(net, |r| Each[o, spelling as u8](Fold(Plus, Int[0], r)) ~ list),
        4 => net!(net, |r| Map(Worker[o], Fold(Plus, Int[0], r)) ~ list),
        5 => net!(net, |r| Left[o](Int[0], r) ~ list),
        _ => net!(net, |r| Right[o](r) ~ list),
    }
}

const LENGTH: i64 = 24;

/// The costly elements follow so many cheap ones.
fn assert_shared(spelling: usize, threads: usize, cheap: i64) {
    let (overlap, mut net) = (Overlap::default(), Net::new());
    let list = integer_list(&mut net, -cheap..=LENGTH);
    let sum = sum(&mut net, &overlap, spelling, list);
    net.reducer().threads(threads).run().unwrap();
    assert!(matches!(net.take(sum), Ok(Costly::Int(sum)) if sum == triangle(LENGTH)));
    assert!(overlap.is_seen.load(SeqCst), "{} on {threads}", SPELLINGS[spelling]);
    assert_empty(&net);
}

#[test]
fn the_elements_of_a_list_are_shared() {
    for spelling in 0..SPELLINGS.len() {
        assert_shared(spelling, 2, 0);
        assert_shared(spelling, 8, 0);
    }
}

#[test]
fn elements_are_shared_when_a_cheap_rule_turns_costly() {
    for spelling in 0..SPELLINGS.len() - 1 {
        assert_shared(spelling, 2, crate::scaled(100, 20_000, 200_000));
    }
}

#[test]
fn a_limit_among_jobs_is_exact_and_loses_none() {
    for (spelling, name) in SPELLINGS.iter().enumerate() {
        let count = |threads, limit| {
            let (overlap, mut net) =
                (Overlap { is_seen: true.into(), ..<_>::default() }, Net::new());
            let list = integer_list(&mut net, 1..=LENGTH);
            let sum = sum(&mut net, &overlap, spelling, list);
            let mut fired = 0;
            loop {
                let outcome = net.reducer().threads(threads).max_interactions(limit).run();
                fired += stats_of(&outcome).interactions;
                match outcome {
                    Err(Error::InteractionLimit { stats, .. }) => {
                        assert_eq!(stats.interactions, limit)
                    }
                    _ => break,
                }
            }
            assert!(matches!(net.take(sum), Ok(Costly::Int(sum)) if sum == triangle(LENGTH)));
            fired
        };
        assert_eq!(count(3, 17), count(1, u64::MAX), "{name}");
    }
}
