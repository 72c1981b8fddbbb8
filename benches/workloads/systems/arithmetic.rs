//! Recursion on integers.

use inet_core::rules;

use super::data::Data;

rules! {
    use Data;

    #[export]
    pub enum Fibonacci {
        Fib(result),
        Add(sum, other),
        AddTo[i64](sum),
    }

    Fib(r) >< Int[n]
        | n == 0 => r ~ Int[0]
        | n == 1 => r ~ Int[1]
        | otherwise => Add(r, b) ~ a, Fib(a) ~ Int[n - 1], Fib(b) ~ Int[n - 2];
    Add(r, b) >< Int[x] => AddTo[x](r) ~ b;
    AddTo[x](r) >< Int[y] => r ~ Int[x + y];
}

rules! {
    use Data;

    #[export]
    pub enum Ackermann {
        Ack(result, n),
        AckAt[i64](result),
        Inc(predecessor),
        Total[i64](result),
    }

    Ack(r, n) >< Int[m]
        | m == 0 => r ~ Inc(n)
        | otherwise => AckAt[m](r) ~ n;
    AckAt[m](r) >< Int[n]
        | n == 0 => Ack(r, Inc(Int[0])) ~ Int[m - 1]
        | otherwise => Ack(inner, Int[n - 1]) ~ Int[m], Ack(r, inner) ~ Int[m - 1];
    AckAt[m](r) >< Inc(n) => Ack(inner, n) ~ Int[m], Ack(r, inner) ~ Int[m - 1];

    Total[sum](r) >< Inc(n) => Total[sum + 1](r) ~ n;
    Total[sum](r) >< Int[n] => r ~ Int[sum + n];
}
