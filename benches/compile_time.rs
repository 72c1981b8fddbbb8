//! What a system of 100 rules and one of 1,000 add to `cargo check` and to a release build.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const AGENTS: &str = "Map#[i64](r), Keep#[i64](r), Sum#[i64](r), Pairs#(r), Range#(r),";

/// Ten right sides, with guards, nested patterns and recursion. `#` becomes the group's number.
const RULES: &str = "
    Range#(r) >< Int[n]
        | n == 0 => r ~ Nil
        | otherwise => r ~ Cons[n + #](t), Range#(t) ~ Int[n - 1];
    Map#[k](r) >< Cons[x](xs) => r ~ Cons[x * k + #](t), Map#[k](t) ~ xs;
    Keep#[k](r) >< Cons[x](xs) if x < k => Keep#[k](r) ~ xs;
    Keep#[k](r) >< Cons[x](xs) if x >= k => r ~ Cons[x](t), Keep#[k](t) ~ xs;
    Pairs#(r) >< Cons[x](Nil) => r ~ Cons[x](Nil);
    Pairs#(r) >< Cons[x](Cons[y](ys)) => r ~ Cons[x + y](t), Pairs#(t) ~ ys;
    Sum#[s](r) >< Cons[x](xs) => Sum#[s + x](r) ~ xs;
    Sum#[s](r) >< Nil => r ~ Int[s];
    Map#[k](r) >< Int[n] => Range#(a) ~ Int[n], Map#[k](b) ~ a, Keep#[n](c) ~ b, Pairs#(d) ~ c, Sum#[0](r) ~ d;
";

fn program(rules: usize) -> String {
    let repeat = |text: &str| -> String {
        (0..rules / 10).map(|group| text.replace('#', &group.to_string())).collect()
    };
    format!(
        "inet_core::rules! {{ pub enum Large {{ Int[i64], Nil, Cons[i64](tail), {} }} {} }}
        fn main() {{ println!(\"{{:?}}\", inet_core::Net::<Large>::new().reduce()); }}",
        repeat(AGENTS),
        repeat(RULES),
    )
}

/// The best of three builds from scratch of the user's crate alone.
fn seconds(package: &Path, rules: usize, arguments: &[&str]) -> Result<f64, Box<dyn Error>> {
    let mut best = f64::INFINITY;
    for _ in 0..3 {
        fs::write(package.join("src/main.rs"), program(rules))?;
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(package)
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", package.join("target"))
            .output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best)
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-time");
    fs::create_dir_all(package.join("src"))?;
    fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock"))?;
    let manifest = format!(
        "[workspace]\n[package]\nname = 'large'\nedition = '2024'\n[dependencies]\ninet-core.path = {:?}\n",
        root.join("inet-core")
    );
    fs::write(package.join("Cargo.toml"), manifest)?;

    println!("| Seconds added | 100 rules | 1,000 rules | ratio |\n| --- | ---: | ---: | ---: |");
    for arguments in [&["check"][..], &["build", "--release"]] {
        let none = seconds(&package, 0, arguments)?;
        let hundred = seconds(&package, 100, arguments)? - none;
        let thousand = seconds(&package, 1000, arguments)? - none;
        let command = arguments.join(" ");
        println!(
            "| `cargo {command}` | {hundred:.2} | {thousand:.2} | {:.1} |",
            thousand / hundred
        );
    }
    Ok(())
}
