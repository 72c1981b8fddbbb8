//! Rules for an agent with itself fire whichever way round the pair is linked.

use inet_core::rules;

rules! {
    enum Duels {
        #[erase] Del,
        Int[i32], Pair(left, right), Won, Lost, Tie,
        Duel[i32](outcome), Sum[i32](result), Max[i32](result), Peek[i32](card, result), Swap(a, b), Box(inner),
    }

    Duel[m](x) >< Duel[n](y) if m < n => x ~ Lost, y ~ Won;
    Duel[0](x) >< Duel[0](y) => x ~ Tie, y ~ Tie;

    Sum[m](x) >< Sum[n](y) => x ~ Int[m + n], y ~ Int[m + n];

    #[symmetric]
    Max[m](x) >< Max[n](y)
        | m >= n => x ~ Int[m], y ~ Int[m]
        | otherwise => x ~ Int[n], y ~ Int[n];

    Peek[m](a, x) >< Peek[n](b, y) if m < n, a ~ Int[card] => x ~ Int[card + n], y ~ b;

    Swap(a, b) >< Swap(c, d) => a ~ d, b ~ c;

    Box(Duel[m](x)) >< Box(Int[n]) => x ~ Int[m - n];
}

#[test]
fn an_ordered_rule_fires_both_ways_round() {
    assert_reduces!(Duels, { |r| Duel[1](a) ~ Duel[2](b), r ~ Pair(a, b) } => "Pair(Lost, Won)", 1);
    assert_reduces!(Duels, { |r| Duel[2](a) ~ Duel[1](b), r ~ Pair(a, b) } => "Pair(Won, Lost)", 1);
    assert_reduces!(Duels, { |r| Duel[0](a) ~ Duel[0](b), r ~ Pair(a, b) } => "Pair(Tie, Tie)", 1);
    assert_stuck!(Duels, { |a, b| Duel[1](a) ~ Duel[1](b) });
}

#[test]
fn symmetric_rules_fire_once() {
    assert_reduces!(Duels, { |r| Sum[1](a) ~ Sum[2](b), r ~ Pair(a, b) } => "Pair(Int[3], Int[3])", 1);
    assert_reduces!(Duels, { |r| Swap(Won, Lost) ~ Swap(a, b), r ~ Pair(a, b) } => "Pair(Lost, Won)", 1);
    for (m, n) in [(1, 2), (2, 1), (2, 2)] {
        assert_reduces!(Duels, { |r| Max[m](a) ~ Max[n](b), r ~ Pair(a, b) } => "Pair(Int[2], Int[2])", 1);
    }
}

#[test]
fn nested_rules_are_mirrored_too() {
    assert_reduces!(Duels, { |r| Peek[1](Int[10], a) ~ Peek[2](Tie, b), r ~ Pair(a, b) } => "Pair(Int[12], Tie)", 1);
    assert_reduces!(Duels, { |r| Peek[2](Tie, b) ~ Peek[1](Int[10], a), r ~ Pair(a, b) } => "Pair(Int[12], Tie)", 1);
    assert_reduces!(Duels, { |r| Box(Duel[5](r)) ~ Box(Int[2]) } => "Int[3]", 1);
    assert_reduces!(Duels, { |r| Box(Int[2]) ~ Box(Duel[5](r)) } => "Int[3]", 1);
}
