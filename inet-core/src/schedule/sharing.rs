//! When a worker parts with work or memory. Nothing here affects results, only speed and size.

use std::mem::replace;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::Interruption;
use super::agenda::{self, Rank, Work};
use super::ceiling::HEADROOM;
use super::pool::Pool;
use crate::raw::{Controls, List, PairList};
use crate::sync::now;

/// Work that is over sooner than this was not worth waking a thread for.
const WORTHWHILE: Duration = Duration::from_micros(40);
const MAX_SHARE_DELAY: u32 = 1024;
const MAX_BREAK_DELAY: u32 = 256;
/// A task has to be this long before it is judged to be running ahead. Loom's runs are tiny.
const LONG_LOOP: u64 = if cfg!(inet_loom) { 1 } else { 128 };

/// How many quanta a busy worker lets another stay idle. All workers adjust them to suit the net.
pub(super) struct Delays {
    /// Before it shares. This grows while sharing does not pay.
    share: AtomicU32,
    /// After that, before it breaks off a loop. A whole list divides better than a stream of
    /// pieces, so this only falls once the net has shown itself to be a pipeline.
    break_off: AtomicU32,
}

impl Default for Delays {
    fn default() -> Self {
        Self { share: 0.into(), break_off: MAX_BREAK_DELAY.into() }
    }
}

fn lengthen(delay: &AtomicU32, most: u32) {
    adjust(delay, |old| (old * 2 + 1).min(most));
}

fn shorten(delay: &AtomicU32) {
    adjust(delay, |old| old / 2);
}

/// A lost update does no harm.
fn adjust(delay: &AtomicU32, change: impl Fn(u32) -> u32) {
    let old = delay.load(Relaxed);
    if change(old) != old {
        delay.store(change(old), Relaxed);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Normal,
    /// A generator is part way through its output, which others had better not start on.
    Streaming,
    /// The current task puts off its calls, so that there is something to share.
    Unwinding,
}

/// How pressing it is to find work for an idle worker.
#[derive(PartialEq, Eq)]
enum Urgency {
    NotYet,
    Due,
    /// Enough to break off a loop.
    Overdue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TaskEnd {
    /// It was interrupted for an idle worker.
    BrokenOff,
    /// It put off no generator.
    Complete,
    /// It put generators off at the stack floor.
    Unwound,
    /// It put generators off to let consumers catch up.
    Paused,
    /// It put generators off for any other reason.
    Interrupted,
}

impl TaskEnd {
    pub fn of(interruption: Option<Interruption>, put_off: &PairList) -> Self {
        match interruption {
            Some(Interruption::IdleWorker) => Self::BrokenOff,
            _ if put_off.is_empty() => Self::Complete,
            None => Self::Unwound,
            Some(Interruption::Grown) => Self::Paused,
            Some(_) => Self::Interrupted,
        }
    }
}

/// One worker's side of a parallel run.
pub(super) struct Sharing<'run> {
    pub pool: Arc<Pool<'run>>,
    index: usize,
    rank: Rank,
    /// What this worker has added to the pool's totals.
    fired: u64,
    live: isize,
    capacity: usize,
    /// Its smallest live size since the net passed the ceiling, or since it last waited.
    low_water: isize,
    is_above_ceiling: bool,
    /// Its largest live size since it last gave its free nodes away unasked.
    high_water: isize,
    /// For how long it has seen another worker idle.
    idle_quanta: u32,
    phase: Phase,
    /// When it last gave or got work.
    handed_over_at: Option<Instant>,
}

impl<'run> Sharing<'run> {
    pub fn new(pool: Arc<Pool<'run>>, index: usize) -> Self {
        Self {
            pool,
            index,
            rank: Rank::default(),
            fired: 0,
            live: 0,
            capacity: 0,
            low_water: 0,
            is_above_ceiling: false,
            high_water: 0,
            idle_quanta: 0,
            phase: Phase::Normal,
            handed_over_at: None,
        }
    }

    /// Brings the totals up to date and trades free nodes. Returns the capacity of the whole net.
    pub fn publish(&mut self, controls: &mut Controls, fired: u64) -> usize {
        let pool = &*self.pool;
        let wanted = controls.take_wanted();
        for (index, requests) in pool.wanted.iter().enumerate().take_while(|_| wanted != 0) {
            if index != self.index {
                requests.fetch_or(wanted, Relaxed);
            }
        }
        if pool.wanted[self.index].load(Relaxed) != 0 {
            controls.donate(pool.wanted[self.index].swap(0, Relaxed));
        }

        pool.totals.fired.fetch_add(fired - replace(&mut self.fired, fired), Relaxed);
        let growth = controls.live_bytes() - replace(&mut self.live, controls.live_bytes());
        let live = pool.totals.live.fetch_add(growth, Relaxed) + growth;
        self.high_water = self.high_water.max(self.live);
        self.is_above_ceiling = pool.ceiling.is_passed_by(live);
        if !self.is_above_ceiling || self.live < self.low_water {
            self.low_water = self.live;
        }
        let growth = controls.capacity() - replace(&mut self.capacity, controls.capacity());
        pool.totals.capacity.fetch_add(growth, Relaxed) + growth
    }

    /// Comes before any sleep, since a sleeping worker cannot answer requests for free nodes.
    fn donate_surplus(&mut self, controls: &mut Controls) {
        if self.high_water - self.live > HEADROOM {
            controls.donate_all();
            self.high_water = self.live;
        }
    }

    pub fn wait_if_far_above_ceiling(&mut self, controls: &mut Controls) {
        if self.live - self.low_water > HEADROOM {
            self.donate_surplus(controls);
            self.pool.ceiling.wait(&self.pool, (self.rank, self.index));
            self.low_water = self.live;
        }
    }

    fn urgency(&self) -> Urgency {
        let delays = &self.pool.delays;
        match self.idle_quanta.saturating_sub(delays.share.load(Relaxed)) {
            late if late == 0 || self.is_above_ceiling => Urgency::NotYet,
            late if late > delays.break_off.load(Relaxed) => Urgency::Overdue,
            _ if self.phase == Phase::Streaming => Urgency::NotYet,
            _ => Urgency::Due,
        }
    }

    /// Whether [`after_task`](Self::after_task) has to be called, even if nothing interrupts.
    pub fn needs_follow_up(&self) -> bool {
        self.phase != Phase::Normal
    }

    /// Finds work for an idle worker in the cheapest way: on the agenda, or else by putting off the
    /// calls that the current task has yet to make, or else by breaking off its loop.
    pub fn during_task(
        &mut self,
        controls: &mut Controls<'run>,
        fired_in_task: u64,
        is_generating: bool,
    ) -> Option<Interruption> {
        if fired_in_task > LONG_LOOP && controls.waits_in_task() >= fired_in_task {
            return Some(Interruption::RunningAhead);
        }
        self.idle_quanta = if self.pool.has_idle_worker() { self.idle_quanta + 1 } else { 0 };
        match self.urgency() {
            Urgency::NotYet => {}
            _ if agenda::has_at_least(controls, 1) => _ = self.share(controls, is_generating),
            Urgency::Overdue => return Some(Interruption::IdleWorker),
            Urgency::Due => {
                self.phase = Phase::Unwinding;
                controls.set_stack_floor(usize::MAX);
            }
        }
        None
    }

    /// Shares what a task was unwound or broken off for, and adjusts the delays to how that went.
    pub fn after_task(
        &mut self,
        controls: &mut Controls<'run>,
        source: List,
        end: TaskEnd,
        is_generating: bool,
    ) {
        let was_stopped_to_share = self.phase == Phase::Unwinding || end == TaskEnd::BrokenOff;
        self.phase = match (source, end, self.phase) {
            (List::Generators, TaskEnd::Paused, _) => Phase::Streaming,
            (List::Consumers, _, Phase::Streaming) => Phase::Streaming,
            _ => Phase::Normal,
        };
        if !was_stopped_to_share {
            return;
        }
        let may_share = agenda::has_at_least(controls, 2) && self.urgency() != Urgency::NotYet;
        if may_share && self.share(controls, is_generating) {
            match end {
                TaskEnd::BrokenOff => shorten(&self.pool.delays.break_off),
                TaskEnd::Complete => {}
                _ => lengthen(&self.pool.delays.break_off, MAX_BREAK_DELAY),
            }
        } else if let TaskEnd::BrokenOff | TaskEnd::Unwound = end {
            lengthen(&self.pool.delays.share, MAX_SHARE_DELAY);
            if end == TaskEnd::BrokenOff {
                self.idle_quanta = 0;
            }
        }
    }

    fn share(&mut self, controls: &mut Controls<'run>, is_generating: bool) -> bool {
        let has_shared = self.pool.share(|busy_workers| {
            if busy_workers == 1 {
                self.rank = Rank::default();
            }
            agenda::divide(controls, &mut self.rank, is_generating)
        });
        if has_shared {
            self.after_hand_over();
        }
        has_shared
    }

    pub fn receive(&mut self, controls: &mut Controls<'run>, work: Work<'run>) {
        controls.list(List::Consumers).append(work.consumers);
        controls.list(List::Generators).append(work.generators);
        self.rank = work.rank;
        self.after_hand_over();
    }

    fn after_hand_over(&mut self) {
        (self.idle_quanta, self.phase, self.handed_over_at) = (0, Phase::Normal, Some(now()));
    }

    /// A loop that runs ahead of the results that it needs only turns fast calls into slow waiting
    /// agents. So it goes on once all other work is done, and sharing becomes as rare as it gets.
    pub fn save_for_last(&self, put_off: PairList<'run>) {
        if !put_off.is_empty() {
            self.pool.save_for_last(put_off);
            self.pool.delays.share.store(MAX_SHARE_DELAY, Relaxed);
        }
    }

    /// Judges whether the last hand-over paid, and leaves the totals and free nodes in order.
    pub fn before_idling(&mut self, controls: &mut Controls, fired: u64) {
        match self.handed_over_at.take().map(|then| now() - then) {
            Some(time) if time < WORTHWHILE => lengthen(&self.pool.delays.share, MAX_SHARE_DELAY),
            Some(_) => shorten(&self.pool.delays.share),
            None => {}
        }
        self.publish(controls, fired);
        self.donate_surplus(controls);
    }
}
