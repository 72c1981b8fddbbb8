//! The scheduler on nets of many shapes, each beside a baseline in the same run.
//!
//! `cargo bench --bench schedule -- [--runs N] [--seeds FROM..TO] [--threads N,…] [NAME…]`

mod costly;
mod generated;
mod one_stack;
mod sharing;
#[path = "../common/turns.rs"]
mod turns;
mod waiting;

use std::error::Error;
use std::ops::Range;
use std::time::Instant;

struct Options {
    runs: u32,
    seeds: Range<u64>,
    threads: Vec<usize>,
}

type Part = fn(&Options);

const PARTS: [(&str, Part); 5] = [
    ("sharing", sharing::report),
    ("costly", costly::report),
    ("generated", generated::report),
    ("progress", waiting::report_progress),
    ("until", waiting::report_until),
];

fn main() -> Result<(), Box<dyn Error>> {
    let mut options = Options { runs: 5, seeds: 1000..1100, threads: vec![2, 8, 64] };
    let (mut arguments, mut chosen) = (std::env::args().skip(1), Vec::new());
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
        match argument.as_str() {
            "--bench" => {}
            "--runs" => options.runs = value()?.parse::<std::num::NonZero<u32>>()?.get(),
            "--threads" => {
                options.threads = value()?.split(',').map(str::parse).collect::<Result<_, _>>()?
            }
            "--seeds" => {
                let seeds = value()?;
                let (from, to) = seeds.split_once("..").ok_or("seeds are written 0..20")?;
                options.seeds = from.parse()?..to.parse()?;
            }
            _ => chosen.push(argument),
        }
    }
    for (name, report) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            println!("\n## {name}\n");
            report(&options);
        }
    }
    Ok(())
}

/// What `job` returns, and the seconds that it takes.
fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (job(), start.elapsed().as_secs_f64())
}

/// The best time of each contender. They take turns, so a slow spell of the machine hits them alike.
fn race(runs: u32, contenders: usize, mut seconds: impl FnMut(usize) -> f64) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders];
    for _ in 0..runs {
        for (index, best) in best.iter_mut().enumerate() {
            *best = best.min(seconds(index));
        }
    }
    best
}

/// Takes about a nanosecond for each step, and cannot be optimised away.
fn churn(value: u64, steps: u64) -> u64 {
    (0..steps).fold(value, |value, step| (value ^ step).wrapping_mul(0x9E37_79B9_7F4A_7C15)) >> 24
}
