//! The values at an agent's ports, as a list of types: `(A, (B, ()))` for two.

use super::{Read, Reader, Term};
use crate::net::Net;
use crate::raw::Port;
use crate::system::System;

/// Values that are read together, and put back together if one of them fails.
pub trait Parts<'a, S: System>: Sized + 'a {
    /// A port for each.
    type Ports;
    /// A [`Read`] for each.
    type Reads: 'a;

    /// Begins to read each.
    fn read(reader: &mut Reader<'a, S>, ports: Self::Ports) -> Self::Reads;

    /// The values, unless one is pending.
    fn ready(reads: Self::Reads) -> Result<Self, Self::Reads>;

    /// The values, or else the ports at which they all are in the net again.
    fn complete(reads: Self::Reads, net: &mut Net<S>) -> Result<Self, Self::Ports>;

    /// The reverse of [`ready`](Self::ready).
    fn into_reads(self) -> Self::Reads;

    /// Returns the values to the net.
    fn put_back(self, net: &mut Net<S>) -> Self::Ports;
}

impl<'a, S: System> Parts<'a, S> for () {
    type Ports = ();
    type Reads = ();

    #[inline]
    fn read(_: &mut Reader<'a, S>, (): ()) {}

    #[inline]
    fn ready((): ()) -> Result<(), ()> {
        Ok(())
    }

    fn complete((): (), _: &mut Net<S>) -> Result<(), ()> {
        Ok(())
    }

    fn into_reads(self) {}

    fn put_back(self, _: &mut Net<S>) {}
}

impl<'a, S: System + 'a, T: Term<S> + 'a, Rest: Parts<'a, S>> Parts<'a, S> for (T, Rest) {
    type Ports = (Port, Rest::Ports);
    type Reads = (Read<'a, S, T>, Rest::Reads);

    #[inline]
    fn read(reader: &mut Reader<'a, S>, (first, rest): Self::Ports) -> Self::Reads {
        (reader.part(first), Rest::read(reader, rest))
    }

    #[inline]
    fn ready((first, rest): Self::Reads) -> Result<Self, Self::Reads> {
        match (first, Rest::ready(rest)) {
            (Ok(first), Ok(rest)) => Ok((first, rest)),
            (first, rest) => Err((first, rest.map_or_else(|reads| reads, Rest::into_reads))),
        }
    }

    fn complete((first, rest): Self::Reads, net: &mut Net<S>) -> Result<Self, Self::Ports> {
        match (first.or_else(|pending| pending(net)), Rest::complete(rest, net)) {
            (Ok(first), Ok(rest)) => Ok((first, rest)),
            (first, rest) => Err((
                first.map_or_else(|port| port, |value| net.put(value)),
                rest.map_or_else(|ports| ports, |values| values.put_back(net)),
            )),
        }
    }

    fn into_reads(self) -> Self::Reads {
        (Ok(self.0), self.1.into_reads())
    }

    fn put_back(self, net: &mut Net<S>) -> Self::Ports {
        (net.put(self.0), self.1.put_back(net))
    }
}
