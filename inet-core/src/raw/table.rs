//! What `rules!` tells the reducer about a system.

use std::fmt::Debug;

use super::class::Class;
use super::{List, Machine, Store, Word};

/// The generated half of `System`.
///
/// # Safety
/// Every function here and in the table agrees on one [`Kind`](super::Kind) for each tag, has only
/// attributes that `Self` holds too, and keeps to the ownership of words. `Self` owns the context for the
/// drop check, and is `Send` or `Sync` only if the context is both.
pub unsafe trait Rules: Sized {
    /// The type in `#[context(name: Type)]`, or else `()`.
    type Context;

    /// Unless this is set, the context is `()`.
    const NEEDS_CONTEXT: bool;

    /// The agents and rules.
    const TABLE: &'static Table;

    /// Makes the agent's node.
    ///
    /// # Safety
    /// The store is of this system.
    unsafe fn __inet_insert(self, store: &mut Store) -> Word;

    /// Takes a declared agent out of its node.
    ///
    /// # Safety
    /// The store is of this system. Consumes `agent`.
    unsafe fn __inet_extract(store: &mut Store, agent: Word) -> Self;
}

/// A system, without its types.
pub struct Table {
    /// The enum's name.
    pub name: &'static str,
    /// In the order of their tags, from 1. Helpers come last.
    pub(super) agents: &'static [AgentInfo],
    pub(super) rules: &'static [RuleInfo],
    /// No rule allocates more bytes than this.
    pub(super) bytes_per_rule: usize,
    pub(super) needs_drop: bool,
}

impl Table {
    /// `widest` is the most nodes, cells and pairs that one rule makes.
    pub const fn new(
        name: &'static str,
        agents: &'static [AgentInfo],
        rules: &'static [RuleInfo],
        widest: usize,
    ) -> Self {
        // A cell or a pair is no larger than this.
        let (mut largest, mut needs_drop, mut index) = (32, false, 0);
        while index < agents.len() {
            if agents[index].class.size() > largest {
                largest = agents[index].class.size();
            }
            needs_drop |= agents[index].drop_attributes.is_some();
            index += 1;
        }
        Self { name, agents, rules, bytes_per_rule: widest.saturating_mul(largest), needs_drop }
    }

    #[inline(always)]
    pub(super) fn agent(&self, agent: Word) -> &'static AgentInfo {
        &self.agents[agent.tag() as usize - 1]
    }

    pub(super) fn is_helper(&self, word: Word) -> bool {
        !word.is_wire() && self.agent(word).helper.is_some()
    }
}

/// Passes each attribute of a live agent on, in order.
pub(super) type ShowAttributes = unsafe fn(Word, &mut dyn FnMut(&dyn Debug));

/// Consumes an active pair, its owner first.
pub(super) type Interact = unsafe fn(&mut Machine, Word, Word);

/// One agent, without its types. [`Kind::describe`](super::Kind::describe) makes it.
pub struct AgentInfo {
    pub(super) name: &'static str,
    pub(super) ports: &'static [&'static str],
    pub(super) helper: Option<&'static HelperInfo>,
    /// Where the new pairs that it owns go.
    pub(super) list: List,
    pub(super) interact: Interact,
    pub(super) show_attributes: Option<ShowAttributes>,
    pub(super) drop_attributes: Option<unsafe fn(Word)>,
    pub(super) class: Class,
    #[cfg(any(inet_loom, inet_single_nodes))]
    pub(super) node: fn(Word) -> Option<(Class, *mut Word)>,
}

impl AgentInfo {
    /// For an agent that owns some pair. It `generates` if its rules can go on producing with
    /// nothing new to consume.
    pub const fn interacting(self, interact: Interact, generates: bool) -> Self {
        let list = match self.ports {
            _ if generates => List::Generators,
            [] => List::Erasers,
            _ => List::Consumers,
        };
        Self { interact, list, ..self }
    }

    /// For an agent with attributes.
    pub const fn showing(self, show: ShowAttributes) -> Self {
        Self { show_attributes: Some(show), ..self }
    }

    /// For an agent that the translation T introduced.
    pub const fn helping(self, helper: &'static HelperInfo) -> Self {
        Self { helper: Some(helper), ..self }
    }
}

/// The half-matched rule that a helper stands for.
pub struct HelperInfo {
    /// The two sides of the active pair, in the encoding of `raw::parts`.
    pub matched: &'static [u8],
    /// The rules that may yet match.
    pub rules: &'static [u32],
}

/// A rule as the user wrote it.
#[derive(Debug)]
pub struct RuleInfo {
    /// On one line.
    pub text: &'static str,
    /// Its source file.
    pub file: &'static str,
    /// Its line there.
    pub line: u32,
    /// The tags of its active pair, with zero for a wildcard. A derived rule has two zeros.
    pub pair: [u16; 2],
}
