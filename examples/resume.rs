//! Saves a long run when it reaches a limit, and resumes it in a new process.
//!
//! ```text
//! cargo run --release --features serde --example resume -- run.json
//! ```
//!
//! Each call goes on from the file, if that exists. With no argument it calls itself until it is done.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use inet_core::{Net, Template, net, rules};

rules! {
    #[template(serde)]
    enum Fibonacci { Int[u64], Fib(result), Add(other, sum) }

    Fib(r) >< Int[n]
        | n < 2 => r ~ Int[n]
        | otherwise => Fib(a) ~ Int[n - 1], Fib(b) ~ Int[n - 2], Add(b, r) ~ a;
    Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
}

const INTERACTIONS_AT_A_TIME: u64 = 100_000;

/// Returns the result, or else leaves the run in the file.
fn go_on(file: &Path) -> Result<Option<String>, Box<dyn Error>> {
    let mut net = Net::<Fibonacci>::new();
    let is_resumed = file.exists();
    let result = if is_resumed {
        let saved: Template<Fibonacci> = serde_json::from_slice(&fs::read(file)?)?;
        net.insert(&saved).pop().ok_or("the saved run has no port")?
    } else {
        net!(net, |r| Fib(r) ~ Int[25])
    };
    match net.reducer().threads(0).max_interactions(INTERACTIONS_AT_A_TIME).run() {
        Ok(_) => {
            if is_resumed {
                fs::remove_file(file)?;
            }
            Ok(Some(net.show(&result).to_string()))
        }
        Err(inet_core::Error::InteractionLimit { .. }) => {
            fs::write(file, serde_json::to_vec(&net.template(&[&result]))?)?;
            Ok(None)
        }
        Err(error) => Err(error.into()),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let process = std::process::id();
    if let Some(file) = env::args_os().nth(1) {
        let outcome = go_on(file.as_ref())?.inspect(|result| assert_eq!(result, "Int[75025]"));
        println!("process {process}: {}", outcome.as_deref().unwrap_or("saved"));
        return Ok(());
    }
    let file = env::temp_dir().join(format!("inet-resume-{process}.json"));
    loop {
        assert!(Command::new(env::current_exe()?).arg(&file).status()?.success());
        if !file.exists() {
            return Ok(());
        }
    }
}

#[test]
fn runs() {
    // Several copies of this test run at once.
    let file = env::temp_dir().join(format!(
        "inet-{}-{}.json",
        module_path!().replace(':', ""),
        std::process::id()
    ));
    let outcomes: Vec<_> = (0..4).map(|_| go_on(&file).unwrap()).collect();
    assert_eq!(outcomes, [None, None, None, Some("Int[75025]".to_owned())]);
}
