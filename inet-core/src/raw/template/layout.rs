//! Works out, once, all that a copy of a template has to do.
//!
//! Each address that a copy allocates has a *slot*. Slot 0 has none, and the cells and then the nodes
//! follow it. Most wires need no cell: a port holds the agent that faces it directly. So a node comes
//! after those that it holds, and is written as soon as it is allocated.

use std::ops::RangeInclusive;

use super::draft::{Draft, Group, Miswired, Wire};
use crate::raw::Word;
use crate::raw::class::Class;
use crate::raw::kind::Place;
use crate::raw::pairs::PairNode;

pub(super) type Slot = u32;

/// No agent, slot or wire. A checked draft has too few of them to reach it.
const NONE: u32 = u32::MAX;

/// The reserve has room for this many pairs of a copy. Nodes for more are asked for with the agents'.
const FEW_PAIRS: usize = 4;

/// So many slots are kept on the stack.
pub(super) const FEW_SLOTS: usize = 256;

/// The classes whose size takes no more than a multiplication to work out.
pub(super) const SMALL_CLASSES: RangeInclusive<u8> = 1..=16;

/// A word of a copy: the address in a slot, joined with a tag and perhaps a value.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct Source {
    pub slot: Slot,
    pub rest: Word,
}

impl Source {
    const NOTHING: Self = Self { slot: 0, rest: Word::NONE };
}

/// Every node gets two words, so that one loop without branches makes them all. Where it has fewer
/// ports, an attribute or nothing belongs in their place.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub ports: [Source; 2],
    pub class: u8,
    /// Where the second word goes. If there is room for only one, the first overwrites it.
    pub second: u8,
}

impl Node {
    #[inline]
    fn blank(class: Class) -> Self {
        let second = (class.size() > size_of::<Word>()).into();
        Self { ports: [Source::NOTHING; 2], class: class.0 as u8, second }
    }
}

/// A port that is beyond its node's second, or holds a later node.
pub(super) struct LatePort {
    pub node: Slot,
    pub port: u32,
    pub source: Source,
}

/// The less a copy has to allow for, the tighter its loops.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    /// As `Simple`, and each node is two words that are both known when it is allocated.
    Binary,
    /// Few slots, only small classes, and no roots or spares.
    Simple,
    #[default]
    Any,
}

#[derive(Default)]
pub(super) struct Layout {
    pub shape: Shape,
    pub agents: usize,
    pub cells: usize,
    /// Those of the agents, and then the `spares`.
    pub nodes: Vec<Node>,
    /// How many nodes are freed again just before the pairs need them.
    pub spares: usize,
    pub late_ports: Vec<LatePort>,
    /// The groups that have attributes to clone, by index, and the slots of their agents.
    pub fills: Vec<(usize, Vec<Slot>)>,
    /// An agent and its cell, where the agent is at an unlisted port or breaks a vicious circle.
    pub roots: Vec<(Source, Slot)>,
    /// In the order of their wires.
    pub pairs: Vec<[Source; 2]>,
    pub ports: Vec<Source>,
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
        let groups: Vec<_> = std::mem::take(&mut draft.groups).into_iter().collect();
        let agents = || groups.iter().flat_map(|(_, group)| group.agents());

        // For each wire, the agents whose principal ports are at its ends.
        let mut facing = vec![[NONE; 2]; draft.wires as usize];
        for (ends, agent) in agents().zip(0..) {
            let [first, second] = &mut facing[ends[0] as usize];
            *(if *first == NONE { first } else { second }) = agent;
        }
        let mut has_cell = circle_breaks(agents(), &facing);
        draft.unlisted.iter().for_each(|&wire| has_cell[wire as usize] = true);
        has_cell.iter_mut().zip(&facing).for_each(|(has, [first, _])| *has |= *first == NONE);
        layout.cells = has_cell.iter().filter(|&&has| has).count();
        let words = layout.place_agents(&groups, &facing);

        // From here on, the second of each is the slot of the wire's cell, if it has one.
        let mut cell = 0;
        for ([first, second], has_cell) in facing.iter_mut().zip(has_cell) {
            if has_cell {
                cell += 1;
                layout.roots.extend(words.get(*first as usize).map(|&agent| (agent, cell)));
                *second = cell;
            } else if *second != NONE {
                layout.pairs.push([*first, *second].map(|agent| words[agent as usize]));
            }
        }
        let word_at = |wire: &Wire| match facing[*wire as usize] {
            [agent, NONE] => words[agent as usize],
            [_, cell] => Source { slot: cell, rest: Word::NONE.with_tag(Word::WIRE) },
        };
        layout.connect(&groups, &words, word_at);
        layout.ports = draft.ports.iter().map(word_at).collect();
        layout.spares = layout.pairs.len().saturating_sub(FEW_PAIRS);
        layout.nodes.extend(std::iter::repeat_n(Node::blank(PairNode::CLASS), layout.spares));
        (layout.agents, layout.shape) = (words.len(), layout.shape());
        layout.groups = groups;
        #[cfg(feature = "serde")]
        (layout.wiring = draft);
        Ok(layout)
    }

    #[inline]
    pub fn slots(&self) -> usize {
        1 + self.cells + self.nodes.len()
    }

    #[inline]
    fn shape(&self) -> Shape {
        let classes = || self.nodes.iter().map(|node| node.class);
        let is_simple = self.slots() <= FEW_SLOTS
            && classes().all(|class| SMALL_CLASSES.contains(&class))
            && self.roots.is_empty()
            && self.spares == 0;
        let is_written_once = self.late_ports.is_empty() && self.fills.is_empty();
        match is_simple {
            true if is_written_once && classes().all(|class| class == 2) => Shape::Binary,
            true => Shape::Simple,
            false => Shape::Any,
        }
    }

    /// Returns the word of each agent.
    #[inline]
    fn place_agents(&mut self, groups: &[(u16, Group)], facing: &[[u32; 2]]) -> Vec<Source> {
        let mut words = Vec::with_capacity(groups.iter().map(|(_, it)| it.column.0.len()).sum());
        for (tag, group) in groups {
            words.extend(places(group).map(|place| match place {
                Place::Nowhere => Source { slot: 0, rest: Word::NONE.with_tag(*tag) },
                Place::Unboxed(word) => Source { slot: 0, rest: word.with_tag(*tag) },
                Place::Node(_, word) => Source { slot: NONE, rest: word.with_tag(*tag) },
            }));
        }
        // Freezing numbers the wires from the outside in. Any other order only makes ports late.
        let mut last = self.cells;
        for &agent in facing.iter().rev().flatten() {
            if let Some(word) = words.get_mut(agent as usize).filter(|word| word.slot == NONE) {
                last += 1;
                word.slot = last as Slot;
            }
        }
        self.nodes = vec![Node::blank(Class::CELL); last - self.cells];
        words
    }

    /// Says what goes in each node.
    fn connect(
        &mut self,
        groups: &[(u16, Group)],
        words: &[Source],
        word_at: impl Fn(&Wire) -> Source,
    ) {
        let mut slots = words.iter().map(|word| word.slot);
        for (index, (_, group)) in groups.iter().enumerate() {
            let (needs_filling, mut unfilled) = (group.column.0.needs_filling(), Vec::new());
            for ((ends, place), slot) in group.agents().zip(places(group)).zip(&mut slots) {
                if needs_filling && !matches!(place, Place::Unboxed(_)) {
                    unfilled.push(slot);
                }
                let Place::Node(class, _) = place else { continue };
                let mut node = Node::blank(class);
                for (source, port) in ends[1..].iter().map(&word_at).zip(0..) {
                    match node.ports.get_mut(port as usize) {
                        Some(own) if source.slot < slot => *own = source,
                        _ => self.late_ports.push(LatePort { node: slot, port, source }),
                    }
                }
                self.nodes[slot as usize - 1 - self.cells] = node;
            }
            self.fills.extend((!unfilled.is_empty()).then_some((index, unfilled)));
        }
    }
}

#[inline]
fn places(group: &Group) -> impl Iterator<Item = Place> {
    (0..group.column.0.len()).map(|index| group.column.0.place(index))
}

/// Marks one wire of each vicious circle. It gets a cell, since every tree must hang from something.
fn circle_breaks<'a>(agents: impl Iterator<Item = &'a [Wire]>, facing: &[[u32; 2]]) -> Vec<bool> {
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
