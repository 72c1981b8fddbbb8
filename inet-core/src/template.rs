//! Making templates of a net, and copying them into one.

use crate::net::Net;
use crate::raw::{Freezes, Port, Renames, Template};
use crate::system::System;

/// A system with `#[template]`, whose nets can be frozen into a [`Template`].
///
/// [`rules!`](crate::rules) implements this. It cannot be implemented by hand.
#[diagnostic::on_unimplemented(
    message = "the system `{Self}` has no templates",
    label = "needs `#[template]`",
    note = "put `#[template]` on its enum"
)]
pub trait Templates: Hosts<Self> + Freezes {}

/// A system whose nets take copies of a [`Template<L>`].
///
/// [`rules!`](crate::rules) implements this for an enum with `#[template]` itself, and for each such
/// system that an enum imports, directly or not. The agents are those that
/// [`Includes<L>`](crate::Includes) stands for. It cannot be implemented by hand.
#[diagnostic::on_unimplemented(
    message = "a net of `{Self}` cannot copy this template",
    label = "not a template of this system",
    note = "its system needs `#[template]`, and must be `{Self}` or one that `{Self}` imports"
)]
pub trait Hosts<L>: System + Renames<L> {}

impl<S: System> Net<S> {
    /// A copy of the whole net as it stands, with `ports` as its listed ports.
    ///
    /// It has the pairs that are pending or stuck, the rules that are half matched, and what no port
    /// leads to. A free port that is not listed stays free in every copy.
    ///
    /// ```
    /// use inet_core::{Net, net, rules};
    ///
    /// rules! {
    ///     #[template]
    ///     enum Unary { Z, S(predecessor), Add(other, sum) }
    ///
    ///     Add(y, r) >< Z => r ~ y;
    ///     Add(y, r) >< S(x) => r ~ S(rest), Add(y, rest) ~ x;
    /// }
    ///
    /// let mut net = Net::<Unary>::new();
    /// let sum = net!(net, |r| Add(S(Z), r) ~ S(Z));
    /// net.step()?;
    /// let halfway = net.template(&[&sum]);
    ///
    /// let mut other = Net::<Unary>::new();
    /// let ports = other.insert(&halfway);
    /// assert_eq!(other.reduce()?.interactions, 1);
    /// assert_eq!(other.show(&ports[0]).to_string(), "S(S(Z))");
    /// # Ok::<(), inet_core::Error>(())
    /// ```
    ///
    /// # Panics
    /// If a port is listed twice or belongs to another net, or if the net is poisoned.
    #[must_use]
    #[track_caller]
    pub fn template(&self, ports: &[&Port]) -> Template<S>
    where
        S: Templates,
    {
        assert!(!self.is_poisoned, "the net is poisoned, so a template of it would lack a part");
        self.store.freeze(ports)
    }

    /// Adds a fresh copy of the template, and returns its listed ports in order.
    ///
    /// The template is of this system, or of one that it imports.
    pub fn insert<L>(&mut self, template: &Template<L>) -> Vec<Port>
    where
        S: Hosts<L>,
    {
        self.store.insert(template)
    }
}
