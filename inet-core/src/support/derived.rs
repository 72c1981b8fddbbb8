//! What `#[derive(Agents)]` implements. An importer's `rules!` makes a `Term` of it.
//!
//! The derive cannot implement `Term` itself. For two types that contain each other, each impl would
//! have the other as a bound, and rustc does not follow such a cycle.

use crate::raw::Port;
use crate::system::System;
use crate::term::{Read, Reader, Writer};

/// Names the hidden enum of a type's agents. `Likeness` is as for `Exports`.
pub trait AgentsOf<Likeness: ?Sized> {
    /// Each variant of the type, with ports for its parts.
    type Type;
}

/// A type that is a term of `S`, given that its parts are.
pub trait Derived<S: System>: Sized {
    /// Adds the value.
    fn write<'a>(writer: &mut Writer<'a, S>, value: Self) -> Port
    where
        Self: 'a;

    /// Takes the value at `port`.
    fn read<'a>(reader: &mut Reader<'a, S>, port: Port) -> Read<'a, S, Self>
    where
        Self: 'a;
}
