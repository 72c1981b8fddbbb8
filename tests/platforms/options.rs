//! Every option of a run works, even on a target that has neither threads nor a clock.

use std::ops::ControlFlow::{Break, Continue};

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Numbers { Int[u64], Cons[u64](tail), Add(other, sum), Fib(result), From(stream), Spin }

    Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
    Fib(r) >< Int[n]
        | n < 2 => r ~ Int[n]
        | otherwise => Fib(Add(b, r)) ~ Int[n - 1], Fib(b) ~ Int[n - 2];
    From(r) >< Int[n] => r ~ Cons[n](rest), From(rest) ~ Int[n + 1];
    Spin >< Int[n] => Spin ~ Int[n + 1];
}

/// Zero asks the target for its number of cores.
const THREADS: [usize; 4] = [1, 2, 8, 0];

/// The interactions that [`fib`] needs.
const COUNT: u64 = 32_836;

fn fib() -> (Net<Numbers>, Port) {
    let mut net = Net::<Numbers>::new();
    let r = net!(net, |r| Fib(r) ~ Int[20]);
    (net, r)
}

#[test]
fn any_number_of_threads_gives_the_result() {
    for threads in THREADS {
        let (mut net, r) = fib();
        assert_eq!(net.reducer().threads(threads).run().unwrap().interactions, COUNT);
        assert_eq!(net.show(&r).to_string(), "Int[6765]");
    }
}

#[test]
fn a_watched_run_stops_at_its_limit_and_goes_on() {
    for threads in THREADS {
        let (mut net, r) = fib();
        let mut run = |limit| {
            let reducer = net.reducer().threads(threads).max_interactions(limit);
            reducer.on_progress(|_| Continue(())).run()
        };
        assert!(matches!(run(10_000), Err(Error::InteractionLimit { .. })));
        assert_eq!(run(u64::MAX).unwrap().interactions, COUNT - 10_000);
        assert_eq!(net.show(&r).to_string(), "Int[6765]");
    }
}

#[test]
fn an_endless_run_reports_until_it_is_cancelled() {
    for threads in THREADS {
        let mut net = Net::<Numbers>::new();
        net!(net, Spin ~ Int[0]);
        let mut first = None;
        let reducer = net.reducer().threads(threads).on_progress(|stats| {
            let has_advanced = *first.get_or_insert(stats.interactions) < stats.interactions;
            if has_advanced { Break(()) } else { Continue(()) }
        });
        assert_eq!(reducer.run(), Err(Error::Cancelled));
    }
}

#[test]
fn an_endless_stream_is_read_and_then_outgrows_its_memory() {
    // Past 32 bits, and across the largest number that fits in a port.
    let start = (1 << 46) - 5;
    for threads in THREADS {
        let mut net = Net::<Numbers>::new();
        let mut stream = net!(net, |r| From(r) ~ Int[start]);
        for expected in start..start + 10 {
            net.reducer().threads(threads).until(&stream).run().unwrap();
            let Ok(Numbers::Cons(n, tail)) = net.take(stream) else { panic!("no head") };
            assert_eq!(n, expected);
            stream = tail;
        }
        let outcome = net.reducer().threads(threads).max_memory(1 << 20).run();
        assert!(matches!(outcome, Err(Error::MemoryLimit { limit: Some(_), .. })));
    }
}

#[test]
fn steps_and_rounds_count_alike() {
    let (mut net, _r) = fib();
    assert!(net.step().unwrap().is_some());
    assert_eq!(net.profile().unwrap().widths().iter().sum::<u64>(), COUNT - 1);
}
