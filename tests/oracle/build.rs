//! Writes the random systems as modules for the test to include.

use std::fmt::Write;
use std::{env, fs, path::Path};

use inet_model::{System, random};

fn main() {
    let first = setting("INET_ORACLE_SEED", 0);
    let seeds = first..first + setting("INET_ORACLE_SYSTEMS", 7);
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in seeds {
        let (system, text) = random::system(seed);
        let conversions = conversions(&system);
        writeln!(modules, "mod seed_{seed} {{\nuse super::*;\n{text}{conversions}}}").unwrap();
        writeln!(list, "({seed}, new_net::<seed_{seed}::Random>),").unwrap();
    }
    let source = format!("{modules}pub const ALL: &[(u64, NewNet)] = &[\n{list}];\n");
    let directory = env::var_os("OUT_DIR").unwrap();
    fs::write(Path::new(&directory).join("systems.rs"), source).unwrap();
}

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    inet_model::setting(name, default)
}

/// Converts between the enum and an agent's number with its fields.
fn conversions(system: &System) -> String {
    let (mut pack, mut unpack) = (String::new(), String::new());
    for (id, agent) in system.agents.iter().enumerate() {
        let count = agent.attributes.len() + agent.ports.len();
        let fields: Vec<_> = (0..count).map(|n| format!("f{n}")).collect();
        let variant = |fields: &[String]| inet_model::print::agent(&agent.name, &[], fields);
        let taken = variant(&vec!["Field::take(parts)".to_owned(); count]);
        let given: String = fields.iter().map(|f| format!("{f}.give(parts); ")).collect();
        writeln!(pack, "{id} => Self::{taken},").unwrap();
        writeln!(unpack, "Self::{} => {{ {given}{id} }}", variant(&fields)).unwrap();
    }
    format!(
        "impl Convert for Random {{
fn pack(agent: usize, parts: &mut Parts) -> Self {{ match agent {{\n{pack}_ => unreachable!() }} }}
fn unpack(self, parts: &mut Parts) -> usize {{ match self {{\n{unpack}}} }}
}}\n"
    )
}
