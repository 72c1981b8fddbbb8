//! Small parallel runs of the real reducer, under every schedule that loom tells apart.
//!
//! Run with `RUSTFLAGS="--cfg inet_loom" cargo test -p inet-core --features _loom --test loom`.
//! Loom fails a model that deadlocks, or in which a node or a cell changes threads without
//! synchronising.

#![cfg(inet_loom)]

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Model {
        Go, Int[u128], Pair(left, right),
        Give[u128](result), Next(result), Add(sum, other), Join(a, b), Split(result), Fail,
        Chain(result, start), Slow[u128](result), Meet(other),
    }

    Give[n](r) >< Go => r ~ Int[n];
    Next(r) >< Int[n] => r ~ Int[n + 1];
    Add(r, Int[y]) >< Int[x] => r ~ Int[x + y];
    Join(a, b) >< Go => a ~ b;
    Split(r) >< Int[n]
        | n == 0 => r ~ Int[1]
        | otherwise => Add(r, b) ~ a, Split(a) ~ Int[n - 1], Split(b) ~ Int[n - 1];
    Chain(r, x) >< Int[n]
        | n == 0 => r ~ x
        | otherwise => Next(y) ~ x, Chain(r, y) ~ Int[n - 1];
    // A call makes this a site, and by loom's clock every site is costly.
    Slow[n](r) >< Go => r ~ Int[std::convert::identity(n)];
    Meet(other) >< Go => let () = meet(), other ~ Go;
    Fail >< Go => let () = resume_unwind(Box::new("failed"));
}

/// Explores the schedules with at most so many preemptions, unless `LOOM_MAX_PREEMPTIONS` is set.
fn model(preemptions: usize, body: fn(&mut Net<Model>)) {
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound.get_or_insert(preemptions);
    let schedules = Arc::new(AtomicUsize::new(0));
    let counter = schedules.clone();
    builder.check(move || {
        counter.fetch_add(1, Relaxed);
        // The model's first thread has a tiny stack.
        let roomy = loom::thread::Builder::new().stack_size(1 << 16);
        let thread = roomy.spawn(move || body(&mut Net::new()));
        thread.unwrap().join().unwrap();
    });
    println!("{} schedules", schedules.load(Relaxed));
}

// All threads of a model are one thread of the process, and share these.
thread_local! {
    static IS_WAITING: Cell<bool> = const { Cell::new(false) };
    static MEETINGS: Cell<usize> = const { Cell::new(0) };
}

/// Waits a little for another thread. Loom would otherwise spend its preemptions in the scheduler,
/// and never have two rules under way at once.
fn meet() {
    if IS_WAITING.replace(!IS_WAITING.get()) {
        return MEETINGS.set(MEETINGS.get() + 1);
    }
    (0..3).take_while(|_| IS_WAITING.get()).for_each(|_| loom::thread::yield_now());
    IS_WAITING.set(false);
}

/// A model in which two rules start from a [`meet`].
fn race(preemptions: usize, body: fn(&mut Net<Model>)) {
    model(preemptions, body);
    assert!(MEETINGS.take() > 0, "the rules never ran side by side");
}

fn reduce(net: &mut Net<Model>, threads: usize) -> u64 {
    net.reducer().threads(threads).run().unwrap().interactions
}

#[track_caller]
fn assert_only(net: &mut Net<Model>, root: Port, expected: u128) {
    assert!(matches!(net.take(root), Ok(Model::Int(n)) if n == expected));
    assert!(format!("{net:?}").contains("live_bytes: 0,"));
}

#[test]
fn two_agents_race_for_one_wire() {
    race(3, |net| {
        let root = net!(net, |r| Meet(Give[1](x)) ~ Go, Meet(Join(x, Next(r))) ~ Go);
        assert_eq!(reduce(net, 2), 5);
        assert_only(net, root, 2);
    });
}

#[test]
fn wires_are_joined_while_agents_arrive() {
    race(3, |net| {
        let root = net!(net, |r| Meet(Join(a, b)) ~ Go, Meet(Join(b, c)) ~ Go, Give[1](a) ~ Go,
            Join(c, Next(r)) ~ Go);
        assert_eq!(reduce(net, 2), 7);
        assert_only(net, root, 2);
    });
}

/// If each wire is left pointing at the other, nothing may follow the circle.
#[test]
fn two_threads_close_one_loop() {
    race(3, |net| {
        let empty = net.to_dot();
        net!(net, Meet(Join(a, b)) ~ Go, Meet(Join(b, a)) ~ Go);
        assert_eq!(reduce(net, 2), 4);
        assert_eq!(net.to_dot(), empty);
    });
}

#[test]
fn a_half_matched_rule_meets_its_agent() {
    race(3, |net| {
        let root = net!(net, |r| Meet(Give[1](b)) ~ Go, Meet(Give[2](Add(r, b))) ~ Go);
        assert_eq!(reduce(net, 2), 5);
        assert_only(net, root, 3);
    });
}

#[test]
fn work_goes_back_and_forth() {
    model(3, |net| {
        let root = net!(net, |r| Split(r) ~ Int[2]);
        assert_eq!(reduce(net, 2), 10);
        assert_only(net, root, 4);
    });
}

/// By loom's clock a spell together is soon over, and the later share is left to the earlier.
#[test]
fn work_that_is_left_by_stepping_back_is_not_lost() {
    model(2, |net| {
        let root = net!(net, |r| Give[1](x) ~ Go, Chain(r, x) ~ Int[6]);
        assert_eq!(reduce(net, 2), 14);
        assert_only(net, root, 7);
    });
}

#[test]
fn three_workers_share_and_end() {
    model(1, |net| {
        let root = net!(net, |r| Give[1](a) ~ Go, Give[2](b) ~ Go, Join(a, Add(r, c)) ~ Go, Join(b, c) ~ Go);
        assert_eq!(reduce(net, 3), 5);
        assert_only(net, root, 3);
    });
}

#[test]
fn jobs_reach_workers_that_sleep_or_have_not_started() {
    fn three_jobs(net: &mut Net<Model>, threads: usize) {
        let root = net!(net, |r| Slow[1](a) ~ Go, Slow[2](b) ~ Go, Slow[3](Add(Add(r, a), b)) ~ Go);
        assert_eq!(reduce(net, threads), 5);
        assert_only(net, root, 6);
    }
    model(3, |net| three_jobs(net, 2));
    model(1, |net| three_jobs(net, 3));
}

#[test]
fn a_limit_leaves_the_waiting_jobs_in_the_net() {
    model(2, |net| {
        let root = net!(net, |r| Slow[1](a) ~ Go, Slow[2](b) ~ Go, Slow[3](Add(Add(r, a), b)) ~ Go);
        let outcome = net.reducer().threads(2).max_interactions(1).run();
        assert!(matches!(outcome, Err(Error::InteractionLimit { .. })));
        assert_eq!(reduce(net, 1), 4);
        assert_only(net, root, 6);
    });
}

#[test]
fn the_limit_is_exact() {
    model(3, |net| {
        let root = net!(net, |r| Give[1](Next(b)) ~ Go, Give[2](Next(Add(r, b))) ~ Go);
        let outcome = net.reducer().threads(2).max_interactions(3).run();
        assert!(
            matches!(outcome, Err(Error::InteractionLimit { stats, .. }) if stats.interactions == 3)
        );
        assert_eq!(reduce(net, 1), 2);
        assert_only(net, root, 5);
    });
}

#[test]
fn threads_finish_what_a_port_does_not_need() {
    model(3, |net| {
        let (never, other) = net.wire();
        let root = net!(net, |r| Give[1](a) ~ Go, Join(a, r) ~ Go);
        assert_eq!(net.reducer().threads(2).until(&never).run().unwrap().interactions, 2);
        net.link(never, other);
        assert_only(net, root, 1);
    });
}

#[test]
fn a_panic_ends_the_run() {
    model(3, |net| {
        let _roots = net!(net, |r, s| Give[1](r) ~ Go, Fail ~ Go, Give[2](s) ~ Go, Fail ~ Go);
        let payload = catch_unwind(AssertUnwindSafe(|| reduce(net, 2))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&"failed"));
    });
}

rules! {
    #[context(supply: Arc<()>)]
    enum Failing { Go, Held[Arc<()>], Pair(left, right), Give(result), Try[Arc<()>](other, result) }

    Give(r) >< Go => r ~ Held[supply.clone()];
    Try[own](other, r) >< Held[x] =>
        r ~ Pair(Pair(Held[own], Held[supply.clone()]), Pair(other, Held[None.ok_or("failed")?])), let _ = x;
}

/// Each failing rule holds one end of a wire while another thread may be linking the other.
#[test]
fn two_rules_fail_halfway() {
    model(3, |_| {
        let supply = Arc::new(());
        let mut net = Net::<Failing>::with_context(supply.clone());
        let _root = net!(net, |r| Give(Try[supply.clone()](a, b)) ~ Go, Give(a) ~ Go,
            Give(Try[supply.clone()](b, r)) ~ Go);
        assert!(matches!(net.reducer().threads(2).run(), Err(Error::Failed { .. })));
        drop(net);
        assert_eq!(Arc::strong_count(&supply), 1);
    });
}
