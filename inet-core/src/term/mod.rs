//! Rust values as trees of agents: [`Net::put`] and [`Net::get`].
//!
//! `Expr::Neg(Box::new(Expr::Num(1)))` goes in as `Neg(Num[1])`. Both directions recurse, which is
//! fast, but only through [`STACK_BYTES`]. What lies deeper becomes a job, and a loop starts each
//! job on an empty stack.

mod parts;
mod reader;
mod unreadable;
mod writer;

pub use self::parts::Parts;
#[cfg(feature = "library")]
pub(crate) use self::reader::left_at;
pub use self::reader::{Read, Reader};
pub use self::unreadable::Unreadable;
pub use self::writer::Writer;
use crate::net::Net;
use crate::raw::{Port, stack_address};
use crate::system::System;

/// How much of the stack one job may use, besides the frames of one level.
const STACK_BYTES: usize = 12 << 10;

/// The address that a job which starts here stays above.
#[inline(always)]
fn stack_floor() -> usize {
    stack_address().saturating_sub(STACK_BYTES)
}

/// A Rust value that can go into a net of `S` as a tree of agents, and come out again.
///
/// | Type | Is a term if `S` imports |
/// | --- | --- |
/// | One that derives [`Agents`](crate::Agents) | that type |
/// | `Box<T>`, for a term `T` | |
/// | `i64`, `bool` | `library::Integers`, `library::Booleans` |
/// | `(A, B)`, `Vec<T>`, `Option<T>`, of terms | `library::Pairs`, `library::Lists`, `library::Options` |
///
/// Call [`Net::put`] and [`Net::get`]. To implement it, make each method undo the other:
///
/// ```
/// use inet_core::{Net, Port, Term, Unreadable, rules};
///
/// rules! { enum Weather { Degrees[i32], Unknown } }
///
/// #[derive(Debug, PartialEq)]
/// struct Celsius(i32);
///
/// impl Term<Weather> for Celsius {
///     fn into_net(self, net: &mut Net<Weather>) -> Port {
///         net.add(Weather::Degrees(self.0))
///     }
///
///     fn from_net(net: &mut Net<Weather>, port: Port) -> Result<Self, Unreadable> {
///         let port = match net.take(port) {
///             Ok(Weather::Degrees(degrees)) => return Ok(Self(degrees)),
///             Ok(other) => net.add(other),
///             Err(port) => port,
///         };
///         Err(Unreadable::new(net, port, "a temperature"))
///     }
/// }
///
/// let mut net = Net::<Weather>::new();
/// let (warm, unknown) = (net.put(Celsius(25)), net.add(Weather::Unknown));
/// assert_eq!(net.get::<Celsius>(warm)?, Celsius(25));
/// let error = net.get::<Celsius>(unknown).unwrap_err();
/// assert_eq!(error.to_string(), "expected a temperature, found `Unknown`");
/// # Ok::<(), Unreadable>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no term of `{S}`",
    label = "`{Self}` cannot become agents of `{S}`",
    note = "derive `Agents` for it and `use` it in the `rules!` of `{S}`, or implement `Term<{S}>`",
    note = "a field without `#[port]` is an attribute, which may have any type"
)]
pub trait Term<S: System>: Sized {
    /// Adds the value's agents, and returns the port of the outermost.
    fn into_net(self, net: &mut Net<S>) -> Port;

    /// Removes the agents at `port`, and returns their value.
    ///
    /// # Errors
    /// If they are no value of this type. All that was taken must be back in the net by then.
    fn from_net(net: &mut Net<S>, port: Port) -> Result<Self, Unreadable>;

    #[doc(hidden)]
    #[inline]
    fn __inet_write<'a>(self, writer: &mut Writer<'a, S>) -> Port
    where
        Self: 'a,
    {
        self.into_net(writer.net)
    }

    #[doc(hidden)]
    #[inline]
    fn __inet_read<'a>(reader: &mut Reader<'a, S>, port: Port) -> Read<'a, S, Self>
    where
        Self: 'a,
    {
        Self::from_net(reader.net, port).map_err(|error| reader.fail(error))
    }
}

impl<S: System> Net<S> {
    /// Adds a value as a tree of agents, and returns the port of its root.
    pub fn put<T: Term<S>>(&mut self, value: T) -> Port {
        Writer::run(self, value)
    }

    /// Removes the tree of agents at `port`, and returns it as a value.
    ///
    /// # Errors
    /// If any part of it is missing or of another type. The net is then as it was, and
    /// [`Unreadable::into_port`] returns the port.
    #[track_caller]
    pub fn get<T: Term<S>>(&mut self, port: Port) -> Result<T, Unreadable> {
        // This checks the port now, where a panic names the caller.
        self.store.untyped().view(&port);
        Reader::run(self, port)
    }
}

/// Implements `Term` by a function for each direction, which leave the parts to their first argument.
#[doc(hidden)]
#[macro_export]
macro_rules! __inet_term_methods {
    ($system:ty, $write:expr, $read:expr) => {
        fn into_net(self, __inet_net: &mut $crate::Net<$system>) -> $crate::Port {
            __inet_net.put(self)
        }

        fn from_net(
            __inet_net: &mut $crate::Net<$system>,
            __inet_port: $crate::Port,
        ) -> ::core::result::Result<Self, $crate::Unreadable> {
            __inet_net.get(__inet_port)
        }

        #[inline]
        fn __inet_write<'inet>(
            self,
            __inet_writer: &mut $crate::__private::Writer<'inet, $system>,
        ) -> $crate::Port
        where
            Self: 'inet,
        {
            $write(__inet_writer, self)
        }

        #[inline]
        fn __inet_read<'inet>(
            __inet_reader: &mut $crate::__private::TermReader<'inet, $system>,
            __inet_port: $crate::Port,
        ) -> $crate::__private::Read<'inet, $system, Self>
        where
            Self: 'inet,
        {
            $read(__inet_reader, __inet_port)
        }
    };
}

impl<S: System, T: Term<S>> Term<S> for Box<T> {
    __inet_term_methods!(S, Writer::boxed, Reader::boxed);
}
