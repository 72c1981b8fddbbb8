//! Explains a net to a person: takes `raw`'s views of a net at rest, and gives text and graphs.
//!
//! For `Gcd(r) ~ Pair(Int[21], Int[14])`, [`text`] prints terms such as `Pair(Int[21], Int[14])`.
//! [`graph`] gives five nodes, for the four agents and the free port. [`flow`] puts `r` on top and
//! the numbers at the bottom, and [`dot`] writes that for Graphviz. Had the 14 been a free wire,
//! [`waiting`] would name the port at which the rule waits.

pub(crate) mod dot;
pub(crate) mod flow;
pub(crate) mod graph;
pub(crate) mod profile;
pub(crate) mod step;
pub(crate) mod stuck;
pub(crate) mod text;
pub(crate) mod waiting;
