//! Keeps a parallel run's memory near that of a sequential one.
//!
//! Work that is done early is often work whose output nothing can consume yet. So above a ceiling,
//! a worker that keeps growing the net waits while the others run. Once all of them wait, the one
//! whose work would come first on one thread goes on. Only its growth raises the ceiling.

use std::sync::Mutex;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

use super::agenda::Rank;
use super::pool::Pool;
use crate::sync::ignore_poison;

const LOWEST: isize = 2 << 20;
/// What a worker may add above the ceiling. One that consumes its own stream stays within this.
pub(super) const HEADROOM: isize = 192 << 10;
const SLEEPS: [Duration; 2] = [Duration::from_micros(20), Duration::from_micros(500)];
/// For each waiting worker. Others may never finish, so every wait has an end.
const LONGEST_WAIT: Duration = Duration::from_millis(100);

/// A worker's rank and its index.
type Waiter = (Rank, usize);

pub(super) struct Ceiling {
    bytes: AtomicIsize,
    waiting: Mutex<Vec<Waiter>>,
}

impl Ceiling {
    pub fn new(workers: usize) -> Self {
        Self { bytes: LOWEST.into(), waiting: Vec::with_capacity(workers).into() }
    }

    pub fn is_passed_by(&self, live: isize) -> bool {
        let bytes = self.bytes.load(Relaxed);
        if live < bytes / 4 && bytes > LOWEST {
            self.bytes.store(LOWEST.max(bytes / 2), Relaxed);
        }
        live > bytes
    }

    pub fn wait(&self, pool: &Pool, worker: Waiter) {
        let lock = || ignore_poison(self.waiting.lock());
        let mut waiting = lock();
        waiting.push(worker);
        let (mut sleep, mut waited) = (SLEEPS[0], Duration::ZERO);
        loop {
            let (live, bytes) = (pool.totals.live.load(Relaxed), self.bytes.load(Relaxed));
            let count = waiting.len();
            let has_turn = count >= pool.busy() && waiting.iter().min() == Some(&worker);
            // A worker that had to wait may have grown out of turn, so it raises nothing.
            if has_turn && waited.is_zero() {
                self.bytes.fetch_max(live.saturating_add(live / 2), Relaxed);
            }
            let has_room = live < bytes - bytes / 8;
            if has_turn || has_room || waited > LONGEST_WAIT * count as u32 || pool.is_halted() {
                return waiting.retain(|&other| other != worker);
            }
            drop(waiting);
            thread::sleep(sleep);
            waited += sleep;
            sleep = SLEEPS[1].min(sleep + sleep / 2);
            waiting = lock();
        }
    }
}
