//! Interaction nets, with rules that are checked while compiling and reduced as native code.
//!
//! [`rules!`] declares a system of agents and rules. A [`Net`] of that system is built with
//! [`net!`] or [`Net::add`], reduced on one thread or many, and read back.

mod compose;
mod debug_or_blank;
mod error;
mod inspect;
#[cfg(feature = "library")]
pub mod library;
mod library_agents;
mod literal;
mod net;
mod raw;
mod reducer;
mod run;
mod stats;
mod sync;
mod system;
#[cfg(feature = "trace")]
mod trace;

pub use error::Error;
pub use inspect::{HalfMatch, Waiting};
pub use net::Net;
pub use raw::Port;
pub use reducer::Reducer;
pub use stats::{Profile, Stats, Step};
pub use system::System;
#[cfg(feature = "trace")]
pub use trace::Trace;

/// Declares agents and their rules.
#[macro_export]
macro_rules! rules {
    ($($input:tt)*) => { $crate::__private::rules! { [$crate] [] $($input)* } };
}

/// Adds a net in the rule syntax.
#[macro_export]
macro_rules! net {
    ($($input:tt)*) => { $crate::__private::net! { [$crate] $($input)* } };
}

/// What generated code calls. It is not part of the API, and changes between releases.
#[doc(hidden)]
pub mod __private {
    pub use inet_macros::{net, rules};

    pub use crate::compose::{Exports, SameImport};
    pub use crate::debug_or_blank::{Attribute, WithoutDebug};
    pub use crate::library_agents::{HasIntegers, HasLists};
    pub use crate::literal::{Agents, BareAgents, Declares, DeclaresBare, link};
    pub use crate::raw::{
        AgentInfo, Firing, HelperInfo, Hole, Kind, Machine, Part, RuleInfo, Rules, Store, Table,
        Why, Word,
    };

    /// Drops an attribute, without the lints that `drop` has for some types.
    #[inline(always)]
    pub fn discard<T>(_: T) {}
}
