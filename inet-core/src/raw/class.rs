//! The sizes that nodes come in.

use std::alloc::Layout;

use super::Word;

const WORD: usize = size_of::<Word>();
/// Nodes of up to this many words have a class of exactly their size.
const EXACT_WORDS: usize = 16;
pub(super) const CLASSES: usize = 64;

/// A size of node. Cells have a class of their own, so that they can be found again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Class(pub usize);

impl Class {
    pub const CELL: Self = Self(0);

    /// Large or over-aligned nodes are rounded up to a power of two, and aligned to it.
    pub const fn of(size: usize, align: usize) -> Self {
        let words = if size == 0 { 1 } else { size.div_ceil(WORD) };
        if words <= EXACT_WORDS && align <= WORD {
            return Self(words);
        }
        let bytes = if size > align { size } else { align };
        let class = EXACT_WORDS + bytes.next_power_of_two().ilog2() as usize;
        assert!(class < CLASSES, "an agent's attributes are too large");
        Self(class)
    }

    #[inline(always)]
    pub const fn size(self) -> usize {
        match self.0 {
            0 => WORD,
            words @ ..=EXACT_WORDS => words * WORD,
            class => 1 << (class - EXACT_WORDS),
        }
    }

    pub fn layout(self) -> Layout {
        let align = if self.0 <= EXACT_WORDS { WORD } else { self.size() };
        Layout::from_size_align(self.size(), align).expect("a node fits the address space")
    }
}
