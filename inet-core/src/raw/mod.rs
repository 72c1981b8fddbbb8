//! The unsafe core: words, memory, wires, and the machine that generated rules drive.
//!
//! # Ownership
//!
//! A [`Word`] is `Copy` but stands for something owned: an agent with everything below it, or one
//! end of a wire. A *live* word of a net is one that its machine made and that has not been
//! consumed. Each is held in exactly one place: a port of a node, a wire's cell, a pair, a
//! [`Port`](crate::Port), or a local variable of a running rule. Every function here that is said
//! to consume a word requires a live one of the same net.
//!
//! A panic in a rule loses the words in its local variables and breaks nothing else, so a poisoned
//! net can still be read and dropped.

mod agenda;
#[cfg(not(any(loom, inet_single_nodes)))]
mod blocks;
mod class;
mod firing;
#[cfg_attr(any(loom, inet_single_nodes), path = "single_nodes.rs")]
mod heap;
mod kind;
mod machine;
mod pairs;
mod store;
mod table;
mod typed;
mod view;
mod wire;
mod word;

pub(crate) use agenda::{Agenda, Place};
pub use firing::Firing;
pub(crate) use firing::stack_address;
pub(crate) use heap::Heap;
pub use kind::Kind;
pub use machine::{Machine, Why};
pub(crate) use pairs::Pairs;
pub use store::{Port, Store};
pub use table::{AgentInfo, HelperInfo, Part, RuleInfo, Rules, Table};
pub(crate) use typed::{Guest, TypedStore};
pub(crate) use view::{Agent, Goal, Match, State, Term};
pub use word::{Hole, Word};

/// Whether each node is an allocation of its own, which tools that check memory can follow.
const SINGLE_NODES: bool = cfg!(any(loom, inet_single_nodes));
