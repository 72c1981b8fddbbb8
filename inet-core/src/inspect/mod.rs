//! Looking at a net: everything here is safe code over the views of the core.

#![forbid(unsafe_code)]

mod dot;
pub(crate) mod flow;
pub(crate) mod graph;
mod stuck;
pub(crate) mod text;
mod waiting;

pub(crate) use stuck::no_rule;
pub(crate) use text::Shown;
pub use waiting::{HalfMatch, Waiting};
