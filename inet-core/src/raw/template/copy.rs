//! Copies a template into a net.
//!
//! All memory is taken before any attribute is cloned, so a copy that does not fit can be given back
//! whole. The copy is out of the net's reach until its last step, so a `Clone` that panics only loses it.

use std::hint::assert_unchecked;
use std::mem::MaybeUninit;
use std::sync::Arc;

use super::Template;
use super::layout::{FEW_SLOTS, LatePort, Layout, SMALL_CLASSES, Shape, Source};
use super::system::{Renames, Renaming};
use crate::raw::class::Class;
use crate::raw::pairs::PairNode;
use crate::raw::{Machine, Port, Store, Word, wire};

/// The run is out of memory, and nothing was copied.
pub(super) struct DoesNotFit;

/// One copy while it is made.
struct Unfinished<'a> {
    layout: &'a Layout,
    renaming: &'a Renaming,
    /// The layout's own, or `Any`. It is a constant wherever this is inlined.
    shape: Shape,
    /// Each is an address as a word without a tag.
    slots: &'a mut [MaybeUninit<Word>],
}

impl Unfinished<'_> {
    /// # Safety
    /// The slot has been allocated.
    #[inline(always)]
    unsafe fn slot(&self, slot: usize) -> Word {
        // SAFETY: the caller's promise.
        unsafe { self.slots.get_unchecked(slot).assume_init() }
    }

    /// # Safety
    /// Its slot has been allocated.
    #[inline(always)]
    unsafe fn word(&self, Source { slot, rest }: Source) -> Word {
        // SAFETY: the caller's promise.
        Word(unsafe { self.slot(slot as usize) }.0 | self.renaming.apply(rest).0)
    }

    /// Allocates the cells and the nodes, and writes what is known of each. If `allocate` fails, so does
    /// this, with the slot that it had come to.
    ///
    /// # Safety
    /// There are enough slots, and `allocate` gives new nodes of its class.
    #[inline(always)]
    unsafe fn allocate(
        &mut self,
        mut allocate: impl FnMut(Class) -> Option<*mut Word>,
    ) -> Result<(), usize> {
        let (nodes, first_node) = (&self.layout.nodes, 1 + self.layout.cells);
        // SAFETY: the caller's promise. A node's sources are in earlier slots, its second word is
        // within it, and its class is what the shape says.
        unsafe {
            self.slots.get_unchecked_mut(0).write(Word::NONE);
            for slot in 1..first_node {
                let cell = allocate(Class::CELL).ok_or(slot)?;
                self.slots.get_unchecked_mut(slot).write(wire::in_cell(cell, Word::NONE));
            }
            for (node, slot) in nodes.iter().zip(first_node..) {
                let (class, second) =
                    if self.shape == Shape::Binary { (2, 1) } else { (node.class, node.second) };
                assert_unchecked(self.shape == Shape::Any || SMALL_CLASSES.contains(&class));
                let at = allocate(Class(class.into())).ok_or(slot)?;
                at.add(second.into()).write(self.word(node.ports[1]));
                at.write(self.word(node.ports[0]));
                self.slots.get_unchecked_mut(slot).write(Word::pointing(0, at));
            }
        }
        Ok(())
    }

    /// Makes the rest of the copy, and passes on the word for each listed port in turn.
    ///
    /// # Safety
    /// All slots have been allocated in this net, and `give` consumes its word.
    #[inline(always)]
    unsafe fn finish(self, machine: &mut Machine, mut give: impl FnMut(&mut Machine, usize, Word)) {
        let layout = self.layout;
        // SAFETY: the layout has only slots and ports that exist. It came from a checked draft, so each
        // agent goes to one place and each cell to at most two. The spares are not used again.
        unsafe {
            if self.shape != Shape::Binary {
                for &LatePort { node, port, source } in &layout.late_ports {
                    self.slot(node as usize).hole(port as usize).fill(self.word(source));
                }
                for (group, agents) in &layout.fills {
                    layout.groups.get_unchecked(*group).1.column.0.fill(self.slots, agents);
                }
            }
            if self.shape == Shape::Any {
                for &(agent, cell) in &layout.roots {
                    wire::in_cell(self.slot(cell as usize).address(), self.word(agent));
                }
                for spare in layout.slots() - layout.spares..layout.slots() {
                    machine.heap.push(PairNode::CLASS, self.slot(spare).address());
                }
            }
            for index in 0..layout.ports.len() {
                give(machine, index, self.word(*layout.ports.get_unchecked(index)));
            }
            // The pair that is activated last is tried first.
            for &[a, b] in layout.pairs.iter().rev() {
                machine.activate(self.word(a), self.word(b));
            }
        }
    }
}

impl Machine {
    /// Adds a copy, and passes on the word for each listed port in turn.
    ///
    /// # Safety
    /// The renaming takes the layout's tags to those of the same kinds in this net. `give` consumes its word.
    pub(super) unsafe fn copy(
        &mut self,
        layout: &Layout,
        renaming: &Renaming,
        give: impl FnMut(&mut Self, usize, Word),
    ) -> Result<(), DoesNotFit> {
        let (mut on_stack, mut on_heap) = ([MaybeUninit::uninit(); FEW_SLOTS], Vec::new());
        let slots = match on_stack.get_mut(..layout.slots()) {
            Some(slots) => slots,
            None => self.slots_on_heap(&mut on_heap, layout.slots())?,
        };
        let mut copy = Unfinished { layout, renaming, shape: Shape::Any, slots };
        // SAFETY: the caller's promise, and there are enough slots.
        unsafe {
            let allocate = |class| self.heap.pop(class).or_else(|| self.allocate_if_it_fits(class));
            if let Err(slot) = copy.allocate(allocate) {
                self.give_back(layout, &copy.slots[..slot]);
                return Err(DoesNotFit);
            }
            copy.finish(self, give);
        }
        Ok(())
    }

    #[cold]
    fn slots_on_heap<'a>(
        &mut self,
        slots: &'a mut Vec<Word>,
        count: usize,
    ) -> Result<&'a mut [MaybeUninit<Word>], DoesNotFit> {
        // Between runs there is no error to return, so a refusal aborts as it would for a `Vec`.
        if slots.try_reserve_exact(count).is_err() && self.policy.is_some() {
            self.heap.refused = true;
            if self.is_out_of_memory() {
                return Err(DoesNotFit);
            }
        }
        slots.reserve_exact(count);
        Ok(&mut slots.spare_capacity_mut()[..count])
    }

    #[cold]
    fn allocate_if_it_fits(&mut self, class: Class) -> Option<*mut Word> {
        let node = self.allocate_after_refill(class);
        if !self.is_out_of_memory() {
            return Some(node);
        }
        // SAFETY: the node is new.
        unsafe { self.heap.push(class, node) };
        None
    }

    /// # Safety
    /// These are the first of the layout's slots, newly allocated.
    #[cold]
    unsafe fn give_back(&mut self, layout: &Layout, slots: &[MaybeUninit<Word>]) {
        for (index, slot) in slots[1..].iter().enumerate().rev() {
            let node = index.checked_sub(layout.cells).map(|node| layout.nodes[node]);
            let class = node.map_or(Class::CELL, |node| Class(node.class.into()));
            // SAFETY: the caller's promise.
            unsafe { self.heap.push(class, slot.assume_init().address()) };
        }
    }

    /// # Safety
    /// As for [`copy`](Self::copy), and there is a word for each listed port, which is then live.
    #[inline(always)]
    pub(super) unsafe fn copy_or_defer<S>(
        &mut self,
        layout: &Arc<Layout>,
        renaming: Renaming,
        ports: &mut [Word],
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            match if renaming.changes_tags() { Shape::Any } else { layout.shape } {
                Shape::Binary => self.copy_simple::<S, true>(layout, ports),
                Shape::Simple => self.copy_simple::<S, false>(layout, ports),
                Shape::Any => self.copy_any_or_defer::<S>(layout, renaming, ports),
            }
        }
    }

    /// Takes only the nodes that are free already, so that its loops call nothing.
    ///
    /// # Safety
    /// As for [`copy_or_defer`](Self::copy_or_defer), without a renaming, and the layout has that shape.
    #[inline(never)]
    unsafe fn copy_simple<S, const IS_BINARY: bool>(
        &mut self,
        layout: &Arc<Layout>,
        ports: &mut [Word],
    ) {
        let shape = if IS_BINARY { Shape::Binary } else { Shape::Simple };
        let (renaming, slots) = (&Renaming::NONE, &mut [MaybeUninit::uninit(); FEW_SLOTS]);
        let mut copy = Unfinished { layout, renaming, shape, slots };
        // SAFETY: the caller's promise, and both shapes have few slots.
        unsafe {
            if let Err(slot) = copy.allocate(|class| self.heap.pop(class)) {
                self.give_back(layout, &copy.slots[..slot]);
                return self.copy_any_or_defer::<S>(layout, *renaming, ports);
            }
            copy.finish(self, |_, index, word| *ports.get_unchecked_mut(index) = word);
        }
    }

    /// # Safety
    /// As for [`copy_or_defer`](Self::copy_or_defer).
    #[expect(clippy::extra_unused_type_parameters, reason = "so that only its users compile it")]
    #[inline(never)]
    unsafe fn copy_any_or_defer<S>(
        &mut self,
        layout: &Arc<Layout>,
        renaming: Renaming,
        ports: &mut [Word],
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            let give = |_: &mut _, index: usize, word| *ports.get_unchecked_mut(index) = word;
            if self.copy(layout, &renaming, give).is_err() {
                self.defer(layout, renaming, ports);
            }
        }
    }
}

impl Store {
    /// # Safety
    /// As for [`Machine::copy`].
    #[inline]
    pub(super) unsafe fn insert_layout(
        &mut self,
        layout: &Arc<Layout>,
        renaming: Renaming,
    ) -> Vec<Port> {
        let mut words = vec![Word::NONE; layout.ports.len()];
        // SAFETY: the caller's promise. Between runs nothing is deferred.
        unsafe {
            self.machine.copy_any_or_defer::<()>(layout, renaming, &mut words);
            words.into_iter().map(|word| self.port_of(word)).collect()
        }
    }

    /// # Safety
    /// The store is of the system `S`.
    pub(in crate::raw) unsafe fn insert<S: Renames<L>, L>(
        &mut self,
        template: &Template<L>,
    ) -> Vec<Port> {
        // SAFETY: the caller's promise, and that of `Renames`.
        unsafe { self.insert_layout(&template.layout, Renaming::of(S::TAGS)) }
    }
}
