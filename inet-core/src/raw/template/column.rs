//! The attributes of all the agents of one kind in a template, without their type.

use std::mem::{MaybeUninit, transmute};

use super::freeze::Original;
use super::layout::Slot;
use crate::raw::kind::Place;
use crate::raw::{Kind, Word};

/// It has no lifetime, so its owner answers for what the attributes borrow.
pub struct Column(pub(super) Box<dyn Values>);

pub(super) trait Values {
    fn len(&self) -> usize;

    /// Where an agent with these attributes lives.
    fn place(&self, index: usize) -> Place;

    /// Whether a copy has to call [`fill`](Self::fill).
    fn needs_filling(&self) -> bool;

    /// Clones the attributes into their agents.
    ///
    /// # Safety
    /// Each value that is not [`Place::Unboxed`] has one of the `slots`, with a new node if it needs one.
    unsafe fn fill(&self, slots: &[MaybeUninit<Word>], agents: &[Slot]);

    /// # Safety
    /// The original is of this column's kind.
    unsafe fn push_clone(&mut self, original: &mut Original);

    /// The address of a value.
    #[cfg(feature = "serde")]
    fn get(&self, index: usize) -> *const ();

    /// # Safety
    /// Moves out of `value`, which is of this column's type.
    #[cfg(feature = "serde")]
    unsafe fn push(&mut self, value: *const ());
}

struct Typed<A, const N: usize, F> {
    values: Vec<A>,
    clone: F,
    clone_original: fn(&mut Original) -> A,
}

impl<A, const N: usize> Kind<A, N> {
    /// An empty column. It takes two ways to clone, since a helper's attributes are no tuple `A`.
    ///
    /// # Safety
    /// The column does not outlive `A`, and `clone_original` asks for attributes of the right types.
    pub unsafe fn column(
        self,
        clone: impl Fn(&A) -> A,
        clone_original: fn(&mut Original) -> A,
    ) -> Column {
        let typed = Box::new(Typed::<A, N, _> { values: Vec::new(), clone, clone_original });
        // SAFETY: only the lifetime changes, and that is the caller's promise.
        Column(unsafe { transmute::<Box<dyn Values + '_>, Box<dyn Values>>(typed) })
    }
}

impl<A, const N: usize, F: Fn(&A) -> A> Values for Typed<A, N, F> {
    fn len(&self) -> usize {
        self.values.len()
    }

    fn place(&self, index: usize) -> Place {
        Kind::<A, N>::place(&self.values[index])
    }

    fn needs_filling(&self) -> bool {
        typeid::of::<A>() != typeid::of::<()>()
    }

    unsafe fn fill(&self, slots: &[MaybeUninit<Word>], agents: &[Slot]) {
        let is_left = |value: &&A| !matches!(Kind::<A, N>::place(value), Place::Unboxed(_));
        for (&slot, value) in agents.iter().zip(self.values.iter().filter(is_left)) {
            // SAFETY: the caller's promise.
            unsafe {
                let agent = slots.get_unchecked(slot as usize).assume_init();
                Kind::<A, N>::fill(agent, (self.clone)(value));
            }
        }
    }

    unsafe fn push_clone(&mut self, original: &mut Original) {
        self.values.push((self.clone_original)(original));
    }

    #[cfg(feature = "serde")]
    fn get(&self, index: usize) -> *const () {
        std::ptr::from_ref(&self.values[index]).cast()
    }

    #[cfg(feature = "serde")]
    unsafe fn push(&mut self, value: *const ()) {
        // SAFETY: the caller's promise.
        self.values.push(unsafe { value.cast::<A>().read() });
    }
}
