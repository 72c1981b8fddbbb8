//! Faults that the oracles found, each cut down to a few rules.

use inet_core::{Net, net, rules};

rules! {
    enum Walks { Z, Stop, S(pred), Walk(result) }

    Walk(r) >< Z => r ~ Z;
    Walk(r) >< S(x) => r ~ S(w), Walk(w) ~ x;
    Walk(r) >< Stop, r ~ Z => ;
}

#[test]
fn a_rule_that_waits_at_a_result_is_seen_as_a_wire() {
    assert_reduces!(Walks, { |r| Walk(r) ~ S(S(Stop)) } => "S(S(w0))", 2);
}

rules! {
    enum Trees { Depth[u8], Fork(left, right), Grow(tree) }

    Grow(t) >< Depth[n]
        | n == 0 => t ~ Depth[0]
        | otherwise => t ~ Fork(a, b), Grow(a) ~ Depth[n - 1], Grow(b) ~ Depth[n - 1];
}

#[test]
fn a_growing_net_keeps_each_pair_in_its_round() {
    let mut net = Net::<Trees>::new();
    let _tree = net!(net, |t| Grow(t) ~ Depth[14]);
    let doubling: Vec<u64> = (0..=14).map(|round| 1 << round).collect();
    assert_eq!(net.profile().unwrap().widths(), doubling);
}
