//! The safe handle through which a rule's expressions make their copies.

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::Template;
use super::layout::Layout;
use super::system::{Freezes, Renames, Renaming};
use crate::raw::{Failure, Firing, Machine, Store, Word};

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
            self.machine.copy_or_defer::<S>(&template.layout, Renaming([S::TAGS, self.tags]), ports)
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
