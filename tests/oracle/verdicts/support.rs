//! What the generated programs call. It is a module of theirs, and not of the test.

use std::fmt::Debug;
use std::str::FromStr;

use inet_core::{Error, Net, Port, System};

/// The numbers in a text.
pub fn parsed<T: FromStr>(text: &str) -> Vec<T> {
    let words = text.split(|c: char| !c.is_alphanumeric() && !"-.".contains(c));
    words.filter_map(|word| word.parse().ok()).collect()
}

/// A test that no checker can see through.
pub fn coin_0(value: &impl Debug) -> bool {
    format!("{value:?}").bytes().fold(0, |sum, byte| sum ^ byte) & 1 == 0
}

pub fn coin_1(value: &impl Debug) -> bool {
    !coin_0(value)
}

/// A line with a digit for each test, and then the value.
pub fn passed(value: &dyn Debug, tests: &[bool]) -> String {
    let digits: String = tests.iter().map(|&passes| if passes { '1' } else { '0' }).collect();
    format!("{digits} {value:?}\n")
}

/// A line for each value, with `result:interactions` for each net. Then a blank and the flat rules.
pub fn outcomes<S: System, T>(values: &[T], nets: &[fn(&mut Net<S>, &T) -> Port]) -> String {
    let mut text = String::new();
    for value in values {
        for build in nets {
            let mut net = Net::new();
            let result = build(&mut net, value);
            let ending = net.reduce();
            text += &outcome(ending.map(|stats| stats.interactions), &net.show(&result));
        }
        text.push('\n');
    }
    text + "\n" + S::FLAT_RULES
}

fn outcome(ending: Result<u64, Error>, result: &dyn std::fmt::Display) -> String {
    match ending {
        Ok(count) => format!("{}:{count} ", result.to_string().split('(').next().unwrap()),
        Err(Error::NoRule { .. }) => "NoRule:0 ".to_owned(),
        Err(error) => panic!("{error}"),
    }
}

/// Writes what each program returns to a file of its name, or nothing if it panics.
pub fn run_all(programs: &[(&str, fn() -> String)]) {
    for (name, run) in programs {
        if let Ok(output) = std::panic::catch_unwind(run) {
            std::fs::write(format!("{name}.out"), output).unwrap();
        }
    }
}
