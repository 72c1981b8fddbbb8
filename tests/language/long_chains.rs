//! Chains of operators that are as long as the limit allows.

/// Doubles each list once for every `x`, and then writes the rules.
macro_rules! doubled {
    ($n:ident $by:ident [x $($more:tt)*] $([$($list:tt)*])*) => { doubled! { $n $by [$($more)*] $([$($list)* $($list)*])* } };
    ($n:ident $by:ident [] [$($ranges:tt)*] [$($any:tt)*] [$($all:tt)*] [$($shifts:tt)*]) => {
        inet_core::rules! {
            #[allow(unreachable_patterns, clippy::eq_op, clippy::nonminimal_bool)]
            enum Long { Int[i64], Class(result), Any(result), All(result), Shift[u32](result) }

            Class(r) >< Int[$($ranges)* 7] => r ~ Int[1];
            Any(r) >< Int[$n] if $($any)* false => r ~ Int[2];
            All(r) >< Int[$n] if $($all)* true => r ~ Int[3];
            Shift[$by](r) >< Int[$n] => r ~ Int[$n $($shifts)*];
        }
    };
}

doubled! { n by [x x x x x x x x] [-9..=-5 |] [n < 1 ||] [n <= 1 &&] [<< by >> by] }

#[test]
fn each_chain_may_have_512_operators() {
    assert_reduces!(Long, { |r| Class(r) ~ Int[7] } => "Int[1]", 1);
    assert_reduces!(Long, { |r| Any(r) ~ Int[0] } => "Int[2]", 1);
    assert_reduces!(Long, { |r| All(r) ~ Int[1] } => "Int[3]", 1);
    assert_reduces!(Long, { |r| Shift[1](r) ~ Int[4] } => "Int[4]", 1);
}
