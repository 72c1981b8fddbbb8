//! `Reducer::until` works towards its port, and stops once an agent faces it.

use inet_core::{Error, Net, Port, net, rules};

use crate::{THREADS, scaled};

rules! {
    enum Streams {
        Int[u64],
        Cons[u64](tail),
        From(stream),
        Sum(other, sums),
        Countdown(result),
        Spin,
        Fork,
        Seed,
        Node(left, right),
        Grow(tree),
        Descend[u64](result),
        Litter(result),
        Depth(result),
        Next(result),
        #[erase] Del,
    }

    From(r) >< Int[n] => r ~ Cons[n](rest), From(rest) ~ Int[n + 1];
    Sum(Cons[b](bs), r) >< Cons[a](rest) => r ~ Cons[a + b](sums), Sum(bs, sums) ~ rest;
    Countdown(r) >< Int[n]
        | n == 0 => r ~ Int[0]
        | otherwise => Countdown(r) ~ Int[n - 1];
    Spin >< Int[n] => Spin ~ Int[n];
    Fork >< Int[n] => Fork ~ Int[n], Spin ~ Int[n];

    Grow(t) >< Seed => t ~ Node(a, b), Grow(a) ~ Seed, Grow(b) ~ Seed;
    Descend[n](r) >< Node(a, b)
        | n == 0 => r ~ Int[0], Del ~ a, Del ~ b
        | n.is_multiple_of(3) => Del ~ b, Descend[n - 1](r) ~ a
        | otherwise => Del ~ a, Descend[n - 1](r) ~ b;
    Litter(r) >< Int[n]
        | n == 0 => r ~ Int[0]
        | otherwise => Grow(Del) ~ Seed, Litter(r) ~ Int[n - 1];
    Depth(r) >< Int[n]
        | n == 0 => r ~ Int[0]
        | otherwise => Depth(Next(r)) ~ Int[n - 1];
    Next(r) >< Int[_] => r ~ Int[0];
}

/// Ends a run that is held back, which would otherwise never end.
const ENOUGH: u64 = 200_000_000;

fn read(net: &mut Net<Streams>, mut stream: Port, count: usize, threads: usize) -> Vec<u64> {
    let mut items = Vec::new();
    for _ in 0..count {
        let reducer = net.reducer().threads(threads).max_interactions(ENOUGH);
        reducer.until(&stream).run().unwrap();
        let Ok(Streams::Cons(item, tail)) = net.take(stream) else {
            panic!("no item after {items:?}");
        };
        items.push(item);
        stream = tail;
    }
    items
}

#[test]
fn a_nested_rule_reads_two_endless_streams() {
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        let sums = net!(net, |r| From(Sum(b, r)) ~ Int[0], From(b) ~ Int[1]);
        let odd: Vec<_> = (0..200).map(|n| 2 * n + 1).collect();
        assert_eq!(read(&mut net, sums, 200, threads), odd);
    }
}

#[test]
fn endless_work_elsewhere_does_not_starve_the_port() {
    let distract = |net: &mut Net<Streams>| {
        for _ in 0..5 {
            net!(*net, Spin ~ Int[0], From(Del) ~ Int[0]);
        }
        net!(*net, Fork ~ Int[0]);
    };
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        distract(&mut net);
        let r = net!(net, |r| Countdown(From(r)) ~ Int[300]);
        distract(&mut net);
        assert_eq!(read(&mut net, r, 3, threads), [0, 1, 2]);
    }
}

#[test]
fn work_and_memory_stay_in_step_with_what_the_port_needs() {
    const STEPS: u64 = scaled(300, 20_000, 1_000_000);
    type Build = fn(&mut Net<Streams>) -> Port;
    let cases: [(Build, u64, u64); 4] = [
        (|net| net!(net, |r| Countdown(r) ~ Int[STEPS]), 1, 0),
        (|net| net!(net, |r| Depth(r) ~ Int[STEPS]), 2, 48),
        (|net| net!(net, |r| Grow(Descend[STEPS](r)) ~ Seed), 10, 64),
        (|net| net!(net, |r| Litter(r) ~ Int[STEPS]), 10, 64),
    ];
    for threads in THREADS {
        for (index, (build, rules_per_step, bytes_per_step)) in cases.into_iter().enumerate() {
            let mut net = Net::new();
            net!(net, Grow(Del) ~ Seed);
            let r = build(&mut net);
            let _unread = net!(net, |tree| Grow(tree) ~ Seed, Fork ~ Int[0]);
            let reducer = net.reducer().threads(threads).until(&r);
            let reducer = reducer.max_interactions(rules_per_step * STEPS + 1);
            reducer.max_memory((bytes_per_step * STEPS) as usize + (64 << 10)).run().unwrap();
            assert_eq!(net.show(&r).to_string(), "Int[0]", "case {index}");
        }
    }
}

#[test]
fn an_agent_that_is_there_already_costs_nothing() {
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        let r = net!(net, |r| r ~ Int[1], Spin ~ Int[0]);
        let stats = net.reducer().threads(threads).until(&r).run().unwrap();
        assert_eq!(stats.interactions, 0);
    }
}

#[test]
fn a_half_matched_rule_at_the_port_is_no_agent() {
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        let (b, _) = net!(net, |b, r| Sum(b, r) ~ Cons[1](Del), Spin ~ Int[0]);
        let reducer = net.reducer().threads(threads).max_interactions(1000);
        let result = reducer.until(&b).run();
        assert!(matches!(result, Err(Error::InteractionLimit { .. })));
    }
}

#[test]
fn a_port_that_nothing_reaches_ends_as_any_run() {
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        let (never, _) = net.wire();
        net!(net, Countdown(Del) ~ Int[100]);
        let stats = net.reducer().threads(threads).until(&never).run().unwrap();
        assert_eq!(stats.interactions, 102);

        net!(net, Int[1] ~ Int[2]);
        let result = net.reducer().threads(threads).until(&never).run();
        assert!(matches!(result, Err(Error::NoRule { .. })));
    }
}

#[test]
fn the_interaction_limit_holds_and_a_later_run_goes_on() {
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        let r = net!(net, |r| Countdown(r) ~ Int[1000]);
        let reducer = net.reducer().threads(threads).max_interactions(400);
        match reducer.until(&r).run() {
            Err(Error::InteractionLimit { stats, .. }) => assert_eq!(stats.interactions, 400),
            other => panic!("{other:?}"),
        }
        // The last rule that is allowed brings the agent.
        let reducer = net.reducer().threads(threads).max_interactions(601);
        assert_eq!(reducer.until(&r).run().unwrap().interactions, 601);
        assert_eq!(net.show(&r).to_string(), "Int[0]");
    }
}

#[test]
fn the_memory_limit_holds() {
    for threads in THREADS {
        let mut net = Net::<Streams>::new();
        let (never, _) = net.wire();
        let stream = net!(net, |r| From(r) ~ Int[0]);
        let reducer = net.reducer().threads(threads).max_memory(1 << 20);
        let result = reducer.max_interactions(ENOUGH).until(&never).run();
        assert!(matches!(result, Err(Error::MemoryLimit { .. })));
        assert_eq!(read(&mut net, stream, 3, threads), [0, 1, 2]);
    }
}

#[test]
fn a_stream_that_is_read_stays_small() {
    let mut net = Net::<Streams>::new();
    let stream = net!(net, |r| From(r) ~ Int[0]);
    let count = scaled(5_000, 100_000, 100_000);
    assert!(read(&mut net, stream, count, 1).into_iter().eq(0..count as u64));
    let there = net.add(Streams::Int(0));
    let stats = net.reducer().until(&there).run().unwrap();
    assert!(stats.peak_bytes < 64 << 10, "{stats:?}");
}

#[test]
#[should_panic(expected = "another net")]
fn a_port_of_another_net_panics() {
    let (port, _) = Net::<Streams>::new().wire();
    let _ = Net::<Streams>::new().reducer().until(&port);
}
