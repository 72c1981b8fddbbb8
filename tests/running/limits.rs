//! `max_interactions` and `max_memory`.

use inet_core::{Error, Net, net, rules};

use crate::work::{Job, Work, stats_of, triangle};
use crate::{THREADS, scaled};

#[test]
fn exactly_the_limit_fires_and_the_rest_follows() {
    for threads in [1, 2, 3, 8] {
        let limits: [fn(u64) -> u64; 5] = [|_| 0, |_| 1, |_| 33, |all| all / 2, |all| all - 1];
        for limit in limits {
            for mut job in Job::assortment() {
                let limit = limit(job.interactions);
                let reducer = job.net.reducer().threads(threads);
                let outcome = reducer.max_interactions(limit).run();
                assert!(
                    matches!(outcome, Err(Error::InteractionLimit { limit: it, .. }) if it == limit),
                    "{outcome:?}"
                );
                assert_eq!(stats_of(&outcome).interactions, limit);
                job.finish(threads, limit);
            }
        }
    }
}

#[test]
fn a_limit_that_suffices_is_no_error() {
    for threads in [1, 2, 3, 8] {
        for spare in [0, 1, u64::MAX / 2] {
            for mut job in Job::assortment() {
                let reducer = job.net.reducer().threads(threads);
                let stats = reducer.max_interactions(job.interactions + spare).run();
                job.check(stats.unwrap().interactions);
            }
        }
    }
}

#[test]
fn a_net_is_whole_after_every_number_of_rules() {
    for threads in [1, 3] {
        for limit in 0..37 {
            for mut job in [Job::fib(6), Job::tree_size(3), Job::pipeline(9)] {
                let reducer = job.net.reducer().threads(threads);
                assert_eq!(stats_of(&reducer.max_interactions(limit).run()).interactions, limit);
                job.finish(1, limit);
            }
        }
    }
}

#[test]
fn many_short_runs_add_up_to_one() {
    for mut job in Job::assortment() {
        let (limit, mut fired) = (job.interactions / 20, 0);
        for threads in THREADS.into_iter().cycle() {
            let reducer = job.net.reducer().threads(threads);
            let outcome = reducer.max_interactions(limit).run();
            fired += stats_of(&outcome).interactions;
            if outcome.is_ok() {
                break;
            }
        }
        job.check(fired);
    }
}

/// What `max_memory` documents, for a system with four sizes of agent and a limit up to 8 MiB.
fn overshoot(threads: usize) -> usize {
    threads * (4 * (32 << 10) + (512 << 10))
}

#[track_caller]
fn assert_stops_near<S: inet_core::System + Send>(
    net: &mut Net<S>,
    threads: usize,
    bytes: usize,
) -> u64 {
    let outcome = net.reducer().threads(threads).max_memory(bytes).run();
    assert!(
        matches!(outcome, Err(Error::MemoryLimit { limit, .. }) if limit == Some(bytes)),
        "{outcome:?}"
    );
    let stats = stats_of(&outcome);
    let allowed = bytes..=bytes + overshoot(threads);
    assert!(allowed.contains(&stats.peak_bytes), "{stats:?} for {bytes}");
    stats.interactions
}

#[test]
fn a_net_that_grows_for_ever_stops_at_the_limit() {
    for threads in [1, 2, 8, 64] {
        for bytes in [0, 1000, scaled(20 << 10, 2 << 20, 8 << 20)] {
            let (mut list, mut bush) = (Net::<Work>::new(), Net::<Work>::new());
            let _list = net!(list, |r| Endless(r) ~ Int[0]);
            let _bush = net!(bush, |r| Bush(r) ~ Leaf);
            for net in [&mut list, &mut bush] {
                assert_stops_near(net, threads, bytes);
                // Trying again must not let it creep upwards.
                for _ in 0..3 {
                    assert_stops_near(net, threads, bytes);
                }
            }
        }
    }
}

#[test]
fn a_run_goes_on_after_the_memory_limit() {
    let length = scaled(500, 50_000, 500_000);
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        let list = net!(net, |list| Range(list) ~ Int[length]);
        let mut fired = 0;
        for bytes in [length, 4 * length] {
            fired += assert_stops_near(&mut net, threads, bytes as usize);
        }
        let root = net!(net, |r| Sum[0](r) ~ list);
        let job =
            Job { net, root, result: triangle(length), interactions: 2 * (length as u64 + 1) };
        job.finish(threads, fired);
    }
}

#[test]
fn a_memory_limit_that_suffices_is_no_error() {
    for threads in THREADS {
        for mut job in Job::assortment() {
            let stats = job.net.reducer().threads(threads).max_memory(16 << 20).run();
            job.check(stats.unwrap().interactions);
        }
    }
}

rules! {
    enum Bulky {
        Int[u64], Nil, Pad[[u64; 15]](next), Mark[[u64; 7]],
        Down(result), Up(result), Watch[[u64; 7]](port),
    }

    // Each call on the stack has much left to build when the one below it returns.
    Down(r) >< Int[n] => Down(below) ~ Int[n + 1], Up(above) ~ below, r ~ Pad[[n; 15]](Pad[[n; 15]](
        Pad[[n; 15]](Pad[[n; 15]](Pad[[n; 15]](Pad[[n; 15]](Pad[[n; 15]](Pad[[n; 15]](above))))))));
    Up(r) >< Nil => r ~ Nil;
    Watch[_](Nil) >< Mark[_] => ;
}

#[test]
#[cfg_attr(inet_single_nodes, ignore = "too large for valgrind")]
fn wide_rules_in_a_deep_recursion_stay_within_the_overshoot() {
    for threads in THREADS {
        for bytes in [100 << 10, 200 << 10, 1 << 20] {
            let mut net = Net::<Bulky>::new();
            let _root = net!(net, |r| Down(r) ~ Int[0]);
            assert_stops_near(&mut net, threads, bytes);
        }
    }
}

#[test]
#[cfg_attr(inet_single_nodes, ignore = "too large for valgrind")]
fn matching_alone_is_held_to_the_limit() {
    for threads in THREADS {
        let mut net = Net::<Bulky>::new();
        for _ in 0..30_000 {
            net!(net, |_port| Watch[[0; 7]](_port) ~ Mark[[0; 7]]);
        }
        let held = stats_of(&net.reducer().max_memory(0).run()).peak_bytes;
        assert_eq!(assert_stops_near(&mut net, threads, held), 0);
        assert_eq!(net.reduce().unwrap().interactions, 0);
    }
}
