//! A merge sort of the numbers on the command line. The rules say nothing of threads, and the two
//! halves are sorted in parallel all the same.
//!
//! `cargo run --release --example sort -- 3 -1 2`

use std::error::Error;
use std::process::ExitCode;

use inet_core::{Net, net, rules};

rules! {
    enum Sorting {
        Nil,
        Cons[i64](tail),
        Sort(sorted),
        Split(odd, even),
        Merge(merged, other),
    }

    Sort(r) >< Nil => r ~ Nil;
    Sort(r) >< Cons[x](Nil) => r ~ Cons[x](Nil);
    Sort(r) >< Cons[x](Cons[y](rest)) =>
        Split(odd, even) ~ rest,
        Sort(a) ~ Cons[x](odd),
        Sort(b) ~ Cons[y](even),
        Merge(r, b) ~ a;

    Split(odd, even) >< Nil => odd ~ Nil, even ~ Nil;
    Split(odd, even) >< Cons[x](xs) => odd ~ Cons[x](rest), Split(even, rest) ~ xs;

    Merge(r, ys) >< Nil => r ~ ys;
    Merge(r, other) >< Cons[x](xs) => case other {
        Nil => r ~ Cons[x](xs);
        Cons[y](ys)
            | x <= y => r ~ Cons[x](rest), Merge(rest, xs) ~ Cons[y](ys)
            | otherwise => r ~ Cons[y](rest), Merge(rest, ys) ~ Cons[x](xs);
    }
}

fn sort(numbers: &[i64]) -> Result<Vec<i64>, inet_core::Error> {
    let mut net = Net::<Sorting>::new();
    let nil = net.add(Sorting::Nil);
    let input = numbers.iter().rfold(nil, |tail, &head| net.add(Sorting::Cons(head, tail)));
    let mut list = net!(net, |r| Sort(r) ~ input);
    net.reducer().threads(0).run()?;

    let mut sorted = Vec::new();
    while let Ok(Sorting::Cons(head, tail)) = net.take(list) {
        sorted.push(head);
        list = tail;
    }
    Ok(sorted)
}

fn run(arguments: &[String]) -> Result<String, Box<dyn Error>> {
    let number =
        |text: &String| text.parse().map_err(|_| format!("`{text}` is not a 64-bit integer"));
    let mut numbers: Vec<i64> = arguments.iter().map(number).collect::<Result<_, _>>()?;
    let sorted = sort(&numbers)?;
    numbers.sort_unstable();
    assert_eq!(sorted, numbers);
    Ok(sorted.iter().map(i64::to_string).collect::<Vec<_>>().join(" "))
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into()).collect();
    if arguments.is_empty() {
        eprintln!("usage: sort NUMBER…");
    }
    match run(&arguments) {
        Ok(sorted) => println!("{sorted}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn runs() {
    let run = |line: &str| run(&line.split_whitespace().map(String::from).collect::<Vec<_>>());
    assert_eq!(run("3 -1 2 3 -9223372036854775808").unwrap(), "-9223372036854775808 -1 2 3 3");
    assert_eq!(run("").unwrap(), "");
    assert!(run("1 two").is_err());
    let many: Vec<_> = (0..5000).map(|n| n * 7919 % 5000).collect();
    assert!(sort(&many).unwrap().into_iter().eq(0..5000));
}
