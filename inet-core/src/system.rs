//! The traits that `rules!` implements.

use crate::raw::Rules;

/// A set of agents with their rules.
///
/// [`rules!`](crate::rules) implements this for the enum that it defines. It cannot be implemented
/// by hand. `S::Context` is the type in its `#[context(name: Type)]`, or else `()`.
pub trait System: Rules {
    /// The rules after the translation T, which replaces nested patterns by helper agents. The text
    /// is valid input to `rules!`, and reaches the same normal forms.
    const FLAT_RULES: &'static str;
}

/// A system that has the agents of the exported system `L`.
///
/// [`rules!`](crate::rules) implements this for each system that the enum imports, directly or not,
/// and for an exported enum itself. With it, a library's functions work on its importers' nets,
/// whatever prefix they give its agents.
///
/// ```
/// use inet_core::{Includes, Net, Port, rules};
///
/// rules! {
///     #[export]
///     enum Unary { Z, S(predecessor) }
/// }
///
/// fn number<S: Includes<Unary>>(net: &mut Net<S>, n: u32) -> Port {
///     let zero = net.add(S::embed(Unary::Z));
///     (0..n).fold(zero, |rest, _| net.add(S::embed(Unary::S(rest))))
/// }
///
/// rules! {
///     #[prefix(Nat)] use Unary;
///     enum Mine {}
/// }
///
/// let mut net = Net::<Mine>::new();
/// let two = number(&mut net, 2);
/// assert_eq!(net.show(&two).to_string(), "NatS(NatS(NatZ))");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not import `{L}`",
    label = "needs the agents of `{L}`",
    note = "begin the `rules!` of `{Self}` with a `use` of `{L}`"
)]
pub trait Includes<L>: System {
    /// The library's agent as a variant of this enum.
    fn embed(agent: L) -> Self;

    /// The reverse of [`embed`](Self::embed).
    ///
    /// # Errors
    /// Hands the agent back if the library does not have it.
    fn project(agent: Self) -> Result<L, Self>;
}
