//! Copies a template into a net.
//!
//! All memory is taken first, while nothing else has happened, so a copy that does not fit can be
//! given back whole. The copy is out of the net's reach until its last step, so a `Clone` that panics
//! only loses it.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::sync::Arc;

use super::Template;
use super::layout::{Layout, Run};
use super::system::{Freezes, Renames, Renaming};
use crate::raw::class::Class;
use crate::raw::pairs::PairNode;
use crate::raw::{Failure, Firing, Machine, Port, Store, Word, wire};

/// A copy with more slots than this keeps them on the heap.
const SLOTS_ON_STACK: usize = 256;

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
        renaming: Renaming,
        mut give: impl FnMut(&mut Self, usize, Word),
    ) -> Result<(), DoesNotFit> {
        let (mut on_stack, mut on_heap) =
            ([const { MaybeUninit::uninit() }; SLOTS_ON_STACK], Vec::new());
        let slots = match on_stack.get_mut(..layout.cells.end) {
            Some(slots) => slots,
            None => self.slots_on_heap(&mut on_heap, layout.cells.end)?,
        };
        let slots = self.allocate_slots(layout, slots)?;
        renaming.apply(&mut slots[..layout.agents]);
        // SAFETY: the layout has only slots that exist, and an argument for each port of each node. It
        // came from a checked draft, so each agent goes to one place and each cell to at most two.
        unsafe {
            for (group, range) in &layout.fills {
                layout.groups[*group].1.column.0.fill(&mut slots[range.clone()]);
            }
            let word = |slot: u32| *slots.get_unchecked(slot as usize);
            let mut arguments = layout.arguments.iter();
            let mut connect = |nodes: &[Word], arity| {
                for node in nodes {
                    (0..arity).for_each(|port| {
                        node.hole(port).fill(word(*arguments.next().unwrap_unchecked()))
                    });
                }
            };
            for run in &layout.runs {
                // The usual arities get loops of their own.
                match (slots.get_unchecked(run.slots.clone()), run.arity) {
                    (nodes, 2) => connect(nodes, 2),
                    (nodes, 1) => connect(nodes, 1),
                    (nodes, arity) => connect(nodes, arity),
                }
            }
            for &[agent, cell] in &layout.roots {
                self.link(word(agent), word(cell));
            }
            for spare in &slots[layout.spares.clone()] {
                self.heap.push(PairNode::CLASS, spare.address());
            }
            // The pair that is activated last is tried first.
            for &[a, b] in layout.pairs.iter().rev() {
                self.activate(word(a), word(b));
            }
            for (index, &slot) in layout.ports.iter().enumerate() {
                give(self, index, word(slot));
            }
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

    #[inline(always)]
    fn allocate_slots<'a>(
        &mut self,
        layout: &Layout,
        slots: &'a mut [MaybeUninit<Word>],
    ) -> Result<&'a mut [Word], DoesNotFit> {
        for (slot, &leaf) in slots.iter_mut().zip(&layout.leaves) {
            slot.write(leaf);
        }
        // SAFETY: the leaves, the runs and the cells cover the slots in order, and each cell is new.
        unsafe {
            for &Run { class, tag, slots: ref range, .. } in &layout.runs {
                for slot in range.clone() {
                    let Some(node) = self.allocate_within_limits(class) else {
                        return Err(self.give_back(layout, &slots[..slot]));
                    };
                    slots.get_unchecked_mut(slot).write(Word::pointing(tag, node));
                }
            }
            for slot in layout.cells.clone() {
                let Some(cell) = self.allocate_within_limits(Class::CELL) else {
                    return Err(self.give_back(layout, &slots[..slot]));
                };
                slots.get_unchecked_mut(slot).write(wire::in_cell(cell, Word::NONE));
            }
            Ok(std::slice::from_raw_parts_mut(slots.as_mut_ptr().cast(), slots.len()))
        }
    }

    #[inline(always)]
    fn allocate_within_limits(&mut self, class: Class) -> Option<*mut Word> {
        self.heap.pop(class).or_else(|| self.refill_within_limits(class))
    }

    #[cold]
    fn refill_within_limits(&mut self, class: Class) -> Option<*mut Word> {
        let node = self.allocate(class);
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
    unsafe fn give_back(&mut self, layout: &Layout, slots: &[MaybeUninit<Word>]) -> DoesNotFit {
        let runs = layout.runs.iter().map(|run| (run.class, &run.slots));
        for (class, range) in runs.chain([(Class::CELL, &layout.cells)]) {
            for word in slots.iter().take(range.end).skip(range.start).rev() {
                // SAFETY: the caller's promise.
                unsafe { self.heap.push(class, word.assume_init().address()) };
            }
        }
        DoesNotFit
    }

    /// # Safety
    /// As for [`copy`](Self::copy), and there is a word for each listed port, which is then live.
    #[inline(never)]
    unsafe fn copy_or_defer(
        &mut self,
        layout: &Arc<Layout>,
        renaming: &Renaming,
        ports: &mut [Word],
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            if self.copy(layout, *renaming, |_, index, word| ports[index] = word).is_err() {
                self.defer(layout, *renaming, ports);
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
            self.machine.copy_or_defer(layout, &renaming, &mut words);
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

/// Makes the copies of one right side of the system `S`. The user's expression is only borrowed, so
/// the copy has to be made in the function that evaluates it.
pub struct Copier<'a, S> {
    machine: &'a mut Machine,
    /// From the tags of `S` to those of the net, which may be an importer's.
    tags: &'static [u16],
    /// Those that no copy has filled yet.
    ports: &'a mut [Word],
    invariant: PhantomData<fn(S) -> S>,
}

impl<S> Copier<'_, S> {
    /// Adds a copy, which must have so many ports.
    #[inline(always)]
    pub fn copy<L>(&mut self, template: &Template<L>, ports: usize) -> Result<(), Failure>
    where
        S: Renames<L>,
    {
        template.fits(ports)?;
        let ports = self.ports.split_off_mut(..ports).expect("a rule makes each copy once");
        // SAFETY: both steps keep each agent's kind, and whoever made the copier takes the words.
        unsafe {
            self.machine.copy_or_defer(&template.layout, &Renaming([S::TAGS, self.tags]), ports)
        };
        Ok(())
    }
}

impl Machine {
    #[inline(always)]
    fn copying<L, R>(
        &mut self,
        tags: &'static [u16],
        ports: &mut [Word],
        body: impl FnOnce(&mut Copier<L>) -> Result<R, Failure>,
    ) -> Result<R, Failure> {
        let mut copier = Copier { machine: self, tags, ports, invariant: PhantomData };
        let results = body(&mut copier)?;
        // A macro of the user's can hide a `return`.
        assert!(copier.ports.is_empty(), "a rule makes each copy once");
        Ok(results)
    }
}

impl Firing<'_> {
    /// Runs the expressions of a right side that was written in the system `L`. The ports of its
    /// copies are then live words, and after a failure those that are not [`Word::NONE`].
    ///
    /// # Safety
    /// The net is of the system `S`.
    #[inline(always)]
    pub unsafe fn copying<S: Renames<L, IMPORT>, L, R, const IMPORT: usize>(
        &mut self,
        ports: &mut [Word],
        body: impl FnOnce(&mut Copier<L>) -> Result<R, Failure>,
    ) -> Result<R, Failure> {
        self.in_machine(|machine| machine.copying(S::TAGS, ports, body))
    }
}

/// For flat text, which cannot hand on its copier: runs the expressions of a library's right side, and
/// returns all its copies as one template of the importer.
pub fn gathered<S: Renames<L, IMPORT>, L: Freezes, R, const IMPORT: usize>(
    ports: usize,
    body: impl FnOnce(&mut Copier<L>) -> Result<R, Failure>,
) -> Result<(Template<S>, R), Failure> {
    let (mut store, mut words) = (Store::new::<L>(NonNull::dangling()), vec![Word::NONE; ports]);
    let results = store.machine.copying(&[], &mut words, body);
    // SAFETY: the store is of `L`, and no rule fires in it to read the context. Renaming keeps the kinds.
    unsafe {
        let words = words.into_iter().filter(|&word| word != Word::NONE);
        let ports: Vec<_> = words.map(|word| store.port_of(word)).collect();
        let results = results?;
        let mut draft = store.draft::<L>(&ports.iter().collect::<Vec<_>>());
        let renamed = |tag: u16| S::TAGS.get(usize::from(tag) - 1).copied().unwrap_or(tag);
        draft.groups = draft.groups.into_iter().map(|(tag, group)| (renamed(tag), group)).collect();
        Ok((Template::of(Layout::of_net(draft)), results))
    }
}
