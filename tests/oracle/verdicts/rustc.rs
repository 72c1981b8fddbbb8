//! Compiles many programs as the modules of one crate, and runs those that compile.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;

#[derive(Clone)]
pub struct Diagnostic {
    /// As in `E0004`, or a lint's name. The macro's own errors have none.
    pub code: String,
    /// The message, and then its notes.
    pub text: String,
}

pub enum Fate {
    /// With the errors of the first phase that had any.
    Refused(Vec<Diagnostic>),
    Panicked,
    Printed(String),
}

pub struct Rustc {
    inet_core: PathBuf,
}

impl Rustc {
    pub fn new() -> Self {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--package", "inet-core", "--message-format", "json"]);
        // With the feature that this package asks for, the macro need not be built a second time.
        cargo.args(["--package", "inet-macros", "--features", "inet-macros/_test-options"]);
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let built =
            json_lines(&output.stdout).into_iter().rfind(|it| it["target"]["name"] == "inet_core");
        Self { inet_core: built.unwrap()["filenames"][0].as_str().unwrap().into() }
    }

    /// Each program is a name and the text of a module with a `run` function.
    pub fn run(
        &self,
        folder: &Path,
        programs: &BTreeMap<String, String>,
    ) -> BTreeMap<String, Fate> {
        fs::create_dir_all(folder).unwrap();
        fs::write(folder.join("support.rs"), include_str!("support.rs")).unwrap();
        for (name, text) in programs {
            fs::write(folder.join(format!("{name}.rs")), text).unwrap();
        }
        let (mut fates, mut left) = (BTreeMap::new(), Vec::from_iter(programs.keys()));
        // rustc stops after the first phase that fails, so one attempt does not find every error.
        while let Err(refused) = self.compile(folder, &left) {
            left.retain(|name| !refused.contains_key(*name));
            fates.extend(refused.into_iter().map(|(name, errors)| (name, Fate::Refused(errors))));
        }
        let binary = folder.join("main").with_extension(env::consts::EXE_EXTENSION);
        let output = Command::new(&binary).current_dir(folder).output().unwrap();
        assert!(output.status.success(), "{}: {output:?}", folder.display());
        fs::remove_file(binary).unwrap();
        for name in left {
            let printed = fs::read_to_string(folder.join(format!("{name}.out")));
            fates.insert(name.clone(), printed.map_or(Fate::Panicked, Fate::Printed));
        }
        fates
    }

    fn compile(
        &self,
        folder: &Path,
        names: &[&String],
    ) -> Result<(), BTreeMap<String, Vec<Diagnostic>>> {
        let modules: String = names.iter().map(|name| format!("mod {name};\n")).collect();
        let list: String = names.iter().map(|name| format!("({name:?}, {name}::run),\n")).collect();
        let main =
            format!("mod support;\n{modules}fn main() {{ support::run_all(&[\n{list}]) }}\n");
        fs::write(folder.join("main.rs"), main).unwrap();
        let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["main.rs", "--edition=2024", "--error-format=json", "--allow=warnings"])
            .arg(format!("--extern=inet_core={}", self.inet_core.display()))
            .arg(format!("-Ldependency={}", self.inet_core.with_file_name("deps").display()))
            .current_dir(folder)
            .output()
            .unwrap();
        if output.status.success() {
            return Ok(());
        }
        let mut refused = BTreeMap::<_, Vec<_>>::new();
        for error in json_lines(&output.stderr).iter().filter(|it| it["level"] == "error") {
            // The spans include those of the macro calls that the error came through.
            let spans = error["spans"].to_string();
            if let Some(name) = names.iter().find(|name| spans.contains(&format!("\"{name}.rs\"")))
            {
                refused.entry(name.to_string()).or_default().push(diagnostic(error));
            }
        }
        assert!(
            !refused.is_empty(),
            "no program is to blame: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Err(refused)
    }
}

fn json_lines(output: &[u8]) -> Vec<Value> {
    String::from_utf8_lossy(output).lines().filter_map(|line| line.parse().ok()).collect()
}

fn diagnostic(error: &Value) -> Diagnostic {
    let parts = [error].into_iter().chain(error["children"].as_array().unwrap());
    let text = Vec::from_iter(parts.filter_map(|part| part["message"].as_str())).join("\n");
    Diagnostic { code: error["code"]["code"].as_str().unwrap_or_default().to_owned(), text }
}
