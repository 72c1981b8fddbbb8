//! Puts a value into a net, from the leaves up.

use super::{Term, stack_floor};
use crate::net::Net;
use crate::raw::{Port, stack_address};
use crate::system::{Includes, System};

type Job<'a, S> = Box<dyn FnOnce(&mut Writer<'a, S>) + 'a>;

/// One call of [`Net::put`].
pub struct Writer<'a, S: System> {
    pub(super) net: &'a mut Net<S>,
    floor: usize,
    jobs: Vec<Job<'a, S>>,
}

impl<'a, S: System> Writer<'a, S> {
    pub(super) fn run<T: Term<S> + 'a>(net: &'a mut Net<S>, value: T) -> Port {
        let mut writer = Self { net, floor: stack_floor(), jobs: Vec::new() };
        let root = value.__inet_write(&mut writer);
        while let Some(job) = writer.jobs.pop() {
            job(&mut writer);
        }
        root
    }

    /// Adds a part of the value, or a wire that a job will link it to.
    #[inline]
    pub fn part<T: Term<S> + 'a>(&mut self, value: T) -> Port {
        if stack_address() < self.floor { self.later(value) } else { value.__inet_write(self) }
    }

    #[cold]
    fn later<T: Term<S> + 'a>(&mut self, value: T) -> Port {
        let (outer, inner) = self.net.wire();
        self.jobs.push(Box::new(move |writer| {
            let root = value.__inet_write(writer);
            writer.net.link(root, inner);
        }));
        outer
    }

    /// Adds an agent of a library.
    #[inline]
    pub fn agent<L>(&mut self, agent: L) -> Port
    where
        S: Includes<L>,
    {
        self.net.add(S::embed(agent))
    }

    #[expect(clippy::boxed_local, reason = "the box is what the user has")]
    pub(super) fn boxed<T: Term<S> + 'a>(&mut self, value: Box<T>) -> Port {
        self.part(*value)
    }
}
