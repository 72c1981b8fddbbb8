//! The heap under `--cfg inet_single_nodes` or `--cfg inet_loom`: every node is its own allocation.
//!
//! It is slow, and aborts if the allocator refuses. In return valgrind sees each use of a freed
//! node and each node that is lost, and loom sees a node change threads without synchronising.

use std::alloc::{alloc, dealloc, handle_alloc_error};
use std::collections::BTreeSet;
use std::mem::take;
use std::ptr;
use std::sync::{Arc, Mutex, MutexGuard};

use super::class::Class;
use super::word::{ADDRESS_LIMIT, Word};

/// The capacity is the net's peak size, rounded up to this.
const GROWTH: usize = 192;

/// What the threads of one net share. Loom does not see its lock, so that hides no race.
#[derive(Default)]
struct Registry {
    /// Only cells are listed, since a list of nodes would keep a lost one reachable.
    cells: BTreeSet<usize>,
    live: usize,
    capacity: usize,
    /// Written when a node is allocated and when it is freed, in place of the node itself.
    #[cfg(inet_loom)]
    shadows: std::collections::BTreeMap<usize, loom::cell::UnsafeCell<()>>,
}

impl Drop for Registry {
    fn drop(&mut self) {
        for &cell in &self.cells {
            // SAFETY: a listed cell was allocated with this layout, and its net is gone.
            unsafe { dealloc(ptr::with_exposed_provenance_mut(cell), Class::CELL.layout()) };
        }
    }
}

/// One thread's share of a net's memory. Its methods mean what they do in the usual heap.
#[derive(Default)]
pub(super) struct Heap {
    registry: Arc<Mutex<Registry>>,
    pub live: i64,
    pub capacity: usize,
    pub grown: bool,
    pub refused: bool,
    pub wanted: u64,
}

impl Heap {
    fn registry(&self) -> MutexGuard<'_, Registry> {
        crate::sync::ignore_poison(self.registry.lock())
    }

    pub fn pop(&mut self, class: Class) -> Option<*mut Word> {
        let mut registry = self.registry();
        if registry.live + class.size() > registry.capacity {
            return None;
        }
        registry.live += class.size();
        // SAFETY: no class is empty.
        let node = unsafe { alloc(class.layout()) };
        if node.is_null() || node.addr() as u64 >= ADDRESS_LIMIT {
            handle_alloc_error(class.layout());
        }
        if class == Class::CELL {
            registry.cells.insert(node.expose_provenance());
        }
        #[cfg(inet_loom)]
        registry.shadows.insert(node.addr(), Default::default());
        drop(registry);
        self.live += class.size() as i64;
        Some(node.cast())
    }

    /// # Safety
    /// `node` is of this class and this net, and nothing uses it any more.
    pub unsafe fn push(&mut self, class: Class, node: *mut Word) {
        self.live -= class.size() as i64;
        // SAFETY: the caller's promise.
        unsafe { self.free(class, node) }
    }

    /// # Safety
    /// As for [`push`](Self::push).
    pub unsafe fn free(&self, class: Class, node: *mut Word) {
        let mut registry = self.registry();
        registry.live -= class.size();
        if class == Class::CELL {
            assert!(registry.cells.remove(&node.addr()), "a cell was freed twice");
        }
        #[cfg(inet_loom)]
        if !std::thread::panicking() {
            let shadow = registry.shadows.remove(&node.addr());
            shadow.expect("a node was freed twice").with_mut(|_| ());
            if class == Class::CELL {
                // SAFETY: a cell holds an atomic, and loom checks the caller's promise.
                unsafe { (*node.cast::<crate::sync::AtomicU64>()).with_mut(|_| ()) };
            }
        }
        // SAFETY: allocated with this layout.
        unsafe { dealloc(node.cast(), class.layout()) }
    }

    pub fn refill(&mut self, class: Class) {
        let growth = class.size().max(GROWTH);
        self.registry().capacity += growth;
        self.capacity += growth;
        self.grown = true;
    }

    /// # Safety
    /// `move_to` returns a node of this class and this net that nothing uses any more.
    pub unsafe fn relocate(
        &mut self,
        class: Class,
        count: usize,
        mut move_to: impl FnMut(*mut Word) -> *mut Word,
    ) {
        for _ in 0..count {
            let Some(place) = self.pop(class) else { return };
            // SAFETY: the caller's promise.
            unsafe { self.push(class, move_to(place)) };
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = *mut Word> {
        let cells = self.registry().cells.clone();
        cells.into_iter().map(ptr::with_exposed_provenance_mut)
    }

    pub fn fork(&mut self) -> Self {
        Self { registry: self.registry.clone(), ..Self::default() }
    }

    pub fn absorb(&mut self, other: &mut Self) {
        self.live += take(&mut other.live);
        self.capacity += take(&mut other.capacity);
    }

    pub fn reserve(&mut self, _bytes: usize) -> bool {
        true
    }

    pub fn end_run(&mut self) {}

    pub fn donate_all(&mut self) {}

    pub fn donate(&mut self, _wanted: u64) {}
}
