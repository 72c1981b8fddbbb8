//! Lists the commonest words in the files that are named on the command line, using every core.
//! The rules share their settings as a context, and `?` ends the run at a file that cannot be read.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::error::Error;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use inet_core::{Agents, Net, net, rules};

const USAGE: &str = "usage: words [--top COUNT] [--shortest LETTERS] FILE…";

struct Settings {
    top: usize,
    shortest: usize,
}

/// A tree, so that its halves can be counted at the same time.
#[derive(Agents)]
enum Files {
    File(PathBuf),
    Halves(Box<Files>, Box<Files>),
}

#[derive(Agents)]
struct Tally(HashMap<String, u64>);

rules! {
    use Files;
    use Tally;

    #[context(settings: &'a Settings)]
    enum Counting<'a> {
        Count(result: +Tally): -Files,
        Merge(other: -Tally, result: +Tally): -Tally,
    }

    Count(r) >< File[path] => r ~ Tally[count(&read(&path)?, settings.shortest)];
    Count(r) >< Halves(a, b) => Count(x) ~ a, Count(y) ~ b, Merge(y, r) ~ x;
    Merge(Tally[b], r) >< Tally[a] => r ~ Tally[merge(a, b)];
}

fn read(path: &Path) -> Result<String, String> {
    fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

fn count(text: &str, shortest: usize) -> HashMap<String, u64> {
    let mut tally = HashMap::new();
    let words = text.split(|c: char| !c.is_alphabetic());
    for word in words.filter(|word| word.chars().count() >= shortest.max(1)) {
        *tally.entry(word.to_lowercase()).or_default() += 1;
    }
    tally
}

fn merge(mut tally: HashMap<String, u64>, other: HashMap<String, u64>) -> HashMap<String, u64> {
    for (word, times) in other {
        *tally.entry(word).or_default() += times;
    }
    tally
}

/// `None` if there are no paths.
fn files(paths: &[PathBuf]) -> Option<Files> {
    Some(match paths.split_at(paths.len() / 2) {
        ([], paths) => Files::File(paths.first()?.clone()),
        (left, right) => Files::Halves(files(left)?.into(), files(right)?.into()),
    })
}

/// `None` if they do not fit the usage.
fn parse(mut arguments: impl Iterator<Item = OsString>) -> Option<(Settings, Files)> {
    let (mut settings, mut paths) = (Settings { top: 10, shortest: 1 }, Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--top") => settings.top = arguments.next()?.to_str()?.parse().ok()?,
            Some("--shortest") => settings.shortest = arguments.next()?.to_str()?.parse().ok()?,
            Some(option) if option.starts_with("--") => return None,
            _ => paths.push(argument.into()),
        }
    }
    Some((settings, files(&paths)?))
}

fn run(arguments: impl Iterator<Item = OsString>) -> Result<String, Box<dyn Error>> {
    let (settings, files) = parse(arguments).ok_or(USAGE)?;
    let mut net = Net::<Counting>::with_context(&settings);
    let files = net.put(files);
    let tally = net!(net, |r| Count(r) ~ files);
    net.reducer().threads(0).run()?;
    let Tally(tally) = net.get(tally)?;

    let mut ranking: Vec<_> = tally.iter().map(|(word, &times)| (Reverse(times), word)).collect();
    ranking.sort_unstable();
    let lines = ranking.iter().map(|(Reverse(times), word)| format!("{times:>8} {word}\n"));
    Ok(lines.take(settings.top).collect())
}

fn main() -> ExitCode {
    match run(std::env::args_os().skip(1)) {
        Ok(ranking) => print!("{ranking}"),
        Err(error) => {
            // The source is our own message, without the rule that met it.
            eprintln!("error: {}", error.source().unwrap_or(&*error));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn runs() {
    let name = format!("{}-{}", module_path!().replace(':', "-"), std::process::id());
    let folder = std::env::temp_dir().join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("a"), "To be, or not to be").unwrap();
    fs::write(folder.join("b"), "Not yet").unwrap();
    fs::write(folder.join("binary"), [0xff]).unwrap();
    let run = |options: &str, files: &str| {
        let files = files.split_whitespace().map(|name| folder.join(name).into());
        run(options.split_whitespace().map(OsString::from).chain(files))
    };

    assert_eq!(run("--top 2", "a b b").unwrap(), "       3 not\n       2 be\n");
    assert_eq!(run("--shortest 3", "a b").unwrap(), "       2 not\n       1 yet\n");
    for bad in ["missing", "binary"] {
        let error = run("", &format!("a {bad} b")).unwrap_err().source().unwrap().to_string();
        assert!(error.starts_with(&format!("cannot read {}: ", folder.join(bad).display())));
    }
    for (options, files) in [("", ""), ("--top", "a"), ("--wrong", "a")] {
        assert_eq!(run(options, files).unwrap_err().to_string(), USAGE);
    }
    fs::remove_dir_all(folder).unwrap();
}
