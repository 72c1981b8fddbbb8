//! When a worker parts with work or memory. Nothing here affects results, only speed and size.

use std::mem::{replace, take};
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::ceiling::CREDIT;
use super::crew::Crew;
use super::pace::Interruption;
use crate::raw::{Agenda, Heap, Machine, Place};
use crate::sync::Instant;

/// Work that is over sooner than this was not worth waking a thread for.
const WORTHWHILE: Duration = Duration::from_micros(40);
/// The longest wait between attempts to share, in quanta.
const MAX_GAP: u32 = 1024;
/// The longest that a loop runs on unbroken while a worker is idle, in quanta.
const MAX_PATIENCE: u32 = 256;
/// A task has to be this long before it is judged to be running ahead. Loom's runs are tiny.
const LONG_LOOP: u64 = if cfg!(loom) { 1 } else { 128 };

/// What the crew has learnt about this net.
pub(super) struct Manners {
    /// Quanta to wait before sharing. It grows while sharing does not pay.
    gap: AtomicU32,
    /// Further quanta before a loop is broken off. A whole list divides better than a stream of
    /// pieces, so this only falls once the net has shown itself to be a pipeline.
    patience: AtomicU32,
}

impl Default for Manners {
    fn default() -> Self {
        Self { gap: 0.into(), patience: MAX_PATIENCE.into() }
    }
}

/// Halves a wait, or doubles it up to `most`. A lost update does no harm.
fn adjust(wait: &AtomicU32, longer: bool, most: u32) {
    let old = wait.load(Relaxed);
    let new = if longer { (old * 2 + 1).min(most) } else { old / 2 };
    if new != old {
        wait.store(new, Relaxed);
    }
}

/// One worker's side of a parallel run.
pub(super) struct Sharing {
    pub crew: Arc<Crew>,
    index: usize,
    /// What this worker has added to the totals.
    fired: u64,
    live: isize,
    held: usize,
    /// Its smallest live size since the net passed the ceiling, or since it last waited.
    low_water: isize,
    is_above_ceiling: bool,
    /// Its largest live size since it last gave its free nodes away unasked.
    high_water: isize,
    /// Quanta for which some worker has been idle.
    hunger: u32,
    /// Whether calls are being put off in order to share them.
    is_unwinding: bool,
    /// Whether a generator is part way through its output, which others had better not start on.
    is_streaming: bool,
    /// When this worker last gave or got work.
    dealt_at: Option<Instant>,
}

impl Sharing {
    pub fn new(crew: Arc<Crew>, index: usize) -> Self {
        Self {
            crew,
            index,
            fired: 0,
            live: 0,
            held: 0,
            low_water: 0,
            high_water: 0,
            is_above_ceiling: false,
            hunger: 0,
            is_unwinding: false,
            is_streaming: false,
            dealt_at: None,
        }
    }

    /// This worker has just given or got work.
    fn start_afresh(&mut self) {
        self.hunger = 0;
        self.is_unwinding = false;
        self.is_streaming = false;
        self.dealt_at = Some(Instant::now());
    }

    /// Brings the totals up to date and trades free nodes. Returns the bytes that the net holds.
    pub fn report(&mut self, heap: &mut Heap, fired: u64) -> usize {
        let crew = &*self.crew;
        let wanted = heap.take_wanted();
        for (index, mailbox) in crew.wanted.iter().enumerate().take_while(|_| wanted != 0) {
            if index != self.index {
                mailbox.fetch_or(wanted, Relaxed);
            }
        }
        if crew.wanted[self.index].load(Relaxed) != 0 {
            heap.donate(crew.wanted[self.index].swap(0, Relaxed));
        }

        crew.totals.fired.fetch_add(fired - replace(&mut self.fired, fired), Relaxed);
        let growth = heap.live() - replace(&mut self.live, heap.live());
        let live = crew.totals.live.fetch_add(growth, Relaxed) + growth;
        self.high_water = self.high_water.max(self.live);
        self.is_above_ceiling = crew.ceiling.is_passed_by(live);
        if !self.is_above_ceiling || self.live < self.low_water {
            self.low_water = self.live;
        }
        let growth = heap.held() - replace(&mut self.held, heap.held());
        crew.totals.held.fetch_add(growth, Relaxed) + growth
    }

    /// A sleeping worker cannot answer requests for free nodes.
    fn part_with_surplus(&mut self, heap: &mut Heap) {
        if self.high_water - self.live > CREDIT {
            heap.abandon_free_lists();
            self.high_water = self.live;
        }
    }

    pub fn wait_if_overgrown(&mut self, heap: &mut Heap, place: Place) {
        if self.live - self.low_water > CREDIT {
            self.part_with_surplus(heap);
            self.crew.ceiling.wait(&self.crew, (place, self.index));
            self.low_water = self.live;
        }
    }

    fn is_out_of_patience(&self) -> bool {
        let manners = &self.crew.manners;
        self.hunger > manners.gap.load(Relaxed) + manners.patience.load(Relaxed)
    }

    fn may_share(&self) -> bool {
        self.hunger > self.crew.manners.gap.load(Relaxed)
            && !self.is_above_ceiling
            && (!self.is_streaming || self.is_out_of_patience())
    }
}

impl Machine {
    /// Feeds an idle worker, in the cheapest way that there is: from the agenda, or else by putting
    /// off the calls that the current task has yet to make, or else by breaking off its loop.
    pub(super) fn look_for_work_to_share(&mut self) -> Option<Interruption> {
        let fired_in_task = self.fired_in_task();
        let sharing = self.pace.sharing.as_mut()?;
        if fired_in_task > LONG_LOOP && self.pace.waits_in_task >= fired_in_task {
            return Some(Interruption::RunningAhead);
        }
        if !sharing.crew.has_idle_worker() {
            sharing.hunger = 0;
            return None;
        }
        sharing.hunger += 1;
        if !sharing.may_share() {
            return None;
        }
        if !self.agenda.is_empty() {
            if sharing.crew.share(&mut self.agenda) {
                sharing.start_afresh();
            }
        } else if sharing.is_out_of_patience() {
            return Some(Interruption::Hunger);
        } else {
            sharing.is_unwinding = true;
            self.stack_floor = usize::MAX;
            self.pace.attention = true;
        }
        None
    }

    /// A loop whose rounds each need the last one's result only moves the work to a slower form
    /// when it runs ahead. It goes on once the others are done, and keeps to itself for longer.
    pub(super) fn shelve_put_off(&mut self) {
        let Some(sharing) = &mut self.pace.sharing else {
            return;
        };
        if !self.agenda.put_off.is_empty() {
            sharing.crew.shelve(take(&mut self.agenda.put_off));
            sharing.crew.manners.gap.store(MAX_GAP, Relaxed);
        }
    }

    pub(super) fn share_after_task(
        &mut self,
        interruption: Option<Interruption>,
        was_generator: bool,
        has_put_off: bool,
    ) {
        let Some(sharing) = &mut self.pace.sharing else {
            return;
        };
        if was_generator {
            sharing.is_streaming = has_put_off && interruption == Some(Interruption::Grown);
        }
        let was_unwinding = take(&mut sharing.is_unwinding);
        let was_broken_off = interruption == Some(Interruption::Hunger);
        if was_unwinding || was_broken_off {
            let manners = &sharing.crew.manners;
            if self.agenda.has_several()
                && sharing.may_share()
                && sharing.crew.share(&mut self.agenda)
            {
                if was_broken_off || has_put_off {
                    adjust(&manners.patience, !was_broken_off, MAX_PATIENCE);
                }
                sharing.start_afresh();
            } else if was_broken_off {
                adjust(&manners.gap, true, MAX_GAP);
                sharing.hunger = 0;
            } else if has_put_off && interruption.is_none() {
                adjust(&manners.gap, true, MAX_GAP);
            }
        }
        // The end of the stream has to be noticed.
        self.pace.attention |= sharing.is_streaming;
    }

    pub(super) fn wake(&mut self, work: Agenda) {
        self.agenda.absorb(work);
        self.check_before_next_rule();
        if let Some(sharing) = &mut self.pace.sharing {
            sharing.start_afresh();
        }
    }

    /// Settles up before this worker sleeps.
    pub(super) fn rest(&mut self) {
        let fired = self.fired();
        let Some(sharing) = &mut self.pace.sharing else {
            return;
        };
        if let Some(dealt_at) = sharing.dealt_at.take() {
            adjust(&sharing.crew.manners.gap, dealt_at.elapsed() < WORTHWHILE, MAX_GAP);
        }
        sharing.report(&mut self.heap, fired);
        sharing.part_with_surplus(&mut self.heap);
    }
}
