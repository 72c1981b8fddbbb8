//! A λ-calculus evaluator with sharing: Lamping's algorithm without its oracle.
//!
//! ```text
//! cargo run --example lambda -- '(\f x. f (f x)) (\g y. g (g (g y)))'
//! ```
//!
//! A variable that is used twice becomes a duplicator with a label of its own, which copies a
//! function one agent at a time. So work inside a function's body is shared by all its copies.
//!
//! The result is correct for every term that has a type in elementary affine logic. That includes
//! all terms that use no variable twice, and sums, products and powers of Church numerals. It can be
//! wrong where a duplicator has to copy a copy of itself, as in `(\n. n n) (\f x. f (f x))`: write
//! the argument out twice instead. Every redex is reduced, also in an argument that is thrown away.

mod parse;
mod print;

use std::process::ExitCode;

use inet_core::{Net, net, rules};

/// Stops a term without a normal form.
const MAX_INTERACTIONS: u64 = 100_000_000;
const MAX_MEMORY: usize = 1 << 30;

#[derive(Clone, Copy, Debug)]
enum Name {
    /// By the λ with this many others around it.
    Bound(usize),
    /// An index into the free names.
    Free(usize),
}

rules! {
    // `Apply`, `Dup` and `Del`, with the rules that copy and erase the agents below.
    use inet_core::library::Functions;

    enum Lambda {
        Lam(variable, body),
        Var[Name],
        /// An application that cannot reduce, since a variable is at its head.
        Call(function, argument),
        /// Turns a value into a tree of `Abs`, `Call` and `Var`, under this many λs.
        Quote[usize](tree),
        Abs(body),
    }

    Apply(argument, r) >< Lam(variable, body) => variable ~ argument, r ~ body;
    Apply(argument, r) >< Var[name] => r ~ Call(Var[name], argument);
    Apply(argument, r) >< Call(f, x) => r ~ Call(Call(f, x), argument);

    Quote[depth](r) >< Lam(variable, body) =>
        variable ~ Var[Name::Bound(depth)], r ~ Abs(tree), Quote[depth + 1](tree) ~ body;
    Quote[_](r) >< Var[name] => r ~ Var[name];
    Quote[depth](r) >< Call(f, x) =>
        r ~ Call(function, argument), Quote[depth](function) ~ f, Quote[depth](argument) ~ x;
}

/// The normal form, and the number of interactions that it took.
fn evaluate(source: &str) -> Result<(String, u64), String> {
    let mut net = Net::<Lambda>::new();
    let (term, free) = parse::term(&mut net, source).map_err(|error| error.show(source))?;
    let tree = net!(net, |tree| Quote[0](tree) ~ term);
    let run = net.reducer().max_interactions(MAX_INTERACTIONS).max_memory(MAX_MEMORY).run();
    let stats = run.map_err(|error| format!("no normal form was reached: {error}"))?;
    let text = print::tree(&mut net, tree, &free)
        .ok_or("this term copies its own duplicators, which needs Lamping's oracle")?;
    Ok((text, stats.interactions))
}

/// Negates `true` 2^16 times. With sharing that takes far fewer than 2^16 steps.
fn default_term() -> String {
    let (two, not, yes) = (r"(\f x. f (f x))", r"(\p a b. p b a)", r"(\a b. a)");
    format!("{two} {two} {two} {two} {not} {yes}")
}

fn run(term: Option<&str>) -> Result<(), String> {
    let (normal_form, interactions) = evaluate(term.unwrap_or(&default_term()))?;
    if term.is_none() {
        eprintln!("{}", default_term());
        assert_eq!(normal_form, "λx0. λx1. x0");
        assert!(interactions < 1 << 12);
    }
    println!("{normal_form}");
    eprintln!("{interactions} interactions");
    Ok(())
}

fn main() -> ExitCode {
    let words = std::env::args_os().skip(1);
    let words: Vec<_> = words.map(|word| word.to_string_lossy().into_owned()).collect();
    match run((!words.is_empty()).then(|| words.join(" ")).as_deref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn runs() {
    run(None).unwrap();
    let normal_form = |source: &str| evaluate(source).map(|result| result.0);
    let numeral =
        |n: usize| format!("λx0. λx1. {}x0 x1{}", "x0 (".repeat(n - 1), ")".repeat(n - 1));
    let (two, three) = (numeral(2), numeral(3));
    for (source, expected) in [
        (format!("({two}) ({three})"), numeral(9)),
        (format!(r"(\m n f. m (n f)) ({two}) ({three})"), numeral(6)),
        (format!(r"(\m n f x. m f (n f x)) ({two}) ({three})"), numeral(5)),
        (r"(\x y z. x z (y z)) (\x y. x) (\x y. x)".into(), "λx0. x0".into()),
        (r"(\x. \x0. x x0) x0".into(), "λx_0. x0 x_0".into()),
        (r"f (\x. x) \y. y y".into(), "f (λx0. x0) (λx0. x0 x0)".into()),
        (numeral(100_000), numeral(100_000)),
    ] {
        assert_eq!(normal_form(&source), Ok(expected));
    }
    for (source, message) in [
        ("", "line 1, column 1: expected a term"),
        ("(λx. x", "line 1, column 1: this `(` is never closed"),
        ("λx. x)", "line 1, column 6: this `)` closes nothing"),
        ("λx x", "line 1, column 5: expected a name or `.`"),
        ("f\n (λx.)", "line 2, column 6: expected a term"),
        ("a + b", "line 1, column 3: unexpected `+`"),
    ] {
        assert_eq!(normal_form(source).unwrap_err().lines().next(), Some(message));
    }
}
