//! Who has which work in a parallel run, and all waiting and waking.
//!
//! The work is divided into *shares*, which are listed in the order that one thread would come to
//! them. A worker holds at most one. A share that nobody holds has been offered, or left by a worker
//! that stepped back. *Jobs* wait in a queue of their own.
//!
//! All of that is under one lock, which is taken only to hand work over. [`Pool::settle`] follows
//! every change: it wakes as many workers as there is work for, and sets the hints that busy
//! workers read without the lock. Nothing here allocates after [`Pool::new`], except where std boxes
//! a condition variable at its first use.

use std::mem::{replace, take};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use crossbeam_utils::CachePadded;

use super::agenda::Work;
use super::policy::{JOBS_PER_WORKER, Mode, OFFER_EVERY, WATCH_EVERY};
use crate::raw::PairList;
use crate::sync::{
    AtomicBool, AtomicUsize, Clock, Condvar, Mutex, MutexGuard, ignore_poison, wait_at_most,
};

enum Share<'run> {
    Held { worker: usize },
    Loose(Work<'run>),
}

pub(super) enum Handed<'run> {
    Share(Work<'run>),
    Job(PairList<'run>),
}

pub(super) enum Waited<'run> {
    For(Handed<'run>),
    TimeIsUp,
    RunIsOver,
}

/// Each thread that has been started is in one of four states: busy, coming, asleep or gone.
struct State<'run> {
    shares: Vec<Share<'run>>,
    jobs: PairList<'run>,
    job_count: usize,
    mode: Mode,
    is_over: bool,
    busy: usize,
    /// Idle workers that will look for work without being woken.
    coming: usize,
    asleep: usize,
    /// Sleepers that count as coming already, and have yet to notice.
    tickets: usize,
    unstarted: usize,
    starting: usize,
}

/// What busy workers want to know at each look. Each is a bit.
#[derive(Clone, Copy)]
pub(super) enum Hint {
    RunIsOver,
    /// Another share would find a worker.
    HasVacancy,
    /// The shares should become one.
    ShouldMerge,
    /// There are several shares.
    IsDivided,
    IsDraining,
    /// Several workers are busy, or a job waits for one.
    IsHelped,
    /// One worker has all the work.
    IsSingle,
    /// Work waits that no started thread will come for.
    WantsThread,
    HasEnoughJobs,
}

pub(super) struct Pool<'run> {
    state: CachePadded<Mutex<State<'run>>>,
    hints: CachePadded<AtomicUsize>,
    /// What a spinning worker watches.
    has_news: CachePadded<AtomicBool>,
    woken: Condvar,
    arrived: Condvar,
    most_jobs: usize,
    pub clock: Clock,
}

impl<'run> State<'run> {
    fn share_of(&self, wanted: usize) -> Option<usize> {
        self.shares.iter().position(|it| matches!(*it, Share::Held { worker } if worker == wanted))
    }

    /// The shares that an idle worker may take.
    fn open_shares(&self) -> impl Iterator<Item = usize> {
        let count = match self.mode {
            Mode::Together => self.shares.len(),
            Mode::Alone => self.shares.len().min(1),
            Mode::Draining => self.shares.len().min(usize::from(self.busy == 0)),
        };
        (0..count).filter(|&index| matches!(self.shares[index], Share::Loose(_)))
    }

    /// Takes the loose shares from `index` up to the next that is held.
    fn take_loose_from(&mut self, index: usize) -> Work<'run> {
        let loose = self.shares[index..].iter().take_while(|it| matches!(it, Share::Loose(_)));
        let mut all = Work::default();
        for share in self.shares.drain(index..index + loose.count()) {
            if let Share::Loose(work) = share {
                all.append(work);
            }
        }
        all
    }

    /// If there is work for an idle worker, it is busy afterwards.
    fn hand_to(&mut self, worker: usize) -> Option<Handed<'run>> {
        let handed = if self.is_over {
            return None;
        } else if let Some(job) = self.jobs.split_first() {
            self.job_count -= 1;
            Handed::Job(job)
        } else {
            let index = self.open_shares().next()?;
            match replace(&mut self.shares[index], Share::Held { worker }) {
                Share::Loose(work) => Handed::Share(work),
                Share::Held { .. } => unreachable!("an open share is loose"),
            }
        };
        self.busy += 1;
        Some(handed)
    }
}

impl<'run> Pool<'run> {
    /// Worker 0 is busy, and holds all the work.
    pub fn new(workers: usize) -> Self {
        // Held and loose shares may alternate, with an offer on top for each idle worker.
        let mut shares = Vec::with_capacity(3 * workers + 2);
        shares.push(Share::Held { worker: 0 });
        let state = State {
            shares,
            jobs: PairList::default(),
            job_count: 0,
            mode: Mode::Together,
            is_over: false,
            busy: 1,
            coming: 0,
            asleep: 0,
            tickets: 0,
            unstarted: workers - 1,
            starting: 0,
        };
        let pool = Self {
            state: Mutex::new(state).into(),
            hints: CachePadded::default(),
            has_news: CachePadded::default(),
            woken: Condvar::new(),
            arrived: Condvar::new(),
            most_jobs: JOBS_PER_WORKER * workers,
            clock: Clock::start(),
        };
        pool.change(|_| ());
        pool
    }

    pub fn hints(&self) -> impl Fn(Hint) -> bool + use<> {
        let bits = self.hints.load(Relaxed);
        move |hint| bits >> hint as u32 & 1 == 1
    }

    fn lock(&self) -> MutexGuard<'_, State<'run>> {
        ignore_poison(self.state.lock())
    }

    fn change<R>(&self, change: impl FnOnce(&mut State<'run>) -> R) -> R {
        let mut state = self.lock();
        let result = change(&mut state);
        self.settle(state);
        result
    }

    fn settle(&self, mut state: MutexGuard<State>) {
        let open = state.open_shares().count();
        let waiting = open + state.job_count;
        state.is_over |= state.busy == 0 && waiting == 0;
        let wanted = if state.is_over { usize::MAX } else { waiting.saturating_sub(state.coming) };
        let woken = wanted.min(state.asleep);
        state.asleep -= woken;
        state.coming += woken;
        state.tickets += woken;

        let State { mode, busy, coming, asleep, unstarted, is_over, job_count, .. } = *state;
        let is_divided = state.shares.len() > 1;
        let is_all_held = !matches!(state.shares.first(), Some(Share::Loose(_))) && !is_divided;
        // A full queue is left to fall by half, so that it is filled in bursts.
        let enough_jobs = self.most_jobs >> u32::from(self.hints()(Hint::HasEnoughJobs));
        let hints = [
            (Hint::RunIsOver, is_over),
            (
                Hint::HasVacancy,
                mode == Mode::Together && waiting < coming + asleep + unstarted.min(1),
            ),
            (
                Hint::ShouldMerge,
                mode != Mode::Together && is_divided || mode == Mode::Draining && busy > 1,
            ),
            (Hint::IsDivided, is_divided),
            (Hint::IsDraining, mode == Mode::Draining),
            (Hint::IsHelped, busy + job_count > 1),
            (Hint::IsSingle, busy == 1 && job_count == 0 && is_all_held),
            (Hint::WantsThread, waiting > 0 && coming == 0 && unstarted > 0 && !is_over),
            (Hint::HasEnoughJobs, job_count >= enough_jobs),
        ];
        let bits = hints.into_iter().map(|(hint, holds)| usize::from(holds) << hint as u32).sum();
        // A store of the same value would still take the line from every cache.
        if self.hints.load(Relaxed) != bits {
            self.hints.store(bits, Relaxed);
        }
        if self.has_news.load(Relaxed) != (waiting > 0 || is_over) {
            self.has_news.store(waiting > 0 || is_over, Relaxed);
        }
        drop(state);
        (0..woken).for_each(|_| self.woken.notify_one());
    }

    pub fn set_mode(&self, mode: Mode) {
        self.change(|state| state.mode = mode);
    }

    /// Returns `false` if it was over already.
    pub fn end_run(&self) -> bool {
        self.change(|state| !replace(&mut state.is_over, true))
    }

    /// Once this is true, it stays so until the calling worker hands work over.
    pub fn is_single(&self) -> bool {
        let _state = self.lock();
        self.hints()(Hint::IsSingle)
    }

    /// Gives the first place to a worker that began with a job, and has found other work after it.
    pub fn enlist(&self, worker: usize) {
        self.change(|state| state.shares.insert(0, Share::Held { worker }));
    }

    /// `work` is the last part of the worker's share.
    pub fn offer(&self, worker: usize, work: Work<'run>) {
        self.change(|state| {
            let next = state.share_of(worker).map_or(0, |index| index + 1);
            Self::insert_loose(state, next, work);
        });
    }

    fn insert_loose(state: &mut State<'run>, index: usize, work: Work<'run>) {
        let is_nearly_full = state.shares.len() + state.busy >= state.shares.capacity();
        state.shares.insert(index, Share::Loose(work));
        // Loose shares that are neighbours become one, rather than have the list grow.
        if is_nearly_full {
            state.shares.dedup_by(|later, earlier| match (later, earlier) {
                (Share::Loose(later), Share::Loose(earlier)) => {
                    earlier.append(take(later));
                    true
                }
                _ => false,
            });
        }
    }

    pub fn add_job(&self, job: PairList<'run>) {
        self.change(|state| {
            state.jobs.append(job);
            state.job_count += 1;
        });
    }

    /// For a busy worker.
    pub fn take_job(&self) -> Option<PairList<'run>> {
        self.change(|state| state.jobs.split_first().inspect(|_| state.job_count -= 1))
    }

    /// The loose work that the worker should take on, or `None` if it should step back.
    pub fn merge(&self, worker: usize) -> Option<Work<'run>> {
        self.change(|state| match (state.mode, state.share_of(worker)) {
            (Mode::Draining, _) if state.busy > 1 => None,
            (Mode::Alone | Mode::Draining, Some(0)) => Some(state.take_loose_from(1)),
            (Mode::Together, _) | (Mode::Alone, None) => Some(Work::default()),
            _ => None,
        })
    }

    /// A busy worker gives up its share, with any work that is left in it. It stays busy if it is
    /// handed something else, and must [`wait`](Self::wait) if not.
    pub fn finish(&self, worker: usize, left: Option<Work<'run>>) -> Option<Handed<'run>> {
        self.change(|state| {
            let index = state.share_of(worker).inspect(|&index| _ = state.shares.remove(index));
            if let Some(work) = left {
                Self::insert_loose(state, index.unwrap_or(0), work);
            }
            state.busy -= 1;
            let handed = state.hand_to(worker);
            state.coming += usize::from(handed.is_none());
            handed
        })
    }

    /// Starts a thread, unless all have been. `start` tells whether it could.
    pub fn add_thread(&self, start: impl FnOnce() -> bool) {
        let may_start = self.change(|state| {
            let count = state.unstarted.min(1);
            state.unstarted -= count;
            state.starting += count;
            state.coming += count;
            count == 1
        });
        if may_start && !start() {
            self.change(|state| (state.unstarted, state.coming) = (0, state.coming - 1));
            self.arrive();
        }
    }

    /// The calling thread has started. It must [`wait`](Self::wait) next.
    pub fn arrive(&self) {
        self.lock().starting -= 1;
        self.arrived.notify_all();
    }

    pub fn wait_for_arrivals(&self) {
        self.spin(WATCH_EVERY, || self.lock().starting == 0);
        let mut state = self.lock();
        while state.starting > 0 {
            state = ignore_poison(self.arrived.wait(state));
        }
    }

    /// Cheaper than sleeping, if the wait is short.
    fn spin(&self, longest: Duration, is_ready: impl Fn() -> bool) {
        let start = self.clock.read();
        let is_early = || self.clock.read() < start.map(|start| start + longest);
        while !cfg!(inet_loom) && !is_ready() && is_early() {
            std::thread::yield_now();
        }
    }

    /// For a worker that counts as coming. It still does if its time is up.
    pub fn wait(&self, worker: usize, longest: Duration, may_spin: bool) -> Waited<'run> {
        self.spin(if may_spin { OFFER_EVERY } else { Duration::ZERO }, || {
            self.has_news.load(Relaxed)
        });
        let (mut state, mut is_time_up) = (self.lock(), false);
        loop {
            if let Some(handed) = state.hand_to(worker) {
                state.coming -= 1;
                self.settle(state);
                return Waited::For(handed);
            }
            if state.is_over {
                return Waited::RunIsOver;
            }
            if is_time_up {
                return Waited::TimeIsUp;
            }
            state.coming -= 1;
            state.asleep += 1;
            (state, is_time_up) = wait_at_most(longest, &self.woken, &self.state, state);
            // Whoever wakes takes a ticket if there is one. The sleeper that it was meant for then
            // counts as asleep in this one's place.
            if state.tickets > 0 {
                state.tickets -= 1;
            } else {
                state.asleep -= 1;
                state.coming += 1;
            }
        }
    }

    /// The pairs that no worker has, once all have stopped.
    pub fn take_rest(&self) -> (PairList<'run>, Work<'run>) {
        let mut state = self.lock();
        state.shares.retain(|share| matches!(share, Share::Loose(_)));
        (take(&mut state.jobs), state.take_loose_from(0))
    }
}
