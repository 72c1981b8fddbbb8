//! The workloads, their sizes and their right answers.

use crate::plain;
use crate::systems::data::{checksum, random_values};
use crate::systems::{self, Versions};

/// From the size to the result.
type Compute = fn(i64) -> i64;

pub struct Workload {
    pub name: &'static str,
    pub size: i64,
    pub expected: Compute,
    pub versions: Versions,
    /// For the seven classic workloads: plain Rust, and the name of Inpla's own program.
    pub classic: Option<(Compute, &'static str)>,
}

fn sorted(count: i64) -> i64 {
    let mut values: Vec<_> = random_values(count).collect();
    values.sort_unstable();
    values.into_iter().fold(0, checksum)
}

macro_rules! workload {
    ($name:ident, $versions:ident, $size:expr, $expected:expr $(, $inpla:literal)?) => {
        Workload {
            name: stringify!($name),
            size: $size,
            expected: $expected,
            versions: systems::$versions,
            classic: workload!(@classic $name $($inpla)?),
        }
    };
    (@classic $name:ident $inpla:literal) => { Some((plain::$name, $inpla)) };
    (@classic $name:ident) => { None };
}

pub const WORKLOADS: [Workload; 12] = [
    workload!(fib, FIB, 38, |_| 39_088_169, "fib-38"),
    workload!(ack, ACK, 11, |_| 16_381, "ack-stream_3-11"),
    workload!(bsort, BSORT, 20_000, sorted, "bsort-20000"),
    workload!(isort, ISORT, 20_000, sorted, "isort-20000"),
    workload!(qsort, QSORT, 260_000, sorted, "qsort-260000"),
    workload!(msort, MSORT, 260_000, sorted, "msort-260000"),
    workload!(nqueens, NQUEENS, 12, |_| 14_200, "nqueen-12"),
    workload!(unary, UNARY, 30, |_| 3_628_800 + 832_040),
    workload!(church, CHURCH, 14, |power| 3_i64.pow(power as u32)),
    workload!(tree, TREE, 500_000, |count| (1..=count).map(systems::tree::key).sum()),
    // Inpla gives these two answers.
    workload!(calculus, CALCULUS, 2_000, |_| 1381),
    workload!(routes, ROUTES, 70, |_| 3128),
];
