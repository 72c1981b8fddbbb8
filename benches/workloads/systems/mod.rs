//! The workloads' rules, and their nets in each system that has those rules.

mod arithmetic;
mod calculus;
mod church;
pub mod data;
mod habits;
mod queens;
mod respelled;
mod routes;
mod sorts;
pub mod tree;
mod unary;

use inet_core::{Net, Stats, net, rules};

use arithmetic::{Ackermann, Fibonacci};
use calculus::CalculusRules;
use church::Church;
use data::SEED;
use queens::Queens;
use respelled::Respelled;
use routes::RoutesRules;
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

/// Reduces a workload of some size on some threads, to its result.
pub type Reduce = fn(i64, usize) -> (i64, Stats);

/// One workload in its own system, in the large one, and in its second spelling.
pub struct Versions {
    pub own: Reduce,
    pub large: Option<Reduce>,
    pub respelled: Option<Reduce>,
}

macro_rules! reduce {
    ($system:ident |$size:ident, $result:ident| { $($items:tt)* }) => {
        |$size, threads| {
            let mut net = Net::<$system>::new();
            let result = net!(net, |$result| $($items)*);
            let stats = net.reducer().threads(threads).run().expect("a normal form");
            let Ok($system::Int(result)) = net.take(result) else { panic!("no integer") };
            (result, stats)
        }
    };
}

macro_rules! versions {
    ($system:ident |$size:ident, $result:ident| $net:tt alone) => {
        Versions { own: reduce!($system |$size, $result| $net), large: None, respelled: None }
    };
    ($system:ident |$size:ident, $result:ident| $net:tt) => {
        Versions {
            large: Some(reduce!(Everything |$size, $result| $net)),
            ..versions!($system |$size, $result| $net alone)
        }
    };
    ($system:ident |$size:ident, $result:ident| $net:tt or $other:tt) => {
        Versions {
            respelled: Some(reduce!(Respelled |$size, $result| $other)),
            ..versions!($system |$size, $result| $net)
        }
    };
}

macro_rules! sort {
    ($system:ident, $agent:ident) => {
        versions! { $system |n, r|
            { Random[SEED]($agent(Check[0, 0](r))) ~ Int[n] }
            or { Random[SEED]($agent(Check[0, 0](r))) ~ Int[n] }
        }
    };
}

pub const FIB: Versions = versions!(Fibonacci |n, r| { Fib(r) ~ Int[n] } or { Fib(r) ~ Int[n] });
pub const ACK: Versions = versions! { Ackermann |n, r|
    { Ack(stream, Int[n]) ~ Int[3], Total[0](r) ~ stream } or { Ack(Int[n], Total[0](r)) ~ Int[3] }
};
pub const BSORT: Versions = sort!(BubbleSort, Bsort);
pub const ISORT: Versions = sort!(InsertionSort, Isort);
pub const QSORT: Versions = sort!(Quicksort, Qsort);
pub const MSORT: Versions = sort!(MergeSort, Msort);
pub const NQUEENS: Versions = versions! { Queens |n, r|
    { Place[n](Count[0](r), Nil) ~ Int[n] } or { Place[n](Nil, Count[0](r)) ~ Int[n] }
};
pub const UNARY: Versions = versions! { Unary |n, r| {
    FromInt(Factorial(x)) ~ Int[10],
    FromInt(Rabbits(y)) ~ Int[n],
    Plus(ToInt[0](r), y) ~ x
}};
pub const CHURCH: Versions = versions! { Church |n, r| {
    Numeral[1](base) ~ Int[3],
    Numeral[2](power) ~ Int[n],
    App(base, App(Tick, App(Nil, Marks[0](r)))) ~ power
}};
pub const TREE: Versions = versions!(RedBlack |n, r| { Grow(Keys(r, Int[0]), Leaf) ~ Int[n] });
pub const CALCULUS: Versions = versions!(CalculusRules |n, r| { Calculus(r) ~ Int[n] } alone);
pub const ROUTES: Versions = versions!(RoutesRules |n, r| { Routes(r) ~ Int[n] } alone);
