//! Where the pieces of a half-matched left side are, in the flat pair that continues it.

use std::collections::BTreeMap;

use crate::base::ids::{AgentId, Side};
use crate::flatten::flat::{self, Part, Slot, Term, Value};
use crate::resolve::{Field, Place};
use crate::syntax::ast;

#[derive(Clone, Default)]
pub struct Frame {
    /// The agents matched so far.
    pub agents: BTreeMap<Place, AgentId>,
    /// The free ports, with their declared names.
    pub ports: Vec<FreePort>,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone)]
pub struct FreePort {
    pub place: Place,
    pub name: String,
    pub polarity: Option<ast::Polarity>,
    pub term: Term,
}

#[derive(Clone)]
pub struct Attribute {
    pub field: Field,
    pub slot: Slot,
    /// What some rule calls it.
    pub name: Option<syn::Ident>,
}

impl Frame {
    /// Adds the agent found at `place`, which is the flat pair's `side`.
    pub fn with_agent(
        mut self,
        place: &Place,
        side: Side,
        id: AgentId,
        agent: &flat::Agent,
    ) -> Self {
        self.agents.insert(place.clone(), id);
        self.ports.extend(agent.ports.iter().enumerate().map(|(index, port)| FreePort {
            place: place.port(index),
            name: port.name.clone(),
            polarity: port.polarity,
            term: Term::Port(Slot { side, index }),
        }));
        self.attributes.extend((0..agent.attributes.len()).map(|index| Attribute {
            field: Field { place: place.clone(), agent: id, index },
            slot: Slot { side, index },
            name: None,
        }));
        self
    }

    /// Adds the agent that a wildcard takes at `place`.
    pub fn with_wildcard(mut self, place: &Place, term: Term) -> Self {
        self.ports.push(FreePort {
            place: place.clone(),
            name: "any".to_owned(),
            polarity: None,
            term,
        });
        self
    }

    pub fn with_names(mut self, names: &[(Field, syn::Ident)]) -> Self {
        for attribute in self.attributes.iter_mut().filter(|attribute| attribute.name.is_none()) {
            attribute.name = names
                .iter()
                .find(|(field, _)| *field == attribute.field)
                .map(|(_, name)| name.clone());
        }
        self
    }

    pub fn port(&self, place: &Place) -> Term {
        let port = self.ports.iter().find(|port| port.place == *place);
        port.expect("linearity leaves only free ports in a right side").term.clone()
    }

    pub fn slot(&self, field: &Field) -> Slot {
        let attribute = self.attributes.iter().find(|attribute| attribute.field == *field);
        attribute.expect("a test or a right side comes after the agents that it mentions").slot
    }

    /// The same pieces inside the helper that waits on `awaited`.
    pub fn inside_helper(&self, awaited: &Place) -> Self {
        let mut frame = self.clone();
        frame.ports.retain(|port| port.place != *awaited);
        for (index, port) in frame.ports.iter_mut().enumerate() {
            port.term = Term::Port(Slot { side: Side::Left, index });
        }
        for (index, attribute) in frame.attributes.iter_mut().enumerate() {
            attribute.slot = Slot { side: Side::Left, index };
        }
        frame
    }

    /// The part of the left side at `place`, for the frame of a helper.
    pub fn part(&self, place: &Place, agents: &[flat::Agent]) -> Part {
        let Some(&agent) = self.agents.get(place) else {
            return self
                .ports
                .iter()
                .position(|port| port.place == *place)
                .map_or(Part::Awaited, Part::Port);
        };
        let attributes = self.attributes.iter().filter(|attribute| attribute.field.place == *place);
        Part::Agent {
            agent,
            attributes: attributes.map(|attribute| attribute.slot.index).collect(),
            ports: (0..agents[agent.0].ports.len())
                .map(|index| self.part(&place.port(index), agents))
                .collect(),
        }
    }
}

/// One side of a flat pair, put together again for a wildcard.
pub fn rebuilt(side: Side, id: AgentId, agent: &flat::Agent) -> Term {
    Term::Agent {
        agent: id,
        attributes: (0..agent.attributes.len())
            .map(|index| Value::Matched(Slot { side, index }))
            .collect(),
        ports: (0..agent.ports.len()).map(|index| Term::Port(Slot { side, index })).collect(),
    }
}
