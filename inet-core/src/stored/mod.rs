//! The stored form of a template, through serde. Every later release must load it.
//!
//! In JSON, `r ~ Cons[7](Nil)` with the listed port `r` is:
//!
//! ```text
//! { "version": 1, "wires": 2, "ports": [0], "unlisted": [],
//!   "agents": { "Cons": [[[7], [0, 1]]], "Nil": [[[], [1]]] } }
//! ```
//!
//! Each agent is its attributes and its wires, from the principal port on. Both are sequences and
//! not tuples, so a format that does not describe itself still has their lengths.

mod nesting;
mod read;
mod write;

pub use read::{Loaded, Loads, Values};
pub use write::{Stored, Stores};

const VERSION: u32 = 1;

const NAME: &str = "Template";

/// In the order that they are written.
const FIELDS: [&str; 5] = ["version", "wires", "ports", "unlisted", "agents"];
