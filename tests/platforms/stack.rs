//! A rule that recurses far deeper than any stack, where stacks are small or unusual.

use std::thread;

use inet_core::{Net, net, rules};

rules! {
    enum Peano { Z, S(predecessor), Int[u32], Value(result), Next(result) }

    Value(r) >< Z => r ~ Int[0];
    Value(r) >< S(n) => Value(Next(r)) ~ n;
    Next(r) >< Int[n] => r ~ Int[n + 1];
}

const DEPTH: u32 = 200_000;

fn recurse(threads: usize) {
    let mut net = Net::<Peano>::new();
    let zero = net.add(Peano::Z);
    let number = (0..DEPTH).fold(zero, |n, _| net.add(Peano::S(n)));
    let r = net!(net, |r| Value(r) ~ number);
    net.reducer().threads(threads).run().unwrap();
    assert!(matches!(net.take(r), Ok(Peano::Int(DEPTH))));
}

/// AddressSanitizer keeps local variables off the stack, so their addresses do not show its depth.
#[test]
fn a_deep_recursion_fits_the_stack_that_a_test_is_given() {
    recurse(1);
    recurse(2);
}

/// That is what musl gives a thread that C code starts.
#[test]
#[cfg_attr(target_family = "wasm", ignore = "there are no threads")]
fn a_deep_recursion_fits_a_stack_of_128_kib() {
    for threads in [1, 2] {
        let caller = thread::Builder::new().stack_size(128 << 10);
        caller.spawn(move || recurse(threads)).unwrap().join().unwrap();
    }
}
