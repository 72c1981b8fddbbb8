//! A small functional language, whose programs become templates at run time and run on all cores.
//!
//! ```text
//! cargo run --release --example language -- examples/language/demo.fun
//! ```
//!
//! It has numbers, conditions, lambdas, lists and recursive definitions, and prints the value of
//! `main`. Only lambdas and branches wait. All else is evaluated, in parallel where it can be.
//! The operators are `* / % + - :: == < >`. The grammar is in `parse.rs`, and the rules in `vm.rs`.

mod compile;
mod parse;
mod source;
mod vm;

use std::error::Error;
use std::process::ExitCode;

use inet_core::{Net, Port, net};

use vm::Vm;

/// Stops a recursion that has no end.
const MAX_MEMORY: usize = 2 << 30;

fn evaluate(source: &str) -> Result<String, Box<dyn Error>> {
    let (code, main) = compile::program(&parse::definitions(source)?)?;
    let main = main.ok_or("`main` is not defined")?;
    let mut net = Net::<Vm>::with_context(code);
    let value = net!(net, |r| Enter[main](r) ~ Nil);
    if let Err(error) = net.reducer().threads(0).max_memory(MAX_MEMORY).run() {
        // Where a rule failed, the source is the program's mistake.
        return Err(error.source().unwrap_or(&error).to_string().into());
    }
    Ok(text(&mut net, value))
}

/// Takes the value apart, with a stack of what is left. The flag says that a port is the tail of a list.
fn text(net: &mut Net<Vm>, value: Port) -> String {
    let (mut text, mut left) = (String::new(), vec![(value, false)]);
    while let Some((port, is_tail)) = left.pop() {
        let atom = match net.take(port) {
            Ok(Vm::Cons(head, tail)) => {
                text += if is_tail { ", " } else { "[" };
                left.extend([(tail, true), (head, false)]);
                continue;
            }
            Ok(Vm::Nil) if is_tail => {
                text += "]";
                continue;
            }
            Ok(Vm::Nil) => "[]".to_owned(),
            Ok(Vm::Num(value)) => value.to_string(),
            _ => "<function>".to_owned(),
        };
        text += &if is_tail { format!(" :: {atom}]") } else { atom };
    }
    text
}

fn demo() -> Result<String, Box<dyn Error>> {
    let value = evaluate(include_str!("demo.fun"))?;
    assert_eq!(value, "[[1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [55, 6765], 16]");
    Ok(value)
}

fn main() -> ExitCode {
    let outcome = std::env::args_os().nth(1).map_or_else(demo, |file| {
        let source = std::fs::read_to_string(&file).map_err(Box::from);
        source
            .and_then(|it| evaluate(&it))
            .map_err(|error| format!("{}: {error}", file.display()).into())
    });
    match outcome {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn runs() {
    demo().unwrap();
    let outcome = |source: &str| evaluate(source).unwrap_or_else(|error| error.to_string());
    let deep = format!("def main = {}", "(".repeat(100_000));
    for (source, expected) in [
        ("def main = 10 - 2 - 3 * 2 :: 7 / 2 :: []", "[2, 3]"),
        ("def main = let x = 1 in x + (let x = x + 10 in x * x) + x", "123"),
        (r"def main = (\n -> n n) (\f x -> f (f x)) (\n -> n * 2) 1", "16"),
        (
            "def main = let x = 5 in match [1] with [] -> x | x :: _ -> [x, main2] def main2 = []",
            "[1, []]",
        ),
        ("def even n = if n then odd (n - 1) else 1 def odd n = 1 - even n def main = even 9", "0"),
        (r"def main = (\x -> x) :: 2", "[<function> :: 2]"),
        ("def f = 1", "`main` is not defined"),
        ("def main = 1 +", "line 1, column 15: expected an expression, but the program ends"),
        ("def main = [1 ; 2]", "line 1, column 15: expected `,` or `]`, found `;`"),
        ("def main =\n  λ 1", "line 2, column 3: `λ` is not defined"),
        ("def f = 1\ndef f = 2", "line 2, column 5: `f` is defined twice"),
        ("def f n = 7 / n\ndef main = f 0", "line 1, column 13: division by zero"),
        ("def main = 1 + []", "line 1, column 14: expected two numbers"),
        ("def main = 1 + 2 3", "line 1, column 16: this is not a function"),
        ("def main = if [] then 1 else 2", "line 1, column 12: expected a number to test"),
        (&deep, "line 1, column 212: this is nested too deeply"),
    ] {
        assert_eq!(outcome(source), expected);
    }
}
