//! A quick producer waits for a consumer that is costly in Rust, and so runs on another thread.

use std::thread;
use std::time::Duration;

use inet_core::{Net, net, rules};

use crate::scaled;

type Block = [u8; 16_000];

fn write_out(block: &Block) -> u64 {
    thread::sleep(Duration::from_micros(50));
    block[7].into()
}

rules! {
    enum Stream { Nil, Cons[Block](tail), Int[u64], Range(list), Sum[u64](result) }

    Range(list) >< Int[n]
        | n == 0 => list ~ Nil
        | otherwise => list ~ Cons[[1; 16_000]](tail), Range(tail) ~ Int[n - 1];
    Sum[sum](r) >< Nil => r ~ Int[sum];
    Sum[sum](r) >< Cons[block](tail) => Sum[sum + write_out(&block)](r) ~ tail;
}

/// The whole stream takes five times the bound.
#[test]
fn a_stream_of_large_blocks_does_not_pile_up() {
    let (length, mut net) = (scaled(50, 40_000, 40_000), Net::<Stream>::new());
    let r = net!(net, |r| Range(Sum[0](r)) ~ Int[length]);
    let stats = net.reducer().threads(2).run().unwrap();
    assert!(matches!(net.take(r), Ok(Stream::Int(sum)) if sum == length));
    assert!(stats.peak_bytes <= 128 << 20, "{stats:?}");
}
