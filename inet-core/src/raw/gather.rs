//! Moves the cells of a scattered list next to each other, ahead of the loop that walks it.
//!
//! A loop that rebuilds a list in place leaves each cell where it was, so a sort ends with one cache
//! miss for every step. Whenever such a loop needs fuel, it shows the rest of its list here. Only
//! one word points to a node, so moving it takes one copy and one store.

use std::iter::successors;

use super::{Machine, SINGLE_NODES, Word};

/// So many cells are looked at first. A shorter list is left alone.
const SAMPLE: usize = 32;
/// A processor fetches about this many bytes ahead of what is read.
const STRETCH: usize = 256;
/// It does so for about this many lists at once.
const STREAMS: usize = 9;
/// Larger nodes fill cache lines of their own wherever they are.
const LARGEST_NODE: usize = 64;

impl Machine {
    /// Gathers the agents like `first` that follow each other at `port`, and returns the first.
    ///
    /// # Safety
    /// Consumes `first`, below which there is no hole. A task is under way.
    pub(super) unsafe fn gather(&mut self, mut first: Word, port: usize) -> Word {
        if first.is_wire() {
            return first;
        }
        // SAFETY: the caller's promise.
        let info = unsafe { self.info(first) };
        if port >= info.ports.len() || info.class.size() > LARGEST_NODE {
            return first;
        }
        // Twice what the loop can reach, since it may take turns between two lists.
        let (tag, reach) = (first.tag(), 2 * self.fuel as usize + 2);
        // SAFETY: each is a live agent with this port, in a tree that is ours alone.
        let next = |cell: &Word| Some(unsafe { cell.address().add(port).read() });
        let cells = successors(Some(first), move |cell| next(cell).filter(|it| it.tag() == tag));
        let cells = cells.take(reach);
        // Tools that check memory get to see every list moved.
        if SINGLE_NODES || is_scattered(cells.clone(), info.class.size()) && self.may_gather() {
            // Counting takes the cache misses, before the heap takes a lock.
            let count = cells.count();
            // SAFETY: as above, and the new word takes the place of the old.
            unsafe {
                let (mut link, words) = (&raw mut first, info.class.size() / size_of::<Word>());
                self.heap.relocate(info.class, count, move |place| {
                    let old = link.read().address();
                    copy_node(old, place, words);
                    link.write(Word::pointing(tag, place));
                    link = place.add(port);
                    old
                });
            }
        }
        first
    }
}

/// # Safety
/// Both are nodes of so many words.
#[inline(always)]
unsafe fn copy_node(from: *const Word, to: *mut Word, words: usize) {
    // SAFETY: the caller's promise. A known length needs no call.
    unsafe {
        match words {
            1 => from.copy_to_nonoverlapping(to, 1),
            2 => from.copy_to_nonoverlapping(to, 2),
            3 => from.copy_to_nonoverlapping(to, 3),
            _ => from.copy_to_nonoverlapping(to, words),
        }
    }
}

/// Whether the sample lies in many more stretches than it would fill.
fn is_scattered(cells: impl Iterator<Item = Word>, size: usize) -> bool {
    let (count, stretches) = cells.take(SAMPLE).fold((0, 0_u64), |(count, seen), cell| {
        (count + 1, seen | 1 << (mix(cell.address().addr() / STRETCH) >> 58))
    });
    count == SAMPLE && stretches.count_ones() as usize > SAMPLE * size / STRETCH + STREAMS
}

/// Spreads nearby numbers over all 64 bits.
pub(super) fn mix(number: usize) -> u64 {
    (number as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
