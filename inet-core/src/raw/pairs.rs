//! Lists of active pairs. They are linked through the net's own heap, so they count towards its
//! memory, share its reserve, and change hands without allocating.

use std::ptr;

use super::class::Class;
use super::{Brand, Heap, Word};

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

/// A pair in a list.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a, 'run> {
    pub(super) node: &'a PairNode,
    _brand: Brand<'run>,
}

impl Pair<'_, '_> {
    /// The tag of the agent that owns its rule.
    pub fn owner(self) -> u16 {
        self.node.owner.tag()
    }
}

/// Dropping a list loses its pairs, and nothing worse.
#[derive(Default)]
pub(crate) struct PairList<'run> {
    first: *mut PairNode,
    /// Meaningless while the list is empty.
    last: *mut PairNode,
    brand: Brand<'run>,
}

// SAFETY: a list owns its nodes. Only an executor of its run reaches the attributes, and one is on
// another thread only if they are `Send`.
unsafe impl Send for PairList<'_> {}

impl<'run> PairList<'run> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first.is_null()
    }

    pub fn iter(&self) -> impl Iterator<Item = Pair<'_, 'run>> {
        self.nodes().map(|node| Pair { node, _brand: self.brand })
    }

    #[inline]
    pub fn first(&self) -> Option<Pair<'_, 'run>> {
        self.iter().next()
    }

    /// # Safety
    /// `node` is initialised, in no list, and lives as long as it is in this one.
    #[inline]
    pub(super) unsafe fn of(node: *mut PairNode) -> Self {
        // SAFETY: the caller's promise.
        unsafe { (*node).next = ptr::null_mut() };
        Self { first: node, last: node, brand: Brand::default() }
    }

    /// # Safety
    /// `node` is unused, and lives as long as it is in this list. Consumes the pair's agents.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self, node: *mut PairNode, pair: PairNode) {
        if self.is_empty() {
            self.last = node;
        }
        // SAFETY: the caller's promise.
        unsafe { node.write(PairNode { next: self.first, ..pair }) };
        self.first = node;
    }

    #[inline]
    fn unlink_first(&mut self) -> Option<*mut PairNode> {
        // SAFETY: the list owns its nodes.
        let next = unsafe { self.first.as_ref() }?.next;
        Some(std::mem::replace(&mut self.first, next))
    }

    /// Frees the first pair's node, and returns its owner and partner.
    ///
    /// # Safety
    /// The heap is of the list's net.
    #[inline(always)]
    pub(super) unsafe fn pop(&mut self, heap: &mut Heap) -> Option<(Word, Word)> {
        let node = self.unlink_first()?;
        // SAFETY: the node has just left this list.
        unsafe {
            let PairNode { owner, partner, .. } = node.read();
            heap.push(PairNode::CLASS, node.cast());
            Some((owner, partner))
        }
    }

    /// The first pair, as a list of its own.
    pub fn split_first(&mut self) -> Option<Self> {
        // SAFETY: the node has just left this list.
        self.unlink_first().map(|node| unsafe { Self::of(node) })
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

    pub(super) fn nodes(&self) -> impl Iterator<Item = &PairNode> {
        // SAFETY: the list owns its nodes, and is borrowed for as long as they are.
        unsafe { std::iter::successors(self.first.as_ref(), |node| node.next.as_ref()) }
    }
}
