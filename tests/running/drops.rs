//! Every attribute is dropped exactly once.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use inet_core::{Error, Net, net, rules};

use crate::panics::message_of;
use crate::tracked::{Census, Owning, busy_net};
use crate::{THREADS, scaled};

/// Drops the net as it was built, and again after a run that must leave so many tokens alive.
#[track_caller]
fn assert_dropped(alive: usize, build: impl Fn(&mut Net<Owning>, &Census)) {
    for threads in [None, Some(1), Some(8)] {
        let (mut net, census) = (Net::new(), Census::default());
        build(&mut net, &census);
        if let Some(threads) = threads {
            let outcome = net.reducer().threads(threads).run();
            assert!(matches!(outcome, Ok(_) | Err(Error::NoRule { .. })));
            assert_eq!(census.alive(), alive);
        }
        drop(net);
        census.assert_all_dropped();
    }
}

#[test]
fn behind_a_dropped_port() {
    assert_dropped(4, |net, census| {
        net.add(Owning::Two(census.token(), census.token()));
        census.list(net, 2);
    });
}

#[test]
fn when_copied_and_erased() {
    assert_dropped(3, |net, census| {
        let list = census.list(net, 3);
        net!(net, |_copy| Dup(Del, Dup(_copy, Del)) ~ list);
    });
}

#[test]
fn in_cycles() {
    assert_dropped(4, |net, census| {
        net!(net, x ~ Cons[census.token()](x));
        net!(net, a ~ Cons[census.token()](b), b ~ Pair(Cons[census.token()](a), Item[census.token()]));
    });
}

#[test]
fn in_stuck_pairs() {
    assert_dropped(7, |net, census| {
        let even = census.token();
        net!(net, Odd[census.token()](Nil) ~ Item[even]);
        net!(net, Item[census.token()] ~ Two[census.token(), census.token()]);
        net!(net, Join[census.token()](Nil) ~ Pair(Item[census.token()], Nil));
    });
}

#[test]
fn in_half_matched_rules() {
    assert_dropped(5, |net, census| {
        net!(net, |_free| Join[census.token()](Nil) ~ Pair(Item[census.token()], Cons[census.token()](_free)));
        net!(net, Join[census.token()](Nil) ~ Pair(x, Nil), Join[census.token()](Nil) ~ Pair(x, Nil));
    });
}

#[test]
fn when_a_nested_rule_ignores_one() {
    assert_dropped(3, |net, census| {
        net!(net, |_r| Join[census.token()](_r) ~ Pair(Item[census.token()], Cons[census.token()](Item[census.token()])));
    });
}

#[test]
fn wherever_a_run_was_interrupted() {
    for threads in THREADS {
        for limit in (0..200).step_by(scaled(23, 1, 1)) {
            let census = Census::default();
            let (mut net, _roots) = busy_net(&census, 6);
            let _ = net.reducer().threads(threads).max_interactions(limit).run();
            drop(net);
            census.assert_all_dropped();
        }
    }
}

#[test]
fn after_threads_have_shared_the_work() {
    for threads in THREADS {
        let census = Census::default();
        let (mut net, _roots) = busy_net(&census, scaled(20, 2_000, 20_000));
        net.reducer().threads(threads).run().unwrap();
        drop(net);
        census.assert_all_dropped();
    }
}

#[test]
fn by_whoever_took_it() {
    let (mut net, census) = (Net::new(), Census::default());
    let list = census.list(&mut net, 3);
    let head = net.take(list).ok().unwrap();
    drop(net);
    assert_eq!(census.alive(), 1);
    drop(head);
    census.assert_all_dropped();
}

#[test]
fn when_add_refuses_a_foreign_port() {
    let (mut net, census) = (Net::new(), Census::default());
    let (own, foreign) = (census.list(&mut net, 2), Net::<Owning>::new().wire());
    message_of(|| _ = net.add(Owning::Pair(own, foreign.0)));
    message_of(|| _ = net.add(Owning::Cons(census.token(), foreign.1)));
    drop(net);
    census.assert_all_dropped();
}

static EMPTY_DROPS: AtomicUsize = AtomicUsize::new(0);

struct Empty;

impl Drop for Empty {
    fn drop(&mut self) {
        EMPTY_DROPS.fetch_add(1, Relaxed);
    }
}

rules! {
    enum Weightless { Alone[Empty], Before[Empty](next), #[erase] Del }
}

#[test]
fn though_it_has_no_size() {
    let mut net = Net::<Weightless>::new();
    let taken = net!(net, |r| r ~ Alone[Empty], Del ~ Before[Empty](Alone[Empty]));
    net!(net, |_left| _left ~ Before[Empty](Alone[Empty]));
    assert_eq!(EMPTY_DROPS.load(Relaxed), 0);
    net.reduce().unwrap();
    assert_eq!(EMPTY_DROPS.load(Relaxed), 2);
    drop(net.take(taken));
    assert_eq!(EMPTY_DROPS.load(Relaxed), 3);
    drop(net);
    assert_eq!(EMPTY_DROPS.load(Relaxed), 5);
}
