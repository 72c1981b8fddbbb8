//! `inet_core::library`, imported as a user would.

use inet_core::library::{integer_list, list, to_integers, to_vec};
use inet_core::{Error, Net, Port, net, rules};

rules! {
    use inet_core::library::Integers;
    use inet_core::library::Lists;

    #[derive(Debug)]
    enum Program {
        Times(factor: -Int): +Fn<Int, Int>,
        Minus: +Fn2<Int, Int, Int>,
        Text[String],
    }

    Apply(x, r) >< Times(factor) => Mul(factor, r) ~ x;
    Apply2(x, y, r) >< Minus => Sub(y, r) ~ x;
}

fn shown(mut net: Net<Program>, port: &Port) -> String {
    net.reduce().unwrap();
    net.show(port).to_string()
}

#[test]
fn booleans_follow_their_truth_tables() {
    let boolean = |value| if value { Program::True } else { Program::False };
    let name = |value| if value { "True" } else { "False" };
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        let mut net = Net::new();
        let [a1, a2, a3, b1, b2] = [a, a, a, b, b].map(|value| net.add(boolean(value)));
        let r = net!(net, |r|
            And(b1, both) ~ a1, Or(b2, either) ~ a2, Not(If(Int[1], Int[2], chosen)) ~ a3,
            r ~ Pair(Pair(both, either), chosen));
        let (both, either, chosen) = (name(a && b), name(a || b), 1 + i64::from(a));
        assert_eq!(shown(net, &r), format!("Pair(Pair({both}, {either}), Int[{chosen}])"));
    }
}

#[test]
fn integers_agree_with_wrapping_arithmetic() {
    type Operation = fn(Port, Port) -> Program;
    let samples = [i64::MIN, -7, -1, 2, i64::MAX];
    for (a, b) in samples.into_iter().flat_map(|a| samples.map(|b| (a, b))) {
        let int = |value: i64| format!("Int[{value}]");
        let truth = |value| if value { "True" } else { "False" }.to_owned();
        let cases: [(Operation, String); 11] = [
            (Program::Add, int(a.wrapping_add(b))),
            (Program::Sub, int(a.wrapping_sub(b))),
            (Program::Mul, int(a.wrapping_mul(b))),
            (Program::Div, int(a.wrapping_div(b))),
            (Program::Rem, int(a.wrapping_rem(b))),
            (Program::Eq, truth(a == b)),
            (Program::Ne, truth(a != b)),
            (Program::Lt, truth(a < b)),
            (Program::Le, truth(a <= b)),
            (Program::Gt, truth(a > b)),
            (Program::Ge, truth(a >= b)),
        ];
        for (operation, expected) in cases {
            let mut net = Net::new();
            let (right, (result, r)) = (net.add(Program::Int(b)), net.wire());
            let operation = net.add(operation(right, result));
            net!(net, operation ~ Int[a]);
            assert_eq!(shown(net, &r), expected, "{a}, {b}");
        }
    }
}

#[test]
fn division_by_zero_has_no_rule_unless_the_importer_adds_one() {
    let mut net = Net::<Program>::new();
    net!(net, Rem(Int[0], Del) ~ Int[1]);
    assert!(matches!(net.reduce(), Err(Error::NoRule { .. })));

    rules! {
        use inet_core::library::Integers;
        enum Total {}
        Div(Int[0], r) >< Int[_] => r ~ Int[0];
    }
    let mut net = Net::<Total>::new();
    let r = net!(net, |r| Div(Int[0], r) ~ Int[1]);
    net.reduce().unwrap();
    assert!(matches!(net.take(r), Ok(Total::Int(0))));
}

#[test]
fn lists_are_appended_mapped_and_folded() {
    let mut net = Net::<Program>::new();
    let (front, back) = (integer_list(&mut net, [1, 2]), integer_list(&mut net, [3]));
    let (mapped, folded) = net!(net, |mapped, folded|
        Append(back, Dup[0](Map(Times(Int[10]), mapped), Fold(Minus, Int[100], folded))) ~ front);
    net.reduce().unwrap();
    assert_eq!(to_integers(&mut net, mapped).unwrap(), [10, 20, 30]);
    assert_eq!(shown(net, &folded), "Int[94]");
}

#[test]
fn zipping_stops_at_the_shorter_list() {
    for (left, right) in [(0, 2), (2, 0), (2, 2), (2, 3), (3, 2)] {
        let mut net = Net::<Program>::new();
        let (xs, ys) = (integer_list(&mut net, 10..10 + left), integer_list(&mut net, 0..right));
        let (pairs, differences) = net!(net, |pairs, differences|
            Dup[0](a, b) ~ ys, Dup[0](Zip(a, pairs), ZipWith(Minus, b, differences)) ~ xs);
        net.reduce().unwrap();
        let (numbers, text): (&[i64], _) = match left.min(right) {
            0 => (&[], "Nil"),
            _ => (&[10, 10], "Cons(Pair(Int[10], Int[0]), Cons(Pair(Int[11], Int[1]), Nil))"),
        };
        assert_eq!(to_integers(&mut net, differences).unwrap(), numbers);
        assert_eq!(shown(net, &pairs), text);
    }
}

#[test]
fn the_importers_agents_are_copied_and_erased() {
    let mut net = Net::<Program>::new();
    let words = list(&mut net, ["a", "b"].map(|word| Program::Text(word.into())));
    let r = net!(net, |r| Dup[0](a, b) ~ words, Unpair(r, Del) ~ Pair(a, b));
    net.reduce().unwrap();
    assert_eq!(format!("{:?}", to_vec(&mut net, r).unwrap()), r#"[Text("a"), Text("b")]"#);
}

#[test]
fn a_bad_shape_is_handed_back_whole() {
    let mut net = Net::<Program>::new();
    let (open_end, tail) = net!(net, |r, tail| r ~ Cons(Int[1], Cons(Int[2], tail)));
    let (open_head, head) = net!(net, |r, head| r ~ Cons(Int[1], Cons(head, Cons(Int[3], Nil))));
    let improper = net!(net, |r| r ~ Cons(Int[1], Pair(Int[2], Nil)));
    let mixed = net!(net, |r| r ~ Cons(Int[1], Cons(True, Nil)));
    let [open_end, open_head, _, _] = [open_end, open_head, improper, mixed].map(|port| {
        let before = net.show(&port).to_string();
        let port = to_integers(&mut net, port).unwrap_err();
        assert_eq!(net.show(&port).to_string(), before);
        port
    });
    net!(net, tail ~ Nil, head ~ Int[2]);
    assert_eq!(to_integers(&mut net, open_end).unwrap(), [1, 2]);
    assert_eq!(to_integers(&mut net, open_head).unwrap(), [1, 2, 3]);
}

#[test]
fn a_long_list_needs_no_stack() {
    for threads in [1, 2] {
        let mut net = Net::<Program>::new();
        let numbers = integer_list(&mut net, 0..200_000);
        let doubled = net!(net, |r| Map(Times(Int[2]), r) ~ numbers);
        net.reducer().threads(threads).run().unwrap();
        let doubled = to_integers(&mut net, doubled).unwrap();
        assert!(doubled.into_iter().eq((0..400_000).step_by(2)));
    }
}

#[test]
fn the_helpers_work_in_a_generic_importer() {
    rules! {
        use inet_core::library::Lists;
        enum Items<T: Clone> { Item[T] }
    }
    let mut net = Net::new();
    let items = list(&mut net, ['a', 'b'].map(Items::Item));
    let items = to_vec(&mut net, items).unwrap();
    assert!(matches!(items[..], [Items::Item('a'), Items::Item('b')]));
}
