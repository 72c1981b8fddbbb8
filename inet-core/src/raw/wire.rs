//! Wires between two auxiliary ports.
//!
//! A wire is one cell, and both its ends are the same word. The first end to be linked stores what
//! it met. The second takes that and frees the cell. Storing releases and loading acquires, which
//! is how nodes pass between threads.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::class::Class;
use super::{Machine, Word};
use crate::sync::AtomicU64;

/// # Safety
/// `wire` is a live wire, and the reference is not used after the wire is consumed.
#[inline(always)]
unsafe fn cell<'a>(wire: Word) -> &'a AtomicU64 {
    // SAFETY: `in_cell` put an atomic there.
    unsafe { &*wire.address().cast() }
}

/// What the other end has stored, if it has been linked.
///
/// # Safety
/// `wire` is a live wire.
#[inline(always)]
pub(super) unsafe fn content(wire: Word) -> Option<Word> {
    // SAFETY: the caller's promise.
    let word = Word(unsafe { cell(wire) }.load(Acquire));
    (word != Word::NONE).then_some(word)
}

/// The last wire of a chain, and the agent in it or [`Word::NONE`].
///
/// # Safety
/// `wire` is live, and no other thread holds that end.
pub(super) unsafe fn end_of_chain(mut wire: Word) -> (Word, Word) {
    loop {
        // SAFETY: a wire in a filled cell is owned by that cell, so it is live too.
        match unsafe { content(wire) } {
            Some(next) if next.is_wire() => wire = next,
            content => return (wire, content.unwrap_or(Word::NONE)),
        }
    }
}

/// # Safety
/// `cell` is newly allocated. Consumes `content`, unless it is [`Word::NONE`].
#[inline(always)]
pub(super) unsafe fn in_cell(cell: *mut Word, content: Word) -> Word {
    // SAFETY: a new cell is ours alone, and is sized and aligned for the atomic.
    unsafe { cell.cast::<AtomicU64>().write(AtomicU64::new(content.0)) };
    Word::pointing(Word::WIRE, cell)
}

impl Machine {
    /// # Safety
    /// Consumes `wire`.
    #[cold]
    pub(super) unsafe fn follow_out_of_line(&mut self, wire: Word) -> Word {
        // SAFETY: the caller's promise.
        unsafe { self.follow(wire, |_| true) }
    }

    /// Follows and frees filled wires, up to the first whose content is not to be taken.
    ///
    /// # Safety
    /// Consumes `word`.
    #[inline(always)]
    pub(super) unsafe fn follow(&mut self, mut word: Word, take: impl Fn(Word) -> bool) -> Word {
        // SAFETY: the end that filled a cell never touches it again, so ours is the last.
        unsafe {
            while word.is_wire()
                && let Some(next) = content(word)
                && take(next)
            {
                self.heap.push(Class::CELL, word.address());
                word = next;
            }
        }
        word
    }

    /// Connects two ports.
    ///
    /// Of two empty wires, the `newer` is left pointing at the `older`. A loop that is suspended
    /// again and again then finds its original result wire each time, and no chain builds up.
    ///
    /// # Safety
    /// Consumes both words.
    pub(super) unsafe fn link(&mut self, mut newer: Word, mut older: Word) {
        // SAFETY: the caller's promise. Each word goes to one place, or round the loop again.
        unsafe {
            loop {
                newer = self.follow(newer, |_| true);
                older = self.follow(older, |_| true);
                let (wire, word) = match (newer.is_wire(), older.is_wire()) {
                    (false, false) => return self.activate(newer, older),
                    (false, true) => (older, newer),
                    // Both ends of one wire make a closed loop, which vanishes.
                    (true, _) if newer == older => {
                        return self.heap.push(Class::CELL, newer.address());
                    }
                    (true, _) => (newer, older),
                };
                if !self.shared {
                    return cell(wire).store(word.0, Relaxed);
                }
                if cell(wire).compare_exchange(Word::NONE.0, word.0, Release, Relaxed).is_ok() {
                    return;
                }
            }
        }
    }
}
