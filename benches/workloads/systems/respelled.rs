//! The seven classic workloads again, as someone else might write them: in one system, on the
//! standard library's integers and lists, with results last, nested patterns and `match`.

use inet_core::rules;

use super::data::{checksum, next, value};

rules! {
    use inet_core::library::Integers;
    use inet_core::library::Lists;

    pub enum Respelled {
        Fib(result),
        Ack(n, result), Inc(predecessor), Total[i64](result),
        Random[u64](list), Check[i64, i64](checksum),
        Bsort(sorted), Length[i64](list, length), Passes(list, sorted),
        Bubble[i64, i64](result: +List<Int>): -List<Int>,
        Isort(sorted), Insert[i64](result: +List<Int>): -List<Int>,
        Qsort(sorted), Partition[i64](low, high),
        Msort(sorted), Split(odd, even), Merge(other, result),
        Place[i64](board, solutions), Safe[i64, i64](board, verdict),
        Extend[i64, i64](board, solutions), Last[i64, i64](board, solutions), Count[i64](count),
    }

    Int[n] >< Fib(r)
        | n < 2 => r ~ Int[n]
        | otherwise => Int[n - 1] ~ Fib(Add(b, r)), Int[n - 2] ~ Fib(b);

    Ack(n, r) >< m @ _ => match (m, n) {
        (Int[0], n) => r ~ Inc(n);
        (Int[m], Int[0]) => Ack(Inc(Int[0]), r) ~ Int[m - 1];
        (Int[m], Int[n]) => Ack(Int[n - 1], inner) ~ Int[m], Ack(inner, r) ~ Int[m - 1];
        (Int[m], Inc(n)) => Ack(n, inner) ~ Int[m], Ack(inner, r) ~ Int[m - 1];
    }
    Inc(n) >< Total[sum](r) => n ~ Total[sum + 1](r);
    Int[n] >< Total[sum](r) => r ~ Int[sum + n];

    Random[_](list) >< Int[0] => list ~ Nil;
    Random[seed](list) >< Int[n] if n != 0 =>
        list ~ Cons(Int[value(seed)], tail), Random[next(seed)](tail) ~ Int[n - 1];
    Check[_, sum](r) >< Nil => r ~ Int[sum];
    Check[last, sum](r) >< Cons(Int[x], xs)
        | last <= x => Check[x, checksum(sum, x)](r) ~ xs
        | otherwise => r ~ Int[-1], Del ~ xs;

    Bsort(r) >< xs @ _ => Length[-1](list, Passes(list, r)) ~ xs;
    Length[n](list, length) >< Nil => list ~ Nil, length ~ Int[n];
    Length[n](list, length) >< Cons(x, xs) => list ~ Cons(x, tail), Length[n + 1](tail, length) ~ xs;
    Passes(xs, r) >< n @ _ => match (n, xs) {
        (Int[n], Cons(Int[x], xs)) if n > 0 => Bubble[n, x](ys) ~ xs, Passes(ys, r) ~ Int[n - 1];
        (Int[_], xs) => r ~ xs;
    }
    Bubble[n, x](r) >< list @ _ => match list {
        Cons(Int[y], ys) if n > 0 => r ~ Cons(Int[x.min(y)], tail), Bubble[n - 1, x.max(y)](tail) ~ ys;
        rest => r ~ Cons(Int[x], rest);
    }

    Nil >< Isort(r) => r ~ Nil;
    Cons(Int[x], xs) >< Isort(r) => xs ~ Isort(Insert[x](r));
    Insert[x](r) >< list @ _ => match list {
        Cons(Int[y], ys) if y < x => r ~ Cons(Int[y], tail), Insert[x](tail) ~ ys;
        rest => r ~ Cons(Int[x], rest);
    }

    Qsort(r) >< Nil => r ~ Nil;
    Qsort(r) >< Cons(Int[x], xs) =>
        Partition[x](Qsort(Append(Cons(Int[x], back), r)), Qsort(back)) ~ xs;
    Partition[_](low, high) >< Nil => low ~ Nil, high ~ Nil;
    Partition[x](low, high) >< Cons(Int[y], ys) if y < x =>
        low ~ Cons(Int[y], tail), ys ~ Partition[x](tail, high);
    Partition[x](low, high) >< Cons(Int[y], ys) if y >= x =>
        high ~ Cons(Int[y], tail), ys ~ Partition[x](low, tail);

    Msort(r) >< list @ _ => match list {
        Cons(x, Cons(y, ys)) => Split(Msort(Merge(b, r)), Msort(b)) ~ Cons(x, Cons(y, ys));
        short => r ~ short;
    }
    Split(odd, even) >< Nil => odd ~ Nil, even ~ Nil;
    Split(odd, even) >< Cons(x, xs) => odd ~ Cons(x, tail), Split(even, tail) ~ xs;
    Merge(ys, r) >< xs @ _ => match (xs, ys) {
        (Nil, rest) | (rest, Nil) => r ~ rest;
        (Cons(Int[x], xs), Cons(Int[y], ys)) if x <= y =>
            r ~ Cons(Int[x], tail), Merge(Cons(Int[y], ys), tail) ~ xs;
        (xs, Cons(y, ys)) => r ~ Cons(y, tail), Merge(ys, tail) ~ xs;
    }

    Place[_](board, r) >< Int[0] => r ~ Nil, Del ~ board;
    Place[n](board, r) >< Int[row] if row != 0 => Safe[1, row](same, Extend[n, row](same, r)) ~ board;
    Safe[_, _](board, verdict) >< Nil => board ~ Nil, verdict ~ True;
    Safe[k, row](board, verdict) >< Cons(Int[x], xs)
        | x == row || (x - row).abs() == k => board ~ Cons(Int[x], xs), verdict ~ False
        | otherwise => board ~ Cons(Int[x], tail), Safe[k + 1, row](tail, verdict) ~ xs;
    Extend[n, row](board, r) >< False => Place[n](board, r) ~ Int[row - 1];
    Extend[n, row](board, r) >< True =>
        Length[1](Dup[0](a, b), Last[n, row](a, first)) ~ board,
        Place[n](b, others) ~ Int[row - 1],
        Append(others, r) ~ first;
    Last[n, row](board, r) >< Int[size]
        | size == n => r ~ Cons(Cons(Int[row], board), Nil)
        | otherwise => Place[n](Cons(Int[row], board), r) ~ Int[n];
    Count[n](r) >< Nil => r ~ Int[n];
    Count[n](r) >< Cons(board, rest) => Del ~ board, Count[n + 1](r) ~ rest;
}
