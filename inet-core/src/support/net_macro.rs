//! What `net!` expands to.
//!
//! The macro sees neither the system's name nor its declarations, so it asks for each agent by a
//! hash of its name and leaves the rest to type inference. The traits' messages are its errors.

use std::marker::PhantomData;

use crate::net::Net;
use crate::raw::Port;
use crate::system::System;

/// The system has an agent whose name hashes to `NAME`, with the attribute types in the tuple `T`.
///
/// `T` is a parameter, since a private type cannot be an associated type of a public enum.
pub trait Declares<const NAME: u64, T, const ATTRIBUTES: usize, const PORTS: usize> {
    /// The variant.
    fn construct(attributes: T, ports: [Port; PORTS]) -> Self;
}

/// The system's agents that have no fields and whose names could as well be wires'.
pub trait BareAgents: Sized {
    /// The one whose name has this hash.
    #[inline]
    fn bare_agent(_name: u64) -> Option<Self> {
        None
    }
}

/// The system has such an agent, whose name hashes to `NAME`.
pub trait DeclaresBare<const NAME: u64> {
    /// The variant.
    fn construct() -> Self;
}

/// [`Declares`], behind one impl that keeps rustc from listing every agent's hash. The generated
/// impls cannot ask for that themselves: `diagnostic::` needs the prelude.
#[diagnostic::on_unimplemented(
    message = "unknown agent: `{Self}` has none of this name",
    label = "not declared",
    note = "check the spelling against the enum; the names of wires are not capitalised"
)]
pub trait HasAgent<const NAME: u64, T, const ATTRIBUTES: usize, const PORTS: usize>:
    Declares<NAME, T, ATTRIBUTES, PORTS>
{
}

#[diagnostic::do_not_recommend]
impl<S, const NAME: u64, T, const A: usize, const P: usize> HasAgent<NAME, T, A, P> for S where
    S: Declares<NAME, T, A, P>
{
}

/// The same for [`DeclaresBare`].
#[diagnostic::on_unimplemented(
    message = "not linear: this name is used more than twice, but a wire has two ends",
    label = "neither a wire nor an agent of `{Self}` without fields",
    note = "give each wire its own name, and share a value through a duplicator"
)]
pub trait HasBareAgent<const NAME: u64>: DeclaresBare<NAME> {}

#[diagnostic::do_not_recommend]
impl<S: DeclaresBare<NAME>, const NAME: u64> HasBareAgent<NAME> for S {}

/// A use of an agent agrees with its declaration.
///
/// `Checked` is unknown to rustc when it does not, which keeps it from reporting more.
#[diagnostic::on_unimplemented(
    message = "wrong arity: this agent has {DECLARED_ATTRIBUTES} attribute(s) and \
               {DECLARED_PORTS} port(s), but is given {ATTRIBUTES} and {PORTS}",
    label = "differs from the declaration",
    note = "attributes go in square brackets and ports in parentheses, as in `Cons[1](tail)`"
)]
pub trait Arity<
    Checked,
    const DECLARED_ATTRIBUTES: usize,
    const DECLARED_PORTS: usize,
    const ATTRIBUTES: usize,
    const PORTS: usize,
>
{
    fn checked(self) -> Checked;
}

#[diagnostic::do_not_recommend]
impl<D, Checked, const DA: usize, const DP: usize, const A: usize, const P: usize>
    Arity<Checked, DA, DP, A, P> for D
where
    D: Fits<Checked, A, P>,
{
    #[inline]
    fn checked(self) -> Checked {
        self.fit()
    }
}

/// [`Arity`] without its message.
pub trait Fits<Checked, const A: usize, const P: usize> {
    fn fit(self) -> Checked;
}

impl<S, T, const A: usize, const P: usize> Fits<Constructor<S, T, P>, A, P>
    for Declared<S, T, A, P>
{
    #[inline]
    fn fit(self) -> Constructor<S, T, P> {
        self.0
    }
}

impl<S: System> Net<S> {
    /// Reborrows a `Net`, a `&mut Net` or a pointer to one alike, as only a method call does.
    #[doc(hidden)]
    #[inline]
    pub fn __inet_net(&mut self) -> &mut Self {
        self
    }
}

/// Names the system of a net before the net is evaluated.
pub struct Agents<S>(PhantomData<fn(S) -> S>);

impl<S: System> Agents<S> {
    /// With `S` left to inference.
    pub const INFERRED: Self = Self(PhantomData);

    /// Ties `S` to a net's, in code that never runs.
    pub fn of(&self, _net: &mut Net<S>) -> ! {
        unreachable!("`net!` calls this only under `if false`")
    }

    /// The first step in looking an agent up.
    #[inline]
    pub fn name<const NAME: u64>(&self) -> Name<S, NAME> {
        Name(PhantomData)
    }

    /// For a name that is used too often to be a wire.
    #[inline]
    pub fn bare<const NAME: u64>(&self) -> Constructor<S, (), 0>
    where
        S: HasBareAgent<NAME>,
    {
        Constructor(|(), []| <S as DeclaresBare<NAME>>::construct())
    }

    /// For a name that is used twice: two agents if the system declares it, and else a wire.
    #[inline]
    pub fn ends<const NAME: u64>(&self, net: &mut Net<S>) -> (Port, Port)
    where
        S: BareAgents,
    {
        match (S::bare_agent(NAME), S::bare_agent(NAME)) {
            (Some(first), Some(second)) => (net.add(first), net.add(second)),
            _ => net.wire(),
        }
    }
}

/// A name to look up in `S`. The call that gives `NAME` cannot also infer const arguments.
pub struct Name<S, const NAME: u64>(PhantomData<fn(S) -> S>);

impl<S, const NAME: u64> Name<S, NAME> {
    #[inline]
    pub fn declared<T, const A: usize, const P: usize>(self) -> Declared<S, T, A, P>
    where
        S: HasAgent<NAME, T, A, P>,
    {
        Declared(Constructor(S::construct))
    }
}

/// An agent with `A` attributes and `P` ports.
pub struct Declared<S, T, const A: usize, const P: usize>(Constructor<S, T, P>);

impl<S, T, const A: usize, const P: usize> Declared<S, T, A, P> {
    #[inline]
    pub fn given<U, const ATTRIBUTES: usize, const PORTS: usize>(self) -> Constructor<S, U, PORTS>
    where
        Self: Arity<Constructor<S, U, PORTS>, A, P, ATTRIBUTES, PORTS>,
    {
        self.checked()
    }
}

/// Makes an agent from a tuple of attributes and `P` ports.
pub struct Constructor<S, T, const P: usize>(fn(T, [Port; P]) -> S);

impl<S: System, T, const P: usize> Constructor<S, T, P> {
    /// Gives the user's expressions their expected types, so that they coerce.
    #[inline]
    pub fn attributes(&self, attributes: T) -> T {
        attributes
    }

    /// The net comes last, so that the arguments before it can add agents too.
    #[inline]
    pub fn add(&self, attributes: T, ports: [Port; P], net: &mut Net<S>) -> Port {
        net.add((self.0)(attributes, ports))
    }
}

/// `Net::link` with the net last.
#[inline]
pub fn link<S: System>(a: Port, b: Port, net: &mut Net<S>) {
    net.link(a, b);
}
