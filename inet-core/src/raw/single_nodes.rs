//! The heap under `--cfg inet_single_nodes` or `--cfg loom`: every node is its own allocation.
//!
//! It is slow, and aborts if the allocator refuses. In return valgrind sees each use of a freed
//! node and each node that is lost, and loom sees a node change threads without synchronising.

use std::alloc::{alloc, dealloc, handle_alloc_error};
use std::collections::BTreeSet;
use std::mem::take;
use std::ptr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::class::Class;
use super::word::{ADDRESS_LIMIT, Word};

/// The net counts as holding its peak, rounded up to this.
const GROWTH: usize = 192;

/// What the workers of one net share. Loom does not see its lock, so that hides no race.
#[derive(Default)]
struct Ledger {
    /// Only cells are listed, since a list of nodes would keep a lost one reachable.
    cells: BTreeSet<usize>,
    live: usize,
    held: usize,
    /// Written when a node is allocated and when it is freed, in place of the node itself.
    #[cfg(loom)]
    shadows: std::collections::BTreeMap<usize, loom::cell::UnsafeCell<()>>,
}

impl Drop for Ledger {
    fn drop(&mut self) {
        for &cell in &self.cells {
            // SAFETY: a listed cell was allocated with this layout, and its net is gone.
            unsafe { dealloc(ptr::with_exposed_provenance_mut(cell), Class::CELL.layout()) };
        }
    }
}

/// One thread's share of a net's memory. Its methods mean what they do in the usual heap.
#[derive(Default)]
pub(crate) struct Heap {
    ledger: Arc<Mutex<Ledger>>,
    live: isize,
    held: usize,
    grown: bool,
}

impl Heap {
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn live(&self) -> isize {
        self.live
    }

    pub fn held(&self) -> usize {
        self.held
    }

    pub(super) fn pop(&mut self, class: Class) -> Option<*mut Word> {
        let mut ledger = self.ledger();
        if ledger.live + class.size() > ledger.held {
            return None;
        }
        ledger.live += class.size();
        // SAFETY: no class is empty.
        let node = unsafe { alloc(class.layout()) };
        if node.is_null() || node.addr() as u64 >= ADDRESS_LIMIT {
            handle_alloc_error(class.layout());
        }
        if class == Class::CELL {
            ledger.cells.insert(node.expose_provenance());
        }
        #[cfg(loom)]
        ledger.shadows.insert(node.addr(), Default::default());
        drop(ledger);
        self.live += class.size() as isize;
        Some(node.cast())
    }

    /// # Safety
    /// `node` is of this class and this net, and nothing uses it any more.
    pub(super) unsafe fn push(&mut self, class: Class, node: *mut Word) {
        self.live -= class.size() as isize;
        // SAFETY: the caller's promise.
        unsafe { self.free(class, node) }
    }

    /// # Safety
    /// As for [`push`](Self::push).
    pub(super) unsafe fn free(&self, class: Class, node: *mut Word) {
        let mut ledger = self.ledger();
        ledger.live -= class.size();
        if class == Class::CELL {
            assert!(ledger.cells.remove(&node.addr()), "a cell was freed twice");
        }
        #[cfg(loom)]
        if !std::thread::panicking() {
            let shadow = ledger.shadows.remove(&node.addr());
            shadow.expect("a node was freed twice").with_mut(|_| ());
            if class == Class::CELL {
                // SAFETY: a cell holds an atomic, and loom checks the caller's promise.
                unsafe { (*node.cast::<crate::sync::AtomicU64>()).with_mut(|_| ()) };
            }
        }
        // SAFETY: allocated with this layout.
        unsafe { dealloc(node.cast(), class.layout()) }
    }

    pub(super) fn refill(&mut self, class: Class) {
        let growth = class.size().max(GROWTH);
        self.ledger().held += growth;
        self.held += growth;
        self.grown = true;
    }

    pub fn take_grown(&mut self) -> bool {
        take(&mut self.grown)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = *mut Word> {
        let cells = self.ledger().cells.clone();
        cells.into_iter().map(ptr::with_exposed_provenance_mut)
    }

    pub(super) fn fork(&mut self) -> Self {
        Self { ledger: self.ledger.clone(), live: 0, held: 0, grown: false }
    }

    pub(super) fn absorb(&mut self, other: &mut Self) {
        self.live += take(&mut other.live);
        self.held += take(&mut other.held);
    }

    pub fn reserve(&mut self, _bytes: usize) -> bool {
        true
    }

    pub fn is_refused(&self) -> bool {
        false
    }

    pub fn end_run(&mut self) {}

    pub fn take_wanted(&mut self) -> u64 {
        0
    }

    pub fn abandon_free_lists(&mut self) {}

    pub fn donate(&mut self, _wanted: u64) {}
}
