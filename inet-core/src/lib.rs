//! Interaction nets.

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

/// One end of a wire.
#[derive(Debug)]
pub struct Port(());

#[doc(hidden)]
pub mod __private {
    pub use inet_macros::{net, rules};
}
