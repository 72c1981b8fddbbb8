//! What systems of 100 and 1,000 rules, programs in Inpla's style, deep patterns and a long `match`
//! add to a build.

use std::error::Error;
use std::path::{Path, PathBuf};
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

fn generated(rules: usize) -> String {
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

/// Each with the number of its right sides, those that it imports among them.
const IN_INPLA_STYLE: [(&str, u32, &str); 2] = [
    ("Calculus", 147, include_str!("workloads/systems/calculus.rs")),
    ("Routes", 128, include_str!("workloads/systems/routes.rs")),
];

fn with_habits(name: &str, system: &str) -> String {
    let habits = include_str!("workloads/systems/habits.rs");
    format!(
        "pub mod habits {{ {habits} }} pub mod system {{ {system} }}
        fn main() {{ println!(\"{{:?}}\", inet_core::Net::<system::{name}Rules>::new().reduce()); }}"
    )
}

/// Three patterns of this depth, as rules or as the arms of a `match`.
fn deep(levels: usize, is_match: bool) -> String {
    let text = |first: usize| {
        (0..levels)
            .fold("Nil".to_owned(), |rest, level| format!("Byte[{}]({rest})", first + level % 3))
    };
    let head = if is_match { "" } else { "Ask(r) >< " };
    let mut rules = [0, 3, 6].map(|first| format!("{head}{} => r ~ Nil;", text(first))).concat();
    if is_match {
        rules = format!("Ask(r) >< text @ _ => match text {{ {rules} other => r ~ other }}");
    }
    format!(
        "inet_core::rules! {{ pub enum Deep {{ Nil, Byte[u8](tail), Ask(r) }} {rules} }} fn main() {{}}"
    )
}

/// A `match` of 200 arms, where `$` stands for the number of the arm.
fn long(arm: &str) -> String {
    let arms: String = (0..200).map(|number| arm.replace('$', &number.to_string())).collect();
    format!(
        "inet_core::rules! {{
            pub enum Long {{ Num[u8]: +E, Neg(a: -E): +E, Op[u8](a: -E, b: -E): +E, Fix(r: +E): -E }}
            Fix(r) >< e @ _ => match e {{ {arms} other => r ~ other }}
        }}
        fn main() {{}}"
    )
}

const CHECK: &[&str] = &["check"];
const RELEASE: &[&str] = &["build", "--release"];

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The folder of a crate that depends on `inet-core`.
struct Package(PathBuf);

impl Package {
    fn new() -> Outcome<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-time");
        fs::create_dir_all(folder.join("src"))?;
        fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;
        let manifest = format!(
            "[workspace]\n[package]\nname = 'large'\nedition = '2024'\n[dependencies]\ninet-core.path = {:?}\n",
            root.join("inet-core")
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(Self(folder))
    }

    /// The best of three builds from scratch of this crate alone.
    fn seconds(&self, program: &str, command: &[&str]) -> Outcome<f64> {
        let mut best = f64::INFINITY;
        for _ in 0..3 {
            fs::write(self.0.join("src/main.rs"), program)?;
            let start = Instant::now();
            let output = Command::new(env!("CARGO"))
                .args(command)
                .current_dir(&self.0)
                .env("CARGO_INCREMENTAL", "0")
                .env("CARGO_TARGET_DIR", self.0.join("target"))
                .output()?;
            if !output.status.success() {
                return Err(String::from_utf8_lossy(&output.stderr).into());
            }
            best = best.min(start.elapsed().as_secs_f64());
        }
        Ok(best)
    }
}

fn by_number_of_rules(package: &Package) -> Outcome {
    println!("| Seconds added | 100 rules | 1,000 rules | ratio |\n| --- | ---: | ---: | ---: |");
    for command in [CHECK, RELEASE] {
        let none = package.seconds(&generated(0), command)?;
        let hundred = package.seconds(&generated(100), command)? - none;
        let thousand = package.seconds(&generated(1000), command)? - none;
        let (command, ratio) = (command.join(" "), thousand / hundred);
        println!("| `cargo {command}` | {hundred:.2} | {thousand:.2} | {ratio:.1} |");
    }
    Ok(())
}

fn in_inpla_style(package: &Package) -> Outcome {
    println!("\n| Seconds for each 100 rules | `cargo check` | Release |\n| --- | ---: | ---: |");
    let empty = with_habits("No", "inet_core::rules! { pub enum NoRules { Nil } }");
    let none = [package.seconds(&empty, CHECK)?, package.seconds(&empty, RELEASE)?];
    for (name, rules, system) in IN_INPLA_STYLE {
        let (program, hundreds) = (with_habits(name, system), f64::from(rules) / 100.0);
        let check = (package.seconds(&program, CHECK)? - none[0]) / hundreds;
        let release = (package.seconds(&program, RELEASE)? - none[1]) / hundreds;
        println!("| {name}, {rules} rules | {check:.2} | {release:.2} |");
    }
    Ok(())
}

fn by_size_of_patterns(package: &Package) -> Outcome {
    println!("\n| Seconds added to `cargo check` | |\n| --- | ---: |");
    let none = package.seconds(&generated(0), CHECK)?;
    let added = |program: String| package.seconds(&program, CHECK).map(|it| it - none);
    for (name, is_match) in [("rules", false), ("arms", true)] {
        let [a, b, c] = [15, 30, 60].map(|levels| added(deep(levels, is_match)));
        println!("| Three {name} of 15, 30 and 60 levels | {:.2}, {:.2}, {:.2} |", a?, b?, c?);
    }
    for arm in ["Num[$] => r ~ Num[0];", "Op[$](Neg(x), Num[$]) => r ~ x;"] {
        println!("| 200 arms like `{arm}` | {:.2} |", added(long(arm))?);
    }
    Ok(())
}

fn main() -> Outcome {
    let package = Package::new()?;
    by_number_of_rules(&package)?;
    in_inpla_style(&package)?;
    by_size_of_patterns(&package)
}
