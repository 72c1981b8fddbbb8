//! A net as lists of numbered wires. Nothing about them is trusted until it has been checked.

use std::collections::BTreeMap;
use std::fmt;

use super::column::Column;
use super::system::KindInfo;
use crate::raw::{Table, Word};

pub(super) type Wire = u32;

/// The agents of one kind.
pub(super) struct Group {
    pub column: Column,
    /// How many auxiliary ports each has.
    pub arity: usize,
    /// For each agent, the wire at its principal port and then those at the others.
    pub ends: Vec<Wire>,
}

impl Group {
    pub fn agents(&self) -> std::slice::ChunksExact<'_, Wire> {
        self.ends.chunks_exact(1 + self.arity)
    }
}

#[derive(Default)]
pub(super) struct Draft {
    /// The wires are numbered from 0 to below this.
    pub wires: u32,
    /// By tag.
    pub groups: BTreeMap<u16, Group>,
    /// The wire at each listed port.
    pub ports: Vec<Wire>,
    /// The wire at each free port that is not listed.
    pub unlisted: Vec<Wire>,
}

/// Why a draft is no net.
#[derive(Debug)]
pub(crate) enum Miswired {
    TooLarge,
    WrongCount { wires: u32, ends: usize },
    UnknownWire { wire: Wire, wires: u32 },
    WrongEnds { wire: usize, ends: u8 },
}

impl Draft {
    /// Panics unless the tag is that of a declared agent.
    #[inline]
    pub fn group(&mut self, tag: u16, table: &Table, kinds: &[KindInfo]) -> &mut Group {
        self.groups.entry(tag).or_insert_with(|| Group {
            column: kinds[usize::from(tag) - 1].column.expect("a template has no helpers")(),
            arity: table.agent(Word(tag.into())).ports.len(),
            ends: Vec::new(),
        })
    }

    /// How many ends each wire has, up to 255.
    #[inline]
    pub fn count_ends(&self) -> Result<Vec<u8>, Miswired> {
        let lists = self.groups.values().map(|it| &it.ends).chain([&self.ports, &self.unlisted]);
        let (wires, ends) = (self.wires, lists.clone().map(Vec::len).sum());
        if ends >= u32::MAX as usize {
            return Err(Miswired::TooLarge);
        }
        // So the allocation is bounded by the data, whatever the count says.
        if wires as usize > ends {
            return Err(Miswired::WrongCount { wires, ends });
        }
        let mut counts = vec![0_u8; wires as usize];
        for &wire in lists.flatten() {
            let count =
                counts.get_mut(wire as usize).ok_or(Miswired::UnknownWire { wire, wires })?;
            *count = count.saturating_add(1);
        }
        Ok(counts)
    }

    /// That each wire has two ends is what makes every word of a copy live exactly once.
    #[inline]
    pub fn check(&self) -> Result<(), Miswired> {
        for group in self.groups.values() {
            assert_eq!(group.ends.len(), group.column.0.len() * (1 + group.arity));
        }
        match self.count_ends()?.into_iter().enumerate().find(|&(_, ends)| ends != 2) {
            Some((wire, ends)) => Err(Miswired::WrongEnds { wire, ends }),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Miswired {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooLarge => write!(f, "a template has fewer than {} ends of wires", u32::MAX),
            Self::WrongCount { wires, ends } => {
                write!(f, "wrong count: `wires` is {wires}, but the data has {ends} ends of wires")
            }
            Self::UnknownWire { wire, wires } => {
                write!(f, "unknown wire {wire}: `wires` is {wires}, and they are numbered from 0")
            }
            Self::WrongEnds { wire, ends: 0 } => {
                write!(f, "wrong count: `wires` includes wire {wire}, which has no ends")
            }
            Self::WrongEnds { wire, ends: 1 } => {
                write!(f, "wire {wire} has one end, and needs two")
            }
            Self::WrongEnds { wire, ends: 3 } => {
                write!(f, "wire {wire} has three ends, and needs two")
            }
            Self::WrongEnds { wire, .. } => {
                write!(f, "wire {wire} has more than three ends, and needs two")
            }
        }
    }
}
