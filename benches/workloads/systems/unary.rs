//! Unary arithmetic, where every second use of a number is a copy.

use inet_core::rules;

use super::data::Data;

rules! {
    use Data;

    #[export]
    pub enum Unary {
        Z,
        S(predecessor),
        FromInt(number),
        ToInt[i64](result),
        Plus(sum, other),
        Times(product, other),
        Factorial(result),
        Rabbits(result),
        #[duplicate(Z, S)]
        Twice(first, second),
        #[erase(Z, S)]
        Forget,
    }

    FromInt(r) >< Int[n]
        | n == 0 => r ~ Z
        | otherwise => r ~ S(rest), FromInt(rest) ~ Int[n - 1];
    ToInt[n](r) >< Z => r ~ Int[n];
    ToInt[n](r) >< S(x) => ToInt[n + 1](r) ~ x;

    Plus(r, y) >< Z => r ~ y;
    Plus(r, y) >< S(x) => r ~ S(rest), Plus(rest, y) ~ x;
    Times(r, y) >< Z => r ~ Z, Forget ~ y;
    Times(r, y) >< S(x) => Twice(a, b) ~ y, Plus(r, rest) ~ a, Times(rest, b) ~ x;

    Factorial(r) >< Z => r ~ S(Z);
    Factorial(r) >< S(x) => Twice(a, b) ~ x, Factorial(f) ~ a, Times(r, f) ~ S(b);
    Rabbits(r) >< Z => r ~ Z;
    Rabbits(r) >< S(Z) => r ~ S(Z);
    Rabbits(r) >< S(S(x)) => Twice(a, b) ~ x, Rabbits(p) ~ S(a), Rabbits(q) ~ b, Plus(r, p) ~ q;
}
