//! HVM2, if the variable `HVM2` names its `hvm` program. Each net is compiled to C, its fastest form.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::{Result, Run, name};

/// The net as a program for so many threads, which are a power of two.
pub fn compile(net: &Path, threads: usize) -> Result<Option<PathBuf>> {
    let Some(hvm) = env::var_os("HVM2").filter(|path| !path.is_empty()) else {
        return Ok(None);
    };
    let generated = output(Command::new(hvm).arg("gen-c").arg(net))?;
    // It sets the number of threads to that of the cores.
    let setting = generated.lines().find(|line| line.starts_with("#define TPC_L2 "));
    let setting = setting.ok_or("HVM2 wrote no number of threads")?;
    let code = generated.replace(setting, &format!("#define TPC_L2 {}", threads.ilog2()));

    let file = format!("hvm-{}-{threads}", name(net));
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let source = program.with_extension("c");
    if !program.exists() || fs::read_to_string(&source).ok().as_ref() != Some(&code) {
        _ = fs::remove_file(&program);
        fs::write(&source, code)?;
        let flags = ["-O3", "-march=native", "-w", "-lm", "-lpthread", "-o"];
        output(Command::new("cc").arg(source).args(flags).arg(&program))?;
    }
    Ok(Some(program))
}

/// The time is HVM2's own, which leaves out its start and its end.
pub fn run(program: &Path) -> Result<Run> {
    let printed = output(&mut Command::new(program))?;
    let figure = |label: &str| {
        let found = printed.lines().find_map(|line| line.split_once(label));
        found.map(|(_, figure)| figure.trim()).ok_or(format!("HVM2 printed no {label} {printed}"))
    };
    let (result, interactions) = (figure("Result:")?.parse()?, figure("ITRS:")?.parse()?);
    // Its rate has more digits than its time.
    let seconds = interactions as f64 / figure("MIPS:")?.parse::<f64>()? / 1e6;
    Ok(Run { result, interactions, seconds })
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
