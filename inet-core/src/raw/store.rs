//! A net's contents between runs, behind move-only ports.

use std::fmt;
use std::mem::take;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};

use super::class::Class;
use super::{Firing, Heap, Kind, Machine, RuleInfo, Rules, SINGLE_NODES, Word, wire};

/// One end of a wire of a [`Net`](crate::Net).
///
/// A port can be moved but not copied, so it is connected at most once. Dropping it leaves a free
/// port in the net. Giving it to another net panics.
pub struct Port {
    net: u64,
    /// Always a wire, so that the net can still find what hangs from a dropped port.
    wire: Word,
}

impl Port {
    #[track_caller]
    pub(super) fn wire_in(&self, machine: &Machine) -> Word {
        assert!(self.net == machine.net, "this port belongs to another net");
        self.wire
    }
}

/// A port is equal only to itself, and not even to the other end of its wire.
impl PartialEq for Port {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Port {}

impl fmt::Debug for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Port")
    }
}

/// The agents and wires of one net.
#[repr(transparent)]
pub struct Store {
    /// The machine of the calling thread.
    pub(super) machine: Machine,
}

impl Store {
    pub(super) fn new<S: Rules>(context: NonNull<()>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let net = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Self { machine: Machine::new(S::TABLE, context, net, Heap::default()) }
    }

    pub(crate) fn live_bytes(&self) -> i64 {
        self.machine.heap.live
    }

    pub(crate) fn capacity(&self) -> usize {
        self.machine.heap.capacity
    }

    pub(crate) fn has_active_pairs(&self) -> bool {
        self.machine.active.iter().any(|list| !list.is_empty())
    }

    /// The rule that has just fired, if it was given one unit of fuel.
    pub(crate) fn last_rule(&self) -> &'static RuleInfo {
        &self.rules()[self.last_rule_index()]
    }

    pub(crate) fn last_rule_index(&self) -> usize {
        self.machine.last_refuelled as usize
    }

    pub(crate) fn rules(&self) -> &'static [RuleInfo] {
        self.machine.table.rules
    }

    /// The live word for a port: its agent, if a declared one is there.
    #[track_caller]
    #[inline]
    pub(super) fn word_of(&mut self, port: Port) -> Word {
        let (wire, table) = (port.wire_in(&self.machine), self.machine.table);
        // SAFETY: the port is of this net, and is consumed.
        unsafe { self.machine.follow(wire, |word| !table.is_helper(word)) }
    }

    /// A new agent. If a port is foreign, what is at the others stays in the net.
    ///
    /// # Safety
    /// The kind is of this net's system.
    #[track_caller]
    #[inline]
    pub unsafe fn make<A, const N: usize>(
        &mut self,
        kind: Kind<A, N>,
        attributes: A,
        ports: [Port; N],
    ) -> Word {
        for port in &ports {
            port.wire_in(&self.machine);
        }
        let ports = ports.map(|port| self.word_of(port));
        // SAFETY: the caller's promise, and the ports were this net's.
        unsafe { kind.make(&mut self.firing(), attributes, ports) }
    }

    /// # Safety
    /// Consumes `agent`, which is of this kind.
    #[inline]
    pub unsafe fn take<A, const N: usize>(
        &mut self,
        kind: Kind<A, N>,
        agent: Word,
    ) -> (A, [Port; N]) {
        // SAFETY: the caller's promise.
        unsafe {
            let (attributes, ports) = kind.take(&mut self.firing(), agent);
            (attributes, ports.map(|word| self.port_of(word)))
        }
    }

    /// # Safety
    /// Consumes `word`.
    #[inline]
    pub(super) unsafe fn port_of(&mut self, word: Word) -> Port {
        let wire = if word.is_wire() {
            word
        } else {
            // SAFETY: the cell is new, and the caller gives up the word.
            unsafe { wire::in_cell(self.machine.allocate(Class::CELL), word) }
        };
        Port { net: self.machine.net, wire }
    }

    /// For making and taking agents. Between runs the fuel means nothing.
    #[inline]
    pub(super) fn firing(&mut self) -> Firing<'_> {
        Firing::begin(&mut self.machine)
    }

    /// Every wire, with its content or [`Word::NONE`]. With the pairs, these reach each agent once.
    pub(super) fn cells(&self) -> impl Iterator<Item = (Word, Word)> {
        self.machine.heap.cells().filter_map(|cell| {
            let wire = Word::pointing(Word::WIRE, cell);
            // SAFETY: every cell is initialised, and nothing fires while the store is borrowed.
            let content = unsafe { wire::content(wire) }.unwrap_or(Word::NONE);
            (content.tag() != Word::UNUSED).then_some((wire, content))
        })
    }

    /// Drops the attributes of an agent and all below it. This may follow a refusal of the
    /// allocator, so the way back is kept in the first port of each node that is under way.
    ///
    /// # Safety
    /// Consumes `word`, and the net is only dropped afterwards.
    unsafe fn drop_tree(&self, mut word: Word) {
        let table = self.machine.table;
        let mut under_way = Word::NONE;
        // SAFETY: the tree is ours alone, and each port is cleared as it is followed.
        unsafe {
            loop {
                if !word.is_wire() {
                    let agent = table.agent(word);
                    if let Some(drop_attributes) = agent.drop_attributes {
                        drop_attributes(word);
                    }
                    if !agent.ports.is_empty() {
                        let first = word.address().replace(under_way);
                        (under_way, word) = (word, first);
                        continue;
                    }
                    self.free_single_node(word);
                }
                if under_way == Word::NONE {
                    return;
                }
                let ports = under_way.address();
                let count = table.agent(under_way).ports.len();
                word = match (1..count).find(|&port| !ports.add(port).read().is_wire()) {
                    Some(port) => ports.add(port).replace(Word::NONE),
                    None => {
                        self.free_single_node(std::mem::replace(&mut under_way, ports.read()));
                        Word::NONE
                    }
                };
            }
        }
    }

    /// Usually nodes are freed with their blocks. Single ones are freed here, so a lost one leaks.
    ///
    /// # Safety
    /// The agent is live, and its node is not used again.
    #[inline(always)]
    unsafe fn free_single_node(&self, _agent: Word) {
        #[cfg(any(inet_loom, inet_single_nodes))]
        if let Some((class, node)) = (self.machine.table.agent(_agent).node)(_agent) {
            // SAFETY: the caller's promise.
            unsafe { self.machine.heap.free(class, node) }
        }
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if !self.machine.table.needs_drop && !SINGLE_NODES {
            return;
        }
        let (active, stuck) = (take(&mut self.machine.active), take(&mut self.machine.stuck));
        // SAFETY: each root is in one place, and trees end at wires.
        unsafe {
            for mut pairs in active.into_iter().chain([stuck]) {
                while let Some((owner, partner)) = pairs.pop(&mut self.machine.heap) {
                    self.drop_tree(owner);
                    self.drop_tree(partner);
                }
            }
            for (_, content) in self.cells() {
                self.drop_tree(content);
            }
        }
    }
}
