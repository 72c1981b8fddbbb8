//! Times one process, so that every contender starts cold and has its own peak memory.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

#[derive(Clone)]
pub struct Measurement {
    pub seconds: f64,
    pub resident_bytes: u64,
    pub output: String,
}

/// The exit status is not looked at: Inpla reports the end of its input as a failure.
pub fn measure(command: &mut Command) -> io::Result<Measurement> {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let mut output = String::new();
    child.stdout.take().expect("piped").read_to_string(&mut output)?;
    let usage = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    Ok(Measurement { seconds, resident_bytes: usage.rusage.maxrss, output })
}
