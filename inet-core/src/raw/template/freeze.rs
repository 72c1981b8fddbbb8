//! Reads a net into a draft, through the views, which show helpers as the agents that they stand for.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::ptr::{self, NonNull};
use std::sync::Arc;

use super::Template;
use super::deferred::Deferred;
use super::draft::{Draft, Miswired, Wire};
use super::layout::Layout;
use super::system::{Freezes, KindInfo, Renaming};
use crate::raw::{Agent, Facing, Port, Store, Table, WireId, Word};

/// An agent of a net, whose attributes are to be cloned in turn.
pub struct Original<'net> {
    agent: Agent<'net>,
    kinds: &'static [KindInfo],
    next: usize,
}

impl Original<'_> {
    /// # Safety
    /// The next attribute is a `T`.
    pub unsafe fn cloned<T>(&mut self, clone: fn(&T) -> T) -> T {
        let kind = |word: Word| &self.kinds[usize::from(word.tag()) - 1];
        let (holder, wanted) = self.agent.place_of(self.next, |word| kind(word).attributes);
        self.next += 1;
        let (mut count, mut found) = (0, None);
        // SAFETY: the holder is live, the function is that of its tag, and the type is the caller's promise.
        unsafe {
            (kind(holder).lend)(holder, &mut |attribute| {
                if count == wanted {
                    found = Some(clone(&*attribute.cast()));
                }
                count += 1;
            });
        }
        found.expect("the holder has the attribute")
    }
}

struct Freezer<'net> {
    table: &'static Table,
    kinds: &'static [KindInfo],
    draft: Draft,
    numbers: HashMap<WireId, Wire>,
    /// Each with the wire at its principal port.
    unvisited: Vec<(Agent<'net>, Wire)>,
}

impl<'net> Freezer<'net> {
    #[inline]
    fn new_wire(&mut self) -> Wire {
        let wire = self.draft.wires;
        self.draft.wires = wire.checked_add(1).unwrap_or_else(|| panic!("{}", Miswired::TooLarge));
        wire
    }

    /// An agent is reached only through the wire at its principal port, and so once.
    #[inline]
    fn wire(&mut self, facing: Facing<'net>) -> Wire {
        let agent = match facing {
            Facing::Agent(agent) => Some(agent),
            Facing::Wire(id, agent) => match self.numbers.entry(id) {
                Entry::Occupied(known) => return *known.get(),
                Entry::Vacant(new) => {
                    new.insert(self.draft.wires);
                    agent
                }
            },
        };
        let wire = self.new_wire();
        self.unvisited.extend(agent.map(|agent| (agent, wire)));
        wire
    }

    #[inline]
    fn list(&mut self, port: Facing<'net>) {
        let wire = self.wire(port);
        self.draft.ports.push(wire);
        self.visit();
    }

    #[inline]
    fn visit(&mut self) {
        let mut ends = Vec::new();
        while let Some((agent, principal)) = self.unvisited.pop() {
            let before = self.unvisited.len();
            ends.push(principal);
            ends.extend((0..agent.port_names().len()).map(|port| self.wire(agent.port(port))));
            self.unvisited[before..].reverse();
            let group = self.draft.group(agent.tag(), self.table, self.kinds);
            // SAFETY: the group is that of the agent's tag.
            unsafe {
                group.column.0.push_clone(&mut Original { agent, kinds: self.kinds, next: 0 })
            };
            group.ends.append(&mut ends);
        }
    }
}

impl Store {
    /// # Safety
    /// The store is of the system `S`.
    #[track_caller]
    pub(in crate::raw) unsafe fn freeze<S: Freezes>(&self, ports: &[&Port]) -> Template<S> {
        let mut seen = HashSet::new();
        assert!(
            ports.iter().all(|&port| seen.insert(ptr::from_ref(port))),
            "a port is listed twice"
        );
        // SAFETY: the caller's promise.
        unsafe { Template::of(Layout::of_net(self.draft::<S>(ports))) }
    }

    /// # Safety
    /// The store is of the system `S`.
    #[track_caller]
    pub(super) unsafe fn draft<S: Freezes>(&self, ports: &[&Port]) -> Draft {
        // SAFETY: the caller's promise.
        let (draft, deferred) = unsafe { self.read(S::KINDS, ports) };
        if deferred.is_empty() {
            return draft;
        }
        // A template holds no deferred copies, so they are made in a net of their own.
        let mut whole = Self::new::<S>(NonNull::dangling());
        // SAFETY: both nets are of `S`, each port is consumed once, and no rule fires to read the context.
        unsafe {
            let mut ports = whole.insert_layout(&Arc::new(Layout::of_net(draft)), Renaming::NONE);
            for Deferred { layout, renaming } in deferred.iter().rev() {
                let waiting = ports.split_off(ports.len() - layout.ports.len());
                for (a, b) in whole.insert_layout(layout, *renaming).into_iter().zip(waiting) {
                    let (a, b) = (whole.word_of(a), whole.word_of(b));
                    whole.machine.link(a, b);
                }
            }
            whole.read(S::KINDS, &ports.iter().collect::<Vec<_>>()).0
        }
    }

    /// Leaves the deferred copies out, and lists the wires that wait for them after the `ports`.
    ///
    /// # Safety
    /// The kinds are those of the store's system.
    #[track_caller]
    #[inline]
    unsafe fn read(&self, kinds: &'static [KindInfo], ports: &[&Port]) -> (Draft, Vec<Deferred>) {
        let (draft, numbers, unvisited) = Default::default();
        let mut freezer = Freezer { table: self.machine.table, kinds, draft, numbers, unvisited };
        for port in ports {
            freezer.list(self.view(port));
        }
        let mut deferred = Vec::new();
        for [owner, mut partner] in self.matches().map(|pair| pair.sides()) {
            if usize::from(owner.tag()) <= kinds.len() {
                let wire = freezer.new_wire();
                freezer.unvisited.extend([(partner, wire), (owner, wire)]);
                freezer.visit();
                continue;
            }
            // SAFETY: only the hidden agents have no kind, and of those only a copy owns a pair.
            deferred.push(unsafe { Deferred::of(owner.word()) });
            while !partner.port_names().is_empty() {
                freezer.list(partner.port(0));
                let Facing::Agent(rest) = partner.port(1) else {
                    unreachable!("the list is whole")
                };
                partner = rest;
            }
        }
        for (id, agent) in self.wires().filter(|(_, agent)| agent.is_some()) {
            freezer.wire(Facing::Wire(id, agent));
            freezer.visit();
        }
        let mut draft = freezer.draft;
        let ends = draft.count_ends().unwrap_or_else(|error| panic!("{error}"));
        draft.unlisted.extend((0..).zip(ends).filter(|&(_, ends)| ends == 1).map(|(wire, _)| wire));
        (draft, deferred)
    }
}

impl Layout {
    /// For a draft that was read from a net, and so can only be too large.
    #[inline]
    pub(super) fn of_net(draft: Draft) -> Self {
        Self::of(draft).unwrap_or_else(|error| panic!("{error}"))
    }
}
