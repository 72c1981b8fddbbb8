//! Copies a template into a net.
//!
//! All memory is taken first, while nothing else has happened, so a copy that does not fit can be
//! given back whole. The copy is out of the net's reach until its last step, so a `Clone` that panics
//! only loses it.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::Arc;

use super::Template;
use super::layout::{FEW_LEAVES, FEW_SLOTS, Layout};
use super::system::{Renames, Renaming};
use crate::raw::class::Class;
use crate::raw::pairs::PairNode;
use crate::raw::{Heap, Machine, Port, Store, Word, wire};

type Slots = [MaybeUninit<Word>];

/// The run is out of memory, and nothing was copied.
pub(super) struct DoesNotFit;

impl Machine {
    /// Adds a copy, and passes on the word for each listed port in turn.
    ///
    /// # Safety
    /// The renaming takes the layout's tags to those of the same kinds in this net. `give` consumes its word.
    #[inline(always)]
    pub(super) unsafe fn copy(
        &mut self,
        layout: &Layout,
        renaming: &Renaming,
        give: impl FnMut(&mut Self, usize, Word),
    ) -> Result<(), DoesNotFit> {
        let mut slots = [const { MaybeUninit::uninit() }; FEW_SLOTS];
        // SAFETY: the caller's promise, and a simple layout has few slots and padded leaves.
        unsafe {
            if !layout.is_simple || renaming.changes_tags() {
                return self.copy_any(layout, renaming, &mut slots, give);
            }
            let leaves = layout.leaves.as_ptr().cast();
            slots.as_mut_ptr().copy_from_nonoverlapping(leaves, FEW_LEAVES);
            let slots = self.allocate_slots(layout, &mut slots)?;
            layout.fill(slots);
            self.finish_copy(layout, slots, give);
        }
        Ok(())
    }

    /// The same steps, with those that most definitions do not need.
    ///
    /// # Safety
    /// As for [`copy`](Self::copy).
    #[inline(never)]
    unsafe fn copy_any(
        &mut self,
        layout: &Layout,
        renaming: &Renaming,
        on_stack: &mut Slots,
        give: impl FnMut(&mut Self, usize, Word),
    ) -> Result<(), DoesNotFit> {
        let mut on_heap = Vec::new();
        let slots = match on_stack.get_mut(..layout.cells.end) {
            Some(slots) => slots,
            None => self.slots_on_heap(&mut on_heap, layout.cells.end)?,
        };
        slots.iter_mut().zip(&layout.leaves).for_each(|(slot, &leaf)| _ = slot.write(leaf));
        // SAFETY: the caller's promise. A root's cell is new, and the spares are not used again.
        unsafe {
            let slots = self.allocate_slots(layout, slots)?;
            renaming.apply(&mut slots[..layout.agents]);
            layout.fill(slots);
            for &[agent, cell] in &layout.roots {
                wire::in_cell(slots[cell as usize].address(), slots[agent as usize]);
            }
            for spare in &slots[layout.spares.clone()] {
                self.heap.push(PairNode::CLASS, spare.address());
            }
            self.finish_copy(layout, slots, give);
        }
        Ok(())
    }

    /// # Safety
    /// The slots are filled, and `give` consumes its word.
    #[inline(always)]
    unsafe fn finish_copy(
        &mut self,
        layout: &Layout,
        slots: &[Word],
        mut give: impl FnMut(&mut Self, usize, Word),
    ) {
        // SAFETY: the layout has only slots that exist, and each agent goes to one place.
        unsafe {
            let word = |slot: u32| *slots.get_unchecked(slot as usize);
            for (index, &slot) in layout.ports.iter().enumerate() {
                give(self, index, word(slot));
            }
            // The pair that is activated last is tried first.
            for &[a, b] in layout.pairs.iter().rev() {
                self.activate(word(a), word(b));
            }
        }
    }

    #[cold]
    fn slots_on_heap<'a>(
        &mut self,
        slots: &'a mut Vec<Word>,
        count: usize,
    ) -> Result<&'a mut Slots, DoesNotFit> {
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

    /// # Safety
    /// There are enough slots, and the leaves are in theirs.
    #[inline(always)]
    unsafe fn allocate_slots<'a>(
        &mut self,
        layout: &Layout,
        slots: &'a mut Slots,
    ) -> Result<&'a mut [Word], DoesNotFit> {
        // SAFETY: the leaves, the runs and the cells cover the slots in order, and each cell is new.
        unsafe {
            let node = |slot, at| Word::pointing(*layout.tags.get_unchecked(slot), at);
            for run in &layout.runs {
                // The usual sizes get loops of their own.
                match (run.class, run.slots.clone()) {
                    (class @ Class(2), run) => self.allocate_run(layout, slots, class, run, node),
                    (class @ Class(3), run) => self.allocate_run(layout, slots, class, run, node),
                    (class, run) => self.allocate_run(layout, slots, class, run, node),
                }?;
            }
            let cell = |_, at| wire::in_cell(at, Word::NONE);
            self.allocate_run(layout, slots, Class::CELL, layout.cells.clone(), cell)?;
            Ok(std::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), layout.cells.end))
        }
    }

    /// # Safety
    /// The run is of the layout's slots, and those before it are newly allocated.
    #[inline(always)]
    unsafe fn allocate_run(
        &mut self,
        layout: &Layout,
        slots: &mut Slots,
        class: Class,
        mut run: Range<usize>,
        word: impl Fn(usize, *mut Word) -> Word + Copy,
    ) -> Result<(), DoesNotFit> {
        // SAFETY: the caller's promise.
        unsafe {
            while let Some(unfilled) = pop_each(&mut self.heap, class, slots, run.clone(), word) {
                run.start = unfilled;
                self.refill_or_give_back(class, layout, &slots[..unfilled])?;
            }
        }
        Ok(())
    }

    /// # Safety
    /// These are the first of the layout's slots, newly allocated.
    #[cold]
    unsafe fn refill_or_give_back(
        &mut self,
        class: Class,
        layout: &Layout,
        slots: &Slots,
    ) -> Result<(), DoesNotFit> {
        let node = self.allocate_after_refill(class);
        let fits = !self.is_out_of_memory();
        // SAFETY: the node is new.
        unsafe { self.heap.push(class, node) };
        if fits {
            return Ok(());
        }
        let runs = layout.runs.iter().map(|run| (run.class, &run.slots));
        for (class, range) in runs.chain([(Class::CELL, &layout.cells)]) {
            for word in slots.iter().take(range.end).skip(range.start).rev() {
                // SAFETY: the caller's promise.
                unsafe { self.heap.push(class, word.assume_init().address()) };
            }
        }
        Err(DoesNotFit)
    }

    /// # Safety
    /// As for [`copy`](Self::copy), and there is a word for each listed port, which is then live.
    #[expect(clippy::extra_unused_type_parameters, reason = "so that only its users compile it")]
    #[inline(never)]
    pub(super) unsafe fn copy_or_defer<S>(
        &mut self,
        layout: &Arc<Layout>,
        renaming: &Renaming,
        ports: &mut [Word],
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            let give = |_: &mut _, index: usize, word| *ports.get_unchecked_mut(index) = word;
            if self.copy(layout, renaming, give).is_err() {
                self.defer(layout, *renaming, ports);
            }
        }
    }
}

/// Fills the slots of the run, and returns the first for which the free list has no node. As a
/// function that calls nothing, it keeps the list in a register.
///
/// # Safety
/// The run is within the slots.
#[inline]
unsafe fn pop_each(
    heap: &mut Heap,
    class: Class,
    slots: &mut Slots,
    run: Range<usize>,
    word: impl Fn(usize, *mut Word) -> Word,
) -> Option<usize> {
    for slot in run {
        let Some(node) = heap.pop(class) else { return Some(slot) };
        // SAFETY: the caller's promise.
        unsafe { slots.get_unchecked_mut(slot) }.write(word(slot, node));
    }
    None
}

impl Layout {
    /// Clones the attributes into the new nodes, and connects their ports.
    ///
    /// # Safety
    /// The slots are this layout's, newly allocated.
    #[inline(always)]
    unsafe fn fill(&self, slots: &mut [Word]) {
        // SAFETY: the layout has only slots that exist, and an argument for each port of each node. It
        // came from a checked draft, so each agent goes to one place and each cell to at most two.
        unsafe {
            for (group, range) in &self.fills {
                self.groups[*group].1.column.0.fill(&mut slots[range.clone()]);
            }
            let mut arguments = self.arguments.iter();
            let mut connect = |nodes: &[Word], arity| {
                for node in nodes {
                    for port in 0..arity {
                        let slot = *arguments.next().unwrap_unchecked();
                        node.hole(port).fill(*slots.get_unchecked(slot as usize));
                    }
                }
            };
            for run in &self.runs {
                // The usual arities get loops of their own.
                match (slots.get_unchecked(run.slots.clone()), run.arity) {
                    (nodes, 2) => connect(nodes, 2),
                    (nodes, 1) => connect(nodes, 1),
                    (nodes, arity) => connect(nodes, arity),
                }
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
            self.machine.copy_or_defer::<()>(layout, &renaming, &mut words);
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
