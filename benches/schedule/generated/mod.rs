//! Random workloads on several threads against one. The scheduler was tuned on seeds below 1,000.

mod shapes;
mod system;

use fastrand::Rng;

use crate::turns::median_gain;
use crate::{Options, race};
use shapes::Shape;

/// Shorter runs are mostly the start of their threads.
const SHORTEST: f64 = 0.010;

/// The seed's shape, at the first size that takes long enough.
fn workload(seed: u64) -> Shape {
    let first = 10_000_000 << Rng::with_seed(seed).u32(0..3);
    let sizes = std::iter::successors(Some(first), |nanos| Some(nanos + nanos / 2));
    let mut shapes = sizes.map(|nanos| Shape::random(&mut Rng::with_seed(seed), nanos, 0));
    let is_long = |shape: &Shape| race(2, 1, |_| system::run(shape, 1).seconds)[0] > SHORTEST;
    shapes.find(is_long).expect("sizes have no end")
}

/// Each turn has the seconds on one thread, and then those on more.
fn median_gains(turns: &[Vec<f64>]) -> Vec<f64> {
    let gain = |index: usize| median_gain(turns.iter().map(|seconds| (seconds[0], seconds[index])));
    (1..turns[0].len()).filter_map(gain).collect()
}

pub fn report(options: &Options) {
    let threads = [&[1], &options.threads[..]].concat();
    let mut ratios = vec![Vec::new(); options.threads.len()];
    for seed in options.seeds.clone() {
        let (shape, mut expected, mut bytes) = (workload(seed), None, vec![0; threads.len()]);
        let mut seconds = |index: usize| {
            let run = system::run(&shape, threads[index]);
            let outcome = (run.result, run.stats.interactions);
            assert_eq!(*expected.get_or_insert(outcome), outcome, "seed {seed}");
            bytes[index] = bytes[index].max(run.stats.peak_bytes >> 10);
            run.seconds
        };
        let mut turns = Vec::new();
        let mut gains_after = |runs| {
            turns.extend((0..runs).map(|_| (0..threads.len()).map(&mut seconds).collect()));
            median_gains(&turns)
        };
        let mut gains = gains_after(options.runs);
        // The worst of many seeds is otherwise the one that the machine disturbed most.
        if gains.iter().any(|&gain| gain < 0.95) {
            gains = gains_after(4 * options.runs);
        }
        eprintln!("{seed}: {gains:.2?} of {:.0} ms, {bytes:?} KiB, {shape:?}", turns[0][0] * 1e3);
        ratios.iter_mut().zip(gains).for_each(|(ratios, gain)| ratios.push((gain, seed)));
    }
    println!("Times as fast as one thread, on seeds {:?}.\n", options.seeds);
    println!("| Threads | Worst | Its seed | Below 0.9 | Median | Best |");
    println!("| ---: | ---: | ---: | ---: | ---: | ---: |");
    for (threads, mut ratios) in options.threads.iter().zip(ratios) {
        ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (Some((worst, seed)), Some((best, _))) = (ratios.first(), ratios.last()) else {
            return;
        };
        let (slow, median) = (ratios.partition_point(|it| it.0 < 0.9), ratios[ratios.len() / 2].0);
        println!("| {threads} | {worst:.2} | {seed} | {slow} | {median:.2} | {best:.2} |");
    }
}
