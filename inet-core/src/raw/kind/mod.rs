//! How the agents of one declaration are laid out.
//!
//! A node is the agent's ports followed by its attributes, with no header. An agent without ports
//! needs no node if it has no data, or one primitive that fits in the word.

mod bare;
mod primitive;
mod reuse;

use std::marker::PhantomData;
use std::mem::{ManuallyDrop, needs_drop};
use std::ptr::NonNull;

pub use self::primitive::is_scalar;
use self::primitive::{BOX, enbox, from_bits, is_primitive, to_bits, unbox};
use super::class::Class;
use super::firing::unlikely;
use super::table::AgentInfo;
use super::{Firing, List, Machine, Why, Word};

#[repr(C)]
struct Node<A, const N: usize> {
    ports: [Word; N],
    attributes: A,
}

/// The agents with one tag: `A` is the tuple of their attributes, and they have `N` auxiliary ports.
pub struct Kind<A, const N: usize> {
    tag: u16,
    attributes: PhantomData<fn(A) -> A>,
}

impl<A, const N: usize> Clone for Kind<A, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, const N: usize> Copy for Kind<A, N> {}

/// Where an agent lives.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// It has no ports and no data.
    Nowhere,
    /// In this word, which has no tag yet.
    Unboxed(Word),
    /// In a node, whose address is joined with this word and a tag.
    Node(Class, Word),
}

impl<A, const N: usize> Kind<A, N> {
    const CLASS: Class = Class::of(size_of::<Node<A, N>>(), align_of::<Node<A, N>>());
    const IS_EMPTY: bool = N == 0 && size_of::<A>() == 0;
    const IS_SMALL_LEAF: bool = N == 0 && size_of::<A>() <= 8 && !needs_drop::<A>();

    /// Whether the agent is in its word, or else in a box, rather than in a node of its class.
    #[inline(always)]
    fn may_unbox() -> bool {
        Self::IS_SMALL_LEAF && is_primitive::<A>()
    }

    /// The kind with this tag.
    pub const fn new(tag: u16) -> Self {
        Self { tag, attributes: PhantomData }
    }

    /// The kind of `agent`, for making another of it. The two kinds must differ only in their tags.
    #[inline(always)]
    pub fn like(self, agent: Word) -> Self {
        Self::new(agent.tag())
    }

    /// The kind's entry in the table.
    pub const fn describe(
        self,
        name: &'static str,
        ports: &'static [&'static str; N],
    ) -> AgentInfo {
        AgentInfo {
            name,
            ports,
            helper: None,
            list: List::Consumers,
            interact: Machine::no_rule,
            show_attributes: None,
            drop_attributes: if needs_drop::<A>() { Some(Self::drop_attributes) } else { None },
            class: Self::CLASS,
            #[cfg(any(inet_loom, inet_single_nodes))]
            node: Self::node,
        }
    }

    /// A new agent.
    ///
    /// # Safety
    /// Consumes the ports. Any that is [`Word::NONE`] must be filled before the agent is linked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn make(self, firing: &mut Firing, attributes: A, ports: [Word; N]) -> Word {
        if Self::IS_EMPTY {
            std::mem::forget(attributes);
            return Word(self.tag.into());
        }
        // SAFETY: a new node of the class has room for a `Node`, and for a primitive's bits.
        unsafe {
            if Self::may_unbox() {
                let bits = to_bits(&attributes);
                return Word::unboxed(self.tag, bits).unwrap_or_else(|| {
                    firing.in_machine(|machine| enbox(machine, self.tag, bits))
                });
            }
            self.write(firing.allocate(Self::CLASS), attributes, ports)
        }
    }

    /// [`make`](Self::make) for code that hardly ever runs.
    ///
    /// # Safety
    /// As for `make`.
    #[inline(always)]
    pub unsafe fn make_rarely(self, firing: &mut Firing, attributes: A, ports: [Word; N]) -> Word {
        // SAFETY: the caller's promise.
        firing.in_machine(|machine| unsafe { self.make_out_of_line(machine, attributes, ports) })
    }

    #[cold]
    #[inline(never)]
    unsafe fn make_out_of_line(
        self,
        machine: &mut Machine,
        attributes: A,
        ports: [Word; N],
    ) -> Word {
        let mut firing = Firing::begin(machine);
        // SAFETY: as for `make`.
        let agent = unsafe { self.make(&mut firing, attributes, ports) };
        firing.finish();
        agent
    }

    #[inline(always)]
    unsafe fn write(self, node: *mut Word, attributes: A, ports: [Word; N]) -> Word {
        // SAFETY: the callers pass an unused node of this class.
        unsafe { node.cast::<Node<A, N>>().write(Node { ports, attributes }) };
        Word::pointing(self.tag, node)
    }

    /// Takes apart any agent, and frees its node.
    ///
    /// # Safety
    /// Consumes `agent`, which is of this kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take(self, firing: &mut Firing, agent: Word) -> (A, [Word; N]) {
        // SAFETY: the caller's promise. Each case undoes the same case of `make`.
        unsafe {
            if Self::IS_EMPTY {
                return (NonNull::dangling().read(), [Word::NONE; N]);
            }
            if Self::may_unbox() {
                let bits = agent.value().unwrap_or_else(|node| unbox(firing.machine, node));
                return (from_bits(bits), [Word::NONE; N]);
            }
            let (attributes, ports, vacant) = self.open(agent);
            vacant.release(firing);
            (attributes, ports)
        }
    }

    /// Copies an agent's fields, and leaves it as it is.
    ///
    /// # Safety
    /// `agent` is live, of this kind and not boxed, and its attributes are [scalars](is_scalar).
    /// The ports are only used once it has been [freed](Self::free).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn read(self, agent: Word) -> (A, [Word; N]) {
        // SAFETY: the caller's promise. Each case reads what the same case of `make` wrote.
        unsafe {
            if Self::may_unbox() {
                return (from_bits(agent.unboxed_value()), [Word::NONE; N]);
            }
            let (attributes, ports, _) = self.open(agent);
            (attributes, ports)
        }
    }

    /// # Safety
    /// Consumes `agent`, which has been [read](Self::read) and has a field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn free(self, firing: &mut Firing, agent: Word) {
        if !Self::may_unbox() {
            // SAFETY: such an agent has a node of this class.
            unsafe { firing.machine.heap.push(Self::CLASS, agent.address()) }
        }
    }

    /// Makes the agent of a call that cannot go on now, and connects it to `partner`. Each port
    /// that is [`Word::NONE`] gets a new wire, whose other end is returned in its place.
    ///
    /// # Safety
    /// Consumes `partner` and the other ports. An unmatched wire has just been found empty.
    #[inline(always)]
    pub unsafe fn hold(
        self,
        firing: &mut Firing,
        why: Why,
        attributes: A,
        mut ports: [Word; N],
        partner: Word,
    ) -> [Word; N] {
        unlikely();
        // SAFETY: the caller's promise.
        firing.in_machine(|machine| unsafe {
            Self::hold_out_of_line(machine, self, attributes, partner, why, &mut ports)
        });
        ports
    }

    #[inline(never)]
    unsafe fn hold_out_of_line(
        machine: &mut Machine,
        kind: Self,
        attributes: A,
        partner: Word,
        why: Why,
        ports: &mut [Word; N],
    ) {
        let mut firing = Firing::begin(machine);
        // Word by word, since a wider load would have to wait for the caller's stores.
        let mut words = [Word::NONE; N];
        for (word, port) in words.iter_mut().zip(ports) {
            if *port == Word::NONE {
                *port = firing.wire();
            }
            *word = *port;
        }
        // SAFETY: as for `hold`.
        unsafe {
            let agent = kind.make(&mut firing, attributes, words);
            firing.finish();
            machine.hold(why, agent, partner);
        }
    }

    /// What [`make`](Self::make) would do with these attributes.
    #[inline(always)]
    pub(super) fn place(attributes: &A) -> Place {
        if Self::IS_EMPTY {
            Place::Nowhere
        } else if Self::may_unbox() {
            // SAFETY: it is a primitive.
            let bits = unsafe { to_bits(attributes) };
            let boxed = Place::Node(BOX, Word::boxed(Word::WIRE, std::ptr::null_mut()));
            Word::unboxed(Word::WIRE, bits).map_or(boxed, Place::Unboxed)
        } else {
            Place::Node(Self::CLASS, Word::NONE)
        }
    }

    /// Puts the attributes in an agent.
    ///
    /// # Safety
    /// Their [`place`](Self::place) is nowhere, or else a new node that `agent` points to.
    #[inline(always)]
    pub(super) unsafe fn fill(agent: Word, attributes: A) {
        // SAFETY: the caller's promise. Each case writes what the same case of `make` does.
        unsafe {
            if Self::may_unbox() {
                agent.address().cast::<i64>().write(to_bits(&attributes));
            } else {
                Self::attributes(agent).write(attributes);
            }
        }
    }

    /// Where the attributes are, for a kind that is not unboxed.
    fn attributes(agent: Word) -> *mut A {
        if Self::IS_EMPTY {
            return NonNull::dangling().as_ptr();
        }
        agent.address().wrapping_byte_add(std::mem::offset_of!(Node<A, N>, attributes)).cast()
    }

    /// The agent's node, if it has one.
    #[cfg(any(inet_loom, inet_single_nodes))]
    fn node(agent: Word) -> Option<(Class, *mut Word)> {
        if Self::may_unbox() {
            return agent.value().err().map(|node| (BOX, node));
        }
        (!Self::IS_EMPTY).then(|| (Self::CLASS, agent.address()))
    }

    /// Lends out the attributes.
    ///
    /// # Safety
    /// `agent` is live and of this kind, and stays so during the call.
    pub unsafe fn peek(self, agent: Word, look: &mut dyn FnMut(&A)) {
        // SAFETY: the caller's promise. Each case reads what the same case of `make` wrote.
        unsafe {
            if Self::may_unbox() {
                let bits = agent.value().unwrap_or_else(|node| node.cast::<i64>().read());
                return look(&ManuallyDrop::new(from_bits(bits)));
            }
            look(&*Self::attributes(agent));
        }
    }

    /// # Safety
    /// `agent` is of this kind, which needs dropping, and its attributes are not used again.
    unsafe fn drop_attributes(agent: Word) {
        // SAFETY: the caller's promise. What needs dropping is never unboxed.
        unsafe { Self::attributes(agent).drop_in_place() }
    }
}
