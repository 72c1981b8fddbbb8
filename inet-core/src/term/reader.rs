//! Takes a value out of a net, and leaves the net as it was if that fails.
//!
//! A part may be unfinished, because a job has yet to read it or because it is unreadable. Whatever
//! contains it is then [`Pending`] too. Once all jobs have run, each pending value is completed,
//! innermost first. Where one of its parts has failed, it puts the others back in place of that.

use std::any::type_name;
use std::cell::Cell;
use std::rc::Rc;

use super::unreadable::{Mismatch, without_paths};
use super::{Parts, Term, Unreadable, stack_floor};
use crate::net::Net;
use crate::raw::{Port, stack_address};
use crate::system::{Includes, System};

/// Gives a value, or else the port at which all its agents are in the net again.
pub type Pending<'a, S, T> = Box<dyn FnOnce(&mut Net<S>) -> Result<T, Port> + 'a>;

/// A value, now or later.
pub type Read<'a, S, T> = Result<T, Pending<'a, S, T>>;

/// Reads a part, and gives what completes it.
type Job<'a, S> = Box<dyn FnOnce(&mut Reader<'a, S>) -> Completion<'a, S> + 'a>;
type Completion<'a, S> = Box<dyn FnOnce(&mut Net<S>) + 'a>;

/// One call of [`Net::get`].
pub struct Reader<'a, S: System> {
    pub(super) net: &'a mut Net<S>,
    /// After a mismatch this is the highest address, so that nothing more is read.
    floor: usize,
    jobs: Vec<Job<'a, S>>,
    mismatch: Option<Mismatch>,
}

impl<'a, S: System> Reader<'a, S> {
    pub(super) fn run<T: Term<S> + 'a>(net: &'a mut Net<S>, port: Port) -> Result<T, Unreadable> {
        let mut reader = Self { net, floor: stack_floor(), jobs: Vec::new(), mismatch: None };
        let root = T::__inet_read(&mut reader, port);
        let mut completions = Vec::new();
        while let Some(job) = reader.jobs.pop() {
            completions.push(job(&mut reader));
        }
        completions.into_iter().rev().for_each(|complete| complete(reader.net));
        root.or_else(|pending| pending(reader.net))
            .map_err(|port| reader.mismatch.expect("only a mismatch fails").at(port))
    }

    /// Reads a part of the value.
    #[inline]
    pub fn part<T: Term<S> + 'a>(&mut self, port: Port) -> Read<'a, S, T> {
        if stack_address() < self.floor {
            Err(self.later(port))
        } else {
            T::__inet_read(self, port)
        }
    }

    #[cold]
    fn later<T: Term<S> + 'a>(&mut self, port: Port) -> Pending<'a, S, T> {
        if self.has_failed() {
            return left_at(port);
        }
        let slot = Rc::new(Cell::new(None));
        let outcome = Rc::clone(&slot);
        self.jobs.push(Box::new(move |reader| {
            let read =
                if reader.has_failed() { Err(left_at(port)) } else { T::__inet_read(reader, port) };
            Box::new(move |net| slot.set(Some(read.or_else(|pending| pending(net)))))
        }));
        Box::new(move |_| outcome.take().expect("inner parts are completed first"))
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.mismatch.is_some()
    }

    #[cold]
    pub(super) fn fail<T>(&mut self, error: Unreadable) -> Pending<'a, S, T> {
        let (mismatch, port) = error.split();
        self.mismatch.get_or_insert(mismatch);
        self.floor = usize::MAX;
        left_at(port)
    }

    /// Takes the agent at `port`, at which a `T` should begin, if it is one of this library's.
    #[inline]
    pub fn agent<L, T>(&mut self, port: Port) -> Result<L, Pending<'a, S, T>>
    where
        S: Includes<L>,
    {
        match self.net.take(port) {
            Ok(agent) => S::project(agent).map_err(|other| self.unexpected(Ok(other))),
            Err(port) => Err(self.unexpected(Err(port))),
        }
    }

    /// Fails at an agent that was taken in place of a `T`, or at a port that had none.
    #[cold]
    pub(crate) fn unexpected<T>(&mut self, found: Result<S, Port>) -> Pending<'a, S, T> {
        let port = found.map_or_else(|port| port, |agent| self.net.add(agent));
        let expected = format!("`{}`", without_paths(type_name::<T>()));
        let error = Unreadable::new(self.net, port, expected);
        self.fail(error)
    }

    /// Reads the `ports` of an agent that has been taken. `build` makes the value from what was
    /// there, and `restore` makes the agent again.
    #[inline]
    pub fn node<A: 'a, P: Parts<'a, S>, T, L>(
        &mut self,
        attributes: A,
        ports: P::Ports,
        build: impl FnOnce(A, P) -> T + 'a,
        restore: impl FnOnce(A, P::Ports) -> L + 'a,
    ) -> Read<'a, S, T>
    where
        S: Includes<L>,
    {
        match P::ready(P::read(self, ports)) {
            Ok(parts) => Ok(build(attributes, parts)),
            Err(reads) => Err(Box::new(move |net| match P::complete(reads, net) {
                Ok(parts) => Ok(build(attributes, parts)),
                Err(ports) => Err(net.add(S::embed(restore(attributes, ports)))),
            })),
        }
    }

    pub(super) fn boxed<T: Term<S> + 'a>(&mut self, port: Port) -> Read<'a, S, Box<T>> {
        match self.part(port) {
            Ok(value) => Ok(Box::new(value)),
            Err(pending) => Err(Box::new(|net| pending(net).map(Box::new))),
        }
    }
}

/// A part that stays in the net.
pub(crate) fn left_at<'a, S: System, T>(port: Port) -> Pending<'a, S, T> {
    Box::new(move |_| Err(port))
}
