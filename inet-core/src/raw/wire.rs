//! Wires between two auxiliary ports.
//!
//! A wire is one cell, and both its ends are the same word. The first end to be linked stores what
//! it met. The second takes that and frees the cell. Storing releases and loading acquires, which
//! is how nodes pass between threads.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::class::Class;
use super::pairs::PairNode;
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

/// Takes the agent out of a filled cell, which then is a wire with two ends again.
///
/// # Safety
/// `wire` is live and holds an agent, and no other thread is firing rules.
pub(super) unsafe fn empty(wire: Word) -> Word {
    // SAFETY: the caller's promise.
    Word(unsafe { cell(wire) }.swap(Word::NONE.0, Relaxed))
}

impl Machine {
    /// # Safety
    /// Consumes `wire`.
    #[inline(never)]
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
    #[inline(never)]
    pub(super) unsafe fn link(&mut self, newer: Word, older: Word) {
        // SAFETY: the caller's promise, and a pair is ours to consume.
        unsafe {
            if let Some((a, b)) = self.join(newer, older) {
                self.activate(a, b);
            }
        }
    }

    /// The same, but a pair's rule runs now if it can, so that its results are there for what
    /// follows. An agent that hands on to one of its kind is a `stage`, which the scheduler must see.
    ///
    /// # Safety
    /// Consumes both words, and a task is under way.
    #[inline(never)]
    pub(super) unsafe fn link_and_call(&mut self, newer: Word, older: Word, stage: u16) {
        // SAFETY: the caller's promise. The call does what another thread could do after the link.
        unsafe {
            let Some((a, b)) = self.join(newer, older) else { return };
            let PairNode { owner, partner, .. } = PairNode::new(a, b);
            if owner.tag() != stage && self.fuel > 0 && self.has_stack() {
                (self.info(owner).interact)(self, owner, partner);
            } else {
                self.activate(a, b);
            }
        }
    }

    /// Returns the two agents, if they meet.
    ///
    /// # Safety
    /// Consumes both words.
    #[inline(always)]
    unsafe fn join(&mut self, newer: Word, older: Word) -> Option<(Word, Word)> {
        // SAFETY: the caller's promise. Each word goes to one place.
        unsafe {
            let newer = self.follow(newer, |_| true);
            if newer.is_wire() {
                match self.follow(older, |_| true) {
                    // Both ends of one wire make a closed loop, which vanishes.
                    older if older == newer => self.heap.push(Class::CELL, newer.address()),
                    older => self.fill(newer, older),
                }
            } else {
                match self.follow(older, |_| true) {
                    older if older.is_wire() => self.fill(older, newer),
                    older => return Some((newer, older)),
                }
            }
        }
        None
    }

    /// # Safety
    /// Consumes both words. The wire was empty just now.
    #[inline(always)]
    pub(super) unsafe fn fill(&mut self, wire: Word, word: Word) {
        // SAFETY: the caller's promise. Only another thread could have filled the cell since.
        unsafe {
            if !self.shared {
                cell(wire).store(word.0, Relaxed);
            } else if cell(wire).compare_exchange(Word::NONE.0, word.0, Release, Relaxed).is_err() {
                self.link_again(wire, word);
            }
        }
    }

    /// # Safety
    /// Consumes both words.
    #[cold]
    unsafe fn link_again(&mut self, wire: Word, word: Word) {
        // SAFETY: the caller's promise.
        unsafe { self.link(wire, word) }
    }
}
