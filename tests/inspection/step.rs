//! `Net::step` fires one rule as it was written.

use inet_core::{Error, Net, System, net, rules};

use crate::gallery::{Euclid, Unary, gcd, numeral, product};

fn rules_fired<S: System>(net: &mut Net<S>) -> Vec<String> {
    std::iter::from_fn(|| net.step().unwrap()).map(|step| step.rule().to_owned()).collect()
}

#[test]
fn a_nested_rule_is_one_step() {
    let (mut net, r) = gcd(21, 14);
    let recur = "Gcd(r) >< Pair(Int[a], Int[b]) if b > 0 => Gcd(r) ~ Pair(Int[b], Int[a % b])";
    let stop = "Gcd(r) >< Pair(a, Int[0]) => r ~ a";
    assert_eq!(rules_fired(&mut net), [recur, recur, stop]);
    assert_eq!(net.show(&r).to_string(), "Int[7]");
    assert!(net.step().unwrap().is_none());
}

#[test]
fn a_step_has_the_file_and_line_of_its_rule() {
    const BEFORE: u32 = line!();
    rules! {
        enum Countdown { Int[u8], Count }
        Count >< Int[0] => ;
        Count >< Int[n @ 1..] => Count ~ Int[n - 1];
    }
    let mut net = Net::<Countdown>::new();
    net!(net, Count ~ Int[1]);
    let [first, second] = [(); 2].map(|()| net.step().unwrap().unwrap());
    assert_eq!((first.file(), first.line()), (file!(), BEFORE + 4));
    assert_eq!(second.line(), BEFORE + 3);
    let shown = format!("{} at {}:{}", first.rule(), file!(), BEFORE + 4);
    assert_eq!(first.to_string(), shown);
}

#[test]
fn a_step_shows_its_result_at_once() {
    let mut net = Net::<Unary>::new();
    let r = net!(net, |r| Add(Z, r) ~ S(S(Z)));
    for expected in ["S(w0)", "S(S(w0))", "S(S(Z))"] {
        net.step().unwrap().unwrap();
        assert_eq!(net.show(&r).to_string(), expected);
    }
}

#[test]
fn derived_rules_are_steps() {
    let mut net = Net::<Unary>::new();
    let two = numeral(&mut net, 2);
    net!(net, ε() ~ two);
    let fired = rules_fired(&mut net);
    assert_eq!(fired.len(), 3);
    assert!(fired[0].starts_with("ε >< S("), "{fired:?}");
    assert!(fired[2].starts_with("ε >< Z"), "{fired:?}");
}

#[test]
fn steps_and_a_run_add_up_wherever_they_meet() {
    let (mut whole, result) = product(3, 4);
    let total = whole.reduce().unwrap().interactions;
    for steps in 0..=total {
        let (mut net, r) = product(3, 4);
        for _ in 0..steps {
            net.step().unwrap().unwrap();
        }
        assert_eq!(steps + net.reduce().unwrap().interactions, total);
        assert_eq!(net.show(&r).to_string(), whole.show(&result).to_string());
    }
}

#[test]
fn half_a_match_is_no_step() {
    let mut net = Net::<Euclid>::new();
    let (r, b) = net!(net, |r, b| Gcd(r) ~ Pair(Int[5], b));
    assert!(net.step().unwrap().is_none());
    net!(net, b ~ Int[0]);
    assert_eq!(rules_fired(&mut net).len(), 1);
    assert_eq!(net.show(&r).to_string(), "Int[5]");
}

#[test]
fn a_stuck_pair_is_reported_when_nothing_else_can_fire() {
    let (mut net, _) = gcd(21, 14);
    net!(net, Nil ~ Nil);
    for _ in 0..3 {
        net.step().unwrap().unwrap();
    }
    for _ in 0..2 {
        assert!(matches!(net.step(), Err(Error::NoRule { .. })));
    }
}
