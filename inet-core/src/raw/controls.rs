//! What a machine lets safe code decide: which pair is next, and how far it may go.
//!
//! A *task* is one active pair with all the rules that it calls, each for one unit of fuel. To
//! interrupt a task, refuse it fuel: each call under way is then *put off*, which leaves its pair
//! in a [`List`], and returns. No decision made here can harm the net.

use std::mem::{take, transmute};
use std::ptr::{self, NonNull};
use std::sync::Arc;

use super::{Brand, Machine, Pair, PairList, Store, Watched};

/// Where a machine's active pairs are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum List {
    /// New pairs that only take apart what is there, since their owner has no ports. Newest first.
    Erasers,
    /// Other new pairs that only work through what is there already, newest first.
    Consumers,
    /// The machine adds nothing here. It is for consumers that were put off.
    Paused,
    /// New pairs that can produce without bound, newest first.
    Generators,
    /// What the current task has put off, in the order that it would have run them.
    PutOff,
    /// What the policy has [put aside](Policy::may_begin).
    Aside,
}

pub(super) const LISTS: usize = List::Aside as usize + 1;

/// What becomes of a pair at a watched site.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Begin {
    #[default]
    Now,
    PutOff,
    /// It goes to [`List::Aside`], and the task goes on without it.
    PutAside,
}

/// What a machine asks in the middle of a task.
pub(crate) trait Policy<'run> {
    /// A rule finds no fuel. Either [grants](Controls::grant) it some, or returns `false`.
    fn refuel(&mut self, controls: &mut Controls<'run>, rule: u32) -> bool;

    /// A call would go below the stack floor. Returns whether to put it off.
    fn may_put_off(&mut self, controls: &mut Controls<'run>) -> bool;

    /// A [watched](Watched) site is about to run the user's code.
    fn may_begin(&mut self, controls: &mut Controls<'run>, site: u8) -> Begin;

    /// Whether a scattered list is worth the memory that it takes to move its cells together.
    fn may_gather(&mut self, controls: &mut Controls<'run>) -> bool;

    /// A free list was empty, and has been refilled.
    fn after_refill(&mut self, controls: &mut Controls<'run>);

    /// Whether the run is ending for lack of memory, so that a copy of a template has to wait.
    fn is_out_of_memory(&mut self, controls: &mut Controls<'run>) -> bool;

    /// A rule has failed, and the run should end.
    fn fail(&mut self, controls: &mut Controls<'run>);
}

/// One thread's machine, during or between tasks. It can neither fire a rule nor read the net.
///
/// Swapping two would be unsound, but no thread is ever lent two with the same [`Brand`].
#[repr(transparent)]
pub(crate) struct Controls<'run>(pub(super) Machine, Brand<'run>);

impl<'run> Controls<'run> {
    /// # Safety
    /// The machine is part of the run that `'run` stands for.
    pub(super) unsafe fn of(machine: &mut Machine) -> &mut Self {
        // SAFETY: the layout is the same.
        unsafe { &mut *ptr::from_mut(machine).cast() }
    }

    #[inline(always)]
    pub fn list(&mut self, list: List) -> &mut PairList<'run> {
        // SAFETY: only the brand changes, to that of the machine's run.
        unsafe { &mut *ptr::from_mut(&mut self.0.active[list as usize]).cast() }
    }

    /// The list that the pair would be in if it were new.
    pub fn list_for(&self, pair: Pair<'_, 'run>) -> List {
        self.0.table.agent(pair.node.owner).list
    }

    /// For the rest of the run, these flags say which sites ask the policy.
    pub fn watch(&mut self, sites: Arc<Watched>) {
        self.0.watch.set(sites);
    }

    /// A figure that the scheduler keeps from one run to the next: the size when last swept.
    pub fn swept_bytes(&mut self) -> &mut i64 {
        &mut self.0.swept_bytes
    }

    /// How many rules may fire before the policy is asked again.
    pub fn fuel(&self) -> u64 {
        self.0.fuel as u64
    }

    /// Lets so many rules fire, of which `rule` is the first.
    pub fn grant(&mut self, fuel: u64, rule: u32) {
        (self.0.fuel, self.0.last_refuelled) = (fuel as i64 - 1, rule);
    }

    pub fn take_fuel(&mut self) -> u64 {
        take(&mut self.0.fuel) as u64
    }

    pub fn stack_floor(&self) -> usize {
        self.0.stack_floor
    }

    pub fn set_stack_floor(&mut self, address: usize) {
        self.0.stack_floor = address;
    }

    /// No rule allocates more than this.
    pub fn bytes_per_rule(&self) -> usize {
        self.0.table.bytes_per_rule
    }

    /// Bytes allocated less bytes freed, on this thread. Only the sum over all is never negative.
    pub fn live_bytes(&self) -> i64 {
        self.0.heap.live
    }

    /// The bytes in this thread's blocks. They are kept until the net is dropped.
    pub fn capacity(&self) -> usize {
        self.0.heap.capacity
    }

    /// Whether the capacity has grown since the last call.
    pub fn take_grown(&mut self) -> bool {
        take(&mut self.0.heap.grown)
    }

    /// Sets memory aside for the time when the allocator refuses. Returns `false` if that is now.
    pub fn reserve(&mut self, bytes: usize) -> bool {
        self.0.heap.reserve(bytes)
    }

    /// Whether the allocator has refused, so that nodes come from the reserve.
    pub fn is_refused(&self) -> bool {
        self.0.heap.refused
    }

    /// The sizes of node that have run out since the last call, one bit each.
    pub fn take_wanted(&mut self) -> u64 {
        take(&mut self.0.heap.wanted)
    }

    /// Leaves the spare free nodes of these sizes to the other threads.
    pub fn donate(&mut self, wanted: u64) {
        self.0.heap.donate(wanted);
    }

    /// Leaves all free nodes to the other threads.
    pub fn donate_all(&mut self) {
        self.0.heap.donate_all();
    }
}

/// One thread's machine, between tasks.
#[repr(transparent)]
pub(crate) struct Executor<'run>(pub(super) Controls<'run>);

impl<'run> Executor<'run> {
    /// # Safety
    /// As for [`Controls::of`], and no task is under way on the machine.
    pub(super) unsafe fn of(machine: &mut Machine) -> &mut Self {
        // SAFETY: the layout is the same.
        unsafe { &mut *ptr::from_mut(machine).cast() }
    }

    pub fn controls(&mut self) -> &mut Controls<'run> {
        &mut self.0
    }

    /// Runs the first pair of the first of `lists` that has one as a task, and so on for as long as
    /// `go_on` says. That is told the tag of the agent that owned the last pair.
    #[inline(always)]
    pub fn execute<P: Policy<'run>, const N: usize>(
        &mut self,
        lists: [List; N],
        policy: &mut P,
        mut go_on: impl FnMut(&mut P, &mut Controls<'run>, u16) -> bool,
    ) {
        let policy = NonNull::from(policy);
        // SAFETY: only a task asks the policy, so the pointer is not used after this call, nor during
        // `go_on`. The policy gets back the brand that it has.
        self.0.0.policy.0 = Some(unsafe {
            transmute::<NonNull<dyn Policy<'run> + '_>, NonNull<dyn Policy<'static>>>(policy)
        });
        loop {
            let machine = &mut self.0.0;
            // SAFETY: the lists, the heap and the table are of one net.
            unsafe {
                let pop = |&list: &List| machine.active[list as usize].pop(&mut machine.heap);
                let Some((owner, partner)) = lists.iter().find_map(pop) else { return };
                (machine.info(owner).interact)(machine, owner, partner);
                if !go_on(&mut *policy.as_ptr(), &mut self.0, owner.tag()) {
                    return;
                }
            }
        }
    }

    /// The net, to be read. Panics if the run has other threads.
    pub fn store(&self) -> &Store {
        assert!(self.0.0.presence.is_none());
        // SAFETY: the layout is the same, and nothing fires while the only executor is borrowed.
        unsafe { &*ptr::from_ref(self).cast() }
    }
}
