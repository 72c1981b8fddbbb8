//! The workloads' rules, and their nets both in a system of their own and in one large system.

mod arithmetic;
mod church;
pub mod data;
mod queens;
mod sorts;
pub mod tree;
mod unary;

use inet_core::{Net, Stats, net, rules};

use arithmetic::{Ackermann, Fibonacci};
use church::Church;
use data::SEED;
use queens::Queens;
use sorts::{BubbleSort, InsertionSort, MergeSort, Quicksort};
use tree::RedBlack;
use unary::Unary;

rules! {
    use Fibonacci;
    use Ackermann;
    use BubbleSort;
    use InsertionSort;
    use Quicksort;
    use MergeSort;
    use Queens;
    use Unary;
    use Church;
    use RedBlack;

    enum Everything {}
}

#[derive(Clone, Copy)]
pub enum Scope {
    OwnSystem,
    LargeSystem,
}

/// Reduces a workload of some size on some threads, to its result.
pub type Reduce = fn(i64, Scope, usize) -> (i64, Stats);

macro_rules! workloads {
    ($($name:ident($size:ident) in $system:ident: |$result:ident| { $($items:tt)* })*) => {$(
        pub fn $name($size: i64, scope: Scope, threads: usize) -> (i64, Stats) {
            macro_rules! reduce_in {
                ($scope:ident) => {{
                    let mut net = Net::<$scope>::new();
                    let result = net!(net, |$result| $($items)*);
                    let stats = net.reducer().threads(threads).run().expect("a normal form");
                    let Ok($scope::Int(result)) = net.take(result) else { panic!("no integer") };
                    (result, stats)
                }};
            }
            match scope {
                Scope::OwnSystem => reduce_in!($system),
                Scope::LargeSystem => reduce_in!(Everything),
            }
        }
    )*};
}

workloads! {
    fib(n) in Fibonacci: |r| { Fib(r) ~ Int[n] }
    ack(n) in Ackermann: |r| { Ack(stream, Int[n]) ~ Int[3], Total[0](r) ~ stream }
    bsort(n) in BubbleSort: |r| { Random[SEED](Bsort(Check[0, 0](r))) ~ Int[n] }
    isort(n) in InsertionSort: |r| { Random[SEED](Isort(Check[0, 0](r))) ~ Int[n] }
    qsort(n) in Quicksort: |r| { Random[SEED](Qsort(Check[0, 0](r))) ~ Int[n] }
    msort(n) in MergeSort: |r| { Random[SEED](Msort(Check[0, 0](r))) ~ Int[n] }
    nqueens(n) in Queens: |r| { Place[n](Count[0](r), Nil) ~ Int[n] }
    unary(n) in Unary: |r| {
        FromInt(Factorial(x)) ~ Int[10],
        FromInt(Rabbits(y)) ~ Int[n],
        Plus(ToInt[0](r), y) ~ x
    }
    church(n) in Church: |r| {
        Numeral[1](base) ~ Int[3],
        Numeral[2](power) ~ Int[n],
        App(base, App(Tick, App(Nil, Marks[0](r)))) ~ power
    }
    tree(n) in RedBlack: |r| { Grow(Keys(r, Int[0]), Leaf) ~ Int[n] }
}
