//! Where the pieces of a half-matched left side are, in the flat pair that continues it.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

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
    /// The ids of the prefixes whose helpers have led here.
    pub way: Vec<usize>,
    /// Where a wildcard has just taken an agent.
    pub taken: Option<Place>,
    /// If the flat pair takes any partner, the agents that it is known not to be.
    pub unlike_partner: Option<Rc<BTreeSet<AgentId>>>,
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
        self,
        place: &Place,
        side: Side,
        id: AgentId,
        agents: &[flat::Agent],
    ) -> Self {
        self.with_whole(place, rebuilt(side, id, &agents[id.0])).opened(place, agents)
    }

    pub fn with_whole(mut self, place: &Place, term: Term) -> Self {
        self.ports.push(FreePort {
            place: place.clone(),
            name: "any".to_owned(),
            polarity: None,
            term,
        });
        self
    }

    /// Adds the agent that a wildcard takes at `place`.
    pub fn with_wildcard(self, place: &Place, term: Term) -> Self {
        Self { taken: Some(place.clone()), ..self.with_whole(place, term) }
    }

    /// Takes apart the agent at `place`, if it is whole and known.
    pub fn opened(mut self, place: &Place, agents: &[flat::Agent]) -> Self {
        let known = self
            .ports
            .extract_if(.., |it| it.place == *place && matches!(it.term, Term::Agent { .. }))
            .next();
        let Some(FreePort { term: Term::Agent { agent, attributes, ports }, .. }) = known else {
            return self;
        };
        self.agents.insert(place.clone(), agent);
        let declared = agents[agent.0].ports.iter().zip(ports).enumerate();
        self.ports.extend(declared.map(|(index, (port, term))| FreePort {
            place: place.port(index),
            name: port.name.clone(),
            polarity: port.polarity,
            term,
        }));
        for (index, value) in attributes.into_iter().enumerate() {
            if let Value::Matched(slot) = value {
                let field = Field { place: place.clone(), agent, index };
                self.attributes.push(Attribute { field, slot, name: None });
            }
        }
        self
    }

    /// Puts the agent at `place` together again, with all that was found below it.
    pub fn closed(mut self, place: &Place, agents: &[flat::Agent]) -> Self {
        if !self.agents.contains_key(place) {
            return self;
        }
        let term = self.port(place);
        let mut parent = place.clone();
        let declared = parent.path.pop().map(|index| &agents[self.agents[&parent].0].ports[index]);
        self.agents.retain(|inner, _| !place.contains(inner));
        self.ports.retain(|port| !place.contains(&port.place));
        self.attributes.retain(|attribute| !place.contains(&attribute.field.place));
        let (name, polarity) =
            declared.map_or(("any".to_owned(), None), |it| (it.name.clone(), it.polarity));
        self.ports.push(FreePort { place: place.clone(), name, polarity, term });
        self
    }

    /// These pieces, as they were arranged in an `earlier` frame when a wildcard took the agent at `place`.
    pub fn back_to(&self, earlier: &Self, place: &Place) -> Self {
        let mut frame = earlier.clone();
        if let Some(index) = frame.ports.iter().position(|port| port.place == *place) {
            frame.ports.remove(index);
            frame = frame.with_whole(place, Term::Wire(0));
        }
        frame.ports.iter_mut().for_each(|port| port.term = self.port(&port.place));
        frame.attributes.iter_mut().for_each(|it| it.slot = self.slot(&it.field));
        Self { taken: Some(place.clone()), unlike_partner: self.unlike_partner.clone(), ..frame }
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

    /// What is at `place`, built again as far as it was taken apart.
    pub fn port(&self, place: &Place) -> Term {
        let Some(&agent) = self.agents.get(place) else {
            let port = self.ports.iter().find(|port| port.place == *place);
            return port.expect("every place of a left side has an agent or is free").term.clone();
        };
        let attributes = self.attributes.iter().filter(|it| it.field.place == *place);
        let is_there = |place: &Place| {
            self.agents.contains_key(place) || self.ports.iter().any(|it| it.place == *place)
        };
        let ports = (0..).map(|index| place.port(index)).take_while(is_there);
        Term::Agent {
            agent,
            attributes: attributes.map(|it| Value::Matched(it.slot)).collect(),
            ports: ports.map(|place| self.port(&place)).collect(),
        }
    }

    pub fn slot(&self, field: &Field) -> Slot {
        let attribute = self.attributes.iter().find(|attribute| attribute.field == *field);
        attribute.expect("a test or a right side comes after the agents that it mentions").slot
    }

    /// The same pieces inside the helper that waits on `awaited`.
    pub fn inside_helper(&self, awaited: &Place) -> Self {
        let mut frame = Self { taken: None, unlike_partner: None, ..self.clone() };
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

/// One side of a flat pair as a term.
fn rebuilt(side: Side, id: AgentId, agent: &flat::Agent) -> Term {
    Term::Agent {
        agent: id,
        attributes: (0..agent.attributes.len())
            .map(|index| Value::Matched(Slot { side, index }))
            .collect(),
        ports: (0..agent.ports.len()).map(|index| Term::Port(Slot { side, index })).collect(),
    }
}
