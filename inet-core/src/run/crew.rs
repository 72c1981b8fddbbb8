//! What the workers of a parallel run have in common: the hand-over of work, and the end.
//!
//! `busy` counts the workers that have work or have been sent some. Only a busy worker raises it,
//! so once it is zero nothing is under way anywhere.
//!
//! Nothing here allocates after [`Crew::new`]. That rules out a channel, whose receivers allocate
//! when they block.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{self, AtomicIsize};

use crossbeam_utils::CachePadded;

use super::ceiling::Ceiling;
use super::sharing::Manners;
use crate::Stats;
use crate::raw::{Agenda, Pairs, Place};
use crate::sync::{
    ArrayQueue, AtomicBool, AtomicU64, AtomicUsize, Condvar, Instant, Mutex, spin_for,
};

/// All counters are relaxed. Nodes are published by the queue and by wires, never through these.
pub(super) struct Crew {
    workers: AtomicUsize,
    busy: AtomicUsize,
    halted: AtomicBool,
    /// Work for whichever idle worker comes first.
    queue: ArrayQueue<Agenda>,
    /// Work that is only worth doing once all the rest is done.
    shelf: Mutex<Pairs>,
    /// Held from looking at the state until falling asleep, so that no wake-up is lost.
    dozing: Mutex<()>,
    /// There is work, or the run is over.
    news: Condvar,
    /// Another thread has started.
    arrival: Condvar,
    /// The fuel that no worker has drawn yet, if there is a limit.
    allowance: Option<CachePadded<AtomicU64>>,
    /// For each worker, the classes of node that others have run out of.
    pub wanted: Box<[CachePadded<atomic::AtomicU64>]>,
    pub totals: CachePadded<Totals>,
    pub manners: Manners,
    pub ceiling: Ceiling,
}

/// Sums over the workers, each at most a quantum behind. They only guide, so loom need not see them.
#[derive(Default)]
pub(super) struct Totals {
    pub fired: atomic::AtomicU64,
    pub live: AtomicIsize,
    pub held: atomic::AtomicUsize,
}

pub(super) enum Message {
    Work(Agenda),
    Finished,
}

impl Crew {
    /// The calling thread is the one worker so far, and is busy.
    pub fn new(most_workers: usize, max_interactions: u64) -> Self {
        Self {
            workers: AtomicUsize::new(1),
            busy: AtomicUsize::new(1),
            halted: AtomicBool::new(false),
            queue: ArrayQueue::new(most_workers),
            shelf: Mutex::new(Pairs::default()),
            dozing: Mutex::new(()),
            news: Condvar::new(),
            arrival: Condvar::new(),
            allowance: (max_interactions != u64::MAX)
                .then(|| AtomicU64::new(max_interactions).into()),
            wanted: (0..most_workers).map(|_| CachePadded::default()).collect(),
            totals: CachePadded::default(),
            manners: Manners::default(),
            ceiling: Ceiling::new(most_workers),
        }
    }

    /// The calling thread has started, and is idle.
    pub fn arrive(&self) {
        self.workers.fetch_add(1, Relaxed);
        self.catch_dozers();
        self.arrival.notify_one();
    }

    /// Sleeps until there are this many workers.
    pub fn muster(&self, workers: usize) {
        let are_there = || self.workers.load(Relaxed) == workers;
        spin_for(are_there);
        let mut dozing = self.dozing.lock().unwrap_or_else(PoisonError::into_inner);
        while !are_there() {
            dozing = (self.arrival.wait(dozing)).unwrap_or_else(PoisonError::into_inner);
        }
    }

    pub fn busy(&self) -> usize {
        self.busy.load(Relaxed)
    }

    pub fn has_idle_worker(&self) -> bool {
        self.busy() < self.workers.load(Relaxed)
    }

    /// Sends an idle worker some of the agenda, unless another busy one got there first.
    pub fn share(&self, agenda: &mut Agenda) -> bool {
        let workers = self.workers.load(Relaxed);
        let claim = |busy| (busy < workers).then_some(busy + 1);
        let Ok(were_busy) = self.busy.fetch_update(Relaxed, Relaxed, claim) else {
            return false;
        };
        if were_busy == 1 {
            agenda.place = Place::default();
        }
        let sent = self.queue.push(agenda.deal());
        debug_assert!(sent.is_ok(), "there is a slot for each worker");
        self.catch_dozers();
        self.news.notify_one();
        true
    }

    pub fn shelve(&self, pairs: Pairs) {
        self.shelf.lock().unwrap_or_else(PoisonError::into_inner).append(pairs);
    }

    /// The caller has nothing left to do. The last to say so gets what is on the shelf and stays
    /// busy, or else ends the run.
    pub fn go_idle(&self) -> Option<Pairs> {
        // Only here does `busy` fall, so under this lock the last worker knows that it is.
        let mut shelf = self.shelf.lock().unwrap_or_else(PoisonError::into_inner);
        if !shelf.is_empty() && self.busy() == 1 {
            return Some(std::mem::take(&mut *shelf));
        }
        if self.busy.fetch_sub(1, Relaxed) == 1 {
            self.catch_dozers();
            self.news.notify_all();
        }
        None
    }

    /// Sleeps until there is a message, or until the deadline.
    pub fn wait(&self, deadline: Option<Instant>) -> Option<Message> {
        spin_for(|| !self.queue.is_empty() || self.busy() == 0);
        if let Some(message) = self.message() {
            return Some(message);
        }
        let mut dozing = self.dozing.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            if let Some(message) = self.message() {
                return Some(message);
            }
            dozing = match deadline.map(|deadline| deadline - Instant::now()) {
                None => (self.news.wait(dozing)).unwrap_or_else(PoisonError::into_inner),
                Some(left) if left.is_zero() => return None,
                Some(left) => {
                    let woken = self.news.wait_timeout(dozing, left);
                    woken.unwrap_or_else(PoisonError::into_inner).0
                }
            };
        }
    }

    fn message(&self) -> Option<Message> {
        match self.queue.pop() {
            Some(work) => Some(Message::Work(work)),
            None => (self.busy() == 0).then_some(Message::Finished),
        }
    }

    /// Afterwards each waiting thread is asleep already, or will see what the caller has done.
    fn catch_dozers(&self) {
        drop(self.dozing.lock());
    }

    pub fn halt(&self) {
        self.halted.store(true, Relaxed);
    }

    pub fn is_halted(&self) -> bool {
        self.halted.load(Relaxed)
    }

    /// Up to `fuel` from the common allowance.
    pub fn draw(&self, fuel: u64) -> u64 {
        let Some(allowance) = &self.allowance else {
            return fuel;
        };
        let before =
            allowance.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(fuel)));
        before.unwrap_or(0).min(fuel)
    }

    pub fn stats(&self) -> Stats {
        Stats {
            interactions: self.totals.fired.load(Relaxed),
            peak_bytes: self.totals.held.load(Relaxed),
        }
    }
}
