//! Lists of active pairs. They are linked through the net's own heap, so they count towards its
//! memory, share its reserve, and change hands without allocating.

use std::ptr;

use super::Word;
use super::class::Class;

pub(super) struct PairNode {
    /// The agent with the higher tag, whose function holds the rule.
    pub owner: Word,
    pub partner: Word,
    next: *mut PairNode,
}

impl PairNode {
    pub const CLASS: Class = Class::of(size_of::<Self>(), align_of::<Self>());

    #[inline]
    pub fn new(a: Word, b: Word) -> Self {
        let (owner, partner) = if a.tag() >= b.tag() { (a, b) } else { (b, a) };
        Self { owner, partner, next: ptr::null_mut() }
    }
}

/// Dropping a list loses its pairs, and nothing worse.
pub(crate) struct Pairs {
    first: *mut PairNode,
    /// Meaningless while the list is empty.
    last: *mut PairNode,
}

// SAFETY: a list owns its nodes. Only a run with `Send` attributes moves one between threads.
unsafe impl Send for Pairs {}

impl Default for Pairs {
    fn default() -> Self {
        Self { first: ptr::null_mut(), last: ptr::null_mut() }
    }
}

impl Pairs {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first.is_null()
    }

    pub fn first_owner(&self) -> Option<u16> {
        self.nodes().next().map(|pair| pair.owner.tag())
    }

    pub fn has_several(&self) -> bool {
        !self.is_empty() && self.first != self.last
    }

    /// # Safety
    /// `node` is initialised, in no list, and lives as long as it is in this one.
    #[inline]
    pub(super) unsafe fn of(node: *mut PairNode) -> Self {
        // SAFETY: the caller's promise.
        unsafe { (*node).next = ptr::null_mut() };
        Self { first: node, last: node }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<*mut PairNode> {
        // SAFETY: the list owns its nodes.
        let next = unsafe { self.first.as_ref() }?.next;
        Some(std::mem::replace(&mut self.first, next))
    }

    /// The first pair, as a list of its own.
    pub fn split_first(&mut self) -> Option<Self> {
        // SAFETY: the node has just left this list.
        self.pop().map(|node| unsafe { Self::of(node) })
    }

    #[inline]
    pub fn append(&mut self, back: Self) {
        if self.is_empty() {
            *self = back;
        } else if !back.is_empty() {
            // SAFETY: the list owns its nodes, and is not empty.
            unsafe { (*self.last).next = back.first };
            self.last = back.last;
        }
    }

    #[inline]
    pub fn prepend(&mut self, front: Self) {
        let back = std::mem::replace(self, front);
        self.append(back);
    }

    /// Takes the last pair of a short list, which is what an unwound recursion leaves, each pair
    /// larger than the one before. Of a long list it takes the last half.
    pub fn split_oldest(&mut self) -> Self {
        const SHORT: usize = 64;
        let count = self.nodes().count();
        let kept = if count <= SHORT { count.saturating_sub(1) } else { count / 2 };
        let mut oldest = std::mem::take(self);
        for pair in std::iter::from_fn(|| oldest.split_first()).take(kept) {
            self.append(pair);
        }
        oldest
    }

    /// Takes every other pair, the last among them. Both lists keep their order.
    pub fn deal(&mut self) -> Self {
        let (mut with_last, mut without) = (Self::default(), Self::default());
        while let Some(pair) = self.split_first() {
            std::mem::swap(&mut with_last, &mut without);
            with_last.append(pair);
        }
        *self = without;
        with_last
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &PairNode> {
        // SAFETY: the list owns its nodes, and is borrowed for as long as they are.
        unsafe { std::iter::successors(self.first.as_ref(), |node| node.next.as_ref()) }
    }
}
