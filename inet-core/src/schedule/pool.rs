//! What the workers of a parallel run have in common: the hand-over of work, and the end.
//!
//! `busy` counts the workers that have work or have been sent some. Only a busy worker raises it,
//! so once it is zero nothing is under way anywhere.
//!
//! Nothing here allocates after [`Pool::new`]. That rules out a channel, whose receivers allocate
//! when they block.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{self, AtomicIsize};
use std::time::Instant;

use crossbeam_utils::CachePadded;

use super::Stats;
use super::agenda::Work;
use super::ceiling::Ceiling;
use super::sharing::Delays;
use crate::raw::PairList;
use crate::sync::{ArrayQueue, AtomicBool, AtomicU64, AtomicUsize, Condvar, Mutex};
use crate::sync::{ignore_poison, now, spin_for};

/// All counters are relaxed. Nodes are published by the queue and by wires, never through these.
pub(super) struct Pool<'run> {
    workers: AtomicUsize,
    busy: AtomicUsize,
    halted: AtomicBool,
    /// Work for whichever idle worker comes first.
    queue: ArrayQueue<Work<'run>>,
    /// Work that is only worth doing once all the rest is done.
    saved_for_last: Mutex<PairList<'run>>,
    /// Held from looking at the state until falling asleep, so that no wake-up is lost.
    sleep_lock: Mutex<()>,
    message_sent: Condvar,
    worker_arrived: Condvar,
    /// The fuel that no worker has drawn yet, if there is a limit.
    allowance: Option<CachePadded<AtomicU64>>,
    /// For each worker, the sizes of node that others have run out of.
    pub wanted: Box<[CachePadded<atomic::AtomicU64>]>,
    pub totals: CachePadded<Totals>,
    pub delays: Delays,
    pub ceiling: Ceiling,
}

/// Sums over the workers, each at most a quantum behind. They only feed heuristics, so loom need
/// not see them.
#[derive(Default)]
pub(super) struct Totals {
    pub fired: atomic::AtomicU64,
    pub live: AtomicIsize,
    pub capacity: atomic::AtomicUsize,
}

pub(super) enum Message<'run> {
    Work(Work<'run>),
    Finished,
}

impl<'run> Pool<'run> {
    /// The calling thread is the one worker so far, and is busy.
    pub fn new(most_workers: usize, max_interactions: u64) -> Self {
        Self {
            workers: AtomicUsize::new(1),
            busy: AtomicUsize::new(1),
            halted: AtomicBool::new(false),
            queue: ArrayQueue::new(most_workers),
            saved_for_last: Mutex::new(PairList::default()),
            sleep_lock: Mutex::new(()),
            message_sent: Condvar::new(),
            worker_arrived: Condvar::new(),
            allowance: (max_interactions != u64::MAX)
                .then(|| AtomicU64::new(max_interactions).into()),
            wanted: (0..most_workers).map(|_| CachePadded::default()).collect(),
            totals: CachePadded::default(),
            delays: Delays::default(),
            ceiling: Ceiling::new(most_workers),
        }
    }

    /// The calling thread has started, and is idle.
    pub fn arrive(&self) {
        self.workers.fetch_add(1, Relaxed);
        self.prevent_lost_wake_up();
        self.worker_arrived.notify_one();
    }

    /// Sleeps until there are this many workers.
    pub fn wait_for_workers(&self, workers: usize) {
        let are_there = || self.workers.load(Relaxed) == workers;
        spin_for(are_there);
        let mut guard = ignore_poison(self.sleep_lock.lock());
        while !are_there() {
            guard = ignore_poison(self.worker_arrived.wait(guard));
        }
    }

    pub fn busy(&self) -> usize {
        self.busy.load(Relaxed)
    }

    pub fn has_idle_worker(&self) -> bool {
        self.busy() < self.workers.load(Relaxed)
    }

    /// Claims an idle worker and sends it what `divide` returns, unless another busy one got there
    /// first. `divide` is told how many workers were busy.
    pub fn share(&self, divide: impl FnOnce(usize) -> Work<'run>) -> bool {
        let workers = self.workers.load(Relaxed);
        let claim = |busy| (busy < workers).then_some(busy + 1);
        let Ok(were_busy) = self.busy.fetch_update(Relaxed, Relaxed, claim) else {
            return false;
        };
        let sent = self.queue.push(divide(were_busy));
        debug_assert!(sent.is_ok(), "there is a slot for each worker");
        self.prevent_lost_wake_up();
        self.message_sent.notify_one();
        true
    }

    pub fn save_for_last(&self, pairs: PairList<'run>) {
        ignore_poison(self.saved_for_last.lock()).append(pairs);
    }

    /// The caller has nothing left to do. The last to say so gets what was saved for last and stays
    /// busy, or else ends the run.
    pub fn go_idle(&self) -> Option<PairList<'run>> {
        // Only here does `busy` fall, so under this lock the last worker knows that it is.
        let mut saved = ignore_poison(self.saved_for_last.lock());
        if !saved.is_empty() && self.busy() == 1 {
            return Some(std::mem::take(&mut *saved));
        }
        if self.busy.fetch_sub(1, Relaxed) == 1 {
            self.prevent_lost_wake_up();
            self.message_sent.notify_all();
        }
        None
    }

    /// Sleeps until there is a message, or until the deadline.
    pub fn wait(&self, deadline: Option<Instant>) -> Option<Message<'run>> {
        spin_for(|| !self.queue.is_empty() || self.busy() == 0);
        if let Some(message) = self.message() {
            return Some(message);
        }
        let mut guard = ignore_poison(self.sleep_lock.lock());
        loop {
            if let Some(message) = self.message() {
                return Some(message);
            }
            guard = match deadline.map(|deadline| deadline - now()) {
                None => ignore_poison(self.message_sent.wait(guard)),
                Some(left) if left.is_zero() => return None,
                Some(left) => ignore_poison(self.message_sent.wait_timeout(guard, left)).0,
            };
        }
    }

    fn message(&self) -> Option<Message<'run>> {
        match self.queue.pop() {
            Some(work) => Some(Message::Work(work)),
            None => (self.busy() == 0).then_some(Message::Finished),
        }
    }

    /// Afterwards each waiting thread is asleep already, or will see what the caller has done.
    fn prevent_lost_wake_up(&self) {
        drop(self.sleep_lock.lock());
    }

    pub fn halt(&self) {
        self.halted.store(true, Relaxed);
    }

    pub fn is_halted(&self) -> bool {
        self.halted.load(Relaxed)
    }

    /// Up to `fuel` from the common allowance.
    pub fn draw_fuel(&self, fuel: u64) -> u64 {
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
            peak_bytes: self.totals.capacity.load(Relaxed),
        }
    }
}
