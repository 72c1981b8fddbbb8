//! A global allocator that refuses on request.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

/// How many more allocations are granted.
static GRANTS: AtomicUsize = AtomicUsize::new(usize::MAX);
/// The most bytes that may be in use.
static CEILING: AtomicUsize = AtomicUsize::new(usize::MAX);
static IN_USE: AtomicUsize = AtomicUsize::new(0);
static REFUSALS: AtomicUsize = AtomicUsize::new(0);

struct Stingy;

#[global_allocator]
static ALLOCATOR: Stingy = Stingy;

// SAFETY: each call either fails or goes to the system's allocator.
unsafe impl GlobalAlloc for Stingy {
    #[allow(deprecated, reason = "the new name of `fetch_update` needs a later Rust than ours")]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let fits =
            |used: usize| used.checked_add(layout.size()).filter(|&it| it <= CEILING.load(SeqCst));
        if GRANTS.fetch_update(SeqCst, SeqCst, |left| left.checked_sub(1)).is_err()
            || IN_USE.fetch_update(SeqCst, SeqCst, fits).is_err()
        {
            REFUSALS.fetch_add(1, SeqCst);
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promise.
        let pointer = unsafe { System.alloc(layout) };
        if pointer.is_null() {
            IN_USE.fetch_sub(layout.size(), SeqCst);
        }
        pointer
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), SeqCst);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Grants this many allocations and refuses all later ones.
pub fn refuse_after(allocations: usize) {
    GRANTS.store(allocations, SeqCst);
}

/// Refuses to have this many more bytes in use than now.
pub fn refuse_beyond(bytes: usize) {
    CEILING.store(in_use() + bytes, SeqCst);
}

/// Grants everything again, and tells whether anything was refused.
pub fn relent() -> bool {
    GRANTS.store(usize::MAX, SeqCst);
    CEILING.store(usize::MAX, SeqCst);
    REFUSALS.swap(0, SeqCst) > 0
}

pub fn in_use() -> usize {
    IN_USE.load(SeqCst)
}
