//! The machine as generated code holds it, with the fuel in a register.
//!
//! Counting down in memory would chain every interaction to the one before through a store and a
//! load. So each function takes the fuel as an argument and returns what is left, and the machine's
//! own copy is brought up to date only around the calls that look at it.

use super::class::Class;
use super::{Failure, Hole, Machine, Rules, Word};

/// A machine in the middle of a task. All its methods are inlined, so it is never in memory.
///
/// Rules hold it by `&mut`. A method on `&self` would lose to one of the same name in a user's trait.
pub struct Firing<'m> {
    /// Its `fuel` is stale.
    pub machine: &'m mut Machine,
    /// How many rules may fire before the policy is asked again.
    pub fuel: i64,
}

/// An address in the caller's stack frame. Stacks grow downwards on every target that Rust has.
///
/// AddressSanitizer moves local variables off the stack, so where it is common this reads a register.
#[inline(always)]
pub(crate) fn stack_address() -> usize {
    #[cfg(all(not(miri), any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        let address;
        // SAFETY: it only copies the stack pointer.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            std::arch::asm!("mov {:r}, rsp", out(reg) address, options(pure, nomem, nostack, preserves_flags));
            #[cfg(target_arch = "aarch64")]
            std::arch::asm!("mov {:x}, sp", out(reg) address, options(pure, nomem, nostack, preserves_flags));
        }
        address
    }
    #[cfg(not(all(not(miri), any(target_arch = "x86_64", target_arch = "aarch64"))))]
    {
        let local = std::mem::MaybeUninit::<u8>::uninit();
        local.as_ptr().addr()
    }
}

/// Marks a path as rare. `#[cold]` on its callee would also have that compiled for size.
#[cold]
#[inline(always)]
pub(super) fn unlikely() {}

impl<'m> Firing<'m> {
    /// Takes the fuel out of the machine, until [`finish`](Self::finish).
    #[inline(always)]
    pub fn begin(machine: &'m mut Machine) -> Self {
        Self { fuel: machine.fuel, machine }
    }

    /// Puts the fuel back.
    #[inline(always)]
    pub fn finish(self) {
        self.machine.fuel = self.fuel;
    }

    #[inline(always)]
    pub(super) fn in_machine<R>(&mut self, call: impl FnOnce(&mut Machine) -> R) -> R {
        self.machine.fuel = self.fuel;
        let result = call(self.machine);
        self.fuel = self.machine.fuel;
        result
    }

    /// Counts one interaction. If it returns `false` the rule must not fire now.
    #[inline(always)]
    pub fn fire(&mut self, rule: u32) -> bool {
        self.count(|| rule)
    }

    /// The same for the rule that is this agent's in a table of four bytes for each tag.
    #[inline(always)]
    pub fn fire_for(&mut self, agent: Word, rules: &[u8]) -> bool {
        self.count(|| u32::from_le_bytes(rules.as_chunks().0[usize::from(agent.tag()) - 1]))
    }

    /// The same for a rule that rebuilds a list, whose cells follow each other at `port`. Unless it
    /// must not fire, this returns the rest of the list, which may have moved.
    ///
    /// # Safety
    /// Consumes `rest` if it returns a word. No hole is below `rest`.
    #[inline(always)]
    pub unsafe fn fire_along(&mut self, rule: u32, rest: Word, port: usize) -> Option<Word> {
        self.fuel = self.fuel.wrapping_sub(1);
        if self.fuel >= 0 {
            return Some(rest);
        }
        // SAFETY: the caller's promise.
        let rest = unsafe { self.machine.refuel_along(rule, rest, port) };
        self.fuel = self.machine.fuel;
        (rest != Word::NONE).then_some(rest)
    }

    #[inline(always)]
    fn count(&mut self, rule: impl FnOnce() -> u32) -> bool {
        self.fuel = self.fuel.wrapping_sub(1);
        if self.fuel >= 0 {
            return true;
        }
        let may_fire = self.machine.refuel(rule());
        self.fuel = self.machine.fuel;
        may_fire
    }

    /// Comes before user code that could take any time. If it returns `false` the pair must hold.
    #[inline(always)]
    pub fn may_begin(&mut self, site: u8) -> bool {
        !self.machine.watch.is_on(site) || self.in_machine(|machine| machine.may_begin(site))
    }

    /// Whether dropping this attribute runs any code.
    #[inline(always)]
    pub fn has_drop<T>(_: &T) -> bool {
        std::mem::needs_drop::<T>()
    }

    /// The net's context.
    ///
    /// # Safety
    /// The net is of the system `S`, and the reference is not kept beyond the task.
    #[inline(always)]
    pub unsafe fn context<'task, S: Rules>(&mut self) -> &'task S::Context {
        // SAFETY: the caller's promise, and nothing changes a context but through this reference.
        unsafe { self.machine.context.cast().as_ref() }
    }

    /// Gives up a rule that has begun to fire. The calling function returns next.
    ///
    /// # Safety
    /// Consumes the words, and fills the holes.
    #[inline(always)]
    pub unsafe fn fail(&mut self, rule: u32, error: Failure, words: &[Word], holes: &[Hole]) {
        // SAFETY: the caller's promise.
        self.in_machine(|machine| unsafe { machine.fail(rule, error, words, holes) });
    }

    /// Whether the calling function may call further without asking.
    #[inline(always)]
    pub fn has_stack(&mut self) -> bool {
        self.machine.has_stack()
    }

    /// Whether the calling function must put its pair off rather than call further.
    #[inline(always)]
    pub fn is_too_deep(&mut self) -> bool {
        !self.has_stack() && self.in_machine(Machine::may_put_off)
    }

    #[inline(always)]
    pub(super) fn allocate(&mut self, class: Class) -> *mut Word {
        match self.machine.heap.pop(class) {
            Some(node) => node,
            None => self.in_machine(|machine| machine.allocate_after_refill(class)),
        }
    }

    /// A new wire. The word counts as two live ones, one for each end.
    #[inline(always)]
    pub fn wire(&mut self) -> Word {
        // SAFETY: the cell is new.
        unsafe { super::wire::in_cell(self.allocate(Class::CELL), Word::NONE) }
    }

    /// The agent that has arrived at `word`, or else a wire that was empty just now.
    ///
    /// # Safety
    /// Consumes `word`.
    #[inline(always)]
    pub unsafe fn arrived(&mut self, word: Word) -> Word {
        if word.is_wire() {
            unlikely();
            // SAFETY: the caller's promise.
            unsafe { self.machine.follow_out_of_line(word) }
        } else {
            word
        }
    }

    /// Connects two ports. If two agents meet, their rule may be called at once, unless its owner
    /// has the tag `stage`.
    ///
    /// # Safety
    /// Consumes both words, and a task is under way.
    #[inline(always)]
    pub unsafe fn link(&mut self, newer: Word, older: Word, stage: u16) {
        // SAFETY: the caller's promise.
        self.in_machine(|machine| unsafe { machine.link_and_call(newer, older, stage) });
    }
}
