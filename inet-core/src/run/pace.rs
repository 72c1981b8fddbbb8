//! Fuel. A rule costs one unit, and everything else is looked at only when the fuel runs out.
//!
//! A *task* is one pair from the agenda with all the rules that it calls. To interrupt one, the
//! pace refuses fuel: each call under way then leaves its pair in the net and returns.

use std::mem::take;
use std::time::Duration;

use super::sharing::Sharing;
use super::{Bounds, Halt, Outcome};
use crate::raw::{Machine, stack_address};
use crate::sync::Instant;

/// The most rules between two looks at the pace.
const QUANTUM: u64 = 4096;
/// With a clock, the quantum follows the cost of the user's expressions to stay within these.
const QUANTUM_TIME: [Duration; 2] = [Duration::from_micros(20), Duration::from_micros(400)];
/// How much of the thread's stack direct calls may use.
const STACK_BYTES: usize = 128 << 10;
/// A run starts with stack for this many rules, and a reserve to match. Both grow with use.
const FIRST_FRAMES: usize = 64;
/// The least stack that a rule is taken to use while it waits for a call to return.
const FRAME_BYTES: usize = 32;
/// The bounds on what the rules on the stack may still have to build when a run halts. A system
/// with wide rules or large agents gets less stack to stay within them.
const UNWINDING_BYTES: [usize; 2] = [512 << 10, 8 << 20];
/// A task that has grown the net by this much lets consumers catch up.
const STREAM_BYTES: isize = 64 << 10;
/// A net that has doubled and passed this size lets waiting generators catch up too. With
/// several workers they are shared out instead.
const CROWDED_BYTES: isize = 16 << 20;

#[derive(Default)]
pub(crate) struct Pace {
    /// The fuel handed to the machine in this run.
    granted: u64,
    /// The fuel that may still be handed to it.
    allowance: u64,
    quantum: u64,
    /// What the current task may still have, if it has a limit of its own.
    pub(super) slice: Option<u64>,
    task_began_at: u64,
    max_memory: usize,
    /// Where the stack stood when the run began.
    stack_top: usize,
    /// How many rules may be under way below that, for now and at most.
    frames: usize,
    most_frames: usize,
    /// The smallest live size since consumers last caught up.
    low_water: isize,
    crowded_at: isize,
    /// When the quantum began, in a run that needs the time.
    clock: Option<Instant>,
    pub(super) report_at: Option<Instant>,
    pub(super) keeps_order: bool,
    pub(super) interruption: Option<Interruption>,
    /// Set after an interruption, so that some rule fires before the next.
    must_advance: bool,
    /// Whether the worker has something to see to after the current task.
    pub(super) attention: bool,
    pub(super) halt: Option<Halt>,
    pub(super) sharing: Option<Sharing>,
    /// How many of the current task's calls have had to wait for their partner.
    pub waits_in_task: u64,
    /// The rule that last asked for fuel and got it.
    pub last_rule: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Interruption {
    Grown,
    Crowded,
    /// Another worker has long been idle.
    Hunger,
    /// The task only makes agents that wait for another worker's results.
    RunningAhead,
    Other,
}

impl Pace {
    #[inline(always)]
    pub fn begin_task(&mut self, fuel: i64) {
        self.task_began_at = self.granted.wrapping_sub(fuel as u64);
        self.waits_in_task = 0;
    }

    fn usual_floor(&self) -> usize {
        self.stack_top.saturating_sub(self.frames * FRAME_BYTES)
    }

    /// Whether consumers that are put off queue up like generators.
    pub fn keeps_order(&self) -> bool {
        self.keeps_order
    }
}

impl Machine {
    pub(super) fn begin_run(&mut self, bounds: &Bounds, timed: bool) {
        self.fuel = 0;
        let unwinding = (bounds.memory / 16).clamp(UNWINDING_BYTES[0], UNWINDING_BYTES[1]);
        let most_frames = (unwinding / self.table.burst.max(1)).min(STACK_BYTES / FRAME_BYTES);
        let live = self.heap.live();
        self.pace = Pace {
            allowance: bounds.interactions,
            quantum: if timed { 1 } else { QUANTUM },
            max_memory: bounds.memory,
            stack_top: stack_address(),
            frames: most_frames.min(FIRST_FRAMES),
            most_frames,
            low_water: live,
            crowded_at: CROWDED_BYTES.max(live.saturating_mul(2)),
            clock: timed.then(Instant::now),
            ..Pace::default()
        };
        self.heap.take_grown();
        self.stack_floor = self.pace.usual_floor();
        if !self.reserve_for(self.pace.frames) {
            self.halt(Halt::Refused);
        } else if usize::try_from(live).is_ok_and(|live| live > bounds.memory) {
            self.halt(Halt::Memory);
        }
    }

    pub(super) fn end_run(&mut self) -> Outcome {
        self.heap.end_run();
        self.agenda.resume_put_off();
        self.pace.sharing = None;
        Outcome { fired: self.fired(), halt: self.pace.halt }
    }

    pub(super) fn fired(&self) -> u64 {
        self.pace.granted - self.fuel as u64
    }

    pub(super) fn fired_in_task(&self) -> u64 {
        self.fired() - self.pace.task_began_at
    }

    fn reserve_for(&mut self, frames: usize) -> bool {
        // Some calls go below the floor. Headers and padding at most double a node, and each size
        // of node starts a block.
        let nodes = self.table.burst.saturating_mul(frames + 4);
        self.heap.reserve(nodes.saturating_mul(2).saturating_add(8 << 10))
    }

    /// Matching takes memory but no fuel, so a limit cannot wait for the next rule to notice it.
    pub(crate) fn check_after_refill(&mut self) {
        self.check_before_next_rule();
        if (self.heap.is_refused() || self.pace.max_memory != usize::MAX)
            && let Some(halt) = self.reason_to_halt()
        {
            self.halt(halt);
        }
    }

    /// Makes the next rule ask for fuel.
    pub(super) fn check_before_next_rule(&mut self) {
        let unused = take(&mut self.fuel) as u64;
        self.pace.granted -= unused;
        self.pace.allowance += unused;
        if let Some(slice) = &mut self.pace.slice {
            *slice += unused;
        }
    }

    /// Lets the next task fire at most this many rules.
    pub(super) fn slice(&mut self, rules: u64) {
        self.check_before_next_rule();
        self.pace.slice = Some(rules);
        // A pair that was refused its turn would slip into a later round of a profile.
        self.pace.must_advance = true;
    }

    /// Called below the floor. A task that has fired nothing goes on even so, or it never would.
    #[cold]
    pub(crate) fn may_put_off(&mut self, fuel: i64) -> bool {
        self.fuel = fuel;
        let deeper = (self.pace.frames * 4).min(self.pace.most_frames);
        let is_running_on =
            self.pace.interruption.is_none() && self.stack_floor == self.pace.usual_floor();
        if is_running_on && deeper > self.pace.frames && self.reserve_for(deeper) {
            self.pace.frames = deeper;
            self.stack_floor = self.pace.usual_floor();
            return false;
        }
        self.pace.attention = true;
        self.fired_in_task() > 0
    }

    pub(super) fn halt(&mut self, halt: Halt) {
        self.pace.halt = self.pace.halt.max(Some(halt));
        self.interrupt(Interruption::Other);
        if let Some(sharing) = &self.pace.sharing {
            sharing.crew.halt();
        }
    }

    fn interrupt(&mut self, why: Interruption) {
        self.check_before_next_rule();
        self.pace.interruption = Some(why);
        self.pace.attention = true;
    }

    /// Undoes an interruption, once its task has returned.
    pub(super) fn resume(&mut self) -> Option<Interruption> {
        self.stack_floor = self.pace.usual_floor();
        self.pace.attention = false;
        let interruption = self.pace.interruption.take();
        self.pace.must_advance = interruption.is_some();
        interruption
    }

    #[cold]
    pub(crate) fn refuel(&mut self, rule: u32) -> bool {
        self.fuel = 0;
        if self.pace.interruption.is_some() {
            return false;
        }
        if let Some(halt) = self.reason_to_halt() {
            self.halt(halt);
            return false;
        }
        if (!take(&mut self.pace.must_advance) || self.pace.slice == Some(0))
            && let Some(why) = self.reason_to_interrupt()
        {
            self.interrupt(why);
            return false;
        }
        let pace = &mut self.pace;
        if pace.allowance == 0
            && let Some(sharing) = &pace.sharing
        {
            pace.allowance = sharing.crew.draw(pace.quantum);
        }
        let mut grant = pace.quantum.min(pace.allowance);
        if let Some(slice) = &mut pace.slice {
            grant = grant.min(*slice);
            *slice -= grant;
        }
        if grant == 0 {
            self.halt(Halt::Interactions);
            return false;
        }
        pace.allowance -= grant;
        pace.granted += grant;
        pace.last_rule = rule;
        self.fuel = grant as i64 - 1;
        true
    }

    /// Leaves all fuel to be drawn from the crew.
    pub(super) fn join(&mut self, sharing: Sharing) {
        self.pace.allowance = 0;
        self.pace.sharing = Some(sharing);
    }

    fn reason_to_halt(&mut self) -> Option<Halt> {
        let fired = self.fired();
        let (held, told) = match &mut self.pace.sharing {
            Some(sharing) => (sharing.report(&mut self.heap, fired), sharing.crew.is_halted()),
            None => (self.heap.held(), false),
        };
        // Blocks that an earlier run left free are no reason to stop: only new ones are.
        let has_grown = self.heap.take_grown();
        if self.heap.is_refused() {
            Some(Halt::Refused)
        } else if has_grown && held > self.pace.max_memory {
            Some(Halt::Memory)
        } else {
            told.then_some(Halt::Told)
        }
    }

    fn reason_to_interrupt(&mut self) -> Option<Interruption> {
        let (pace, live) = (&mut self.pace, self.heap.live());
        if let Some(began) = pace.clock {
            let now = Instant::now();
            pace.clock = Some(now);
            if now - began < QUANTUM_TIME[0] {
                pace.quantum = (pace.quantum * 2).min(QUANTUM);
            } else if now - began > QUANTUM_TIME[1] {
                pace.quantum = pace.quantum.div_ceil(4);
            }
            if pace.report_at.is_some_and(|due| now >= due) {
                return Some(Interruption::Other);
            }
        }
        if pace.slice == Some(0) {
            return Some(Interruption::Other);
        }
        let doubled = CROWDED_BYTES.max(live.saturating_mul(2));
        pace.low_water = pace.low_water.min(live);
        pace.crowded_at = pace.crowded_at.min(doubled);
        if let Some(sharing) = &mut pace.sharing {
            sharing.wait_if_overgrown(&mut self.heap, self.agenda.place);
        } else if live > pace.crowded_at {
            (pace.low_water, pace.crowded_at) = (live, doubled);
            return Some(Interruption::Crowded);
        }
        if live - pace.low_water > STREAM_BYTES {
            pace.low_water = live;
            return Some(Interruption::Grown);
        }
        self.look_for_work_to_share()
    }
}
