//! One thread's state while rules fire, and the slow paths that generated code leaves to it.

use std::mem::take;
use std::panic::AssertUnwindSafe;
use std::ptr::NonNull;

use super::class::Class;
use super::pairs::PairNode;
use super::{Controls, Heap, Hole, List, PairList, Policy, Table, Word, wire};

/// Why a call stopped short of firing a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Why {
    /// No rule of this agent takes what is there, if anything is there yet.
    Unmatched,
    /// The fuel or the stack ran out.
    Interrupted,
}

/// What `?` in a rule converts an error into.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Fires rules on one thread.
pub struct Machine {
    /// How many rules may fire before the policy is asked again.
    pub(super) fuel: i64,
    /// The policy is asked before a call goes below this stack address.
    pub(super) stack_floor: usize,
    /// Whether other threads work on the same net.
    pub(super) shared: bool,
    pub(super) keeps_order: bool,
    pub(super) heap: Heap,
    /// One for each [`List`].
    pub(super) active: [PairList<'static>; 3],
    /// Pairs that can never fire: without a rule, or half-matched rules that wait on each other.
    pub(super) stuck: PairList<'static>,
    pub(super) table: &'static Table,
    /// The net's context, which outlives the machine.
    pub(super) context: NonNull<()>,
    /// Tells this net's ports from any other's.
    pub(super) net: u64,
    /// Valid during a task, and `None` between runs. The wrapper keeps a net `UnwindSafe`.
    pub(super) policy: AssertUnwindSafe<Option<NonNull<dyn Policy<'static>>>>,
    pub(super) waits_in_task: u64,
    /// The rule that last asked for fuel and got it.
    pub(super) last_refuelled: u32,
    /// A rule that has failed, and why.
    pub(super) failure: AssertUnwindSafe<Option<(u32, Failure)>>,
}

impl Machine {
    #[inline]
    pub(super) fn new(table: &'static Table, context: NonNull<()>, net: u64, heap: Heap) -> Self {
        Self {
            fuel: 0,
            stack_floor: 0,
            shared: false,
            keeps_order: false,
            heap,
            active: Default::default(),
            stuck: PairList::default(),
            table,
            context,
            net,
            policy: AssertUnwindSafe(None),
            waits_in_task: 0,
            last_refuelled: 0,
            failure: AssertUnwindSafe(None),
        }
    }

    /// A machine for another thread of the same net.
    pub(super) fn fork(&mut self) -> Self {
        self.shared = true;
        Self { shared: true, ..Self::new(self.table, self.context, self.net, self.heap.fork()) }
    }

    /// Takes over all that a forked machine has.
    pub(super) fn absorb(&mut self, other: &mut Self) {
        self.heap.absorb(&mut other.heap);
        for (own, other) in self.active.iter_mut().zip(&mut other.active) {
            own.append(take(other));
        }
        self.stuck.append(take(&mut other.stuck));
        // A second error stays where it is: its `Drop` could panic before all machines are absorbed.
        if self.failure.is_none() {
            self.failure.0 = other.failure.take();
        }
    }

    pub(super) fn end_run(&mut self) {
        (self.shared, self.keeps_order, self.policy.0) = (false, false, None);
        self.heap.end_run();
    }

    /// Between runs there is no policy, and the answer is no.
    fn ask<R: Default>(
        &mut self,
        question: impl FnOnce(&mut dyn Policy<'static>, &mut Controls<'static>) -> R,
    ) -> R {
        let Some(mut policy) = self.policy.0 else { return R::default() };
        // SAFETY: within a run only a task gets here, and `execute_first` has lent it the policy.
        // `'static` is what that call made of the run's brand.
        unsafe { question(policy.as_mut(), Controls::of(self)) }
    }

    #[cold]
    pub(super) fn refuel(&mut self, rule: u32) -> bool {
        self.fuel = 0;
        self.ask(|policy, controls| policy.refuel(controls, rule))
    }

    #[cold]
    pub(super) fn may_put_off(&mut self, fuel: i64) -> bool {
        self.fuel = fuel;
        self.ask(|policy, controls| policy.may_put_off(controls))
    }

    /// Whether the run is ending for lack of memory.
    #[cold]
    pub fn is_out_of_memory(&mut self) -> bool {
        self.ask(|policy, controls| policy.is_out_of_memory(controls))
    }

    /// Ends the run, and keeps what the rule held in the net, as if each were at a dropped port.
    ///
    /// # Safety
    /// Consumes the words, and fills the holes.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn fail(
        &mut self,
        rule: u32,
        error: Failure,
        words: &[Word],
        holes: &[Hole],
    ) {
        // SAFETY: the caller's promise, and each cell is new.
        unsafe {
            for hole in holes {
                hole.fill(wire::in_cell(self.allocate(Class::CELL), Word::NONE));
            }
            for &word in words.iter().filter(|word| !word.is_wire()) {
                wire::in_cell(self.allocate(Class::CELL), word);
            }
        }
        self.ask(|policy, controls| policy.fail(controls));
        self.failure.get_or_insert((rule, error));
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
        self.ask(|policy, controls| policy.after_refill(controls));
        self.allocate(class)
    }

    /// A list of one pair, and whether that is a generator.
    ///
    /// # Safety
    /// Consumes both agents.
    #[inline(always)]
    unsafe fn pair(&mut self, a: Word, b: Word) -> (PairList<'static>, bool) {
        let pair = PairNode::new(a, b);
        let generates = self.table.agent(pair.owner).generates;
        let node = self.allocate(PairNode::CLASS).cast::<PairNode>();
        // SAFETY: a new node of this class has room for a pair.
        unsafe {
            node.write(pair);
            (PairList::of(node), generates)
        }
    }

    /// # Safety
    /// Consumes both agents.
    #[inline]
    pub(super) unsafe fn activate(&mut self, a: Word, b: Word) {
        // SAFETY: the caller's promise.
        match unsafe { self.pair(a, b) } {
            (pair, true) => self.active[List::Generators as usize].prepend(pair),
            (pair, false) => self.active[List::Consumers as usize].prepend(pair),
        }
    }

    /// # Safety
    /// Consumes both agents.
    pub(super) unsafe fn no_rule(&mut self, a: Word, b: Word) {
        // SAFETY: the caller's promise.
        let (pair, _) = unsafe { self.pair(a, b) };
        self.stuck.append(pair);
    }

    /// Leaves the agent of a call that cannot go on in the net.
    ///
    /// # Safety
    /// Consumes `agent` and `partner`.
    pub(super) unsafe fn hold(&mut self, why: Why, agent: Word, partner: Word) {
        // SAFETY: the caller's promise.
        unsafe {
            if partner.is_wire() || partner.tag() > agent.tag() {
                self.waits_in_task += 1;
                self.link(agent, partner);
            } else if why == Why::Unmatched {
                self.no_rule(agent, partner);
            } else {
                let (pair, generates) = self.pair(agent, partner);
                if generates || self.keeps_order {
                    self.active[List::PutOff as usize].append(pair);
                } else {
                    self.active[List::Consumers as usize].prepend(pair);
                }
            }
        }
    }
}
