//! `net!`

use std::cell::RefCell;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use inet_core::{Net, Port, System, net, rules};

rules! {
    enum Terms {
        Z,
        S(pred),
        Int[i64],
        Pair(left, right),
        Add(other, sum),
        Mixed[u8, &'static [i32], Box<dyn Debug>, fn(i32) -> i32](rest),
        nil,
        r#type,
        #[erase] ε,
    }

    Add(y, r) >< Z => r ~ y;
    Add(y, r) >< S(x) => r ~ S(s), Add(y, s) ~ x;
}

fn shown<S: System>(net: &Net<S>, port: &Port) -> String {
    net.show(port).to_string()
}

#[test]
fn returns_the_listed_ports_in_their_order() {
    let mut net = Net::<Terms>::new();
    let () = net!(net, ε() ~ Z);
    let () = net!(net, || { ε() ~ Z, });
    let () = net!(net);
    let one: Port = net!(net, |a| S(Z) ~ a);
    let (b, a, c) = net!(net, |b, a, c,| a ~ Int[1], b ~ Int[2], Add(Z, c) ~ S(Z));
    assert_eq!(net.reduce().unwrap().interactions, 4);
    let terms = [one, a, b, c].map(|port| shown(&net, &port));
    assert_eq!(terms, ["S(Z)", "Int[1]", "Int[2]", "S(Z)"]);
}

#[test]
fn wires_join_their_two_ends() {
    let mut net = Net::<Terms>::new();
    let r = net!(net, |r| r ~ Pair(x, Pair(y, x)), y ~ z, Z ~ z);
    assert_eq!(shown(&net, &r), "Pair(w0, Pair(Z, w0))");

    let (a, b) = net!(net, |a, b| a ~ b);
    net!(net, a ~ Int[1], lonely ~ lonely);
    assert_eq!(shown(&net, &b), "Int[1]");
}

#[test]
fn a_name_used_once_moves_a_port_in() {
    let mut net = Net::<Terms>::new();
    let mut number = net.add(Terms::Z);
    for _ in 0..2 {
        number = net!(net, |r| r ~ S(number));
    }
    let r = net!(net, |r| r ~ Pair(number, made), let unused = 1, let _ = unused, made ~ Z);
    assert_eq!(shown(&net, &r), "Pair(S(S(Z)), Z)");

    let r = net!(net, |r| let inner = net.add(Terms::Int(7)), r ~ S(inner), let inner = 0, let _ = inner);
    assert_eq!(shown(&net, &r), "S(Int[7])");
}

#[test]
fn agents_may_look_like_wires() {
    let mut net = Net::<Terms>::new();
    let once = net!(net, |r| r ~ nil());
    let twice = net!(net, |r| r ~ Pair(nil, nil));
    let thrice = net!(net, |r| r ~ Pair(nil, Pair(nil, nil)));
    let raw = net!(net, |r| r ~ Pair(r#type, r#type));
    assert_eq!(shown(&net, &once), "nil");
    assert_eq!(shown(&net, &twice), "Pair(nil, nil)");
    assert_eq!(shown(&net, &thrice), "Pair(nil, Pair(nil, nil))");
    assert!(matches!(net.take(raw), Ok(Terms::Pair(..))));
    net!(net, ε ~ Z, ε ~ Z);
    assert_eq!(net.reduce().unwrap().interactions, 2);
}

#[test]
fn attributes_are_inferred_and_coerced() {
    let mut net = Net::<Terms>::new();
    let r = net!(net, |r| r ~ Mixed[255, &[1, 2], Box::new("x"), |n| n.abs()](Int[1 << 40]));
    let Ok(Terms::Mixed(byte, slice, boxed, function, rest)) = net.take(r) else {
        panic!("another agent");
    };
    assert_eq!((byte, slice, function(-3)), (255, &[1, 2][..], 3));
    assert_eq!(format!("{boxed:?}"), r#""x""#);
    assert!(matches!(net.take(rest), Ok(Terms::Int(n)) if n == 1 << 40));
}

#[test]
fn the_net_is_any_place_and_is_evaluated_once() {
    fn borrowed(net: &mut Net<Terms>) -> Port {
        let z = net!(net, |r| r ~ Z);
        net!(*net, |r| r ~ S(z))
    }
    let mut nets = [Net::<Terms>::new(), Net::new()];
    let r = borrowed(&mut nets[0]);
    let r = net!(&mut nets[0], |s| s ~ S(r));
    assert_eq!(shown(&nets[0], &r), "S(S(Z))");

    let mut indices = 1..;
    let r = net!(nets[indices.next().unwrap()], |r| r ~ Pair(Z, Z));
    assert_eq!((shown(&nets[1], &r), indices.next()), ("Pair(Z, Z)".to_owned(), Some(2)));

    let shared = RefCell::new(Box::new(Net::<Terms>::new()));
    let r = net!(shared.borrow_mut(), |r| r ~ Z);
    let r =
        net!(shared.borrow_mut(), |s| s ~ Pair(r, Int[shown(&shared.borrow(), &r).len() as i64]));
    assert_eq!(shown(&shared.borrow(), &r), "Pair(Z, Int[1])");
}

#[test]
fn expressions_run_left_to_right_in_the_scope_of_earlier_lets() {
    let counter = RefCell::new(1..);
    let mut net = Net::<Terms>::new();
    let n = 100;
    let r = net!(net, |r|
        Pair(Int[counter.borrow_mut().next().unwrap() + n], Int[counter.borrow_mut().next().unwrap()]) ~ x,
        let (n, net): (i64, i64) = (counter.borrow_mut().next().unwrap(), 10),
        Pair(x, Int[n * net]) ~ r,
    );
    assert_eq!(shown(&net, &r), "Pair(Pair(Int[101], Int[2]), Int[30])");
}

#[test]
fn leaving_early_adds_nothing() {
    fn parse(net: &mut Net<Terms>, text: &str) -> Option<Port> {
        Some(net!(net, |r| ε() ~ Z, r ~ Int[text.parse().ok()?]))
    }
    let mut net = Net::<Terms>::new();
    assert!(parse(&mut net, "one").is_none());
    let panicked = catch_unwind(AssertUnwindSafe(|| {
        net!(net, ε() ~ Z, ε() ~ Int["one".parse().unwrap()]);
    }));
    assert!(panicked.is_err());
    assert_eq!(net.reduce().unwrap().interactions, 0);

    assert!(parse(&mut net, "1").is_some());
    assert_eq!(net.reduce().unwrap().interactions, 1);
}

#[test]
fn works_in_generic_code_and_before_the_system_is_inferred() {
    rules! { enum Boxes<'a, T> { Owned[T], Lent[&'a T](next) } }
    fn both<'a, T>(net: &mut Net<Boxes<'a, T>>, lent: &'a T, owned: T) -> Port {
        net!(net, |r| r ~ Lent[lent](Owned[owned]))
    }
    let mut net = Net::new();
    let early = net!(net, |r| r ~ Owned['c']);
    let r = both(&mut net, &'a', 'b');
    assert!(matches!(net.take(early), Ok(Boxes::Owned('c'))));
    assert!(matches!(net.take(r), Ok(Boxes::Lent('a', _))));
}

#[test]
fn fragments_may_come_from_a_macro() {
    macro_rules! doubled {
        ($net:expr, $agent:ident, $value:expr, $term:expr, $port:expr) => {
            net!($net, |r| r ~ Pair($agent[$value * 2], Pair($term, $port)))
        };
    }
    let mut net = Net::<Terms>::new();
    let zero = net.add(Terms::Z);
    let r = doubled!(&mut net, Int, 1 + 2, S(Z), zero);
    assert_eq!(shown(&net, &r), "Pair(Int[6], Pair(S(Z), Z))");
}
