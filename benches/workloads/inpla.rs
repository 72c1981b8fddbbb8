//! Inpla, if `INPLA` names checkouts of it that are already built.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, io};

use crate::catalogue::Workload;

pub struct Inpla {
    checkout: PathBuf,
    pub is_threaded: bool,
}

impl Inpla {
    /// `INPLA` is a list like `PATH`, since its two builds cannot share a checkout.
    pub fn find() -> io::Result<Vec<Self>> {
        let Some(paths) = env::var_os("INPLA").filter(|paths| !paths.is_empty()) else {
            return Ok(Vec::new());
        };
        env::split_paths(&paths).map(Self::at).collect()
    }

    fn at(checkout: PathBuf) -> io::Result<Self> {
        let checkout = std::path::absolute(checkout)?;
        let help = Command::new(checkout.join("inpla")).arg("-h").output().map_err(|error| {
            io::Error::other(format!("INPLA: no built `inpla` in {}: {error}", checkout.display()))
        })?;
        let is_threaded = String::from_utf8_lossy(&help.stdout).contains("number of threads");
        Ok(Self { checkout, is_threaded })
    }

    /// The ways to run a workload, of which the fastest counts.
    pub fn variants(&self, workload: &Workload, threads: usize) -> Vec<Command> {
        let (plain, other) = match workload.classic {
            Some((_, name)) => {
                let sources = self.checkout.join("comparison/Inpla/src");
                (sources.join(format!("{name}.in")), sources.join(format!("{name}-reuse.in")))
            }
            None => {
                let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/workloads/inpla");
                let file = sources.join(format!("{}.in", workload.name));
                (file.clone(), file)
            }
        };
        let command = |(file, flag): (PathBuf, Option<&str>)| {
            let mut command = Command::new(self.checkout.join("inpla"));
            // Its `use` starts from the current directory.
            command.current_dir(file.parent().unwrap_or(&file));
            command.args(flag).arg("-f").arg(file);
            if self.is_threaded {
                command.arg("-t").arg(threads.to_string());
            }
            command
        };
        [(plain, Some("-foptimise-tail-calls")), (other, None)].map(command).into()
    }
}

/// Its sorts draw their own numbers, and print whether the result is in order.
pub fn is_right(output: &str, workload: &Workload, expected: i64) -> bool {
    let answer = if workload.name.ends_with("sort") { "True".into() } else { expected.to_string() };
    output.split_whitespace().any(|word| word == answer)
}
