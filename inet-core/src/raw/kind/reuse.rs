//! Taking an agent apart without freeing it, so that a new one can be built in its place.

use std::marker::PhantomData;

use super::primitive::{from_bits, unbox};
use super::{Kind, Node};
use crate::raw::class::Class;
use crate::raw::firing::unlikely;
use crate::raw::{Firing, SINGLE_NODES, Word};

/// The node of an agent that has been opened, to be reused or released.
pub struct Vacant {
    node: *mut Word,
    /// Its word less the tag, so that an agent of the same kind gets its word for nothing.
    untagged: Word,
    class: Class,
}

/// An agent without ports that has been opened, to be closed as it was or released.
pub struct Leaf<A>(Word, PhantomData<fn(A) -> A>);

impl<A, const N: usize> Kind<A, N> {
    /// Takes apart an agent that has ports.
    ///
    /// # Safety
    /// Consumes `agent`, which is of this kind.
    #[inline(always)]
    pub unsafe fn open(self, agent: Word) -> (A, [Word; N], Vacant) {
        // SAFETY: the caller's promise.
        let Node { ports, attributes } = unsafe { agent.address().cast::<Node<A, N>>().read() };
        let untagged = Word(agent.0.wrapping_sub(self.tag.into()));
        (attributes, ports, Vacant { node: agent.address(), untagged, class: Self::CLASS })
    }

    /// Like [`make`](Self::make), in a vacant node if that is of the right size. The ports whose
    /// bits are set in `holes` need not be written.
    ///
    /// # Safety
    /// As for `make`. This kind and the vacant node's both have ports.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn remake(
        self,
        firing: &mut Firing,
        (vacant, holes): (Vacant, u64),
        attributes: A,
        ports: [Word; N],
    ) -> Word {
        // SAFETY: the caller's promise, and a node of one class fits any kind of that class.
        unsafe {
            if vacant.class == Self::CLASS && !SINGLE_NODES {
                let node = vacant.node.cast::<Node<A, N>>();
                (&raw mut (*node).attributes).write(attributes);
                let mut port = 0;
                while port < N {
                    if holes.checked_shr(port as u32).unwrap_or(0) & 1 == 0 {
                        (*node).ports[port] = ports[port];
                    }
                    port += 1;
                }
                return Word(vacant.untagged.0.wrapping_add(self.tag.into()));
            }
            vacant.release(firing);
            self.make(firing, attributes, ports)
        }
    }
}

impl<A> Kind<A, 0> {
    /// Takes the attributes out of an agent, which keeps its node or its box.
    ///
    /// # Safety
    /// Consumes `agent`, which is of this kind.
    #[inline(always)]
    pub unsafe fn open_leaf(self, agent: Word) -> (A, Leaf<A>) {
        // SAFETY: the caller's promise. Each case reads what the same case of `make` wrote.
        let attributes = unsafe {
            if Self::may_unbox() {
                from_bits(agent.value().unwrap_or_else(|node| {
                    unlikely();
                    node.cast::<i64>().read()
                }))
            } else {
                Self::attributes(agent).read()
            }
        };
        (attributes, Leaf(agent, PhantomData))
    }
}

impl<A> Leaf<A> {
    /// The agent again.
    ///
    /// # Safety
    /// These are the attributes that were taken out of it.
    #[inline(always)]
    pub unsafe fn close(self, attributes: A) -> Word {
        if !Kind::<A, 0>::may_unbox() {
            // SAFETY: that is where they were.
            unsafe { Kind::<A, 0>::attributes(self.0).write(attributes) };
        }
        self.0
    }

    /// Frees the node or the box, if there is one.
    ///
    /// # Safety
    /// It belongs to the machine's net.
    #[inline(always)]
    pub unsafe fn release(self, firing: &mut Firing) {
        // SAFETY: the agent was opened, and this was the only handle to it.
        unsafe {
            if Kind::<A, 0>::may_unbox() {
                _ = self.0.value().map_err(|node| unbox(firing.machine, node));
            } else if !Kind::<A, 0>::IS_EMPTY {
                firing.machine.heap.push(Kind::<A, 0>::CLASS, self.0.address());
            }
        }
    }
}

impl Vacant {
    /// Frees the node.
    ///
    /// # Safety
    /// It belongs to the machine's net.
    #[inline(always)]
    pub unsafe fn release(self, firing: &mut Firing) {
        // SAFETY: the node was opened, and this was the only handle to it.
        unsafe { firing.machine.heap.push(self.class, self.node) }
    }
}
