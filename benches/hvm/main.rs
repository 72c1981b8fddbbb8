//! HVM2's agents as a system with templates, beside HVM2 itself on the same nets.
//!
//! `HVM2=path/to/hvm cargo bench --bench hvm -- [--runs N] [FILE.hvm…]`
//!
//! With no file it runs the nets of this folder. HVM2's own examples are in its repository.

mod book;
mod peer;
mod system;
#[path = "../common/turns.rs"]
mod turns;

use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{env, fs};

use inet_core::{Net, net};

use system::Hvm;
use turns::{median, median_gain};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The nets of this folder, and their results.
const NETS: [(&str, u32); 2] = [("fibonacci.hvm", 832_040), ("ackermann.hvm", 2045)];

struct Run {
    result: u32,
    interactions: u64,
    seconds: f64,
}

fn main() -> Result<()> {
    let (mut runs, mut nets) = (5, Vec::new());
    let mut arguments = env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--bench" => {}
            "--runs" => runs = arguments.next().ok_or("--runs needs a value")?.parse()?,
            _ => nets.push((PathBuf::from(argument), None)),
        }
    }
    if nets.is_empty() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/hvm");
        nets.extend(NETS.map(|(name, result)| (folder.join(name), Some(result))));
    }
    println!("| Net | Threads | inet | Interactions | HVM2 | Interactions | Times as fast |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (net, expected) in nets {
        for threads in [1, 2] {
            race(&net, expected, threads, runs)?;
        }
    }
    Ok(())
}

/// The two take turns.
fn race(net: &Path, mut expected: Option<u32>, threads: usize, runs: u32) -> Result<()> {
    let (source, program) = (fs::read_to_string(net)?, peer::compile(net, threads)?);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..runs {
        ours.push(run(&source, threads)?);
        theirs.extend(program.as_deref().map(peer::run).transpose()?);
    }
    for Run { result, .. } in ours.iter().chain(&theirs) {
        let expected = expected.get_or_insert(*result);
        if result != expected {
            return Err(format!("{} gave {result}, and not {expected}", net.display()).into());
        }
    }
    let ratio =
        median_gain(ours.iter().zip(&theirs).map(|(ours, theirs)| (theirs.seconds, ours.seconds)));
    let ratio = ratio.map(|it| format!("{it:.2}")).unwrap_or_default();
    let [ours, theirs] = [ours, theirs].map(|runs| {
        let seconds = median(runs.iter().map(|run| run.seconds));
        seconds.map_or("|".into(), |it| format!("{it:.3} s | {}", runs[0].interactions))
    });
    println!("| {} | {threads} | {ours} | {theirs} | {ratio} |", name(net));
    Ok(())
}

/// Each of HVM2's examples is a `main.hvm` in a folder of its own.
fn name(net: &Path) -> String {
    let named = net.parent().filter(|_| net.ends_with("main.hvm")).unwrap_or(net);
    named.file_stem().unwrap_or_default().display().to_string()
}

/// The time includes reading the text, making the templates and dropping the net.
fn run(source: &str, threads: usize) -> Result<Run> {
    let start = Instant::now();
    let (book, main) = book::read(source)?;
    let mut net = Net::<Hvm>::with_context(book);
    let root = net!(net, |r| r ~ @[&net.context()[main]]);
    let interactions = net.reducer().threads(threads).run()?.interactions;
    let Ok(Hvm::Num(result)) = net.take(root) else {
        return Err("the result is not a number".into());
    };
    drop(net);
    Ok(Run { result: system::value(result), interactions, seconds: start.elapsed().as_secs_f64() })
}
