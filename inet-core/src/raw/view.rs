//! Safe, read-only views of a net at rest. Helpers appear as the agents that they stand for.

use std::fmt::Debug;

use super::pairs::PairNode;
use super::parts::{MatchedAgent, Part, Parts};
use super::table::AgentInfo;
use super::{PairList, Port, RuleInfo, Store, Word, wire};

/// What an auxiliary port is connected to.
#[derive(Clone, Copy)]
pub(crate) enum Facing<'net> {
    /// Directly, to a principal port.
    Agent(Agent<'net>),
    /// A wire, and the declared agent whose principal port is at its other end.
    Wire(WireId, Option<Agent<'net>>),
}

/// The same for both ends of a wire, and different from that of any other.
pub(crate) type WireId = u64;

#[derive(Clone, Copy)]
pub(crate) struct Agent<'net> {
    word: Word,
    /// Set when `word` is a helper: which of its matched agents this is.
    matched: Option<Matched>,
    store: &'net Store,
}

#[derive(Clone, Copy)]
struct Matched {
    agent: MatchedAgent,
    /// What the helper's principal port is connected to. Of a wire, only the id is used.
    awaited: Word,
}

/// An active pair, which a nested rule may have matched further.
pub(crate) struct Match<'net> {
    sides: [Agent<'net>; 2],
    state: State,
    candidates: Option<&'static [u32]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// It has not been tried yet, or was interrupted.
    Active,
    /// A nested rule waits for an agent at one port.
    Waiting,
    /// No rule takes it.
    Stuck,
}

impl<'net> Facing<'net> {
    /// # Safety
    /// `word` is a live word of the store.
    unsafe fn of(word: Word, store: &'net Store) -> Self {
        if !word.is_wire() {
            return Self::Agent(Agent::of(word, store));
        }
        // SAFETY: the caller's promise, and nothing fires while the store is borrowed.
        let (wire, content) = unsafe { wire::end_of_chain(word) };
        Self::Wire(wire.0, Agent::declared(content, store))
    }
}

impl<'net> Agent<'net> {
    fn of(word: Word, store: &'net Store) -> Self {
        Self { word, matched: None, store }
    }

    fn declared(word: Word, store: &'net Store) -> Option<Self> {
        (word != Word::NONE && !store.machine.table.is_helper(word)).then(|| Self::of(word, store))
    }

    /// That of the agent in memory, which may be a helper.
    pub(super) fn word(self) -> Word {
        self.word
    }

    pub fn tag(self) -> u16 {
        self.matched.map_or(self.word.tag(), |matched| matched.agent.tag)
    }

    fn info(self) -> &'static AgentInfo {
        self.store.machine.table.agent(Word(self.tag().into()))
    }

    /// That of the agent in memory, which may be a helper.
    fn stored_info(self) -> &'static AgentInfo {
        self.store.machine.table.agent(self.word)
    }

    pub fn name(self) -> &'static str {
        self.info().name
    }

    pub fn port_names(self) -> &'static [&'static str] {
        self.info().ports
    }

    /// Whether a half-matched rule has taken this agent.
    pub fn is_matched(self) -> bool {
        self.matched.is_some()
    }

    /// Whether a half-matched rule examines this port next.
    pub fn is_awaited(self, port: usize) -> bool {
        self.matched.is_some_and(|matched| matches!(matched.agent.ports.get(port), Part::Awaited))
    }

    /// Passes each attribute on, in order.
    pub fn attributes(self, look: &mut dyn FnMut(&dyn Debug)) {
        match self.matched {
            Some(matched) => {
                matched.agent.attributes().for_each(|it| self.stored_attribute(it, look))
            }
            None => self.stored_attributes(look),
        }
    }

    fn stored_attributes(self, look: &mut dyn FnMut(&dyn Debug)) {
        if let Some(show) = self.stored_info().show_attributes {
            // SAFETY: the agent is live and the net at rest, and the function is that of its tag.
            unsafe { show(self.word, look) }
        }
    }

    fn stored_attribute(self, wanted: usize, look: &mut dyn FnMut(&dyn Debug)) {
        let mut count = 0;
        self.stored_attributes(&mut |attribute| {
            if count == wanted {
                look(attribute);
            }
            count += 1;
        });
        if let Some(beyond) = wanted.checked_sub(count) {
            self.pack().stored_attribute(beyond, look);
        }
    }

    /// The agent in memory that has this attribute, and its index there. `count` says how many each has.
    pub(super) fn place_of(
        mut self,
        attribute: usize,
        count: impl Fn(Word) -> usize,
    ) -> (Word, usize) {
        let in_helper = self.matched.and_then(|matched| matched.agent.attributes().nth(attribute));
        let mut index = in_helper.unwrap_or(attribute);
        while let Some(beyond) = index.checked_sub(count(self.word)) {
            (self, index) = (self.pack(), beyond);
        }
        (self.word, index)
    }

    /// A helper with many fields has the further ones in an agent at its last port.
    fn pack(self) -> Self {
        match self.stored_port(self.stored_info().ports.len() - 1) {
            Facing::Agent(pack) => pack,
            Facing::Wire(..) => unreachable!("a pack is built before its helper"),
        }
    }

    pub fn port(self, port: usize) -> Facing<'net> {
        match self.matched {
            Some(matched) => self.part(matched.agent.ports.get(port), matched.awaited),
            None => {
                assert!(port < self.stored_info().ports.len());
                self.stored_port(port)
            }
        }
    }

    fn stored_port(self, port: usize) -> Facing<'net> {
        if let Some(beyond) = port.checked_sub(self.stored_info().ports.len()) {
            return self.pack().stored_port(beyond);
        }
        // SAFETY: the agent is live, the net is at rest, and the node has this port.
        unsafe { Facing::of(self.word.address().add(port).read(), self.store) }
    }

    fn part(self, part: Part, awaited: Word) -> Facing<'net> {
        match part {
            Part::Agent(agent) => {
                Facing::Agent(Self { matched: Some(Matched { agent, awaited }), ..self })
            }
            Part::Port(port) => self.stored_port(port),
            Part::Awaited if awaited.is_wire() => Facing::Wire(awaited.0, None),
            Part::Awaited => Facing::Agent(Self::of(awaited, self.store)),
        }
    }

    /// The pair that this helper stands for.
    fn half_match(self, awaited: Word, state: State) -> Option<Match<'net>> {
        let helper = self.stored_info().helper?;
        let sides =
            [0, 1].map(|side| match self.part(Parts::new(helper.matched).get(side), awaited) {
                Facing::Agent(agent) => agent,
                Facing::Wire(..) => unreachable!("a wildcard takes a whole agent"),
            });
        Some(Match { sides, state, candidates: Some(helper.rules) })
    }
}

impl<'net> Match<'net> {
    pub fn sides(&self) -> [Agent<'net>; 2] {
        self.sides
    }

    pub fn state(&self) -> State {
        self.state
    }

    /// All rules of the system.
    pub fn rules(&self) -> &'static [RuleInfo] {
        self.sides[0].store.rules()
    }

    /// For a half-matched rule, the indices of the rules that share the prefix.
    pub fn candidates(&self) -> Option<&'static [u32]> {
        self.candidates
    }
}

impl Store {
    #[track_caller]
    pub(crate) fn view(&self, port: &Port) -> Facing<'_> {
        // SAFETY: the port is of this net, which is borrowed.
        unsafe { Facing::of(port.wire_in(&self.machine), self) }
    }

    /// Two helpers that face each other are two matches, and any other pair is one.
    fn matches_of(&self, pair: &PairNode, state: State) -> [Option<Match<'_>>; 2] {
        let sides = [pair.owner, pair.partner].map(|word| Agent::of(word, self));
        if self.machine.table.is_helper(pair.partner) {
            let between = Word::pointing(Word::WIRE, std::ptr::from_ref(pair).cast_mut().cast());
            sides.map(|helper| helper.half_match(between, State::Waiting))
        } else {
            let nested = sides[0].half_match(pair.partner, state);
            [nested.or(Some(Match { sides, state, candidates: None })), None]
        }
    }

    /// The pairs that can never fire.
    pub(crate) fn stuck(&self) -> impl Iterator<Item = Match<'_>> {
        self.machine.stuck.nodes().flat_map(|pair| self.matches_of(pair, State::Stuck)).flatten()
    }

    /// Every pair, the next to be tried first. Following [`Facing::Agent`] from these, and from the
    /// agents that end [`wires`](Self::wires), reaches each agent exactly once.
    pub(crate) fn matches(&self) -> impl Iterator<Item = Match<'_>> {
        let active = self.machine.active.iter().flat_map(PairList::nodes);
        let active = active.flat_map(|pair| self.matches_of(pair, State::Active)).flatten();
        let waiting = self.cells().filter(|(_, content)| !content.is_wire());
        active.chain(self.stuck()).chain(waiting.filter_map(|(wire, content)| {
            Agent::of(content, self).half_match(wire, State::Waiting)
        }))
    }

    /// Every wire, but for those that join two half-matched rules.
    pub(crate) fn wires(&self) -> impl Iterator<Item = (WireId, Option<Agent<'_>>)> {
        let last = self.cells().filter(|&(_, content)| content == Word::NONE || !content.is_wire());
        last.map(|(wire, content)| (wire.0, Agent::declared(content, self)))
    }

    /// The wires that were joined to another: the id that each had, and the next one on its way.
    #[cfg(feature = "trace")]
    pub(crate) fn joined_wires(&self) -> impl Iterator<Item = (WireId, WireId)> {
        let joined = self.cells().filter(|&(_, next)| next != Word::NONE && next.is_wire());
        joined.map(|(wire, next)| (wire.0, next.0))
    }
}
