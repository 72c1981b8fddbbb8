//! The agents, grouped by the sort of their principal port, which is all that a wildcard sees.

use std::collections::BTreeMap;

use crate::base::ids::AgentId;
use crate::base::names::key;
use crate::resolve::Resolved;
use crate::syntax::ast::Polarity;

pub struct Families {
    /// By the name of the sort, or `None` if that is a variable or there is no sort.
    by_name: BTreeMap<Option<String>, Vec<Vec<AgentId>>>,
    firsts: BTreeMap<AgentId, AgentId>,
}

impl Families {
    pub fn new(resolved: &Resolved) -> Self {
        let mut by_sort: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, agent) in resolved.program.agents.iter().enumerate() {
            let sort = agent.sort.as_ref();
            let parts = sort.iter().flat_map(|sort| sort.term.parts());
            let names: Vec<_> = parts
                .map(|it| {
                    (key(&it.name), agent.sort_variables.contains(&it.name), it.arguments.len())
                })
                .collect();
            let gives = sort.is_some_and(|sort| sort.polarity == Polarity::Gives);
            by_sort.entry((names, gives)).or_default().push(AgentId(index));
        }
        let mut by_name: BTreeMap<_, Vec<Vec<_>>> = BTreeMap::new();
        for ((names, _), family) in by_sort {
            let head = names.into_iter().next().filter(|(_, is_variable, _)| !is_variable);
            by_name.entry(head.map(|(name, ..)| name)).or_default().push(family);
        }
        let members = by_name.values().flatten().flat_map(|all| all.iter().map(|&it| (it, all[0])));
        Self { firsts: members.collect(), by_name }
    }

    /// The first agent of its family.
    pub fn of(&self, agent: AgentId) -> AgentId {
        self.firsts[&agent]
    }

    /// Those that might fit a port whose sort has this name, in the order of their declarations.
    pub fn candidates(&self, name: Option<String>) -> Vec<&Vec<AgentId>> {
        let mut families: Vec<_> = match name {
            None => self.by_name.values().flatten().collect(),
            name => [name, None].iter().filter_map(|key| self.by_name.get(key)).flatten().collect(),
        };
        families.sort_by_key(|family| family[0]);
        families
    }
}
