//! Connections, guards with `case`, and inline patterns, alone and mixed.

use inet_core::{Net, net, rules};

rules! {
    enum Lists {
        #[erase] Del,
        Int[i32], Nil, Cons(head, tail), Pair(left, right),
        Last(result), Second(result), Sign(result), Mixed(result), Divide(result), Sum(result),
    }

    Last(r) >< Cons(x, Nil) => r ~ x;
    Last(r) >< Cons(x, Cons(y, ys)) => Del ~ x, Last(r) ~ Cons(y, ys);

    Second(r) >< Pair(a, Int[n]) => r ~ Pair(a, Int[n + 1]);

    Sign(r) >< Cons(x, rest) => case x {
        Int[0] => r ~ Int[0], Del ~ rest;
        Int[n] if n > 100 => case rest { Nil => r ~ Int[100] }
        Int[n]
            | n > 0 => r ~ Int[1], Del ~ rest
            | n < -100 => r ~ Int[-100], Del ~ rest;
        Nil => r ~ rest;
        Int[_] => r ~ Int[-1], Del ~ rest;
    }

    Mixed(r) >< Pair(Int[a], Int[b]) if b > 0 && a > 0 => r ~ Int[a * b];
    Pair(x, y) >< Mixed(r), y ~ Int[c @ 1..], x ~ Nil => r ~ Int[c];
    Mixed(r) >< Pair(x, y) => case y {
        Int[0] => r ~ x;
        Nil => r ~ Nil, x ~ Del;
    }
    Mixed(r) >< Pair(x, y), y ~ Int[_] if otherwise => r ~ Int[-1], x ~ Del;

    Divide(r) >< Pair(Int[a], Int[b]) if b != 0 && a / b > 1 => r ~ Int[a / b];
    Divide(r) >< Pair(Int[_], Int[_]) if otherwise => r ~ Nil;

    Sum(r) >< Cons(Int[a], Cons(Int[b], Cons(Int[c], Cons(Int[d], rest)))) => r ~ Cons(Int[a + b + c + d], rest);
}

#[test]
fn a_nested_rule_counts_once() {
    assert_reduces!(Lists, { |r| Last(r) ~ Cons(Int[1], Cons(Int[2], Cons(Int[3], Nil))) } => "Int[3]", 5);
    assert_reduces!(Lists, { |r| Sum(r) ~ Cons(Int[1], Cons(Int[2], Cons(Int[3], Cons(Int[4], Nil)))) } => "Cons(Int[10], Nil)", 1);
}

#[test]
fn a_rule_waits_only_on_the_ports_that_it_names() {
    let mut net = Net::<Lists>::new();
    let (r, _free) = net!(net, |r, free| Second(r) ~ Pair(free, Int[1]));
    assert_eq!(net.reduce().unwrap().interactions, 1);
    assert_eq!(net.show(&r).to_string(), "Pair(w0, Int[2])");
}

#[test]
fn a_half_matched_rule_goes_on_when_its_port_is_linked() {
    let mut net = Net::<Lists>::new();
    let (r, tail) = net!(net, |r, tail| Last(r) ~ Cons(Int[1], tail));
    assert_eq!(net.reduce().unwrap().interactions, 0);
    net!(net, tail ~ Nil);
    assert_eq!(net.reduce().unwrap().interactions, 1);
    assert_eq!(net.show(&r).to_string(), "Int[1]");
}

#[test]
fn arms_and_guards_are_tried_in_order() {
    for (n, sign) in [(0, 0), (101, 100), (100, 1), (-101, -100), (-100, -1)] {
        let (term, _) = normal_form!(Lists, |r| Sign(r) ~ Cons(Int[n], Nil));
        assert_eq!(term, format!("Int[{sign}]"));
    }
    assert_reduces!(Lists, { |r| Sign(r) ~ Cons(Nil, Int[5]) } => "Int[5]", 1);
}

#[test]
fn an_arm_is_taken_for_good() {
    assert_stuck!(Lists, { |r| Sign(r) ~ Cons(Int[101], Cons(Nil, Nil)) });
}

#[test]
fn notations_mix_for_one_pair() {
    assert_reduces!(Lists, { |r| Mixed(r) ~ Pair(Int[2], Int[3]) } => "Int[6]", 1);
    assert_reduces!(Lists, { |r| Mixed(r) ~ Pair(Nil, Int[3]) } => "Int[3]", 1);
    assert_reduces!(Lists, { |r| Mixed(r) ~ Pair(Int[2], Int[0]) } => "Int[2]", 1);
    assert_reduces!(Lists, { |r| Mixed(r) ~ Pair(Int[2], Nil) } => "Nil", 2);
    assert_reduces!(Lists, { |r| Mixed(r) ~ Pair(Int[2], Int[-3]) } => "Int[-1]", 2);
    assert_stuck!(Lists, { |r| Mixed(r) ~ Pair(Int[0], Int[3]) });
}

#[test]
fn a_conjunct_protects_those_to_its_right() {
    assert_reduces!(Lists, { |r| Divide(r) ~ Pair(Int[8], Int[0]) } => "Nil", 1);
    assert_reduces!(Lists, { |r| Divide(r) ~ Pair(Int[8], Int[2]) } => "Int[4]", 1);
}

/// The same rules in any order, with literals before, inside and after a nested agent.
macro_rules! literals {
    ($name:ident, $($rules:tt)*) => {
        rules! {
            enum $name { F[u8](result), Box[u8](inner, after), Int[u8], Out[u8], Other }
            $($rules)*
        }
    };
}

literals! { Forwards,
    F[0](r) >< Box[0](Int[0], Int[_]) => r ~ Out[1];
    F[0](r) >< Box[1](Int[_], Int[0]) => r ~ Out[2];
    F[0](r) >< Box[_](Int[1], Int[1]) => r ~ Out[3];
    F[1..](r) >< Box[n](Int[2], Int[m]) if n == m => r ~ Out[4];
}

literals! { Backwards,
    Other >< Other => ;
    Box[n](Int[2], Int[m]) >< F[1..](r) if n == m => r ~ Out[4];
    F[0](r) >< Box[_](Int[1], Int[1]) => r ~ Out[3];
    Box[1](Int[_], Int[0]) >< F[0](r) => r ~ Out[2];
    F[0](r) >< Box[0](Int[0], Int[_]) => r ~ Out[1];
}

#[test]
fn literals_match_as_a_naive_matcher_would_in_any_order_of_rules() {
    for code in 0..81 {
        let [f, n, a, b] = [1, 3, 9, 27].map(|unit| code / unit % 3);
        let expected = match (f, n, a, b) {
            (0, 0, 0, _) => Some(1),
            (0, 1, _, 0) => Some(2),
            (0, _, 1, 1) => Some(3),
            (1.., _, 2, _) if n == b => Some(4),
            _ => None,
        };
        if let Some(out) = expected {
            assert_reduces!(Forwards, { |r| F[f](r) ~ Box[n](Int[a], Int[b]) } => format!("Out[{out}]"), 1);
            assert_reduces!(Backwards, { |r| F[f](r) ~ Box[n](Int[a], Int[b]) } => format!("Out[{out}]"), 1);
        } else {
            assert_stuck!(Forwards, { |r| F[f](r) ~ Box[n](Int[a], Int[b]) });
            assert_stuck!(Backwards, { |r| F[f](r) ~ Box[n](Int[a], Int[b]) });
        }
    }
}

rules! {
    enum Wide {
        Join(result), Node[String, u8](left, right), Leaf[char], Out[String](a, b),
        // The name that the first helper would have had.
        JoinNode,
    }

    Join(r) >< Node[a, 0](Node[b, i](Node[c, _](x, Leaf[d]), Leaf[e]), Node[f, j](Leaf[g], Node[h, _](y, Leaf['!'])))
        => r ~ Out[format!("{a}{b}{c}{d}{e}{f}{g}{h}{}", i + j)](x, y);
}

#[test]
fn a_helper_carries_the_fields_of_many_agents() {
    let s = String::from;
    assert_reduces!(Wide, {
        |r| Join(r) ~ Node[s("a"), 0](
            Node[s("b"), 1](Node[s("c"), 9](JoinNode, Leaf['d']), Leaf['e']),
            Node[s("f"), 2](Leaf['g'], Node[s("h"), 9](Leaf['y'], Leaf['!'])),
        )
    } => r#"Out["abcdefgh3"](JoinNode, Leaf['y'])"#, 1);
}
