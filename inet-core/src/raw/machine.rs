//! One thread's state while rules fire, and the slow paths that generated code leaves to it.

use std::mem::{replace, take};
use std::panic::AssertUnwindSafe;
use std::ptr::NonNull;

use super::class::Class;
use super::controls::LISTS;
use super::pairs::PairNode;
use super::seat::Presence;
use super::watch::Watch;
use super::{AgentInfo, Begin, Controls, Heap, Hole, List, PairList, Policy, Table, Word, wire};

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
    pub(super) watch: Watch,
    /// Whether other threads may be firing rules of the same net.
    pub(super) shared: bool,
    /// Where the next call that is put off goes.
    pub(super) puts_off_to: List,
    pub(super) heap: Heap,
    /// One for each [`List`].
    pub(super) active: [PairList<'static>; LISTS],
    /// Pairs that can never fire: without a rule, or half-matched rules that wait on each other.
    pub(super) stuck: PairList<'static>,
    pub(super) table: &'static Table,
    /// The net's context, which outlives the machine.
    pub(super) context: NonNull<()>,
    /// Tells this net's ports from any other's.
    pub(super) net: u64,
    /// Valid during a task, and `None` between runs. The wrapper keeps a net `UnwindSafe`.
    pub(super) policy: AssertUnwindSafe<Option<NonNull<dyn Policy<'static>>>>,
    /// Set in a run on several threads.
    pub(super) presence: Option<Presence>,
    pub(super) swept_bytes: i64,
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
            watch: Watch::NONE,
            shared: false,
            puts_off_to: List::PutOff,
            heap,
            active: Default::default(),
            stuck: PairList::default(),
            table,
            context,
            net,
            policy: AssertUnwindSafe(None),
            presence: None,
            swept_bytes: 0,
            last_refuelled: 0,
            failure: AssertUnwindSafe(None),
        }
    }

    /// A machine for another thread of the same net.
    pub(super) fn fork(&mut self) -> Self {
        self.shared = true;
        let presence = Some(self.presence.get_or_insert_default().clone());
        Self {
            shared: true,
            presence,
            ..Self::new(self.table, self.context, self.net, self.heap.fork())
        }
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
        (self.shared, self.presence, self.watch, self.policy.0) = (false, None, Watch::NONE, None);
        self.heap.end_run();
    }

    /// Between runs there is no policy, and the answer is no.
    fn ask<R: Default>(
        &mut self,
        question: impl FnOnce(&mut dyn Policy<'static>, &mut Controls<'static>) -> R,
    ) -> R {
        let Some(mut policy) = self.policy.0 else { return R::default() };
        // SAFETY: within a run only a task gets here, and `Executor::execute` has lent it the policy.
        // `'static` is what that call made of the run's brand.
        unsafe { question(policy.as_mut(), Controls::of(self)) }
    }

    #[cold]
    pub(super) fn refuel(&mut self, rule: u32) -> bool {
        self.fuel = 0;
        self.ask(|policy, controls| policy.refuel(controls, rule))
    }

    /// The same in a loop along a list. Returns the list, or [`Word::NONE`] if there is no fuel.
    ///
    /// # Safety
    /// As for [`gather`](Self::gather), unless there is no fuel.
    #[cold]
    pub(super) unsafe fn refuel_along(&mut self, rule: u32, list: Word, port: usize) -> Word {
        // SAFETY: the caller's promise.
        if self.refuel(rule) { unsafe { self.gather(list, port) } } else { Word::NONE }
    }

    pub(super) fn may_gather(&mut self) -> bool {
        self.ask(|policy, controls| policy.may_gather(controls))
    }

    /// Whether the caller's frame is above the stack floor.
    #[inline(always)]
    pub(super) fn has_stack(&self) -> bool {
        super::stack_address() >= self.stack_floor
    }

    #[cold]
    pub(super) fn may_put_off(&mut self) -> bool {
        self.ask(|policy, controls| policy.may_put_off(controls))
    }

    /// Whether the run is ending for lack of memory.
    #[cold]
    pub fn is_out_of_memory(&mut self) -> bool {
        self.ask(|policy, controls| policy.is_out_of_memory(controls))
    }

    #[cold]
    pub(super) fn may_begin(&mut self, site: u8) -> bool {
        let begin = self.ask(|policy, controls| policy.may_begin(controls, site));
        if begin == Begin::PutAside {
            self.puts_off_to = List::Aside;
        }
        begin == Begin::Now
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

    /// A list of one pair.
    ///
    /// # Safety
    /// Consumes both agents.
    #[inline(always)]
    unsafe fn pair(&mut self, pair: PairNode) -> PairList<'static> {
        let node = self.allocate(PairNode::CLASS).cast::<PairNode>();
        // SAFETY: a new node of this class has room for a pair.
        unsafe {
            node.write(pair);
            PairList::of(node)
        }
    }

    /// # Safety
    /// Consumes both agents.
    #[inline(never)]
    pub(super) unsafe fn activate(&mut self, a: Word, b: Word) {
        let Some(node) = self.heap.pop(PairNode::CLASS) else {
            // SAFETY: the caller's promise.
            return unsafe { self.activate_after_refill(a, b) };
        };
        let pair = PairNode::new(a, b);
        // SAFETY: the owner is a live agent, and a new node of this class has room for a pair.
        unsafe {
            let list = self.info(pair.owner).list;
            self.active[list as usize].push(node.cast(), pair);
        }
    }

    /// # Safety
    /// Consumes both agents.
    #[cold]
    #[inline(never)]
    unsafe fn activate_after_refill(&mut self, a: Word, b: Word) {
        let node = self.allocate_after_refill(PairNode::CLASS);
        // SAFETY: the node is new, and the rest is the caller's promise.
        unsafe {
            self.heap.push(PairNode::CLASS, node);
            self.activate(a, b);
        }
    }

    /// # Safety
    /// `agent` is live.
    #[inline(always)]
    pub(super) unsafe fn info(&self, agent: Word) -> &'static AgentInfo {
        // SAFETY: a live agent's tag is in the table.
        unsafe { self.table.agents.get_unchecked(usize::from(agent.tag()) - 1) }
    }

    /// # Safety
    /// Consumes both agents.
    pub(super) unsafe fn no_rule(&mut self, a: Word, b: Word) {
        // SAFETY: the caller's promise.
        let pair = unsafe { self.pair(PairNode::new(a, b)) };
        self.stuck.append(pair);
    }

    /// Leaves the agent of a call that cannot go on in the net.
    ///
    /// # Safety
    /// Consumes `agent` and `partner`. An unmatched wire has been found empty, and nothing has been
    /// linked since.
    #[inline(always)]
    pub(super) unsafe fn hold(&mut self, why: Why, agent: Word, partner: Word) {
        // SAFETY: the caller's promise.
        unsafe {
            if partner.is_wire() && why == Why::Unmatched {
                self.fill(partner, agent);
            } else {
                self.set_down(why, agent, partner);
            }
        }
    }

    /// # Safety
    /// As for [`hold`](Self::hold).
    #[inline(never)]
    unsafe fn set_down(&mut self, why: Why, agent: Word, partner: Word) {
        // SAFETY: the caller's promise.
        unsafe {
            if partner.is_wire() || partner.tag() > agent.tag() {
                self.link(agent, partner);
            } else if why == Why::Unmatched {
                self.no_rule(agent, partner);
            } else {
                let pair = self.pair(PairNode::new(agent, partner));
                self.active[replace(&mut self.puts_off_to, List::PutOff) as usize].append(pair);
            }
        }
    }
}
