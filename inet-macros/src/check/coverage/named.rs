//! The agents that the rules of a pair name at each place, with the pair turned either way. A rule
//! that matching falls back to can tell those from the rest of their families.

use std::collections::{BTreeSet, HashMap};

use crate::base::ids::AgentId;
use crate::check::{Step, Wildcard};
use crate::resolve::Place;

/// By the path of the place.
type InTree<'t> = HashMap<&'t [usize], BTreeSet<AgentId>>;

pub struct Named<'t> {
    by_wildcards: HashMap<AgentId, InTree<'t>>,
    /// The agents of the pair at hand, and what its written rules name.
    pair: Vec<AgentId>,
    by_written: InTree<'t>,
}

impl<'t> Named<'t> {
    pub fn new(wildcards: &'t [Wildcard]) -> Self {
        let by_wildcards = wildcards.iter().map(|it| (it.owner, in_tree(&it.step))).collect();
        Self { by_wildcards, pair: Vec::new(), by_written: InTree::new() }
    }

    pub fn turn_to(&mut self, pair: Vec<AgentId>, written: Option<&'t Step>) {
        (self.pair, self.by_written) = (pair, written.map(in_tree).unwrap_or_default());
    }

    pub fn at(&self, place: &Place) -> BTreeSet<AgentId> {
        let wildcards = self.pair.iter().filter_map(|agent| self.by_wildcards.get(agent));
        let trees = wildcards.chain([&self.by_written]);
        trees.filter_map(|tree| tree.get(&place.path[..])).flatten().copied().collect()
    }
}

fn in_tree(root: &Step) -> InTree<'_> {
    let mut named = InTree::new();
    for prefix in root.all_prefixes() {
        named.entry(&prefix.port.path).or_default().extend(prefix.agents());
    }
    named
}
