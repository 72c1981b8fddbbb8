//! `v @ _` as a side of a rule, in a connection and as the last arm.

use inet_core::{Net, net, rules};

rules! {
    enum Any {
        #[erase] Del,
        Nil, Int[i32], Text[String](rest), Pair(left, right),
        Wrap(result), Gate[bool](key, result), IsZero(result), Swap(result),
    }

    Wrap(r) >< v @ _ => r ~ Pair(v, Nil);
    Wrap(r) >< Int[0] => r ~ Nil;
    Wrap(r) >< Gate[_](key, s) => r ~ Pair(key, s);

    v @ _ >< Gate[true](key, r), key ~ Int[n] => r ~ Pair(Int[n], v);
    Gate[true](key, r) >< Int[0] => r ~ key;

    IsZero(r) >< Pair(x, y) => case x {
        Int[0] => r ~ y;
        Text[text](rest) if text.is_empty() => r ~ Pair(rest, y);
        v @ _ => case y { Nil => r ~ v }
    }

    Swap(r) >< Pair(x, y), x ~ Nil => r ~ y;
    Swap(r) >< Pair(x, y), x ~ v @ _, y ~ w @ _ => r ~ Pair(w, v);
}

#[test]
fn a_side_takes_any_agent_whole() {
    assert_reduces!(Any, { |r| Wrap(r) ~ Text["a".into()](Nil) } => r#"Pair(Text["a"](Nil), Nil)"#, 1);
    assert_reduces!(Any, { |r| Nil ~ Wrap(r) } => "Pair(Nil, Nil)", 1);
}

#[test]
fn written_and_derived_rules_come_first() {
    assert_reduces!(Any, { |r| Wrap(r) ~ Int[0] } => "Nil", 1);
    assert_reduces!(Any, { |r| Wrap(r) ~ Int[5] } => "Pair(Int[5], Nil)", 1);
    assert_reduces!(Any, { |r| Wrap(r) ~ Del } => "Del", 1);
    assert_reduces!(Any, { |r| Wrap(r) ~ Gate[true](Nil, Int[1]) } => "Pair(Nil, Int[1])", 1);
}

#[test]
fn a_wildcard_makes_no_self_pair() {
    assert_stuck!(Any, { |r, s| Wrap(r) ~ Wrap(s) });
}

#[test]
fn a_wildcard_may_have_a_condition_and_connections() {
    assert_reduces!(Any, { |r| Gate[true](Int[1], r) ~ Nil } => "Pair(Int[1], Nil)", 1);
    assert_reduces!(Any, { |r| Gate[true](Int[1], r) ~ Int[2] } => "Pair(Int[1], Int[2])", 1);
    assert_reduces!(Any, { |r| Gate[true](Int[1], r) ~ Int[0] } => "Int[1]", 1);
    assert_stuck!(Any, { |r| Gate[false](Int[1], r) ~ Nil });
}

#[test]
fn the_last_arm_takes_what_the_conditions_leave() {
    assert_reduces!(Any, { |r| IsZero(r) ~ Pair(Int[0], Int[9]) } => "Int[9]", 1);
    assert_reduces!(Any, { |r| IsZero(r) ~ Pair(Int[5], Nil) } => "Int[5]", 1);
    assert_reduces!(Any, { |r| IsZero(r) ~ Pair(Text["a".into()](Int[1]), Nil) } => r#"Text["a"](Int[1])"#, 1);
    assert_reduces!(Any, { |r| IsZero(r) ~ Pair(Del, Nil) } => "Del", 1);
}

#[test]
fn a_wildcard_waits_for_an_agent_and_never_takes_a_helper() {
    assert_reduces!(Any, { |r| Swap(r) ~ Pair(Int[1], Int[2]) } => "Pair(Int[2], Int[1])", 1);
    let mut net = Net::<Any>::new();
    let _ports = net!(net, |r, s, t| Swap(r) ~ Pair(x, Nil), Swap(s) ~ Pair(x, t));
    assert_eq!(net.reduce().unwrap().interactions, 0);
}
