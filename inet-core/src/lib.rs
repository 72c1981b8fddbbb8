//! Interaction nets, with rules that are checked while compiling and reduced as native code.
//!
//! [`rules!`] declares a system of agents and rules. A [`Net`] of that system is built with
//! [`net!`] or [`Net::add`], reduced on one thread or many, and read back.
//!
//! **New to interaction nets? Start with [the guide](manual::guide).** The rest of the [manual] is
//! for reference.
//!
//! ```
//! use inet_core::{Net, net, rules};
//!
//! rules! {
//!     enum Unary { Z, S(predecessor), Add(other, sum) }
//!
//!     Add(y, r) >< Z => r ~ y;
//!     Add(y, r) >< S(x) => r ~ S(rest), Add(y, rest) ~ x;
//! }
//!
//! let mut net = Net::<Unary>::new();
//! let sum = net!(net, |r| Add(S(Z), r) ~ S(Z));
//! net.reduce()?;
//! assert_eq!(net.show(&sum).to_string(), "S(S(Z))");
//! # Ok::<(), inet_core::Error>(())
//! ```
//!
//! | Cargo feature | Adds |
//! | --- | --- |
//! | `library` | The module `library`: erasers, duplicators, booleans, pairs, options, integers and lists. |
//! | `serde` | `Serialize` and `Deserialize` for the [`Template`]s of a system with `#[template(serde)]`. |
//! | `trace` | `Net::trace`, which records a reduction as an HTML page or an SVG figure. |
//!
//! The rules and their checks follow Shinya Sato, *Conditional Nested Pattern Matching in
//! Interaction Nets* (DCM 2023).

#![deny(unsafe_code)]

// The layers, lowest first. Each imports only from those before it. The blank lines keep rustfmt
// from sorting them.
mod sync;

#[allow(unsafe_code)]
mod raw;

mod schedule;

mod inspect;

mod error;

mod system;

mod net;

mod reducer;

mod template;

#[cfg(feature = "serde")]
mod stored;

#[macro_use]
mod term;

#[cfg(feature = "trace")]
mod trace;

mod support;

#[cfg(feature = "library")]
pub mod library;

/// The guide and the manual. These modules are only pages, and cannot be imported.
///
/// Read the [guide](manual::guide) first, and then [the language](manual::language) and
/// [nets](manual::nets).
// `build.rs` makes them of `docs/*.md`, whose examples `tests/manual.rs` runs.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}

pub use error::Error;
pub use inspect::profile::Profile;
pub use inspect::step::Step;
pub use inspect::waiting::{HalfMatch, Waiting};
pub use net::Net;
pub use raw::{Port, Template};
pub use reducer::Reducer;
pub use schedule::Stats;
pub use system::{Includes, System};
pub use template::{Hosts, Templates};
pub use term::{Term, Unreadable};
#[cfg(feature = "trace")]
pub use trace::Trace;

/// Makes an enum or a struct importable by [`rules!`], so that [`Net::put`] and [`Net::get`] take it.
///
/// Each variant, or the struct, is an agent of the same name, and the type's name is its sort. A field
/// is a port if it is a `Box` of the type itself or is marked `#[port]`, and otherwise an attribute.
///
/// ```
/// use inet_core::{Agents, Net, net, rules};
///
/// #[derive(Agents, Debug, PartialEq)]
/// enum Tree { Leaf(char), Fork { left: Box<Tree>, right: Box<Tree> } }
///
/// rules! {
///     use Tree;
///     enum Mirrors { Flip(result: +Tree): -Tree }
///
///     Flip(r) >< Leaf[c] => r ~ Leaf[c];
///     Flip(r) >< Fork(a, b) => r ~ Fork(y, x), Flip(x) ~ a, Flip(y) ~ b;
/// }
///
/// let fork = |a, b| Tree::Fork { left: Box::new(Tree::Leaf(a)), right: Box::new(Tree::Leaf(b)) };
/// let mut net = Net::<Mirrors>::new();
/// let tree = net.put(fork('a', 'b'));
/// let r = net!(net, |r| Flip(r) ~ tree);
/// net.reduce()?;
/// assert_eq!(net.get::<Tree>(r)?, fork('b', 'a'));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// | Attribute | On | Effect |
/// | --- | --- | --- |
/// | `#[port]` | a field | It is a port. Its type must be a [`Term`] of each importer. |
/// | `#[no_duplicate]` | a variant or the type | As on an agent: it need not be `Clone`. |
/// | `#[agents(crate = path)]` | the type | Where this crate is, if not at `::inet_core`. |
pub use inet_macros::Agents;

/// Declares an enum of agents, and compiles the rules between them into a [`System`].
///
/// An agent has attributes in square brackets and auxiliary ports in parentheses. A rule replaces an
/// active pair, `A >< B`, by links between terms, `a ~ b`. It may look further, at the agents on the
/// pair's ports, in any of four notations:
///
/// ```
/// inet_core::rules! {
///     enum Lists { Nil, Cons[i64](tail), Int[i64], Last(result), Peak(result), Second(result), Trim(result), #[erase] Del }
///
///     // Inline patterns.
///     Last(r) >< Cons[x](Nil) => r ~ Int[x];
///     Last(r) >< Cons[_](Cons[y](ys)) => Last(r) ~ Cons[y](ys);
///
///     // Guards and `case`.
///     Peak(r) >< Cons[x](xs) => case xs {
///         Nil => r ~ Int[x];
///         Cons[y](ys)
///             | x < y => Peak(r) ~ Cons[y](ys)
///             | otherwise => r ~ Int[x], Del ~ ys;
///     }
///
///     // Connections.
///     Second(r) >< Cons[_](xs), xs ~ Cons[y](ys) => r ~ Int[y], Del ~ ys;
///
///     // `match`, whose first arm that fits wins.
///     Trim(r) >< list @ _ => match list {
///         Cons[0](rest) | Cons[1](Cons[-1](rest)) => Trim(r) ~ rest;
///         other => r ~ other;
///     }
/// }
/// ```
///
/// Rules that could disagree, or that drop or double a port, are compile errors. Conditions must
/// be pure. A `?` on a right side ends the run with [`Error::Failed`].
///
/// | Attribute | On | Effect |
/// | --- | --- | --- |
/// | `#[export]` | the enum | Another `rules!` can begin with `use path::Enum;`. |
/// | `#[context(name: Type)]` | the enum | Conditions and expressions see `name`, a reference to [`Net::context`]. |
/// | `#[template]` | the enum | Its nets can be frozen into a [`Template`], which the term `@[&template](ports)` copies. |
/// | `#[template(serde)]` | the enum | The same, and its templates can be stored. |
/// | `#[prefix(Name)]` | a `use` | Puts `Name` before the names of the agents and sorts that it brings. |
/// | `#[erase]`, `#[duplicate]` | an agent | Derives ε or δ rules against all agents, or those listed. |
/// | `#[no_duplicate]` | an agent | No duplicator derives a rule for it, so it need not be `Clone`. |
/// | `#[partial]` | an agent with sorts | Its rules need not cover its sort. |
/// | `#[symmetric]` | a rule for `A >< A` | Vouches that its result is the same both ways round. |
#[macro_export]
macro_rules! rules {
    ($($input:tt)*) => { $crate::__private::rules! { [$crate] [] $($input)* } };
}

/// Adds terms and links to a [`Net`], in the syntax of a rule's right side.
///
/// The names between the bars are free ports, and are returned: one [`Port`], or a tuple. Any other
/// name that is used once is a Rust variable of type `Port`, which is moved in. A name used twice
/// is a wire.
///
/// ```
/// # use inet_core::{Net, net, rules};
/// # rules! { enum Lists { Nil, Cons[i64](tail) } }
/// let mut net = Net::<Lists>::new();
/// let (list, end) = net!(net, |list, end| list ~ Cons[1](end));
/// net!(net, end ~ Cons[1 + 1](Nil));
/// assert_eq!(net.show(&list).to_string(), "Cons[1](Cons[2](Nil))");
/// ```
///
/// The macro does not see the enum, so write `nil()` for an agent without fields whose name has no
/// capital.
///
/// The term `@[&template](b, c)` adds a copy of a [`Template`], and stands for its first port. It
/// panics unless there is one argument for each of the others.
#[macro_export]
macro_rules! net {
    ($($input:tt)*) => { $crate::__private::net! { [$crate] $($input)* } };
}

/// What generated code calls. It is not part of the API, and changes between releases.
#[doc(hidden)]
pub mod __private {
    pub use inet_macros::{net, rules};

    #[cfg(feature = "serde")]
    pub use serde::{de::SeqAccess, ser::SerializeSeq};

    #[cfg(feature = "serde")]
    pub use crate::raw::{Blank, Entry};
    pub use crate::raw::{
        Copier, DEFERRED_COPY, DEFERRED_END, DEFERRED_PORT, Exposes, Freezes, KindInfo, Renames,
        gathered, renaming,
    };
    #[cfg(feature = "serde")]
    pub use crate::stored::{Loaded, Loads, Stored, Stores, Values};
    pub use crate::support::templates::{Fitted, InTemplate};

    pub use crate::raw::{
        AgentInfo, Failure, Firing, HelperInfo, Hole, Kind, Machine, RuleInfo, Rules, Store, Table,
        Why, Word, is_scalar, swap_if,
    };
    pub use crate::support::constants::{OrOpaque, Reader, Scalar, reader};
    pub use crate::support::copies::CopiedBy;
    pub use crate::support::debug_or_blank::{Attribute, WithoutDebug};
    pub use crate::support::derived::{AgentsOf, Derived};
    pub use crate::support::exports::{Exports, Lends, SameImport};
    pub use crate::support::intervals::{Clash, Interval, clashes};
    pub use crate::support::net_macro::{Agents, BareAgents, Declares, DeclaresBare, link};
    pub use crate::support::optional_traits::{Lacking, Probe};
    pub use crate::support::standard_types::is_standard;
    pub use crate::term::{Read, Reader as TermReader, Writer};

    /// Short paths, since rules have thousands and each segment costs rustc time.
    pub const NONE: Word = Word::NONE;
    /// How many rules may still fire.
    pub type Fuel = i64;

    /// Drops an attribute, without the lints that `drop` has for some types.
    #[inline(always)]
    pub fn discard<T>(_: T) {}
}
