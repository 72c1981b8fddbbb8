//! A net in memory, and the machine that fires its rules. All of the crate's `unsafe` code is here.
//!
//! To be fast, a net is made of bare words. `Gcd(r) ~ Pair(Int[21], Int[14])` is a node of one word
//! for `Gcd`, a node of two for `Pair`, a cell for the wire `r`, and an entry in a list of active
//! pairs. Each `Int` fits in its word. Generated rules take such nodes apart and build others,
//! through [`Kind`] and [`Firing`], under the contract of [`Rules`].
//!
//! The rest of the crate gets no word, heap or `&mut Machine`, only handles that cannot be misused:
//!
//! | To | It gets | Which is safe because |
//! | --- | --- | --- |
//! | build | [`TypedStore`], [`Port`] | a port is moved, and checked against its net |
//! | read | [`Store`], [`Facing`], [`Match`] | they borrow a net in which nothing fires |
//! | copy | [`Template`] | it is made only of wires that have been checked |
//! | reduce | [`Run`], [`Executor`], [`Controls`], [`PairList`] | a [`Brand`] ties them to one run |
//!
//! # Ownership
//!
//! A [`Word`] is `Copy` but stands for something owned: an agent with everything below it, or one
//! end of a wire. A *live* word of a net is one that its machine made and that has not been
//! consumed. Each is in exactly one place: a port of a node, a wire's cell, a pair, a [`Port`], or
//! a local variable of a running rule. Every function here that is said to consume a word requires
//! a live one of the same net.
//!
//! A panic in a rule loses the words in its local variables and breaks nothing else, so the net can
//! still be read, reduced and dropped. A rule that fails with `?` leaves those words in the net.

#[cfg(not(any(inet_loom, inet_single_nodes)))]
mod blocks;
mod class;
mod context;
mod controls;
mod demand;
mod firing;
mod gather;
#[cfg_attr(any(inet_loom, inet_single_nodes), path = "single_nodes.rs")]
mod heap;
mod kind;
mod machine;
mod pairs;
mod parts;
mod run;
mod seat;
mod store;
mod swap;
mod table;
mod template;
mod typed;
#[cfg(not(any(inet_loom, inet_single_nodes)))]
mod vacancies;
mod view;
mod watch;
mod wire;
mod word;

pub(crate) use controls::{Begin, Controls, Executor, List, Policy};
pub(crate) use demand::{Demand, Search};
pub use firing::Firing;
pub(crate) use firing::stack_address;
use heap::Heap;
pub use kind::{Kind, is_scalar};
pub use machine::{Failure, Machine, Why};
pub(crate) use pairs::{Pair, PairList};
pub(crate) use run::{Crew, Run};
pub(crate) use seat::Seat;
pub use store::{Port, Store};
pub use swap::swap_if;
pub use table::{AgentInfo, HelperInfo, RuleInfo, Rules, Table};
#[cfg(feature = "serde")]
pub use template::{Blank, Entry};
pub use template::{
    Copier, DEFERRED_COPY, DEFERRED_END, DEFERRED_PORT, Exposes, Freezes, KindInfo, Renames,
    Template, gathered, renaming,
};
#[cfg(feature = "serde")]
pub(crate) use template::{GroupView, Loader};
pub(crate) use typed::TypedStore;
pub(crate) use view::{Agent, Facing, Match, State, WireId};
pub(crate) use watch::Watched;
pub use word::{Hole, Word};

/// Marks a value as belonging to one run of one net. The lifetime is invariant, and the code that
/// is lent a [`Run`] must work for any, so no such value can outlive its run or reach another.
/// Fields in this module say `'static`, and [`Controls`] puts the run's lifetime on them.
type Brand<'run> = std::marker::PhantomData<fn(&'run ()) -> &'run ()>;

/// Whether each node is an allocation of its own, which tools that check memory can follow.
const SINGLE_NODES: bool = cfg!(any(inet_loom, inet_single_nodes));
