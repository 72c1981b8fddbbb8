//! Works out, once, all that a copy of a template has to do.
//!
//! Each word that a copy makes has a *slot*. The agents without a node come first, then the nodes,
//! and then the cells. Most wires need no cell: a port holds the agent that faces it directly.

use std::ops::Range;

use super::draft::{Draft, Group, Miswired, Wire};
use crate::raw::Word;
use crate::raw::class::Class;
use crate::raw::kind::Place;
use crate::raw::pairs::PairNode;

type Slot = u32;

/// No slot and no wire. A checked draft has too few of them to reach it.
const NONE: u32 = u32::MAX;

/// The reserve has room for this many pairs of a copy. Nodes for more are asked for with the agents'.
const FEW_PAIRS: usize = 4;

/// So many slots are kept on the stack.
pub(super) const FEW_SLOTS: usize = 256;

/// So many leaves are copied without a loop.
pub(super) const FEW_LEAVES: usize = 16;

/// Nodes of one size and with as many ports, in slots that follow each other.
pub(super) struct Run {
    pub class: Class,
    pub arity: usize,
    pub slots: Range<usize>,
}

#[derive(Default)]
pub(super) struct Layout {
    /// Whether it has few slots and few leaves, and no roots or spares.
    pub is_simple: bool,
    /// The agents that need no node, padded to at least [`FEW_LEAVES`].
    pub leaves: Vec<Word>,
    /// For each slot before the cells. Only those of nodes are read.
    pub tags: Vec<u16>,
    /// The other agents, and then the `spares`.
    pub runs: Vec<Run>,
    /// How many slots are agents.
    pub agents: usize,
    /// Nodes that are freed again just before the pairs need them.
    pub spares: Range<usize>,
    pub cells: Range<usize>,
    /// What goes in each port of each node.
    pub arguments: Vec<Slot>,
    /// The groups that have attributes to clone, by index, and the slots of their agents.
    pub fills: Vec<(usize, Range<usize>)>,
    /// An agent and its cell, where the agent is at an unlisted port or breaks a vicious circle.
    pub roots: Vec<[Slot; 2]>,
    /// In the order of their wires.
    pub pairs: Vec<[Slot; 2]>,
    pub ports: Vec<Slot>,
    /// With their tags.
    pub groups: Vec<(u16, Group)>,
    /// The rest of the draft, to be stored.
    #[cfg(feature = "serde")]
    pub wiring: Draft,
}

// SAFETY: whoever owns a layout answers for its attributes, and nothing else in it is tied to a thread.
unsafe impl Send for Layout {}
// SAFETY: as above.
unsafe impl Sync for Layout {}

impl Layout {
    #[inline]
    pub fn of(mut draft: Draft) -> Result<Self, Miswired> {
        draft.check()?;
        let mut layout = Self::default();
        let mut groups: Vec<_> = std::mem::take(&mut draft.groups).into_iter().collect();
        // The fewer runs there are, the fewer loops a copy has.
        groups.sort_by_cached_key(|(_, group)| {
            (group.arity, places(group).find_map(Place::class).map(Class::size))
        });
        let slots = layout.place_agents(&groups);
        let agents = || groups.iter().flat_map(|(_, group)| group.agents()).zip(&slots);

        // For each wire, the agents whose principal ports are at its ends.
        let mut facing = vec![[NONE; 2]; draft.wires as usize];
        for (ends, &slot) in agents() {
            let [first, second] = &mut facing[ends[0] as usize];
            *(if *first == NONE { first } else { second }) = slot;
        }
        let mut is_root = circle_breaks(agents().map(|(ends, _)| ends), &facing);
        draft.unlisted.iter().for_each(|&wire| is_root[wire as usize] = true);

        layout.pairs = facing.iter().copied().filter(|[_, second]| *second != NONE).collect();
        layout.agents = slots.len();
        layout.spares = slots.len()..slots.len() + layout.pairs.len().saturating_sub(FEW_PAIRS);
        layout.cells = layout.spares.end..layout.spares.end;
        if !layout.spares.is_empty() {
            layout.runs.push(Run {
                class: PairNode::CLASS,
                arity: 0,
                slots: layout.spares.clone(),
            });
        }
        // From here on, the first of each is what a port at that wire gets.
        for ([word, _], is_root) in facing.iter_mut().zip(is_root) {
            if *word == NONE || is_root {
                let cell = layout.cells.end as Slot;
                layout.cells.end += 1;
                layout.roots.extend((*word != NONE).then_some([*word, cell]));
                *word = cell;
            }
        }
        layout.tags.resize(layout.spares.end, Word::WIRE);
        let word_at = |wire: &Wire| facing[*wire as usize][0];
        layout.arguments = agents().flat_map(|(ends, _)| &ends[1..]).map(word_at).collect();
        layout.ports = draft.ports.iter().map(word_at).collect();
        layout.is_simple = layout.cells.end <= FEW_SLOTS
            && layout.leaves.len() <= FEW_LEAVES
            && layout.roots.is_empty()
            && layout.spares.is_empty();
        layout.leaves.resize(layout.leaves.len().max(FEW_LEAVES), Word::NONE);
        layout.groups = groups;
        #[cfg(feature = "serde")]
        (layout.wiring = draft);
        Ok(layout)
    }

    /// Returns the slot of each agent.
    #[inline]
    fn place_agents(&mut self, groups: &[(u16, Group)]) -> Vec<Slot> {
        let all = groups.iter().flat_map(|(_, group)| places(group));
        self.tags = vec![Word::WIRE; all.filter(|place| place.class().is_none()).count()];
        let mut slots = Vec::new();
        for (index, &(tag, ref group)) in groups.iter().enumerate() {
            let (mut class, mut unfilled) = (None, None::<Range<usize>>);
            for place in places(group) {
                let mut slot = self.leaves.len();
                match place {
                    Place::Node(own) => {
                        (class, slot) = (Some(own), self.tags.len());
                        self.tags.push(tag);
                    }
                    Place::Unboxed(word) => self.leaves.push(word.with_tag(tag)),
                    Place::Nowhere => self.leaves.push(Word::NONE.with_tag(tag)),
                }
                // Of one kind, these are all nodes of one class or all without data.
                if !matches!(place, Place::Unboxed(_)) {
                    unfilled.get_or_insert(slot..slot).end += 1;
                }
                slots.push(slot as Slot);
            }
            let Some(slots) = unfilled else { continue };
            self.fills.extend(group.column.0.needs_filling().then(|| (index, slots.clone())));
            let Some(class) = class else { continue };
            match self.runs.last_mut() {
                Some(run) if (run.class, run.arity) == (class, group.arity) => {
                    run.slots.end = slots.end
                }
                _ => self.runs.push(Run { class, arity: group.arity, slots }),
            }
        }
        slots
    }
}

#[inline]
fn places(group: &Group) -> impl Iterator<Item = Place> {
    (0..group.column.0.len()).map(|index| group.column.0.place(index))
}

impl Place {
    #[inline]
    fn class(self) -> Option<Class> {
        if let Self::Node(class) = self { Some(class) } else { None }
    }
}

/// Marks one wire of each vicious circle. It gets a cell, since every tree must hang from something.
fn circle_breaks<'a>(agents: impl Iterator<Item = &'a [Wire]>, facing: &[[Slot; 2]]) -> Vec<bool> {
    // From the wire at an agent's principal port to that of the agent which holds it.
    let mut above = vec![NONE; facing.len()];
    for ends in agents {
        for &wire in ends[1..].iter().filter(|&&wire| facing[wire as usize][0] != NONE) {
            above[wire as usize] = ends[0];
        }
    }
    let (mut is_break, mut walked_from) = (vec![false; above.len()], vec![NONE; above.len()]);
    for start in 0..above.len() as Wire {
        let mut wire = start;
        while wire != NONE && walked_from[wire as usize] == NONE {
            walked_from[wire as usize] = start;
            wire = above[wire as usize];
        }
        if wire != NONE && walked_from[wire as usize] == start {
            is_break[wire as usize] = true;
        }
    }
    is_break
}
