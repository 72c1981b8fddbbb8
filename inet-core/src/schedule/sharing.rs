//! One worker's side of a parallel run: when it parts with work, jobs and free nodes.

use std::mem::{replace, take};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::Interruption;
use super::agenda::{self, Work};
use super::policy::{Cost, LOOKAHEAD, OFFER_EVERY, OVERDUE, QUANTUM, SPARE_BYTES};
use super::pool::{Handed, Hint, Pool};
use super::sites::Sites;
use super::threads::can_start;
use super::totals::Totals;
use crate::raw::{Controls, List, Pair};

/// What the workers have in common.
pub(super) struct Common<'run> {
    pub pool: Pool<'run>,
    pub totals: Totals,
    pub sites: Sites,
    /// Whether the last work that could be shared came from breaking a loop off.
    pub breaks_loops: AtomicBool,
}

impl Common<'_> {
    /// Each worker stops at its next look, which comes before any rule that could take long.
    pub fn end_run(&self) {
        if self.pool.end_run() {
            self.sites.watch_all();
        }
    }
}

/// A job that is kept in [`List::Aside`] while its worker finds out whether it has other work. If
/// it has none, a hand-over would only make it wait.
struct Kept {
    site: u8,
    fired: u64,
}

/// The current task puts off the calls that it has yet to make, so that there is something to share.
struct Unwinding {
    usual_floor: usize,
    /// The rules that had been fired when it put off the first.
    since: Option<u64>,
    is_broken_off: bool,
}

pub(super) struct Sharing<'a, 'run> {
    pub common: &'a Common<'run>,
    start_thread: &'a dyn Fn() -> bool,
    index: usize,
    has_share: bool,
    /// When it last gave or got a share, or tried to give one.
    last_offer: Option<Duration>,
    /// Since when it has had nothing for an idle worker.
    wanted_since: Option<Duration>,
    unwinding: Option<Unwinding>,
    /// The owner of the generator that last paused for consumers, while that may still be going.
    stream: Option<u16>,
    kept: Option<Kept>,
    /// Set when the next task is a job, whose site must not put it aside again.
    is_starting_job: bool,
    /// The rules that it had fired when it last began a job.
    fired_at_job: u64,
    /// The site that is being timed, and since when.
    timing: Option<(u8, Duration)>,
    /// The capacity that it has reported to the totals so far.
    capacity: usize,
    /// Its largest live size since it last gave its free nodes away.
    high_water: i64,
}

impl<'a, 'run> Sharing<'a, 'run> {
    pub fn new(common: &'a Common<'run>, index: usize, start_thread: &'a dyn Fn() -> bool) -> Self {
        Self {
            common,
            start_thread,
            index,
            has_share: index == 0,
            last_offer: None,
            wanted_since: None,
            unwinding: None,
            stream: None,
            kept: None,
            is_starting_job: false,
            fired_at_job: 0,
            timing: None,
            capacity: 0,
            high_water: 0,
        }
    }

    fn now(&self) -> Duration {
        self.common.pool.clock.read().unwrap_or_default()
    }

    /// Brings the totals up to date and trades free nodes. Returns the capacity of the whole net.
    pub fn publish(&mut self, controls: &mut Controls, fired: u64) -> usize {
        let (totals, live) = (&self.common.totals, controls.live_bytes());
        totals.record(self.index, fired, live);
        self.high_water = self.high_water.max(live);
        let wanted = controls.take_wanted();
        if wanted & !totals.wanted.load(Relaxed) != 0 {
            totals.wanted.fetch_or(wanted, Relaxed);
        } else if wanted == 0
            && self.high_water - live > SPARE_BYTES
            && controls.is_shared()
            && totals.wanted.load(Relaxed) != 0
        {
            controls.donate(totals.wanted.swap(0, Relaxed));
            self.high_water = live;
        }
        totals.add_capacity(controls.capacity() - replace(&mut self.capacity, controls.capacity()))
    }

    /// Does what the pool needs of a busy worker, or says what its task must be interrupted for.
    pub fn look(
        &mut self,
        controls: &mut Controls<'run>,
        fired: u64,
        now: Duration,
    ) -> Option<Interruption> {
        let Common { pool, totals, sites, .. } = self.common;
        if let Some(mode) = totals.verdict(now, |hint| pool.hints()(hint)) {
            pool.set_mode(mode);
        }
        if let Some(kept) = &self.kept {
            let (is_costly, since) = (sites.cost(kept.site) >= Cost::HIGH, fired - kept.fired);
            if is_costly && since >= QUANTUM {
                self.release_kept(controls);
            } else if !is_costly && since >= LOOKAHEAD {
                return Some(Interruption::ToRunJobs);
            }
        }
        // While the net drains, a chain of jobs must not keep consumers waiting in a loose share.
        if !self.has_share
            && (fired - self.fired_at_job >= QUANTUM || pool.hints()(Hint::IsDraining))
        {
            self.has_share = true;
            pool.enlist(self.index);
        }
        let holds = pool.hints();
        if holds(Hint::ShouldMerge) {
            let Some(work) = pool.merge(self.index) else { return Some(Interruption::ToStepBack) };
            if !work.is_empty() {
                work.append_to(controls);
                return Some(Interruption::Spent);
            }
        }
        if holds(Hint::IsSingle) && controls.is_shared() && pool.is_single() {
            controls.try_to_be_sole();
        }
        if self.unwinding.as_ref().and_then(|it| it.since).is_some_and(|it| fired - it >= LOOKAHEAD)
        {
            return Some(Interruption::Spent);
        }
        let may_offer =
            self.has_share && self.last_offer.is_none_or(|last| now >= last + OFFER_EVERY);
        if holds(Hint::HasVacancy) && may_offer { self.find_work(controls, now) } else { None }
    }

    /// Finds work for an idle worker in the least harmful way: on the agenda, or else among the calls
    /// that the current task has yet to make, or else by breaking off its loop.
    fn find_work(&mut self, controls: &mut Controls<'run>, now: Duration) -> Option<Interruption> {
        self.last_offer = Some(now);
        let is_overdue = now >= *self.wanted_since.get_or_insert(now) + OVERDUE
            || self.common.breaks_loops.load(Relaxed);
        if agenda::count(controls, 1) > 0 && (is_overdue || !self.would_offer_reader(controls)) {
            self.offer(controls);
        } else if let Some(unwinding) = &mut self.unwinding {
            unwinding.is_broken_off = is_overdue;
            return is_overdue.then_some(Interruption::Spent);
        } else {
            let usual_floor = controls.stack_floor();
            self.unwinding = Some(Unwinding { usual_floor, since: None, is_broken_off: false });
            controls.set_stack_floor(usize::MAX);
        }
        None
    }

    /// Whether the pair on offer is the one generator that reads the paused stream. It has had only a
    /// part of that, so another worker would soon have to wait for the rest.
    fn would_offer_reader(&self, controls: &mut Controls) -> bool {
        let mut generators = controls.list(List::Generators).iter().map(Pair::owner);
        let readers =
            generators.by_ref().take(2).filter(|&owner| Some(owner) != self.stream).count();
        self.stream.is_some() && readers == 1 && generators.next().is_none()
    }

    pub fn is_unwinding(&self) -> bool {
        self.unwinding.is_some()
    }

    /// A call is being put off at the stack floor. Returns whether it is the first.
    pub fn note_put_off(&mut self, fired: u64) -> bool {
        self.unwinding.as_mut().is_some_and(|it| *it.since.get_or_insert(fired) == fired)
    }

    /// Offers some of what a task was unwound for. `paused` is the generator that it paused, if any.
    pub fn after_task(&mut self, controls: &mut Controls<'run>, paused: Option<u16>) {
        // The kept job may be the consumer that the generator has paused for.
        if paused.is_some() {
            self.release_kept(controls);
        }
        let next = controls.list(List::Generators).first().map(Pair::owner);
        self.stream = paused.or(self.stream.filter(|&stream| Some(stream) == next));
        let Some(Unwinding { usual_floor, is_broken_off, .. }) = self.unwinding.take() else {
            return;
        };
        controls.set_stack_floor(usual_floor);
        let may_offer = is_broken_off || !self.would_offer_reader(controls);
        if may_offer
            && agenda::count(controls, 2) >= 2
            && self.common.pool.hints()(Hint::HasVacancy)
        {
            self.common.breaks_loops.store(is_broken_off, Relaxed);
            self.offer(controls);
        }
    }

    fn offer(&mut self, controls: &mut Controls<'run>) {
        controls.admit_others();
        self.common.pool.offer(self.index, Work::last_of(controls));
        (self.last_offer, self.wanted_since) = (Some(self.now()), None);
        self.recruit();
    }

    /// Starts another thread if work waits that no started one will come for.
    fn recruit(&self) {
        if self.common.pool.hints()(Hint::WantsThread) {
            self.common.pool.add_thread(|| can_start(1) && (self.start_thread)());
        }
    }

    /// Leaves the kept job to any worker.
    fn release_kept(&mut self, controls: &mut Controls<'run>) {
        if self.kept.take().is_some() {
            controls.admit_others();
            self.common.pool.add_job(take(controls.list(List::Aside)));
            self.recruit();
        }
    }

    /// Whether to run a watched site now, and time it. If not, its pair becomes the kept job.
    pub fn may_begin(&mut self, controls: &mut Controls<'run>, site: u8, fired: u64) -> bool {
        self.end_timing();
        let is_job = self.common.sites.cost(site) > Cost::CHEAP;
        if !take(&mut self.is_starting_job) && is_job {
            self.release_kept(controls);
            let holds = self.common.pool.hints();
            if !holds(Hint::HasEnoughJobs) && !holds(Hint::IsDraining) {
                self.kept = Some(Kept { site, fired });
                return false;
            }
        }
        self.timing = Some((site, self.now()));
        true
    }

    /// Whether the task is going on past calls that it has left out.
    pub fn is_looking_ahead(&self) -> bool {
        self.kept.is_some() || self.unwinding.as_ref().is_some_and(|it| it.since.is_some())
    }

    pub fn end_timing(&mut self) {
        if let Some((site, start)) = self.timing.take() {
            self.common.sites.record(self.index, site, self.now().saturating_sub(start));
        }
    }

    /// Makes the kept job the next task, or else with `or_any` one from the pool, if there is one.
    pub fn prepare_job(&mut self, controls: &mut Controls<'run>, fired: u64, or_any: bool) -> bool {
        if self.kept.take().is_none() && or_any {
            *controls.list(List::Aside) = self.common.pool.take_job().unwrap_or_default();
        }
        self.is_starting_job = !controls.list(List::Aside).is_empty();
        self.fired_at_job = fired;
        self.is_starting_job
    }

    pub fn receive(&mut self, controls: &mut Controls<'run>, handed: Handed<'run>) {
        self.has_share = matches!(handed, Handed::Share(_));
        match handed {
            Handed::Share(work) => {
                work.append_to(controls);
                (self.last_offer, self.wanted_since) = (Some(self.now()), None);
            }
            Handed::Job(job) => *controls.list(List::Aside) = job,
        }
        self.recruit();
    }

    /// Gives up its share and anything that is left in it. Returns what the pool has for it next.
    pub fn finish(&mut self, controls: &mut Controls<'run>) -> Option<Handed<'run>> {
        controls.admit_others();
        self.release_kept(controls);
        let left = (agenda::count(controls, 1) > 0).then(|| Work::all_of(controls));
        (self.wanted_since, self.stream) = (None, None);
        let handed = self.common.pool.finish(self.index, left);
        // A worker that sleeps cannot answer a request for free nodes.
        if handed.is_none() && self.high_water - controls.live_bytes() > SPARE_BYTES {
            controls.donate_all();
            self.high_water = controls.live_bytes();
        }
        handed
    }
}
