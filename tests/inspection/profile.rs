//! `Net::profile` reduces in parallel rounds.

use inet_core::{Error, Net, System, net, rules};

use crate::gallery::{Euclid, gcd, product, twice_identity};

rules! {
    enum Trees {
        Int[u32],
        Leaf,
        Node(left, right),
        Grow(tree),
        Both(other),
        #[erase] Del,
    }

    Grow(r) >< Int[n]
        | n == 0 => r ~ Leaf
        | otherwise => r ~ Node(a, b), Grow(a) ~ Int[n - 1], Grow(b) ~ Int[n - 1];
    Both(Node(a, b)) >< Leaf => Del ~ a, Del ~ b;
}

fn widths<S: System>(net: &mut Net<S>) -> Vec<u64> {
    net.profile().unwrap().widths().to_vec()
}

#[test]
fn a_normal_form_has_no_rounds() {
    assert_eq!(widths(&mut Net::<Trees>::new()), [0_u64; 0]);
}

#[test]
fn a_tree_doubles_each_round() {
    let mut net = Net::<Trees>::new();
    let _ = net!(net, |r| Grow(r) ~ Int[4]);
    assert_eq!(widths(&mut net), [1, 2, 4, 8, 16]);
}

#[test]
fn a_consumer_is_one_round_behind_its_producer() {
    let mut net = Net::<Trees>::new();
    net!(net, Grow(Del) ~ Int[3]);
    assert_eq!(widths(&mut net), [1, 2 + 1, 4 + 2, 8 + 4, 8]);
}

#[test]
fn nested_rules_count_once() {
    let (mut net, r) = gcd(21, 14);
    let s = net!(net, |s| Gcd(s) ~ Pair(Int[6], Int[3]));
    assert_eq!(widths(&mut net), [2, 2, 1]);
    assert_eq!(format!("{} {}", net.show(&r), net.show(&s)), "Int[7] Int[3]");
}

#[test]
fn a_nested_agent_made_in_a_round_is_matched_in_the_next() {
    for grow_first in [true, false] {
        let mut net = Net::<Trees>::new();
        if grow_first {
            net!(net, Grow(t) ~ Int[1], Both(t) ~ Leaf);
        } else {
            net!(net, Both(t) ~ Leaf, Grow(t) ~ Int[1]);
        }
        assert_eq!(widths(&mut net), [1, 3, 2]);
    }
}

#[test]
fn a_rule_that_only_waits_adds_no_round() {
    let mut net = Net::<Euclid>::new();
    let (_, b) = net!(net, |r, b| Gcd(r) ~ Pair(Int[5], b));
    assert_eq!(widths(&mut net), [0_u64; 0]);
    net!(net, b ~ Int[0]);
    assert_eq!(widths(&mut net), [1]);
}

#[test]
fn the_widths_add_up_to_the_count_of_a_run() {
    fn check<S: System>(make: impl Fn() -> (Net<S>, inet_core::Port)) {
        let ((mut run, a), (mut profiled, b)) = (make(), make());
        let widths = widths(&mut profiled);
        assert!(!widths.contains(&0));
        assert_eq!(run.reduce().unwrap().interactions, widths.iter().sum::<u64>());
        assert_eq!(run.show(&a).to_string(), profiled.show(&b).to_string());
    }
    for (x, y) in [(0, 0), (0, 3), (3, 0), (2, 2), (40, 50)] {
        check(|| product(x, y));
    }
    check(|| gcd(832_040, 514_229));
    check(twice_identity);
}

#[test]
fn a_stuck_pair_is_reported_after_the_rest() {
    let (mut net, r) = gcd(21, 14);
    net!(net, Nil ~ Nil);
    assert!(matches!(net.profile(), Err(Error::NoRule { .. })));
    assert_eq!(net.show(&r).to_string(), "Int[7]");
}

#[test]
fn each_rule_is_counted_with_its_text_and_line() {
    let mut net = Net::<Trees>::new();
    let _tree = net!(net, |r| Grow(r) ~ Int[3], Both(Node(Leaf, Leaf)) ~ Leaf);
    let profile = net.profile().unwrap();
    let counts: Vec<_> = profile.rules().iter().map(|(_, count)| *count).collect();
    assert_eq!(counts, [8, 7, 2, 1]);
    assert_eq!(counts.iter().sum::<u64>(), profile.widths().iter().sum());
    let [(leaves, _), _, (erasure, _), (nested, _)] = profile.rules() else { unreachable!() };
    assert_eq!(leaves.rule(), "Grow(r) >< Int[n] if n == 0 => r ~ Leaf");
    assert!(erasure.rule().starts_with("Del >< Leaf"), "{erasure}");
    assert_eq!(nested.file(), file!());
    let source = include_str!("profile.rs").lines().nth(nested.line() as usize - 1).unwrap();
    assert!(source.contains("Both(Node(a, b)) >< Leaf"), "{source}");
}
