//! Nothing recurses on the size of a net.

use std::thread;

use inet_core::{Error, Net, net};

use crate::tracked::{Census, Owning};
use crate::work::{Job, Work, assert_empty, int, list, triangle};
use crate::{THREADS, scaled};

const LENGTH: i64 = scaled(300, 1_000_000, 1_000_000);

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = thread::Builder::new().stack_size(2 << 20).spawn(test);
    thread.unwrap().join().unwrap();
}

#[test]
fn a_long_list_is_built_reduced_shown_and_taken() {
    on_a_small_stack(|| {
        let mut net = Net::<Work>::new();
        let input = list(&mut net, LENGTH);
        let mut rest = net!(net, |r| Double(r) ~ input);
        assert_eq!(net.reduce().unwrap().interactions, LENGTH as u64 + 1);

        let doubles = || (1..=LENGTH).rev().map(|n| 2 * n);
        let heads: String = doubles().map(|n| format!("Cons[{n}](")).collect();
        assert!(net.show(&rest).to_string() == heads + "Nil" + &")".repeat(LENGTH as usize));

        for expected in doubles() {
            let Ok(Work::Cons(n, tail)) = net.take(rest) else {
                panic!("the list ends early");
            };
            assert_eq!(n, expected);
            rest = tail;
        }
        assert!(matches!(net.take(rest), Ok(Work::Nil)));
        assert_empty(&net);
    });
}

#[test]
fn a_rule_recurses_as_deep_as_a_long_list() {
    on_a_small_stack(|| {
        for threads in [1, 2] {
            let job = Job::new(LENGTH, 2 * LENGTH + 1, |net| {
                let input = list(net, LENGTH);
                net!(net, |r| Length(r) ~ input)
            });
            job.finish(threads, 0);
        }
    });
}

#[test]
fn a_long_list_is_copied_four_ways_and_three_are_erased() {
    let length = scaled(100, 200_000, 1_000_000);
    on_a_small_stack(move || {
        for threads in THREADS {
            let job = Job::new(triangle(length), 5 * (length + 1), |net| {
                let input = list(net, length);
                net!(net, |r| Four(Del, Del, Sum[0](r), Del) ~ input)
            });
            job.finish(threads, 0);
        }
    });
}

#[test]
fn a_deep_term_is_dropped_whichever_way_it_leans() {
    on_a_small_stack(|| {
        let census = Census::default();
        let mut net = Net::<Owning>::new();
        let mut term = net.add(Owning::Item(census.token()));
        for level in 0..LENGTH {
            let nil = net.add(Owning::Nil);
            term = net.add(match 2 * level / LENGTH {
                0 => Owning::Pair(term, nil),
                _ => Owning::Pair(nil, term),
            });
        }
        drop(net);
        census.assert_all_dropped();
    });
}

#[test]
fn a_long_chain_of_wires_is_followed() {
    on_a_small_stack(|| {
        for is_backwards in [false, true] {
            let mut net = Net::<Work>::new();
            let (root, mut end) = net.wire();
            for _ in 0..LENGTH {
                let (near, far) = net.wire();
                if is_backwards {
                    net.link(near, end);
                } else {
                    net.link(end, near);
                }
                end = far;
            }
            net!(net, end ~ Int[5]);
            assert_eq!(net.show(&root).to_string(), "Int[5]");
            assert_eq!(int(&mut net, root), 5);
            assert_empty(&net);
        }
    });
}

#[test]
fn a_stuck_pair_on_a_long_list_is_reported() {
    on_a_small_stack(|| {
        let mut net = Net::<Work>::new();
        let input = list(&mut net, LENGTH);
        net!(net, Fib(Del) ~ input);
        let error = net.reduce().unwrap_err();
        assert!(matches!(error, Error::NoRule { .. }));
        assert!(error.to_string().len() < 2000);
    });
}
