//! Making a net by hand, reading it, and going on with it.

use inet_core::{Error, Net, Port, Stats, net};

use crate::THREADS;
use crate::panics::message_of;
use crate::work::{Work, assert_empty, int};

#[test]
fn an_empty_net_holds_nothing() {
    for threads in [0, 1, 8] {
        let stats = Net::<Work>::new().reducer().threads(threads).run().unwrap();
        assert_eq!((stats.interactions, stats.peak_bytes), (0, 0));
    }
}

#[test]
fn take_hands_back_a_port_that_no_agent_faces() {
    let mut net = Net::<Work>::new();
    let (near, far) = net.wire();
    let near = net.take(near).err().unwrap();
    let (before, after) = net.wire();
    net.link(far, before);
    let near = net.take(near).err().unwrap();
    let seven = net.add(Work::Int(7));
    net.link(seven, after);
    assert_eq!(int(&mut net, near), 7);
    assert_empty(&net);
}

#[test]
fn a_closed_loop_of_wires_vanishes() {
    let mut net = Net::<Work>::new();
    let ((a, b), (c, d)) = (net.wire(), net.wire());
    net.link(b, c);
    net.link(d, a);
    assert_empty(&net);
}

#[test]
fn wires_are_numbered_as_they_first_appear() {
    let mut net = Net::<Work>::new();
    let (root, _free) = net!(net, |r, free| r ~ Node(Cons[2](x), Node(free, x)));
    assert_eq!(net.show(&root).to_string(), "Node(Cons[2](w0), Node(w1, w0))");
}

#[test]
fn a_dropped_port_is_a_free_port() {
    let mut net = Net::<Work>::new();
    let (root, _) = net!(net, |r, free| r ~ Node(sum, Leaf), Add(sum, free) ~ Int[1]);
    assert_eq!(net.reduce().unwrap().interactions, 0);
    assert_eq!(net.show(&root).to_string(), "Node(w0, Leaf)");
}

#[test]
fn every_call_refuses_a_foreign_port() {
    let calls: [fn(&mut Net<Work>, Port, Port); 7] = [
        |net, own, foreign| net.link(own, foreign),
        |net, own, foreign| net.link(foreign, own),
        |net, own, foreign| _ = net.add(Work::Node(own, foreign)),
        |net, _, foreign| drop(net.take(foreign)),
        |net, _, foreign| drop(net.show(&foreign).to_string()),
        |net, _, foreign| drop(net.reducer().until(&foreign)),
        |net, _, foreign| net!(net, Del ~ foreign),
    ];
    for call in calls {
        let mut net = Net::<Work>::new();
        let own = net.add(Work::Leaf);
        // The other net is gone by now, and its memory may be ours.
        let foreign = Net::<Work>::new().add(Work::Leaf);
        let message = message_of(|| call(&mut net, own, foreign));
        assert_eq!(message, "this port belongs to another net");
        let root = net!(net, |r| Fib(r) ~ Int[7]);
        net.reduce().unwrap();
        assert_eq!(int(&mut net, root), 13);
    }
}

#[test]
fn a_net_is_extended_and_reduced_again() {
    let mut net = Net::<Work>::new();
    let mut total = net.add(Work::Int(0));
    for threads in [1, 8, 1, 2, 2, 1] {
        total = net!(net, |r| Add(r, total) ~ n, Fib(n) ~ Int[10]);
        let stats = net.reducer().threads(threads).run().unwrap();
        assert_eq!(stats.interactions, 266);
    }
    assert_eq!(int(&mut net, total), 6 * 55);
    assert_empty(&net);
}

#[test]
fn a_half_matched_rule_goes_on_when_its_port_is_linked() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        let (root, a, b) = net!(net, |r, a, b| Gcd(r) ~ Node(a, b));
        let run = |net: &mut Net<Work>| net.reducer().threads(threads).run().unwrap().interactions;
        assert_eq!(run(&mut net), 0);
        assert_eq!(net.show(&b).to_string(), "w0");
        let b = net.take(b).err().unwrap();
        net!(net, b ~ Int[14]);
        assert_eq!(run(&mut net), 0);
        let a = net.take(a).err().unwrap();
        net!(net, a ~ Int[21]);
        assert_eq!(run(&mut net), 3);
        assert_eq!(int(&mut net, root), 7);
        assert_empty(&net);
    }
}

#[test]
fn rules_that_wait_on_each_other_are_no_error() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        let _ports = net!(net, |r, s| Add(r, x) ~ Int[1], Add(s, x) ~ Int[2]);
        for _ in 0..2 {
            assert_eq!(net.reducer().threads(threads).run().unwrap().interactions, 0);
        }
    }
}

#[test]
fn a_stuck_pair_stays_and_all_else_is_reduced() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        let root = net!(net, |r| Fib(Del) ~ Cons[5](Nil), Fib(r) ~ Int[10]);
        for fired in [265, 0] {
            let Err(Error::NoRule { pair, stats, .. }) = net.reducer().threads(threads).run()
            else {
                panic!("the pair is not reported");
            };
            assert!(pair.contains("Cons[5]") && pair.contains("Fib"), "{pair}");
            assert_eq!(stats.interactions, fired);
        }
        assert_eq!(int(&mut net, root), 55);
    }
}

#[test]
fn the_public_types_have_the_usual_traits() {
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    fn is_shareable<T: std::fmt::Debug + Send + Sync>() {}
    is_error::<Error>();
    is_shareable::<(Port, Stats, Net<Work>)>();
}
