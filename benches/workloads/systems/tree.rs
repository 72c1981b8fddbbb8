//! Insertion into a red-black tree, whose balancing looks three nodes deep.

use inet_core::rules;

use super::data::Data;

pub fn key(n: i64) -> i64 {
    n * 7919 % 1_000_003
}

rules! {
    use Data;

    #[export]
    pub enum RedBlack {
        Leaf,
        Red[i64](left, right),
        Black[i64](left, right),
        Grow(result, tree),
        Put[i64](result),
        Blacken(result),
        FixLeft[i64](result, right),
        FixRight[i64](result, left),
        /// Adds the keys to the integer at `before`.
        Keys(after, before),
        AddKey[i64](sum),
    }

    Grow(r, tree) >< Int[n]
        | n == 0 => r ~ tree
        | otherwise => Put[key(n)](t) ~ tree, Blacken(u) ~ t, Grow(r, u) ~ Int[n - 1];
    Blacken(r) >< Red[k](a, b) => r ~ Black[k](a, b);
    Blacken(r) >< Black[k](a, b) => r ~ Black[k](a, b);

    Put[k](r) >< Leaf => r ~ Red[k](Leaf, Leaf);
    Put[k](r) >< Red[y](a, b)
        | k < y => r ~ Red[y](t, b), Put[k](t) ~ a
        | otherwise => r ~ Red[y](a, t), Put[k](t) ~ b;
    Put[k](r) >< Black[y](a, b)
        | k < y => Put[k](t) ~ a, FixLeft[y](r, b) ~ t
        | otherwise => Put[k](t) ~ b, FixRight[y](r, a) ~ t;

    FixLeft[z](r, d) >< Black[y](a, b) => r ~ Black[z](Black[y](a, b), d);
    FixLeft[z](r, d) >< Red[y](left, right) => case left {
        Red[x](a, b) => r ~ Red[y](Black[x](a, b), Black[z](right, d));
        a @ _ => case right {
            Red[x](b, c) => r ~ Red[x](Black[y](a, b), Black[z](c, d));
            b @ _ => r ~ Black[z](Red[y](a, b), d);
        }
    }
    FixRight[x](r, a) >< Black[y](b, c) => r ~ Black[x](a, Black[y](b, c));
    FixRight[x](r, a) >< Red[y](left, right) => case left {
        Red[z](b, c) => r ~ Red[z](Black[x](a, b), Black[y](c, right));
        b @ _ => case right {
            Red[z](c, d) => r ~ Red[y](Black[x](a, b), Black[z](c, d));
            c @ _ => r ~ Black[x](a, Red[y](b, c));
        }
    }

    Keys(r, sum) >< Leaf => r ~ sum;
    Keys(r, sum) >< Red[k](a, b) => AddKey[k](s) ~ sum, Keys(t, s) ~ a, Keys(r, t) ~ b;
    Keys(r, sum) >< Black[k](a, b) => AddKey[k](s) ~ sum, Keys(t, s) ~ a, Keys(r, t) ~ b;
    AddKey[k](r) >< Int[sum] => r ~ Int[sum + k];
}
