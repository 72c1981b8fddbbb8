//! Wildcards and derived rules take whatever would otherwise have no rule, at any depth.

#![deny(warnings)]

use inet_core::{Net, net, rules};

use crate::support::closest;

#[test]
fn the_nearest_wildcard_gets_the_agents_whole() {
    rules! {
        enum Trees { Z, S(pred), Text[String](rest), Pair(a, b), Ask(r), Row[u8](value) }
        Ask(r) >< Pair(Text[text](S(Z)), Z) if text == "yes" => r ~ Row[0](Z);
        Ask(r) >< Pair(a @ _, S(b)) => r ~ Row[1](Pair(a, b));
        Ask(r) >< all @ _ => r ~ Row[2](all);
    }
    let text = String::from;
    assert_reduces!(Trees, { |r| Ask(r) ~ Pair(Text[text("yes")](S(Z)), Z) } => "Row[0](Z)", 1);
    assert_reduces!(Trees, { |r| Ask(r) ~ Pair(Text[text("yes")](S(Z)), S(Z)) } => r#"Row[1](Pair(Text["yes"](S(Z)), Z))"#, 1);
    assert_reduces!(Trees, { |r| Ask(r) ~ Pair(Text[text("yes")](S(S(Z))), S(Z)) } => r#"Row[1](Pair(Text["yes"](S(S(Z))), Z))"#, 1);
    assert_reduces!(Trees, { |r| Ask(r) ~ Pair(Text[text("yes")](Z), Z) } => r#"Row[2](Pair(Text["yes"](Z), Z))"#, 1);
    assert_reduces!(Trees, { |r| Ask(r) ~ Pair(Text[text("no")](S(Z)), Z) } => r#"Row[2](Pair(Text["no"](S(Z)), Z))"#, 1);
}

#[test]
fn later_guards_and_named_arms_are_not_tried() {
    rules! {
        enum S { #[erase] Del, Z, Int[u8](rest), Ask(x, r), Go, Row[u8] }
        Ask(x, r) >< Go => case x {
            Int[0](rest) => case rest { Z => r ~ Row[0] }
            Int[_](rest) => r ~ Row[1], Del ~ rest;
            v @ _ => r ~ v;
        }
    }
    assert_reduces!(S, { |r| Ask(Int[0](Go), r) ~ Go } => "Int[0](Go)", 1);
}

#[test]
fn a_derived_rule_comes_before_the_wildcard() {
    rules! {
        enum S { #[duplicate] Dup[u8](a, b), Z, One, Cons[String](tail), Pair(a, b) }
        Dup[_](a, b) >< Cons[_](Z) => a ~ One, b ~ One;
        Dup[_](a, b) >< v @ _ => a ~ v, b ~ Z;
    }
    let text = String::from;
    assert_reduces!(S, { |r| r ~ Pair(a, b), Dup[0](a, b) ~ Cons[text("x")](Cons[text("y")](Z)) }
        => r#"Pair(Cons["x"](One), Cons["x"](One))"#, 2);
}

#[test]
fn a_nested_rule_does_not_make_a_duplicator_ask_for_traits() {
    struct Token;
    rules! {
        enum S<T> { #[erase] Del, #[duplicate(Held, Dup)] Dup[Token](a, b), Z, Held[T](rest) }
        Dup[_](a, b) >< Held[_](Z) => a ~ Z, b ~ Z;
        Dup[_](Z, a) >< Dup[_](Z, b) => a ~ b;
    }
    assert_reduces!(S<Token>, { |r| Dup[Token](r, Del) ~ Held[Token](Z) } => "Z", 2);
    assert_stuck!(S<Token>, { |r| Dup[Token](r, Del) ~ Held[Token](Del) });
    assert_stuck!(S<Token>, { |r| Dup[Token](Del, r) ~ Dup[Token](Z, Z) });
}

#[test]
fn sorts_count_the_fall_back() {
    rules! {
        #[export]
        enum Library {
            Z: +Nat, S(pred: -Nat): +Nat, Yes: +Bool, No: +Bool, Named[String](rest: -Nat): +Nat,
            #[erase] Del: -Nat, #[duplicate] Dup(a: +Nat, b: +Nat): -Nat, IsTwo(r: +Bool): -Nat,
        }
        IsTwo(r) >< S(S(Z)) => r ~ Yes;
        IsTwo(r) >< n @ _ => r ~ No, Del ~ n;
        Dup(a, b) >< Named[_](Z) => a ~ Z, b ~ Z;
    }
    rules! {
        use Library;
        enum Importer { Two: +Nat }
        IsTwo(r) >< S(Two) => r ~ No;
        IsTwo(r) >< Two => r ~ Yes;
    }
    assert_reduces!(Library, { |r| IsTwo(r) ~ S(Z) } => "No", 3);
    assert_reduces!(Importer, { |r| IsTwo(r) ~ S(S(Two)) } => "No", 4);
    assert_reduces!(Importer, { |r| IsTwo(r) ~ S(Two) } => "No", 1);
    assert_reduces!(Importer, { |r| Dup(r, Del) ~ Named["n".into()](Two) } => r#"Named["n"](Two)"#, 4);
}

#[test]
fn a_rule_without_a_promise_need_not_fit_what_falls_back_to_it() {
    rules! {
        enum S { Z: +Nat, Wrap(inner: -Nat): +Nat, #[partial] Odd(inner: -Nat): +Bool, for<A> Ask(r: +Nat): -A }
        Ask(r) >< Odd(Z) => r ~ Z;
        Ask(r) >< n @ _ => r ~ n;
    }
    assert_reduces!(S, { |r| Ask(r) ~ Odd(Z) } => "Z", 1);
    assert_reduces!(S, { |r| Ask(r) ~ Odd(Wrap(Z)) } => "Odd(Wrap(Z))", 1);
}

#[test]
fn two_wildcards_leave_each_other_alone() {
    rules! {
        enum S { #[erase] Del, Z, Left[u8](r), Right[u8](r) }
        Left[n](r) >< v @ _ if n > 0 => r ~ v;
        Right[n](r) >< v @ _ if n > 0 => r ~ v;
        Left[9](r) >< Right[_](Z) => r ~ Z;
    }
    assert_reduces!(S, { |r| Left[1](r) ~ Right[0](Del) } => "Right[0](Del)", 1);
    assert_reduces!(S, { |r| Left[0](Del) ~ Right[1](r) } => "Left[0](Del)", 1);
    assert_reduces!(S, { |r| Left[9](r) ~ Right[0](Del) } => "Right[0](Del)", 1);
    for n in [1, 9] {
        let mut net = Net::<S>::new();
        let _r = net!(net, |r| Left[n](r) ~ Right[1](Del));
        let mut rules = closest(net);
        rules[1..].sort();
        assert_eq!(
            rules,
            [
                "Left[9](r) >< Right[_](Z) => r ~ Z",
                "Left[n](r) >< v @ _ if n > 0 => r ~ v",
                "Right[n](r) >< v @ _ if n > 0 => r ~ v"
            ]
        );
    }
}

#[test]
fn no_rule_lists_written_rules_first_and_no_derived_ones() {
    rules! {
        enum S { #[erase] Del, #[duplicate] Dup(a, b), Int[u8], Nil, Ask[u8](r), Tell(r) }
        Ask[0](r) >< v @ _ => r ~ v;
        Ask[_](r) >< Int[0] => r ~ Nil;
        Tell(r) >< Int[_] => r ~ Nil;
    }
    let mut net = Net::<S>::new();
    let _r = net!(net, |r| Ask[1](r) ~ Int[1]);
    assert_eq!(closest(net), ["Ask[_](r) >< Int[0] => r ~ Nil", "Ask[0](r) >< v @ _ => r ~ v"]);
    let mut net = Net::<S>::new();
    let _r = net!(net, |r| Tell(r) ~ Nil);
    assert_eq!(closest(net), ["Tell(r) >< Int[_] => r ~ Nil"]);
}

#[test]
fn wildcards_in_a_self_pair_do_not_depend_on_the_way_round() {
    rules! {
        enum S { #[erase] Del, Z, One, Two, Pair(a, b), Tie(x, r), Same(x, r), Card[u8](x, r) }
        Tie(Z, r) >< Tie(v @ _, s) => r ~ One, s ~ v;
        Tie(Z, r) >< Tie(Z, s) => r ~ Two, s ~ Two;
        Same(Z, r) >< Same(v @ _, s) => r ~ v, s ~ Z;
        Card[m](Z, r) >< Card[n](v @ _, s) if m < n => r ~ One, s ~ v;
        Card[m](v @ _, r) >< Card[n](Z, s) if m < n => r ~ Two, s ~ v;
    }
    assert_reduces!(S, { |r| r ~ Pair(a, b), Tie(Z, a) ~ Tie(Z, b) } => "Pair(Two, Two)", 1);
    assert_reduces!(S, { |r| r ~ Pair(a, b), Same(One, a) ~ Same(Z, b) } => "Pair(Z, One)", 1);
    assert_reduces!(S, { |r| r ~ Pair(a, b), Card[1](Z, a) ~ Card[2](Z, b) } => "Pair(One, Z)", 1);
    assert_reduces!(S, { |r| r ~ Pair(a, b), Card[2](Z, b) ~ Card[1](Z, a) } => "Pair(One, Z)", 1);
}

/// So deep that helpers pack their fields, and that the way back has stops.
#[test]
fn a_deep_pattern_can_wait_fail_and_fall_back_at_every_level() {
    macro_rules! deep {
        ([$($pattern:tt)*] [$($erased:tt)*] $n:literal $port:ident $($rest:tt)*) => {
            deep!([Cons[$n, _]($port, $($pattern)*)] [$($erased)* Del ~ $port,] $($rest)*);
        };
        ([$($pattern:tt)*] [$($erased:tt)*]) => {
            rules! {
                enum Deep { #[erase] Del, Nil, Other, Cons[u8, String](head, tail), Ask(r), Must[String](r) }
                Ask(r) >< list @ _ => match list {
                    $($pattern)* => $($erased)* r ~ Nil;
                    other => r ~ other;
                }
                Must[_](r) >< Cons[_, first](Cons[_, second](Nil, $($pattern)*), Nil) if first == second => $($erased)* r ~ Nil;
            }
        };
    }
    deep!([Nil] [] 0 a 1 b 2 c 3 d 4 e 5 f 6 g 7 h 8 i 9 j 10 k 11 l 12 m 13 n 14 o 15 p 16 q 17 s 18 t 19 u);

    let list = |net: &mut Net<Deep>, from: u8, end| {
        (from..20)
            .fold(end, |tail, n| net!(*net, |list| list ~ Cons[n, n.to_string()](Other, tail)))
    };
    for from in 0..20 {
        for is_interrupted in [false, true] {
            let mut net = Net::<Deep>::new();
            let (open, end) = net.wire();
            let list = list(&mut net, from, end);
            let whole = net.show(&list).to_string().replace("w0", "Other");
            let r = net!(net, |r| Ask(r) ~ list);
            assert_eq!(net.reduce().unwrap().interactions, 0);
            let picture = net.to_dot();
            assert!((from..20).all(|n| picture.contains(&format!("Cons[{n}, "))), "{picture}");
            net!(net, open ~ Other);
            if is_interrupted {
                assert!(net.reducer().max_interactions(0).run().is_err());
                assert_eq!(net.to_dot().matches("Cons[").count(), usize::from(20 - from));
            }
            assert_eq!(net.reduce().unwrap().interactions, 1);
            assert_eq!(net.show(&r).to_string(), whole);
        }
    }
    for (second, is_taken) in [("same", true), ("else", false)] {
        let mut net = Net::<Deep>::new();
        let ends = [(); 2].map(|()| net.add(Deep::Nil));
        let [one, other] = ends.map(|end| list(&mut net, 0, end));
        let (r, s) = net!(net, |r, s| Ask(r) ~ one, Must["m".into()](s) ~ Cons[0, "same".into()](Cons[0, second.into()](Nil, other), Nil));
        match net.reduce() {
            Ok(stats) => assert_eq!(
                (is_taken, stats.interactions, &*net.show(&s).to_string()),
                (true, 42, "Nil")
            ),
            Err(error) => assert!(
                !is_taken && error.to_string().contains(r#"Cons[19, "19"](Other, Cons[18, "18"]"#),
                "{error}"
            ),
        }
        assert_eq!(net.show(&r).to_string(), "Nil");
    }
}
