//! The workloads, their sizes and their right answers.

use crate::plain;
use crate::systems::data::{checksum, random_values};
use crate::systems::{self, Reduce};

/// From the size to the result.
type Compute = fn(i64) -> i64;

pub struct Workload {
    pub name: &'static str,
    pub size: i64,
    pub expected: Compute,
    pub reduce: Reduce,
    /// For the seven classic workloads: plain Rust, and the name of Inpla's own program.
    pub classic: Option<(Compute, &'static str)>,
}

fn sorted(count: i64) -> i64 {
    let mut values: Vec<_> = random_values(count).collect();
    values.sort_unstable();
    values.into_iter().fold(0, checksum)
}

macro_rules! workload {
    ($name:ident, $size:expr, $expected:expr $(, $inpla:literal)?) => {
        Workload {
            name: stringify!($name),
            size: $size,
            expected: $expected,
            reduce: systems::$name,
            classic: workload!(@classic $name $($inpla)?),
        }
    };
    (@classic $name:ident $inpla:literal) => { Some((plain::$name, $inpla)) };
    (@classic $name:ident) => { None };
}

pub const WORKLOADS: [Workload; 10] = [
    workload!(fib, 38, |_| 39_088_169, "fib-38"),
    workload!(ack, 11, |_| 16_381, "ack-stream_3-11"),
    workload!(bsort, 20_000, sorted, "bsort-20000"),
    workload!(isort, 20_000, sorted, "isort-20000"),
    workload!(qsort, 260_000, sorted, "qsort-260000"),
    workload!(msort, 260_000, sorted, "msort-260000"),
    workload!(nqueens, 12, |_| 14_200, "nqueen-12"),
    workload!(unary, 30, |_| 3_628_800 + 832_040),
    workload!(church, 14, |power| 3_i64.pow(power as u32)),
    workload!(tree, 500_000, |count| (1..=count).map(systems::tree::key).sum()),
];
