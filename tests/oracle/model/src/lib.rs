//! Random systems and nets, and a naive interpreter for them.
//!
//! This crate depends on no part of inet. A [`System`] reaches the compiler only as the text of
//! [`print::system`].

mod derived;
mod interpreter;
mod matching;
mod ordered;
mod picture;
pub mod print;
pub mod random;
mod right_side;
mod system;
mod tally;
mod value;

pub use fastrand::Rng;
pub use interpreter::{Interpreter, NormalForm, Order};
pub use picture::Picture;
pub use system::*;
pub use tally::{Event, Tally};
pub use value::*;

/// The value of an environment variable that sizes an oracle.
pub fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{name} is not a number"));
    std::env::var(name).map_or(default, parse)
}
