//! Long runs whose nets stay small.

use inet_core::net;

use crate::work::{Job, triangle};
use crate::{THREADS, scaled};

const DEPTH: i64 = scaled(5, 19, 26);
const LEAVES: i64 = 1 << DEPTH;

/// Each job would take more than twice the bound if it kept what it makes.
#[track_caller]
fn assert_flat(job: impl Fn() -> Job) {
    for threads in THREADS {
        let bound = if threads == 1 { 1 << 20 } else { scaled(1, 8, 16) << 20 };
        let stats = job().finish(threads, 0);
        assert!(stats.peak_bytes <= bound, "{stats:?} on {threads} threads");
    }
}

#[test]
fn a_long_loop() {
    for threads in THREADS {
        let stats = Job::chain(scaled(100, 2_000_000, 100_000_000)).finish(threads, 0);
        assert!(stats.peak_bytes <= 16 << 10, "{stats:?}");
    }
}

#[test]
fn a_fold_over_a_generated_tree() {
    assert_flat(|| Job::tree_size(DEPTH));
}

/// With the accumulator in an attribute, and on a wire.
#[test]
fn a_fold_with_an_accumulator() {
    assert_flat(|| {
        Job::new(LEAVES, 5 * LEAVES - 3, |net| net!(net, |r| Tree(Walk[0](r)) ~ Int[DEPTH]))
    });
    assert_flat(|| {
        Job::new(LEAVES, 5 * LEAVES - 2, |net| net!(net, |r| Tree(Count(Int[0], r)) ~ Int[DEPTH]))
    });
}

#[test]
fn a_producer_with_a_slower_consumer() {
    let length = scaled(100, 1_200_000, 20_000_000);
    assert_flat(|| {
        Job::new(
            triangle(length),
            2 * (length + 1),
            |net| net!(net, |r| Range(SlowSum[0](r)) ~ Int[length]),
        )
    });
}

#[test]
fn repeated_runs_reuse_the_memory_of_earlier_ones() {
    let mut net = inet_core::Net::<crate::work::Work>::new();
    for threads in THREADS.into_iter().cycle().take(scaled(3, 60, 600)) {
        let root = net!(net, |r| Tree(Size(r)) ~ Int[scaled(4, 12, 14)]);
        let stats = net.reducer().threads(threads).run().unwrap();
        assert!(net.take(root).is_ok());
        assert!(stats.peak_bytes <= 4 << 20, "{stats:?}");
    }
}
