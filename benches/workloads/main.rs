//! The workloads side by side: on one thread and on all cores, as plain Rust, and in Inpla.
//!
//! `cargo bench --bench workloads -- [--runs N] [--chart FILE] [NAME…]`

mod catalogue;
mod inpla;
mod plain;
mod process;
mod report;
mod systems;

use std::collections::BTreeMap;
use std::error::Error;
use std::process::Command;
use std::{env, fs, thread};

use catalogue::{WORKLOADS, Workload};
use inpla::Inpla;
use process::Measurement;
use systems::Versions;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Contender {
    OneThread,
    AllCores,
    LargeSystem,
    Respelled,
    PlainRust,
    Inpla,
    InplaThreaded,
}

/// The fastest run of each contender.
struct Row {
    workload: &'static Workload,
    best: BTreeMap<Contender, Measurement>,
}

fn main() -> Result<()> {
    let (mut runs, mut chart, mut names) = (3, None, Vec::new());
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
        match argument.as_str() {
            "--bench" => {}
            "--runs" => runs = value()?.parse::<std::num::NonZero<u32>>()?.get(),
            "--chart" => chart = Some(value()?),
            "--child" => return child(&value()?, &value()?),
            _ => names.push(argument),
        }
    }
    let (cores, peers) = (thread::available_parallelism()?.get(), Inpla::find()?);
    let chosen =
        WORKLOADS.iter().filter(|it| names.is_empty() || names.iter().any(|name| name == it.name));
    let rows: Vec<_> =
        chosen.map(|workload| race(workload, &peers, cores, runs)).collect::<Result<_>>()?;
    if !rows.is_empty() {
        print!("{}", report::tables(&rows, cores, runs));
    }
    if let Some(file) = chart {
        fs::write(file, report::chart(&rows))?;
    }
    Ok(())
}

/// The contenders take turns, so that a slow spell of the machine hits them alike.
fn race(workload: &'static Workload, peers: &[Inpla], cores: usize, runs: u32) -> Result<Row> {
    eprintln!("{}…", workload.name);
    let mut ours = vec![Contender::OneThread, Contender::AllCores];
    ours.extend(workload.versions.large.map(|_| Contender::LargeSystem));
    ours.extend(workload.versions.respelled.map(|_| Contender::Respelled));
    ours.extend(workload.classic.map(|_| Contender::PlainRust));
    let mut commands = Vec::new();
    for contender in ours {
        let mut command = Command::new(env::current_exe()?);
        command.args(["--child", workload.name, &format!("{contender:?}")]);
        commands.push((contender, command));
    }
    for peer in peers {
        let contender = if peer.is_threaded { Contender::InplaThreaded } else { Contender::Inpla };
        commands
            .extend(peer.variants(workload, cores).into_iter().map(|command| (contender, command)));
    }

    let expected = (workload.expected)(workload.size);
    let (mut best, mut count) = (BTreeMap::<_, Measurement>::new(), None);
    for _ in 0..runs {
        for (contender, command) in &mut commands {
            let run = process::measure(command)?;
            let is_right = match contender {
                Contender::Inpla | Contender::InplaThreaded => {
                    inpla::is_right(&run.output, workload, expected)
                }
                Contender::PlainRust | Contender::Respelled => run.figure(0) == Some(expected),
                _ => {
                    run.figure(0) == Some(expected)
                        && *count.get_or_insert(run.figure(1)) == run.figure(1)
                }
            };
            // Inpla's threads race now and then, and its tail calls crash on some programs. That
            // run is lost, and the others still count.
            if !is_right && matches!(contender, Contender::Inpla | Contender::InplaThreaded) {
                eprintln!("left out a wrong run of {command:?}");
                continue;
            }
            if !is_right {
                return Err(
                    format!("{command:?} gave a wrong result or count: {}", run.output).into()
                );
            }
            if best.get(contender).is_none_or(|best| run.seconds < best.seconds) {
                best.insert(*contender, run);
            }
        }
    }
    Ok(Row { workload, best })
}

impl Measurement {
    /// One of the numbers that [`child`] prints.
    fn figure(&self, index: usize) -> Option<i64> {
        self.output.split_whitespace().nth(index)?.parse().ok()
    }
}

/// Prints the result, and for a net its interactions and peak bytes.
fn child(name: &str, contender: &str) -> Result<()> {
    let workload = WORKLOADS.iter().find(|it| it.name == name).ok_or("no such workload")?;
    let size = std::hint::black_box(workload.size);
    let Versions { own, large, respelled } = workload.versions;
    let (reduce, threads) = match (contender, workload.classic) {
        ("OneThread", _) => (Some(own), 1),
        ("AllCores", _) => (Some(own), 0),
        ("LargeSystem", _) => (large, 1),
        ("Respelled", _) => (respelled, 1),
        ("PlainRust", Some((plain, _))) => {
            let deep = thread::Builder::new().stack_size(256 << 20).spawn(move || plain(size))?;
            println!("{}", deep.join().map_err(|_| "plain Rust panicked")?);
            return Ok(());
        }
        _ => (None, 1),
    };
    let (result, stats) = reduce.ok_or("no such contender")?(size, threads);
    println!("{result} {} {}", stats.interactions, stats.peak_bytes);
    Ok(())
}
