//! A left side with the most general sorts that it can have.

use std::collections::BTreeMap;

use super::unify::{PortSort, Unifier};
use crate::base::ids::{AgentId, Side};
use crate::resolve::{Place, Resolved};
use crate::syntax::ast::Agent;

/// The sorts of one occurrence of an agent. `None` fits anything.
#[derive(Clone)]
pub struct Occurrence {
    pub principal: Option<PortSort>,
    pub ports: Vec<Option<PortSort>>,
}

impl Occurrence {
    pub fn new(agent: &Agent, unifier: &mut Unifier) -> Self {
        let instance = unifier.instance(&agent.sort_variables);
        let mut sort = |sort: &Option<_>| sort.as_ref().map(|sort| unifier.sort(sort, &instance));
        Self {
            principal: sort(&agent.sort),
            ports: agent.ports.iter().map(|port| sort(&port.sort)).collect(),
        }
    }
}

#[derive(Clone)]
pub struct Placed {
    pub agent: AgentId,
    pub sorts: Occurrence,
    /// Whether a wildcard took it.
    pub is_whole: bool,
}

#[derive(Clone, Default)]
pub struct LeftSide {
    pub unifier: Unifier,
    pub agents: BTreeMap<Place, Placed>,
}

impl LeftSide {
    /// The agent whose port an agent at `place` faces, and which auxiliary port, if it is one.
    pub fn parent(&self, place: &Place) -> Option<(&Placed, Option<usize>)> {
        let mut parent = place.clone();
        let port = parent.path.pop();
        let parent = self.agents.get(&parent.turned(port.is_none()))?;
        Some((parent, port))
    }

    /// The sort of the port that an agent at `place` faces.
    pub fn facing(&self, place: &Place) -> Option<PortSort> {
        match self.parent(place)? {
            (parent, Some(port)) => parent.sorts.ports[port],
            (parent, None) => parent.sorts.principal,
        }
    }

    /// Puts an agent at `place`. If it does not fit there, returns its sort and the one that it faces.
    pub fn put(
        &mut self,
        resolved: &Resolved,
        place: &Place,
        agent: AgentId,
    ) -> Result<(), [PortSort; 2]> {
        let sorts = Occurrence::new(resolved.agent(agent), &mut self.unifier);
        let ends = sorts.principal.zip(self.facing(place));
        self.agents.insert(place.clone(), Placed { agent, sorts, is_whole: false });
        match ends {
            Some((own, facing)) if !self.unifier.join(own, facing) => Err([own, facing]),
            _ => Ok(()),
        }
    }

    /// This left side with one more agent, if that fits.
    pub fn with(&self, resolved: &Resolved, place: &Place, agent: AgentId) -> Option<Self> {
        let mut longer = self.clone();
        longer.put(resolved, place, agent).ok().map(|()| longer)
    }

    pub fn pair(resolved: &Resolved, left: AgentId, right: AgentId) -> Option<Self> {
        let alone = Self::default().with(resolved, &Place::root(Side::Left), left)?;
        alone.with(resolved, &Place::root(Side::Right), right)
    }

    /// Marks the agent at `place` as taken by a wildcard.
    pub fn taking(mut self, place: &Place) -> Self {
        self.agents.entry(place.clone()).and_modify(|placed| placed.is_whole = true);
        self
    }

    /// Whether the active pair is a duplicator and an agent that is marked `#[no_duplicate]`.
    pub fn refuses_duplicator(&self, resolved: &Resolved) -> bool {
        let root = |side| Some(resolved.agent(self.agents.get(&Place::root(side))?.agent));
        root(Side::Left).zip(root(Side::Right)).is_some_and(|(one, other)| {
            one.no_duplicate && other.is_duplicator() || other.no_duplicate && one.is_duplicator()
        })
    }

    /// With the active pair turned round.
    pub fn turned(&self) -> Self {
        let agents = self.agents.iter().map(|(place, placed)| (place.turned(true), placed.clone()));
        Self { unifier: self.unifier.clone(), agents: agents.collect() }
    }

    pub fn agent_ids(&self) -> Vec<AgentId> {
        self.agents.values().map(|placed| placed.agent).collect()
    }
}
