//! Small parallel runs of the real reducer, under every schedule that loom tells apart.
//!
//! Run with `RUSTFLAGS="--cfg inet_loom" cargo test -p inet-core --features _loom --test loom`.
//! Loom fails a model that deadlocks, or in which a node or a cell changes threads without
//! synchronising.

#![cfg(inet_loom)]

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Model {
        Go, Int[u128], Pair(left, right),
        Give[u128](result), Next(result), Add(sum, other), Join(a, b), Split(result), Fail,
        Chain(result, start),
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
    model(4, |net| {
        let root = net!(net, |r| Give[1](x) ~ Go, Join(x, Next(r)) ~ Go);
        assert_eq!(reduce(net, 2), 3);
        assert_only(net, root, 2);
    });
}

#[test]
fn wires_are_joined_while_agents_arrive() {
    model(3, |net| {
        let root =
            net!(net, |r| Give[1](a) ~ Go, Join(a, b) ~ Go, Join(b, c) ~ Go, Join(c, Next(r)) ~ Go);
        assert_eq!(reduce(net, 2), 5);
        assert_only(net, root, 2);
    });
}

/// If each wire is left pointing at the other, nothing may follow the circle.
#[test]
fn two_threads_close_one_loop() {
    model(4, |net| {
        let empty = net.to_dot();
        net!(net, Join(a, b) ~ Go, Join(b, a) ~ Go);
        assert_eq!(reduce(net, 2), 2);
        assert_eq!(net.to_dot(), empty);
    });
}

#[test]
fn a_half_matched_rule_meets_its_agent() {
    model(4, |net| {
        let root = net!(net, |r| Give[1](b) ~ Go, Give[2](Add(r, b)) ~ Go);
        assert_eq!(reduce(net, 2), 3);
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

/// `Chain` runs ahead of `Give`, so it is saved for last, and the last busy worker must take it.
#[test]
fn work_saved_for_last_is_not_lost() {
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
fn a_watched_port_is_filled() {
    model(3, |net| {
        let root = net!(net, |r| Give[1](a) ~ Go, Join(a, r) ~ Go);
        net.reducer().threads(2).until(&root).run().unwrap();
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
