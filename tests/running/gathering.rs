//! Sorts scatter their cells, and the reducer moves them together while it runs.

use std::sync::Arc;

use inet_core::{Error, Net, Port, Stats, net, rules};

use crate::{THREADS, scaled};

rules! {
    enum Sorts {
        Nil, Cons[u32, Arc<u32>](tail),
        Quick(sorted), Partition[u32](low, high), Append(result, back),
        Shuffle[u32](result),
    }

    Quick(r) >< Nil => r ~ Nil;
    Quick(r) >< Cons[x, own](xs) =>
        Partition[x](Quick(Append(r, Cons[x, own](back))), Quick(back)) ~ xs;
    Partition[_](low, high) >< Nil => low ~ Nil, high ~ Nil;
    Partition[x](low, high) >< Cons[y, own](ys)
        | y < x => low ~ Cons[y, own](tail), Partition[x](tail, high) ~ ys
        | otherwise => high ~ Cons[y, own](tail), Partition[x](low, tail) ~ ys;
    Append(r, back) >< Nil => r ~ back;
    Append(r, back) >< Cons[x, own](xs) => r ~ Cons[x, own](tail), Append(tail, back) ~ xs;

    Shuffle[_](r) >< Nil => r ~ Nil;
    Shuffle[by](r) >< Cons[x, own](xs) => r ~ Cons[scrambled(x ^ by), own](tail), Shuffle[by](tail) ~ xs;
}

const LENGTH: u32 = scaled(200, 20_000, 200_000);

/// One to one.
fn scrambled(x: u32) -> u32 {
    let x = (x ^ x >> 15).wrapping_mul(0x2C1B_3C6D);
    (x ^ x >> 13).wrapping_mul(0x297A_2D39)
}

/// Each cell owns a handle on its first key.
fn unsorted(net: &mut Net<Sorts>) -> (Port, Vec<Arc<u32>>) {
    let owners: Vec<_> = (0..LENGTH).map(scrambled).map(Arc::new).collect();
    let nil = net.add(Sorts::Nil);
    let list = owners.iter().fold(nil, |tail, it| net.add(Sorts::Cons(**it, it.clone(), tail)));
    (list, owners)
}

/// `key` gives a cell's key from its first.
#[track_caller]
fn assert_sorted(net: &mut Net<Sorts>, mut list: Port, key: impl Fn(u32) -> u32) {
    let mut keys = Vec::new();
    while let Ok(Sorts::Cons(x, first, tail)) = net.take(list) {
        assert_eq!((x, Arc::strong_count(&first)), (key(*first), 2));
        keys.push(x);
        list = tail;
    }
    assert!(keys.is_sorted_by(|a, b| a < b) && keys.len() == LENGTH as usize);
}

fn sort(threads: usize, max_memory: usize) -> Stats {
    let mut net = Net::new();
    let (list, _owners) = unsorted(&mut net);
    let sorted = net!(net, |r| Quick(r) ~ list);
    let stats = net.reducer().threads(threads).max_memory(max_memory).run().unwrap();
    assert_sorted(&mut net, sorted, |first| first);
    stats
}

#[test]
fn moved_cells_keep_their_attributes_and_the_count() {
    let counts = THREADS.map(|threads| sort(threads, usize::MAX).interactions);
    assert_eq!(counts, [counts[0]; THREADS.len()]);
}

#[test]
#[cfg_attr(any(inet_single_nodes, inet_small_tests), ignore = "a small net is left as it is")]
fn it_takes_memory_unless_a_limit_is_near() {
    let gathered = sort(1, usize::MAX);
    let limited = sort(1, 2 * gathered.peak_bytes);
    assert_eq!(limited.interactions, gathered.interactions);
    let (more, less) = (gathered.peak_bytes, limited.peak_bytes);
    assert!(less < more && more < 2 * less, "{less} became {more}");
}

#[test]
fn sorting_again_and_again_reuses_what_was_left() {
    const ROUNDS: u32 = scaled(2, 8, 8);
    for threads in [1, 2] {
        let mut net = Net::new();
        let (mut list, _owners) = unsorted(&mut net);
        let mut peaks = Vec::new();
        for round in 0..ROUNDS {
            let shuffled = net!(net, |r| Shuffle[round](Quick(r)) ~ list);
            peaks.push(net.reducer().threads(threads).run().unwrap().peak_bytes);
            list = shuffled;
        }
        assert_sorted(&mut net, list, |first| (0..ROUNDS).fold(first, |x, by| scrambled(x ^ by)));
        assert!(peaks[peaks.len() - 1] < 2 * peaks[0] + (4 << 20) * (threads - 1), "{peaks:?}");
    }
}

#[test]
fn a_net_that_is_stopped_and_dropped_halfway_drops_each_attribute_once() {
    let mut net = Net::new();
    let (list, owners) = unsorted(&mut net);
    let _sorted = net!(net, |r| Quick(r) ~ list);
    for _ in 0..5 {
        let outcome = net.reducer().max_interactions(LENGTH.into()).run();
        assert!(matches!(outcome, Err(Error::InteractionLimit { .. })));
    }
    assert!(owners.iter().all(|it| Arc::strong_count(it) == 2));
    drop(net);
    assert!(owners.iter().all(|it| Arc::strong_count(it) == 1));
}
