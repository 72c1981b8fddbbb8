//! Every example as a module, so that its own test runs.

#[path = "../../examples/combinators.rs"]
mod combinators;
#[path = "../../examples/gcd.rs"]
mod gcd;
#[path = "../../examples/lambda/main.rs"]
mod lambda;
#[path = "../../examples/language/main.rs"]
mod language;
#[path = "../../examples/last.rs"]
mod last;
#[path = "../../examples/multiply.rs"]
mod multiply;
#[path = "../../examples/primes.rs"]
mod primes;
#[path = "../../examples/progress.rs"]
mod progress;
#[path = "../../examples/red_black.rs"]
mod red_black;
#[path = "../../examples/resume.rs"]
mod resume;
#[path = "../../examples/simplify.rs"]
mod simplify;
#[path = "../../examples/sort.rs"]
mod sort;
#[path = "../../examples/sumup.rs"]
mod sumup;
#[path = "../../examples/trace.rs"]
mod trace;
#[path = "../../examples/words.rs"]
mod words;
