//! Four sorts of a list of integers.

use inet_core::rules;

use super::data::Sorting;

rules! {
    use Sorting;

    #[export]
    pub enum BubbleSort {
        Bsort(sorted),
        Length[i64](length, list),
        Passes(sorted, list),
        Pass(result, list),
        First[i64](result),
        Bubble[i64, i64](result),
    }

    Bsort(r) >< Nil => r ~ Nil;
    Bsort(r) >< Cons[x](xs) => Length[0](n, list) ~ xs, Passes(r, Cons[x](list)) ~ n;

    Length[n](length, list) >< Nil => length ~ Int[n], list ~ Nil;
    Length[n](length, list) >< Cons[x](xs) => list ~ Cons[x](tail), Length[n + 1](length, tail) ~ xs;

    Passes(r, xs) >< Int[n]
        | n == 0 => r ~ xs
        | otherwise => Pass(ys, xs) ~ Int[n], Passes(r, ys) ~ Int[n - 1];
    Pass(r, xs) >< Int[n]
        | n == 0 => r ~ xs
        | otherwise => First[n](r) ~ xs;
    First[_](r) >< Nil => r ~ Nil;
    First[n](r) >< Cons[x](xs) => Bubble[n, x](r) ~ xs;
    Bubble[_, x](r) >< Nil => r ~ Cons[x](Nil);
    Bubble[n, x](r) >< Cons[y](ys)
        | x < y => r ~ Cons[x](tail), Pass(tail, Cons[y](ys)) ~ Int[n - 1]
        | otherwise => r ~ Cons[y](tail), Pass(tail, Cons[x](ys)) ~ Int[n - 1];
}

rules! {
    use Sorting;

    #[export]
    pub enum InsertionSort {
        Isort(sorted),
        Insert[i64](result),
    }

    Isort(r) >< Nil => r ~ Nil;
    Isort(r) >< Cons[x](xs) => Insert[x](r) ~ rest, Isort(rest) ~ xs;
    Insert[x](r) >< Nil => r ~ Cons[x](Nil);
    Insert[x](r) >< Cons[y](ys)
        | x <= y => r ~ Cons[x](Cons[y](ys))
        | otherwise => r ~ Cons[y](tail), Insert[x](tail) ~ ys;
}

rules! {
    use Sorting;

    #[export]
    pub enum Quicksort {
        Qsort(sorted),
        Partition[i64](low, high),
        Append(result, back),
    }

    Qsort(r) >< Nil => r ~ Nil;
    Qsort(r) >< Cons[x](xs) =>
        Partition[x](low, high) ~ xs,
        Qsort(front) ~ low,
        Qsort(back) ~ high,
        Append(r, Cons[x](back)) ~ front;
    Partition[_](low, high) >< Nil => low ~ Nil, high ~ Nil;
    Partition[x](low, high) >< Cons[y](ys)
        | y < x => low ~ Cons[y](tail), Partition[x](tail, high) ~ ys
        | otherwise => high ~ Cons[y](tail), Partition[x](low, tail) ~ ys;
    Append(r, back) >< Nil => r ~ back;
    Append(r, back) >< Cons[x](xs) => r ~ Cons[x](tail), Append(tail, back) ~ xs;
}

rules! {
    use Sorting;

    #[export]
    pub enum MergeSort {
        Msort(sorted),
        Split(odd, even),
        Merge(result, other),
        MergeWith[i64](result, rest),
    }

    Msort(r) >< Nil => r ~ Nil;
    Msort(r) >< Cons[x](Nil) => r ~ Cons[x](Nil);
    Msort(r) >< Cons[x](Cons[y](ys)) =>
        Split(odd, even) ~ Cons[x](Cons[y](ys)),
        Msort(a) ~ odd,
        Msort(b) ~ even,
        Merge(r, b) ~ a;
    Split(odd, even) >< Nil => odd ~ Nil, even ~ Nil;
    Split(odd, even) >< Cons[x](xs) => odd ~ Cons[x](tail), Split(even, tail) ~ xs;
    Merge(r, other) >< Nil => r ~ other;
    Merge(r, other) >< Cons[x](xs) => MergeWith[x](r, xs) ~ other;
    MergeWith[y](r, ys) >< Nil => r ~ Cons[y](ys);
    MergeWith[y](r, ys) >< Cons[x](xs)
        | x <= y => r ~ Cons[x](tail), MergeWith[y](tail, ys) ~ xs
        | otherwise => r ~ Cons[y](tail), MergeWith[x](tail, xs) ~ ys;
}
