//! `match`: the first arm that matches wins.

#![deny(warnings)]

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use inet_core::{Net, System, net, rules};

use crate::support::closest;

#[test]
fn an_arm_that_fails_anywhere_passes_on() {
    rules! {
        enum S { #[erase] Del, X, Num[i64], Add(a, b), Mul(a, b), Neg(a), Fix(r) }
        Fix(r) >< e @ _ => match e {
            Add(Num[a], Num[b]) => r ~ Num[a + b];
            Add(Num[0], x) | Add(x, Num[0]) | Neg(Neg(x)) => r ~ x;
            Mul(Num[0], x) | Mul(x, Num[0]) => r ~ Num[0], Del ~ x;
            Mul(Num[a], Mul(Num[b], x)) if a != 1 => r ~ Mul(Num[a * b], x);
            other => r ~ other;
        }
    }
    assert_reduces!(S, { |r| Fix(r) ~ Add(Num[0], Num[2]) } => "Num[2]", 1);
    assert_reduces!(S, { |r| Fix(r) ~ Add(Num[0], Neg(X)) } => "Neg(X)", 1);
    assert_reduces!(S, { |r| Fix(r) ~ Add(Num[1], Neg(X)) } => "Add(Num[1], Neg(X))", 1);
    assert_reduces!(S, { |r| Fix(r) ~ Add(Neg(X), Num[0]) } => "Neg(X)", 1);
    assert_reduces!(S, { |r| Fix(r) ~ Neg(Neg(X)) } => "X", 1);
    assert_reduces!(S, { |r| Fix(r) ~ Mul(Num[4], Num[0]) } => "Num[0]", 2);
    assert_reduces!(S, { |r| Fix(r) ~ Mul(Num[2], Mul(Num[3], X)) } => "Mul(Num[6], X)", 1);
    assert_reduces!(S, { |r| Fix(r) ~ Mul(Num[1], Mul(Num[3], X)) } => "Mul(Num[1], Mul(Num[3], X))", 1);
    assert_reduces!(S, { |r| Fix(r) ~ X } => "X", 1);
    assert_stuck!(S, { |r| Fix(r) ~ Fix(X) });
}

#[test]
fn several_ports_are_matched_at_once() {
    rules! {
        enum S { Nil, Cons[u8](tail), Merge(ys, r) }
        Merge(ys, r) >< xs @ _ => match (xs, ys) {
            (Nil, rest) | (rest, Nil) => r ~ rest;
            (Cons[x](xs), Cons[y](ys)) if x <= y => r ~ Cons[x](t), Merge(Cons[y](ys), t) ~ xs;
            (xs, Cons[y](ys)) => r ~ Cons[y](t), Merge(ys, t) ~ xs;
        }
    }
    assert_reduces!(S, { |r| Merge(Cons[2](Cons[3](Nil)), r) ~ Cons[1](Cons[4](Nil)) }
        => "Cons[1](Cons[2](Cons[3](Cons[4](Nil))))", 4);
}

#[test]
fn it_waits_only_where_the_first_open_arm_needs_an_agent() {
    rules! {
        enum S { A, B, Int[u8], Ask(x, y, z, r), Go, Row[u8](rest) }
        Ask(x, y, z, r) >< Go => match (x, y, z) {
            (Int[0], y, A) => r ~ Row[0](y);
            (Int[1], A, z) => r ~ Row[1](z);
            (x, A, A) => r ~ Row[2](x);
            (x, y, B) => r ~ Row[3](x), y ~ A;
        }
    }
    let waits = |x, z: Option<S>| {
        let mut net = Net::<S>::new();
        let (_y, open, r) = net!(net, |y, z, r| Ask(Int[x], y, z, r) ~ Go);
        if let Some(z) = z {
            let z = net.add(z);
            net.link(open, z);
        }
        net.reduce().unwrap();
        net.waiting()
            .rules
            .first()
            .map_or_else(|| net.show(&r).to_string(), |it| it.port.to_owned())
    };
    assert_eq!(waits(0, None), "z");
    assert!(waits(0, Some(S::A)).starts_with("Row[0]"));
    // `B` has ruled out the third arm, which would have waited for `y`.
    assert_eq!(waits(0, Some(S::B)), "Row[3](Int[0])");
    assert_eq!(waits(1, Some(S::B)), "y");
    assert_eq!(waits(2, Some(S::B)), "y");
}

#[test]
fn an_attribute_that_has_arrived_rules_a_later_arm_out() {
    rules! {
        enum S { #[erase] Del, A, Int[u8], Ask(x, y, z, r), Go }
        Ask(x, y, z, r) >< Go => match (x, y, z) {
            (A, y, Int[1]) => r ~ y;
            (x, A, Int[2]) => r ~ x;
            (x, y, z) => r ~ z, Del ~ x, y ~ A;
        }
    }
    let mut net = Net::<S>::new();
    let (y, r) = net!(net, |y, r| Ask(A, y, Int[5], r) ~ Go);
    net.reduce().unwrap();
    assert_eq!([y, r].map(|port| net.show(&port).to_string()), ["A", "Int[5]"]);
}

#[test]
fn alternatives_share_one_body() {
    rules! {
        enum S { Plain[String, u8], Maybe[Option<(u8, String)>], Pair(a, b), Ask(r), Out[String] }
        Ask(r) >< e @ _ => match e {
            Plain[mut s, n] | Maybe[Some((n, mut s))] | Pair(Plain[mut s, _], Plain[_, n]) if n > 0 => {
                let count = { static CALLS: AtomicU8 = AtomicU8::new(0); CALLS.fetch_add(1, Relaxed) },
                r ~ Out[{ s.push('!'); format!("{s}{n} {count}") }],
            }
            other => r ~ other;
        }
    }
    assert_reduces!(S, { |r| Ask(r) ~ Plain["a".into(), 1] } => r#"Out["a!1 0"]"#, 1);
    assert_reduces!(S, { |r| Ask(r) ~ Maybe[Some((2, "b".into()))] } => r#"Out["b!2 1"]"#, 1);
    assert_reduces!(S, { |r| Ask(r) ~ Pair(Plain["c".into(), 0], Plain["d".into(), 3]) } => r#"Out["c!3 2"]"#, 1);
    assert_reduces!(S, { |r| Ask(r) ~ Maybe[Some((0, "e".into()))] } => r#"Maybe[Some((0, "e"))]"#, 1);
}

#[test]
fn a_failed_condition_passes_on_to_the_next_alternative() {
    rules! {
        enum S { Int[u8], Pair(a, b), Ask(r) }
        Ask(r) >< Pair(a, b) => match (a, b) {
            (Int[n], rest) | (rest, Int[n]) if n > 5 => r ~ rest;
        }
    }
    assert_reduces!(S, { |r| Ask(r) ~ Pair(Int[1], Int[7]) } => "Int[1]", 1);
    assert_reduces!(S, { |r| Ask(r) ~ Pair(Int[8], Int[7]) } => "Int[7]", 1);
    assert_stuck!(S, { |r| Ask(r) ~ Pair(Int[1], Int[2]) });
}

#[test]
fn an_arm_that_has_matched_is_taken_for_good() {
    rules! {
        enum Trees { Z, S(pred), Pair(a, b), Ask[u8](r), Row[u8](rest) }
        Ask[n](r) >< Pair(a, b)
            | n < 5 => match a {
                a if n == 0 => r ~ Row[0](Pair(a, b));
                S(Z) => r ~ Row[1](b);
                S(p) => case p { S(q) => match (q, b) { (Z, b) => r ~ Row[2](b) } }
                a if n == 1 => r ~ Row[3](Pair(a, b));
            }
            | otherwise => r ~ Row[4](Pair(a, b));
        Ask[_](r) >< all @ _ => r ~ Row[5](all);
    }
    assert_reduces!(Trees, { |r| Ask[0](r) ~ Pair(S(Z), Z) } => "Row[0](Pair(S(Z), Z))", 1);
    assert_reduces!(Trees, { |r| Ask[1](r) ~ Pair(S(Z), Z) } => "Row[1](Z)", 1);
    assert_reduces!(Trees, { |r| Ask[1](r) ~ Pair(S(S(Z)), Z) } => "Row[2](Z)", 1);
    assert_reduces!(Trees, { |r| Ask[1](r) ~ Pair(Z, Z) } => "Row[3](Pair(Z, Z))", 1);
    assert_reduces!(Trees, { |r| Ask[9](r) ~ Pair(Z, Z) } => "Row[4](Pair(Z, Z))", 1);
    assert_reduces!(Trees, { |r| Ask[2](r) ~ Pair(Z, Z) } => "Row[5](Pair(Z, Z))", 1);
    assert_reduces!(Trees, { |r| Ask[1](r) ~ Pair(S(S(S(Z))), Z) } => "Row[5](Pair(S(S(S(Z))), Z))", 1);
}

#[test]
fn equal_constants_are_tried_in_order() {
    const ONE: u8 = 1;
    const UNIT: u8 = 1;
    rules! {
        enum S { Z, Nil, Op[u8](x), Ask(r), Row[u8] }
        Ask(r) >< e @ _ => match e { Op[ONE](Z) => r ~ Row[0]; Op[UNIT](Nil) => r ~ Row[1] }
    }
    assert_reduces!(S, { |r| Ask(r) ~ Op[1](Nil) } => "Row[1]", 1);
}

#[test]
fn it_works_with_sorts_generics_and_imports() {
    mod library {
        #[derive(Clone, Copy)]
        pub enum Mode {
            First,
            Second,
        }
        inet_core::rules! {
            #[export]
            pub enum Lists<T> where T: PartialEq {
                #[erase] Del: -List, Nil: +List, Cons[T](tail: -List): +List, Dedup[Mode](r: +List): -List,
            }
            Dedup[mode](r) >< list @ _ => match list {
                Cons[a](Cons[b](rest)) if a == b => Dedup[mode](r) ~ Cons[match mode { Mode::First => a, Mode::Second => b }](rest);
                Cons[a](rest) => r ~ Cons[a](t), Dedup[mode](t) ~ rest;
                end => r ~ end;
            }
        }
    }
    rules! {
        use library::Lists<char>;
        enum Text { Stop: +List }
    }
    assert_reduces!(Text, { |r| Dedup[library::Mode::First](r) ~ Cons['a'](Cons['a'](Cons['b'](Stop))) }
        => "Cons['a'](Cons['b'](Stop))", 4);
    assert_reduces!(library::Lists<u8>, { |r| Dedup[library::Mode::Second](r) ~ Cons[1](Cons[1](Nil)) } => "Cons[_](Nil)", 3);
}

#[test]
fn a_self_pair_can_match_once_a_condition_has_picked_an_agent() {
    rules! {
        enum S { #[erase] Del, Z, One, Card[u8](x, r) }
        Card[m](x, r) >< Card[n](y, s) if m < n => match (x, y) {
            (Z, other) | (other, Z) => r ~ other, s ~ Del;
            (x, y) => r ~ x, s ~ y;
        }
    }
    assert_reduces!(S, { |r| Card[1](Z, r) ~ Card[2](One, Z) } => "One", 2);
    assert_reduces!(S, { |r| Card[2](Z, Z) ~ Card[1](One, r) } => "One", 2);
}

#[test]
fn steps_and_errors_quote_the_arm() {
    rules! {
        enum Trees { Z, S(pred), Nil, Ask(r) }
        Ask(r) >< S(n) => match n { Z | S(Z) => r ~ Z; S(S(m)) => r ~ m; }
    }
    let first = "Ask(r) >< S(n) => match n { Z | S(Z) => r ~ Z }";
    let second = "Ask(r) >< S(n) => match n { S(S(m)) => r ~ m }";
    let mut net = Net::<Trees>::new();
    let _ports = net!(net, |r, q, open| Ask(r) ~ S(S(Z)), Ask(q) ~ S(open));
    assert_eq!(net.step().unwrap().unwrap().rule(), first);
    net.reduce().unwrap();
    assert_eq!(net.waiting().rules[0].rules.len(), 2);
    let _r = net!(net, |r| Ask(r) ~ S(S(Nil)));
    assert_eq!(closest(net), [first, second]);
}

#[test]
fn a_large_right_side_is_built_in_one_place() {
    rules! {
        enum S { Z, Text[String](a), Pair(a, b), Ask(r), Big(x) }
        Ask(r) >< e @ _ => match e {
            Pair(Z, Z) => r ~ Z;
            Pair(Text[_](Z), Z) => r ~ Z;
            other => r ~ Big(Big(Big(Big(Big(Big(Big(Big(Big(Big(Big(Big(
                Big(Big(Big(Big(Big(Big(Big(Big(Big(Big(Big(Big(other))))))))))))))))))))))));
        }
    }
    // The text writes the one wildcard out for each of the five agents.
    assert_eq!(S::FLAT_RULES.matches(&format!("~ {}", "Big(".repeat(24))).count(), 5);
    let mut net = Net::<S>::new();
    let r = net!(net, |r| Ask(r) ~ Pair(Text["a".into()](Z), Big(Z)));
    assert!(net.reducer().max_interactions(0).run().is_err());
    let picture = net.to_dot();
    assert!(["Ask", "Pair", "Text", "Big"].iter().all(|it| picture.contains(it)), "{picture}");
    assert!(!picture.contains("AskAny") && net.waiting().is_empty(), "{picture}");
    assert_eq!(net.reduce().unwrap().interactions, 1);
    let expected = format!(r#"{}Pair(Text["a"](Z), Big(Z)){}"#, "Big(".repeat(24), ")".repeat(24));
    assert_eq!(net.show(&r).to_string(), expected);
}

#[test]
fn every_alternative_reads_the_context_and_fails_in_the_name_of_its_arm() {
    rules! {
        #[export]
        #[context(radix: u32)]
        enum Parsing { Text[&'static str], Quoted(text), Int[u8], Parse(r) }
        Parse(r) >< e @ _ => match e { Text[s] | Quoted(Text[s]) => r ~ Int[u8::from_str_radix(s, *radix)?] }
    }
    rules! {
        use Parsing;
        enum Importer {}
    }
    let mut net = Net::<Importer>::with_context(16);
    let r = net!(net, |r| Parse(r) ~ Quoted(Text["1f"]));
    net.reduce().unwrap();
    assert_eq!(net.show(&r).to_string(), "Int[31]");
    let _r = net!(net, |r| Parse(r) ~ Quoted(Text["g"]));
    let error = net.reduce().unwrap_err().to_string();
    assert!(error.contains("match e { Text[s] | Quoted(Text[s]) => r ~ Int["), "{error}");
}
