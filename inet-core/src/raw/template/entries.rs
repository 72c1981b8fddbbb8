//! Safe handles on a template's agents, through which it is stored and loaded.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr;

use super::Template;
use super::column::Column;
use super::draft::{self, Draft, Miswired, Wire};
use super::layout::Layout;
use super::system::Freezes;
use crate::raw::{Kind, Word};

type Invariant<S> = PhantomData<fn(S) -> S>;

/// The agents of one kind in a template of `S`.
pub(crate) struct GroupView<'t, S> {
    tag: u16,
    agents: &'t draft::Group,
    system: Invariant<S>,
}

/// The attributes of one agent in a template of `S`.
pub struct Entry<'t, S> {
    tag: u16,
    column: &'t Column,
    index: usize,
    system: Invariant<S>,
}

impl<S: Freezes> Template<S> {
    pub(crate) fn wires(&self) -> u32 {
        self.layout.wiring.wires
    }

    /// The wires at the listed ports, and at the other free ones.
    pub(crate) fn free_ends(&self) -> [&[Wire]; 2] {
        [&self.layout.wiring.ports, &self.layout.wiring.unlisted]
    }

    pub(crate) fn groups(&self) -> impl Iterator<Item = GroupView<'_, S>> {
        self.layout.groups.iter().map(|(tag, agents)| GroupView {
            tag: *tag,
            agents,
            system: PhantomData,
        })
    }
}

/// Without the `r#` that the table has for some.
fn name_of<S: Freezes>(tag: u16) -> &'static str {
    S::TABLE.agent(Word(tag.into())).name.trim_start_matches("r#")
}

impl<'t, S: Freezes> GroupView<'t, S> {
    pub fn name(&self) -> &'static str {
        name_of::<S>(self.tag)
    }

    /// Each agent's attributes, and its wires from the principal port on.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = (Entry<'t, S>, &'t [Wire])> {
        let (tag, column) = (self.tag, &self.agents.column);
        let entry = move |index| Entry { tag, column, index, system: PhantomData };
        self.agents.agents().enumerate().map(move |(index, ends)| (entry(index), ends))
    }
}

impl<'t, S: Freezes> Entry<'t, S> {
    /// Which agent it is.
    pub fn tag(&self) -> u16 {
        self.tag
    }

    pub(crate) fn len(&self) -> usize {
        S::KINDS[usize::from(self.tag) - 1].attributes
    }

    /// The attributes.
    ///
    /// # Safety
    /// The kind is that of the tag.
    pub unsafe fn get<A, const N: usize>(&self, _: Kind<A, N>) -> &'t A {
        // SAFETY: the caller's promise.
        unsafe { &*self.column.0.get(self.index).cast() }
    }
}

/// A template of `S` that is being loaded.
pub(crate) struct Loader<S> {
    draft: Draft,
    /// The draft's attributes have no type.
    owned: PhantomData<(S, Invariant<S>)>,
}

/// Takes the next agents of one kind.
pub struct Blank<'d, S> {
    tag: u16,
    agents: &'d mut draft::Group,
    system: Invariant<S>,
}

impl<S: Freezes> Loader<S> {
    pub fn new() -> Self {
        Self { draft: Draft::default(), owned: PhantomData }
    }

    /// The tag of the declared agent with this name.
    pub fn find(name: &str) -> Option<u16> {
        let mut declared = (1..).zip(S::KINDS).filter(|(_, kind)| kind.column.is_some());
        declared.find(|&(tag, _)| name_of::<S>(tag) == name).map(|(tag, _)| tag)
    }

    pub fn has(&self, tag: u16) -> bool {
        self.draft.groups.contains_key(&tag)
    }

    /// Panics unless the tag is that of a declared agent.
    pub fn blank(&mut self, tag: u16) -> Blank<'_, S> {
        Blank { tag, agents: self.draft.group(tag, S::TABLE, S::KINDS), system: PhantomData }
    }

    pub fn finish(
        self,
        wires: u32,
        [ports, unlisted]: [Vec<Wire>; 2],
    ) -> Result<Template<S>, Miswired> {
        let layout = Layout::of(Draft { wires, ports, unlisted, ..self.draft })?;
        // SAFETY: each group was made from the tables of `S`.
        Ok(unsafe { Template::of(layout) })
    }
}

impl<S: Freezes> Blank<'_, S> {
    /// Which agents it takes.
    pub fn tag(&self) -> u16 {
        self.tag
    }

    pub(crate) fn name(&self) -> &'static str {
        name_of::<S>(self.tag)
    }

    /// How many attributes each has, and how many wires.
    pub(crate) fn arity(&self) -> (usize, usize) {
        (S::KINDS[usize::from(self.tag) - 1].attributes, 1 + self.agents.arity)
    }

    pub(crate) fn push_end(&mut self, wire: Wire) {
        self.agents.ends.push(wire);
    }

    /// Adds the attributes of one agent.
    ///
    /// # Safety
    /// The kind is that of the tag.
    pub unsafe fn push<A, const N: usize>(&mut self, _: Kind<A, N>, attributes: A) {
        // SAFETY: the caller's promise, and the value is not used again.
        unsafe { self.agents.column.0.push(ptr::from_ref(&ManuallyDrop::new(attributes)).cast()) }
    }
}
