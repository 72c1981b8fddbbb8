//! What the workers of a parallel run have in common: the hand-over of work, and the end.
//!
//! `busy` counts the workers that have work or have been sent some. Only a busy worker raises it,
//! so once it is zero nothing is under way anywhere.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use crossbeam_utils::CachePadded;

use crate::Stats;
use crate::raw::Agenda;
use crate::sync::{AtomicBool, AtomicIsize, AtomicU64, AtomicUsize, Receiver, Sender, bounded};

/// All counters are relaxed. Nodes are published by the channel and by wires, never through these.
pub(super) struct Crew {
    workers: AtomicUsize,
    busy: AtomicUsize,
    halted: AtomicBool,
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    /// The fuel that no worker has drawn yet, if there is a limit.
    allowance: Option<CachePadded<AtomicU64>>,
    /// For each worker, the classes of node that others have run out of.
    pub wanted: Box<[CachePadded<AtomicU64>]>,
    pub totals: CachePadded<Totals>,
    pub manners: super::sharing::Manners,
}

/// Sums over the workers, each at most a quantum behind.
#[derive(Default)]
pub(super) struct Totals {
    pub fired: AtomicU64,
    pub live: AtomicIsize,
    pub held: AtomicUsize,
}

pub(super) enum Message {
    Work(Agenda),
    Finished,
}

impl Crew {
    /// The calling thread is the one worker so far, and is busy.
    pub fn new(most_workers: usize, max_interactions: u64) -> Self {
        let (sender, receiver) = bounded(most_workers);
        Self {
            workers: AtomicUsize::new(1),
            busy: AtomicUsize::new(1),
            halted: AtomicBool::new(false),
            sender,
            receiver,
            allowance: (max_interactions != u64::MAX)
                .then(|| AtomicU64::new(max_interactions).into()),
            wanted: (0..most_workers).map(|_| CachePadded::default()).collect(),
            totals: CachePadded::default(),
            manners: super::sharing::Manners::default(),
        }
    }

    pub fn add_idle_worker(&self) {
        self.workers.fetch_add(1, Relaxed);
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
        let claimed = self.busy.fetch_update(Relaxed, Relaxed, claim).is_ok();
        if claimed {
            self.send(Message::Work(agenda.deal()));
        }
        claimed
    }

    /// The caller has nothing left to do. The last to say so ends the run.
    pub fn go_idle(&self) {
        if self.busy.fetch_sub(1, Relaxed) == 1 {
            self.send(Message::Finished);
        }
    }

    /// Sleeps until there is a message, or until the deadline.
    pub fn wait(&self, deadline: Option<Instant>) -> Option<Message> {
        let message = match deadline {
            Some(deadline) => self.receiver.recv_deadline(deadline).ok()?,
            None => self.receiver.recv().ok()?,
        };
        if matches!(message, Message::Finished) {
            self.send(Message::Finished);
        }
        Some(message)
    }

    fn send(&self, message: Message) {
        // There is a slot for each worker, so this never blocks.
        let sent = self.sender.send(message);
        debug_assert!(sent.is_ok(), "the crew keeps the receiver");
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
