//! How much fuel, stack and memory a worker's tasks get.
//!
//! Rules only count fuel down. Limits, the clock, the size of the net and idle workers are looked
//! at when it runs out, which is at least once in each *quantum* of rules.

use std::mem::{replace, take};
use std::time::{Duration, Instant};

use super::sharing::Sharing;
use super::{Halt, Interruption, Limits};
use crate::raw::{Controls, Policy, stack_address};
use crate::sync::now;

/// The most rules in a quantum.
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
/// A task that has grown the net by this much is interrupted, so that consumers catch up.
const STREAM_BYTES: isize = 64 << 10;

/// The size at which a net has doubled and is large, so that waiting generators get a turn too.
/// With several workers they are shared out instead.
fn doubled(live: isize) -> isize {
    live.saturating_mul(2).max(16 << 20)
}

#[derive(Default)]
pub(super) struct Budget<'run> {
    /// The fuel handed to the machine in this run.
    granted: u64,
    /// The fuel that may still be handed to it. With several workers, more is drawn from the pool.
    allowance: u64,
    quantum: u64,
    /// What the current task may still have, if it has a limit of its own.
    pub slice: Option<u64>,
    fired_before_task: u64,
    /// Whether the current task was taken from the list of generators.
    pub is_generating: bool,
    max_memory: usize,
    /// How many rules may be under way on the stack, for now and at most.
    frames: usize,
    most_frames: usize,
    /// The stack floor that leaves room for `frames`.
    usual_floor: usize,
    /// The smallest live size since consumers last caught up.
    low_water: isize,
    doubled_at: isize,
    /// When the quantum began, in a run that needs the time.
    clock: Option<Instant>,
    /// When `on_progress` is next due.
    pub report_at: Option<Instant>,
    interruption: Option<Interruption>,
    /// Set after an interruption, so that some rule fires before the next.
    must_advance: bool,
    /// Whether the worker has more to do after the current task than to start another.
    pub needs_follow_up: bool,
    pub halt: Option<Halt>,
    pub sharing: Option<Sharing<'run>>,
}

impl<'run> Budget<'run> {
    pub fn new(controls: &mut Controls<'run>, limits: &Limits, is_timed: bool) -> Self {
        let unwinding = (limits.memory / 16).clamp(UNWINDING_BYTES[0], UNWINDING_BYTES[1]);
        let most_frames = unwinding / controls.bytes_per_rule().max(1);
        let frames = most_frames.min(FIRST_FRAMES);
        let usual_floor = stack_address().saturating_sub(frames * FRAME_BYTES);
        let live = controls.live_bytes();
        controls.take_fuel();
        controls.take_grown();
        controls.set_stack_floor(usual_floor);
        let halt = if reserve_for(controls, frames) {
            let is_too_large = usize::try_from(live).is_ok_and(|live| live > limits.memory);
            is_too_large.then_some(Halt::MemoryLimit)
        } else {
            Some(Halt::AllocatorRefused)
        };
        Self {
            allowance: limits.interactions,
            quantum: if is_timed { 1 } else { QUANTUM },
            max_memory: limits.memory,
            usual_floor,
            frames,
            most_frames: most_frames.min(STACK_BYTES / FRAME_BYTES),
            low_water: live,
            doubled_at: doubled(live),
            clock: is_timed.then(now),
            halt,
            ..Self::default()
        }
    }

    pub fn fired(&self, controls: &Controls) -> u64 {
        self.granted - controls.fuel()
    }

    pub fn begin_task(&mut self, controls: &Controls) {
        self.fired_before_task = self.fired(controls);
    }

    pub fn fired_in_task(&self, controls: &Controls) -> u64 {
        self.fired(controls) - self.fired_before_task
    }

    /// Makes the next rule ask for fuel.
    pub fn take_back_fuel(&mut self, controls: &mut Controls) {
        let unused = controls.take_fuel();
        self.granted -= unused;
        self.allowance += unused;
        if let Some(slice) = &mut self.slice {
            *slice += unused;
        }
    }

    /// Lets the next task fire at most this many rules.
    pub fn limit_next_task(&mut self, controls: &mut Controls, rules: u64) {
        self.take_back_fuel(controls);
        self.slice = Some(rules);
        // A pair that was refused its turn would slip into a later round of a profile.
        self.must_advance = true;
    }

    pub fn halt(&mut self, controls: &mut Controls, halt: Halt) {
        self.halt = self.halt.max(Some(halt));
        self.interrupt(controls, Interruption::Other);
        if let Some(sharing) = &self.sharing {
            sharing.pool.halt();
        }
    }

    fn interrupt(&mut self, controls: &mut Controls, why: Interruption) {
        self.take_back_fuel(controls);
        self.interruption = Some(why);
        self.needs_follow_up = true;
    }

    /// Undoes an interruption, once its task has returned.
    pub fn resume(&mut self, controls: &mut Controls) -> Option<Interruption> {
        controls.set_stack_floor(self.usual_floor);
        self.needs_follow_up = false;
        self.must_advance = self.interruption.is_some();
        self.interruption.take()
    }

    fn reason_to_halt(&mut self, controls: &mut Controls) -> Option<Halt> {
        let fired = self.fired(controls);
        let (capacity, is_halted) = match &mut self.sharing {
            Some(sharing) => (sharing.publish(controls, fired), sharing.pool.is_halted()),
            None => (controls.capacity(), false),
        };
        // Blocks that an earlier run left free are no reason to stop: only new ones are.
        let has_grown = controls.take_grown();
        if controls.is_refused() {
            Some(Halt::AllocatorRefused)
        } else if has_grown && capacity > self.max_memory {
            Some(Halt::MemoryLimit)
        } else {
            is_halted.then_some(Halt::ByOtherWorker)
        }
    }

    fn reason_to_interrupt(&mut self, controls: &mut Controls<'run>) -> Option<Interruption> {
        if let Some(began) = self.clock {
            let now = now();
            self.clock = Some(now);
            if now - began < QUANTUM_TIME[0] {
                self.quantum = (self.quantum * 2).min(QUANTUM);
            } else if now - began > QUANTUM_TIME[1] {
                self.quantum = self.quantum.div_ceil(4);
            }
            if self.report_at.is_some_and(|due| now >= due) {
                return Some(Interruption::Other);
            }
        }
        if self.slice == Some(0) {
            return Some(Interruption::Other);
        }
        let live = controls.live_bytes();
        self.low_water = self.low_water.min(live);
        self.doubled_at = self.doubled_at.min(doubled(live));
        if let Some(sharing) = &mut self.sharing {
            sharing.wait_if_far_above_ceiling(controls);
        } else if live > self.doubled_at {
            (self.low_water, self.doubled_at) = (live, doubled(live));
            return Some(Interruption::Doubled);
        }
        if live - self.low_water > STREAM_BYTES {
            self.low_water = live;
            return Some(Interruption::Grown);
        }
        let fired_in_task = self.fired_in_task(controls);
        let sharing = self.sharing.as_mut()?;
        let interruption = sharing.during_task(controls, fired_in_task, self.is_generating);
        self.needs_follow_up |= sharing.needs_follow_up();
        interruption
    }
}

/// Sets aside what this many rules under way may still have to build.
fn reserve_for(controls: &mut Controls, frames: usize) -> bool {
    // Some calls go below the floor. Headers and padding at most double a node, and each size of
    // node starts a block.
    let nodes = controls.bytes_per_rule().saturating_mul(frames + 4);
    controls.reserve(nodes.saturating_mul(2).saturating_add(8 << 10))
}

impl<'run> Policy<'run> for Budget<'run> {
    fn refuel(&mut self, controls: &mut Controls<'run>, rule: u32) -> bool {
        if self.interruption.is_some() {
            return false;
        }
        if let Some(halt) = self.reason_to_halt(controls) {
            self.halt(controls, halt);
            return false;
        }
        if (!take(&mut self.must_advance) || self.slice == Some(0))
            && let Some(why) = self.reason_to_interrupt(controls)
        {
            self.interrupt(controls, why);
            return false;
        }
        if self.allowance == 0
            && let Some(sharing) = &self.sharing
        {
            self.allowance = sharing.pool.draw_fuel(self.quantum);
        }
        let mut grant = self.quantum.min(self.allowance);
        if let Some(slice) = &mut self.slice {
            grant = grant.min(*slice);
            *slice -= grant;
        }
        if grant == 0 {
            self.halt(controls, Halt::InteractionLimit);
            return false;
        }
        self.allowance -= grant;
        self.granted += grant;
        controls.grant(grant, rule);
        true
    }

    /// Grants more stack if it can. A task that has fired nothing goes on anyway, or it never would.
    fn may_put_off(&mut self, controls: &mut Controls<'run>) -> bool {
        let deeper = (self.frames * 4).min(self.most_frames);
        let is_undisturbed =
            self.interruption.is_none() && controls.stack_floor() == self.usual_floor;
        if is_undisturbed && deeper > self.frames && reserve_for(controls, deeper) {
            let added = deeper - replace(&mut self.frames, deeper);
            self.usual_floor = self.usual_floor.saturating_sub(added * FRAME_BYTES);
            controls.set_stack_floor(self.usual_floor);
            return false;
        }
        self.needs_follow_up = true;
        self.fired_in_task(controls) > 0
    }

    /// Matching takes memory but no fuel, so a limit cannot wait for the next rule to notice it.
    fn after_refill(&mut self, controls: &mut Controls<'run>) {
        self.take_back_fuel(controls);
        if (controls.is_refused() || self.max_memory != usize::MAX)
            && let Some(halt) = self.reason_to_halt(controls)
        {
            self.halt(controls, halt);
        }
    }

    fn is_out_of_memory(&mut self, controls: &mut Controls<'run>) -> bool {
        self.after_refill(controls);
        self.halt >= Some(Halt::MemoryLimit)
    }

    fn fail(&mut self, controls: &mut Controls<'run>) {
        self.halt(controls, Halt::Failed);
    }
}
