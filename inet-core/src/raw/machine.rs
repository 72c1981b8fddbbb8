//! One worker's state, and how pairs get on and off its agenda.

use std::mem::take;

use super::class::Class;
use super::pairs::PairNode;
use super::{Agenda, Heap, Pairs, Table, Word};
use crate::run::Pace;

/// Why a call stopped short of firing a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Why {
    /// No rule of this agent takes what is there, if anything is there yet.
    Unmatched,
    /// The fuel or the stack ran out.
    Interrupted,
}

/// Runs rules on one thread.
pub struct Machine {
    /// How many rules may fire before the pace is asked again.
    pub(crate) fuel: i64,
    /// Calls below this stack address are put off.
    pub(crate) stack_floor: usize,
    /// Whether other threads work on the same net.
    pub(super) shared: bool,
    pub(crate) heap: Heap,
    pub(crate) agenda: Agenda,
    /// Pairs that can never fire: without a rule, or half-matched rules that wait on each other.
    pub(super) stuck: Pairs,
    pub(crate) table: &'static Table,
    /// Tells this net's ports from any other's.
    pub(super) net: u64,
    pub(crate) pace: Pace,
}

impl Machine {
    pub(super) fn new(table: &'static Table, net: u64, heap: Heap) -> Self {
        Self {
            fuel: 0,
            stack_floor: 0,
            shared: false,
            heap,
            agenda: Agenda::default(),
            stuck: Pairs::default(),
            table,
            net,
            pace: Pace::default(),
        }
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, class: Class) -> *mut Word {
        match self.heap.pop(class) {
            Some(node) => node,
            None => self.allocate_after_refill(class),
        }
    }

    #[cold]
    pub(super) fn allocate_after_refill(&mut self, class: Class) -> *mut Word {
        self.heap.refill(class);
        self.check_after_refill();
        self.allocate(class)
    }

    /// # Safety
    /// Consumes both agents.
    #[inline(always)]
    unsafe fn pair(&mut self, a: Word, b: Word) -> (Pairs, bool) {
        let pair = PairNode::new(a, b);
        let generates = self.table.agent(pair.owner).generates;
        let node = self.allocate(PairNode::CLASS).cast::<PairNode>();
        // SAFETY: a new node of this class has room for a pair.
        unsafe {
            node.write(pair);
            (Pairs::of(node), generates)
        }
    }

    /// # Safety
    /// Consumes both agents.
    #[inline]
    pub(super) unsafe fn activate(&mut self, a: Word, b: Word) {
        // SAFETY: the caller's promise.
        match unsafe { self.pair(a, b) } {
            (pair, true) => self.agenda.generators.prepend(pair),
            (pair, false) => self.agenda.consumers.prepend(pair),
        }
    }

    /// # Safety
    /// Consumes both agents.
    pub(super) unsafe fn no_rule(&mut self, a: Word, b: Word) {
        // SAFETY: the caller's promise.
        let (pair, _) = unsafe { self.pair(a, b) };
        self.stuck.append(pair);
    }

    /// # Safety
    /// Consumes `agent` and `partner`.
    pub(super) unsafe fn hold(&mut self, why: Why, agent: Word, partner: Word) {
        // SAFETY: the caller's promise.
        unsafe {
            if partner.is_wire() || partner.tag() > agent.tag() {
                self.pace.waits_in_task += 1;
                self.link(agent, partner);
            } else if why == Why::Unmatched {
                self.no_rule(agent, partner);
            } else {
                let (pair, generates) = self.pair(agent, partner);
                if generates || self.pace.keeps_order() {
                    self.agenda.put_off.append(pair);
                } else {
                    self.agenda.consumers.prepend(pair);
                }
            }
        }
    }

    /// Runs the first pair of `list`, and all that it calls. Returns the tag of its owner.
    #[inline(always)]
    pub(crate) fn run_first(
        &mut self,
        list: impl FnOnce(&mut Agenda) -> &mut Pairs,
    ) -> Option<u16> {
        let node = list(&mut self.agenda).pop()?;
        self.pace.begin_task(self.fuel);
        // SAFETY: the pair has left its list, and the table is that of its net.
        unsafe {
            let PairNode { owner, partner, .. } = node.read();
            self.heap.push(PairNode::CLASS, node.cast());
            (self.table.agent(owner).interact)(self, owner, partner);
            Some(owner.tag())
        }
    }

    /// Takes over all that another worker of the same net has.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        self.heap.absorb(&mut other.heap);
        self.agenda.absorb(take(&mut other.agenda));
        self.stuck.append(take(&mut other.stuck));
    }
}
