//! The rules that `#[erase]` and `#[duplicate]` stand for.

use std::rc::Rc;

use inet_core::{Net, net, rules};

rules! {
    enum Copies {
        #[erase] Del,
        #[erase] Drop[String],
        #[duplicate] Dup[u8](a, b),
        #[duplicate] Three(a, b, c),
        Nil, Cons[String](tail), Pair(left, right), Int[i32], Shared[Rc<()>](next), Head(result),
    }

    Dup[_](a, b) >< Int[0] => a ~ Nil, b ~ Nil;
    Del >< Int[n] if n < 0 => Head(Del) ~ Nil;
    Head(r) >< Pair(Int[n], rest) => r ~ Int[n], rest ~ Del;
}

#[test]
fn a_duplicator_clones_attributes() {
    let list = r#"Cons["a"](Cons["b"](Nil))"#;
    assert_reduces!(Copies, {
        |r| Three(a, b, c) ~ Cons["a".into()](Cons["b".into()](Nil)), r ~ Pair(a, Pair(b, c))
    } => format!("Pair({list}, Pair({list}, {list}))"), 3);
    assert_reduces!(Copies, {
        |r| Dup[1](a, b) ~ Pair(Int[1], Int[2]), r ~ Pair(a, b)
    } => "Pair(Pair(Int[1], Int[2]), Pair(Int[1], Int[2]))", 3);
}

#[test]
fn an_eraser_drops_attributes() {
    let token = Rc::new(());
    let mut net = Net::<Copies>::new();
    net!(net, Drop["label".into()] ~ Pair(Shared[token.clone()](Nil), Shared[token.clone()](Del)));
    assert_eq!(net.reduce().unwrap().interactions, 5);
    assert_eq!(Rc::strong_count(&token), 1);
}

#[test]
fn equal_labels_annihilate_and_others_commute() {
    assert_reduces!(Copies, { |r| Dup[1](a, b) ~ Dup[1](Int[1], Int[2]), r ~ Pair(a, b) } => "Pair(Int[1], Int[2])", 1);
    assert_reduces!(Copies, {
        |r| Dup[1](a, b) ~ Dup[2](Int[1], Int[2]), r ~ Pair(a, b)
    } => "Pair(Dup[2](Int[1], Int[2]), Dup[2](Int[1], Int[2]))", 3);
    assert_reduces!(Copies, {
        |r| Three(Int[1], Int[2], Int[3]) ~ Dup[7](a, b), r ~ Pair(a, b)
    } => "Pair(Three(Int[1], Int[2], Int[3]), Three(Int[1], Int[2], Int[3]))", 4);
    assert_reduces!(Copies, { |r| Three(r, Del, Del) ~ Three(Int[1], Nil, Nil) } => "Int[1]", 3);
}

#[test]
fn an_eraser_wins_against_a_duplicator() {
    assert_reduces!(Copies, { |r| Del ~ Dup[1](a, b), r ~ Pair(a, b) } => "Pair(Del, Del)", 1);
    assert_reduces!(Copies, { |r| Del ~ Del, r ~ Nil } => "Nil", 1);
}

#[test]
fn a_written_rule_beats_a_derived_one_which_takes_the_rest() {
    assert_reduces!(Copies, { |r| Dup[1](a, b) ~ Int[0], r ~ Pair(a, b) } => "Pair(Nil, Nil)", 1);
    assert_reduces!(Copies, { |r| Int[5] ~ Dup[1](a, b), r ~ Pair(a, b) } => "Pair(Int[5], Int[5])", 1);
    assert_reduces!(Copies, { |r| Del ~ Int[1], r ~ Nil } => "Nil", 1);
    assert_stuck!(Copies, { Del ~ Int[-1] });
}

#[test]
fn a_derived_rule_does_not_match_a_half_matched_rule() {
    assert_stuck!(Copies, { |r| Head(r) ~ Pair(Del, Nil) });
}

struct Unique;

rules! {
    enum Listed {
        #[erase(Z)] Del,
        #[duplicate(Z, S)] Dup(a, b),
        Z, S(pred), Token[Unique], Pair(left, right),
    }
}

#[test]
fn a_list_limits_the_derived_rules() {
    assert_reduces!(Listed, { |r| Dup(a, b) ~ S(Z), r ~ Pair(a, b) } => "Pair(S(Z), S(Z))", 2);
    assert_stuck!(Listed, { |a, b| Dup(a, b) ~ Token[Unique] });
    assert_stuck!(Listed, { Del ~ S(Z) });
}
