//! How much fuel, stack and memory a worker's tasks get.
//!
//! Rules only count fuel down. Limits, the clock, the size of the net and other workers get a *look*
//! when it runs out, which is at least once in each *quantum* of rules, and at each watched site.

use std::mem::{replace, take};
use std::sync::Arc;
use std::time::Duration;

use super::policy::{Grown, Growth, LOOKAHEAD, QUANTUM, is_worth_gathering, next_quantum};
use super::pool::Hint;
use super::progress::Progress;
use super::sharing::Sharing;
use super::stack::Stack;
use super::{Halt, Interruption, Limits, Outcome, Stats};
use crate::raw::{Begin, Controls, List, Policy, Watched};
use crate::sync::Clock;

struct LastLook {
    clock: Clock,
    time: Duration,
    fired: u64,
}

impl LastLook {
    fn at_start_of(clock: Clock) -> Self {
        Self { clock, time: Duration::ZERO, fired: 0 }
    }
}

pub(super) struct Budget<'a, 'call, 'run> {
    /// The fuel handed to the machine in this run.
    granted: u64,
    /// The fuel that may still be handed to it. With several workers, more is drawn when it ends.
    allowance: u64,
    quantum: u64,
    /// What the current task may still have, if it has a limit of its own.
    pub slice: Option<u64>,
    fired_before_task: u64,
    live_before_task: i64,
    max_memory: usize,
    stack: Stack,
    growth: Growth,
    /// Only in a run that needs the time.
    last_look: Option<LastLook>,
    interruption: Option<Interruption>,
    /// Set after an interruption, so that some rule fires before the next.
    must_advance: bool,
    /// Set at a site that is being timed. Its rule gets one unit, so the next one ends the timing.
    is_timing_next: bool,
    /// Whether the worker has more to do after the current task than to start another.
    pub needs_follow_up: bool,
    /// Set when the newest consumer should let the older ones go first.
    pub is_crowded: bool,
    pub halt: Option<Halt>,
    progress: Option<&'a mut Progress<'call>>,
    /// The flags of a run on one thread that reports its progress.
    pub watched: Option<Arc<Watched>>,
    pub sharing: Option<Sharing<'a, 'run>>,
}

impl<'a, 'call, 'run> Budget<'a, 'call, 'run> {
    /// It must [`begin`](Self::begin) before the first task.
    pub fn new(limits: &Limits, progress: Option<&'a mut Progress<'call>>) -> Self {
        Self {
            granted: 0,
            allowance: limits.interactions,
            quantum: if progress.is_some() { 1 } else { QUANTUM },
            slice: None,
            fired_before_task: 0,
            live_before_task: 0,
            max_memory: limits.memory,
            stack: Stack::default(),
            growth: Growth::from(0),
            last_look: progress.as_ref().map(|it| LastLook::at_start_of(it.clock)),
            interruption: None,
            must_advance: false,
            is_timing_next: false,
            needs_follow_up: false,
            is_crowded: false,
            halt: None,
            progress,
            watched: None,
            sharing: None,
        }
    }

    /// Makes this the budget of one worker in a parallel run.
    pub fn share(&mut self, sharing: Sharing<'a, 'run>) {
        self.quantum = 1;
        self.last_look = Some(LastLook::at_start_of(sharing.common.pool.clock));
        self.sharing = Some(sharing);
    }

    pub fn begin(&mut self, controls: &mut Controls<'run>) {
        let live = controls.live_bytes();
        self.growth = Growth::from(live);
        // An earlier run may have ended with a job in hand.
        let aside = take(controls.list(List::Aside));
        controls.list(List::Consumers).prepend(aside);
        controls.take_fuel();
        controls.take_grown();
        if !self.stack.begin(controls, self.max_memory) {
            self.halt(controls, Halt::AllocatorRefused);
        } else if usize::try_from(live).is_ok_and(|live| live > self.max_memory) {
            self.halt(controls, Halt::MemoryLimit);
        }
    }

    /// Once unused fuel has been [taken back](Self::take_back_fuel).
    pub fn outcome(&self) -> Outcome {
        Outcome { fired: self.granted, halt: self.halt }
    }

    pub fn fired(&self, controls: &Controls) -> u64 {
        self.granted - controls.fuel()
    }

    /// Returns how many rules the last task fired.
    #[inline]
    pub fn begin_task(&mut self, controls: &Controls) -> u64 {
        let fired = self.fired(controls);
        self.live_before_task = controls.live_bytes();
        fired - replace(&mut self.fired_before_task, fired)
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

    /// Brings the totals up to date, and leaves the worker's unused fuel to the others.
    pub fn before_idling(&mut self, controls: &mut Controls) {
        self.take_back_fuel(controls);
        if let Some(sharing) = &mut self.sharing {
            sharing.publish(controls, self.granted);
            sharing.common.totals.return_fuel(take(&mut self.allowance));
        }
    }

    /// Keeps the time that the worker was idle from being counted as that of its next rules.
    pub fn after_idling(&mut self) {
        if let Some(LastLook { clock, time, fired }) = &mut self.last_look {
            (*time, *fired) = (clock.read().unwrap_or_default(), self.granted);
        }
    }

    /// Lets the next task fire at most this many rules.
    pub fn limit_next_task(&mut self, controls: &mut Controls, rules: u64) {
        self.take_back_fuel(controls);
        self.slice = Some(rules);
        // A pair that was refused its turn would slip into a later round of a profile.
        self.must_advance = true;
    }

    /// Lets the next task get past its first look.
    pub fn advance_next(&mut self) {
        self.must_advance = true;
    }

    pub fn halt(&mut self, controls: &mut Controls, halt: Halt) {
        self.halt = self.halt.max(Some(halt));
        self.interrupt(controls, Interruption::Spent);
        if let Some(sharing) = &self.sharing {
            sharing.common.end_run();
        }
    }

    fn interrupt(&mut self, controls: &mut Controls, why: Interruption) {
        self.take_back_fuel(controls);
        self.interruption = Some(why);
        self.needs_follow_up = true;
    }

    /// Undoes an interruption, once its task has returned.
    pub fn resume(&mut self) -> Option<Interruption> {
        self.sharing.iter_mut().for_each(Sharing::end_timing);
        (self.needs_follow_up, self.is_timing_next) = (false, false);
        self.must_advance = self.interruption.is_some();
        self.interruption.take()
    }

    pub fn time_to_report(&self) -> Option<Duration> {
        self.progress.as_ref().map(|progress| progress.time_left(self.granted))
    }

    pub fn report_while_idle(&mut self) {
        self.halt = self.is_cancelled(0).then_some(Halt::Cancelled);
    }

    /// Reports if that is due. All fuel that was granted has been used.
    fn is_cancelled(&mut self, capacity: usize) -> bool {
        let (own, sharing) =
            (Stats { interactions: self.granted, peak_bytes: capacity }, &self.sharing);
        let stats = || sharing.as_ref().map_or(own, |sharing| sharing.common.totals.stats());
        self.progress
            .as_mut()
            .is_some_and(|it| it.report_if_due(own.interactions, stats).is_break())
    }

    fn reason_to_halt(&mut self, controls: &mut Controls) -> Option<Halt> {
        let (capacity, is_over) = match &mut self.sharing {
            Some(sharing) => (
                sharing.publish(controls, self.granted),
                sharing.common.pool.hints()(Hint::RunIsOver),
            ),
            None => (controls.capacity(), false),
        };
        // Blocks that an earlier run left free are no reason to stop: only new ones are.
        let has_grown = controls.take_grown();
        if controls.is_refused() {
            Some(Halt::AllocatorRefused)
        } else if has_grown && capacity > self.max_memory {
            Some(Halt::MemoryLimit)
        } else {
            is_over.then_some(Halt::ByOtherWorker)
        }
    }

    /// Returns whether the task may go on.
    fn look_at_limits(&mut self, controls: &mut Controls) -> bool {
        if self.interruption.is_some() {
            return false;
        }
        let halt = self.reason_to_halt(controls);
        match halt.or_else(|| self.is_cancelled(controls.capacity()).then_some(Halt::Cancelled)) {
            Some(halt) => self.halt(controls, halt),
            None => return true,
        }
        false
    }

    /// Also adapts the quantum to the time that the last one took.
    fn reason_to_interrupt(&mut self, controls: &mut Controls<'run>) -> Option<Interruption> {
        if let Some(LastLook { clock, time: then, fired }) = &mut self.last_look {
            let now = clock.read().unwrap_or_default();
            let time = now.saturating_sub(replace(then, now));
            self.quantum =
                next_quantum(self.quantum, self.granted - replace(fired, self.granted), time);
            if let Some(sharing) = &mut self.sharing {
                let why = sharing.look(controls, self.granted, now);
                self.needs_follow_up |= sharing.is_unwinding();
                if why.is_some() {
                    return why;
                }
            }
        }
        match self.growth.observe(controls.live_bytes(), self.live_before_task)? {
            Grown::InOneTask => Some(Interruption::Grown),
            Grown::Twofold => Some(Interruption::Doubled),
            Grown::InManyTasks => {
                (self.is_crowded, self.needs_follow_up) = (true, true);
                None
            }
        }
    }

    /// Returns whether the task may go on.
    fn look(&mut self, controls: &mut Controls<'run>) -> bool {
        self.sharing.iter_mut().for_each(Sharing::end_timing);
        if !self.look_at_limits(controls) {
            return false;
        }
        let why = match self.slice {
            Some(0) => Some(Interruption::Spent),
            _ if take(&mut self.must_advance) => None,
            _ => self.reason_to_interrupt(controls),
        };
        why.inspect(|&why| self.interrupt(controls, why)).is_none()
    }
}

impl<'run> Policy<'run> for Budget<'_, '_, 'run> {
    fn refuel(&mut self, controls: &mut Controls<'run>, rule: u32) -> bool {
        // The site has just had its look, and refusing now would waste what its guard has cost.
        let is_timed = take(&mut self.is_timing_next) && self.interruption.is_none();
        if !is_timed && !self.look(controls) {
            return false;
        }
        if self.allowance == 0
            && let Some(sharing) = &self.sharing
        {
            self.allowance = sharing.common.totals.draw_fuel(self.quantum);
        }
        let mut grant = self.allowance.min(match &self.sharing {
            _ if is_timed => 1,
            Some(sharing) if sharing.is_looking_ahead() => self.quantum.min(LOOKAHEAD),
            _ => self.quantum,
        });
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

    fn may_begin(&mut self, controls: &mut Controls<'run>, site: u8) -> Begin {
        self.take_back_fuel(controls);
        self.watched.iter().for_each(|flags| flags.set(site, false));
        if !self.look(controls) {
            return Begin::PutOff;
        }
        let Some(sharing) = &mut self.sharing else {
            self.must_advance = true;
            return Begin::Now;
        };
        self.is_timing_next = sharing.may_begin(controls, site, self.granted);
        self.needs_follow_up |= self.is_timing_next;
        if self.is_timing_next { Begin::Now } else { Begin::PutAside }
    }

    /// Grants more stack if it can. A task that has fired nothing goes on anyway, or it never would.
    fn may_put_off(&mut self, controls: &mut Controls<'run>) -> bool {
        let fired = self.fired(controls);
        if let Some(sharing) = self.sharing.as_mut().filter(|it| it.is_unwinding()) {
            if sharing.note_put_off(fired) {
                self.take_back_fuel(controls);
            }
        } else if self.interruption.is_none() && self.stack.deepen(controls) {
            return false;
        }
        self.needs_follow_up = true;
        fired > self.fired_before_task
    }

    fn may_gather(&mut self, controls: &mut Controls<'run>) -> bool {
        let whole = self.sharing.as_ref().map(|it| it.common.totals.add_capacity(0));
        is_worth_gathering(whole.unwrap_or(controls.capacity()), self.max_memory)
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
