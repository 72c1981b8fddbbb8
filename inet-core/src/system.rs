//! The trait that `rules!` implements.

use crate::raw::Rules;

/// A set of agents with their rules.
///
/// [`rules!`](crate::rules) implements this for the enum that it defines. It cannot be implemented
/// by hand.
pub trait System: Rules {
    /// The rules after the translation T, which replaces nested patterns by helper agents. The text
    /// is valid input to `rules!`, and reaches the same normal forms.
    const FLAT_RULES: &'static str;
}
