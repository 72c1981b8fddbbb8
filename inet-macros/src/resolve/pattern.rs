//! Patterns: the agents that they match, and the ports and variables that they bind.

use syn::{Ident, Pat};

use super::{Binder, Field, Head, Match, Matched, Place, Port, Resolver, TestId};
use crate::base::limits;
use crate::base::names::{is_capitalised, key};
use crate::base::patterns::{self, bound_names};
use crate::base::report::{Diagnostic, Extent};
use crate::syntax::ast::{Origin, Pattern};

impl<'a> Resolver<'a, '_> {
    /// Whether a bare name is that of a port or a wire, and not of an agent.
    pub(super) fn is_wire_name(&self, name: &Ident) -> bool {
        !is_capitalised(name) && self.resolved.agents.find(name, self.source.origin).is_none()
    }

    /// Adds the agent and those nested in it to `found`, and binds their ports and variables.
    pub(super) fn agent(
        &mut self,
        pattern: &'a Pattern,
        place: Place,
        port: Option<&Ident>,
        found: &mut Match,
    ) {
        let extent = extent_of(pattern);
        let mut matched = Matched {
            place: place.clone(),
            head: Head::Wildcard,
            variables: Vec::new(),
            port: port.cloned(),
            extent,
        };
        self.scope.agents += 1;
        if self.scope.agents == limits::LEFT_SIDE + 1 {
            self.give_up(Diagnostic::new(
                extent,
                format!(
                    "limit exceeded: a left side may have at most {} agents",
                    limits::LEFT_SIDE
                ),
                "match part of it, and hand the rest to an agent with rules of its own",
            ));
        }
        let (name, attributes, ports) = match pattern {
            Pattern::Wildcard(name) => {
                self.wildcard(name, place);
                return found.agents.push(matched);
            }
            Pattern::Name(name) => (name, &[][..], &[][..]),
            Pattern::Agent { name, attributes, ports, .. } => (name, &attributes[..], &ports[..]),
        };
        let arity = (attributes.len(), ports.len());
        let agent =
            self.resolved.agents.expect(name, self.source.origin, arity, extent, self.report);
        match agent {
            None => self.lose_track(),
            Some(agent) => {
                matched.head = Head::Agent(agent);
                for (index, pattern) in attributes.iter().enumerate() {
                    matched
                        .variables
                        .push(patterns::whole(pattern).map(|binding| binding.ident.clone()));
                    let field = Field { place: place.clone(), agent, index };
                    found.patterns.extend(self.attribute(field, pattern));
                }
            }
        }
        found.agents.push(matched);
        for (index, inner) in ports.iter().enumerate() {
            match inner {
                Pattern::Name(name) if self.is_wire_name(name) => {
                    self.bind_port(name, place.port(index), false)
                }
                _ => self.agent(inner, place.port(index), None, found),
            }
        }
    }

    fn wildcard(&mut self, name: &Ident, place: Place) {
        if self.is_wire_name(name) {
            return self.bind_port(name, place, true);
        }
        self.give_up(Diagnostic::new(
            name.span(),
            format!("expected a port name before `@ _`, but `{name}` reads as an agent"),
            "give the wildcard a lower-case name that no agent has, as in `v @ _`",
        ));
    }

    pub(super) fn bind_port(&mut self, name: &Ident, place: Place, is_wildcard: bool) {
        let key = key(name);
        // The spent port stays in the list, under a name that nothing can have.
        for port in self.scope.ports.iter_mut().filter(|port| port.key == key && port.is_spent) {
            port.key.clear();
        }
        if let Some(first) = self.scope.ports.iter().find(|port| port.key == key) {
            let help = match self.resolved.agents.miscased(name) {
                Some(agent) => {
                    format!("did you mean the agent `{agent}`? If not, give each port its own name")
                }
                None => "give each port its own name".to_owned(),
            };
            let twice = Diagnostic::new(
                name.span(),
                format!("not linear: port `{name}` is bound twice"),
                help,
            )
            .with(first.name.span(), format!("`{name}` is first bound here"));
            return self.give_up(twice);
        }
        self.scope.ports.push(Port {
            name: name.clone(),
            key,
            place,
            is_wildcard,
            examined: None,
            is_spent: false,
        });
    }

    /// Binds the pattern's variables, and returns its test if it needs one.
    fn attribute(&mut self, field: Field, pattern: &'a Pat) -> Option<TestId> {
        let names = bound_names(pattern);
        for (index, name) in names.iter().enumerate() {
            let mut earlier =
                self.scope.binders.iter().flat_map(|binder| &binder.names).chain(&names[..index]);
            if let Some(first) = earlier.find(|first| key(first) == key(name)) {
                let twice = Diagnostic::new(
                    name.span(),
                    format!("duplicate attribute variable `{name}`: it is bound twice"),
                    format!(
                        "rename one; to ask for equal values, add a condition such as `if {name} == {}2`",
                        key(name)
                    ),
                );
                self.give_up(twice.with(first.span(), format!("`{name}` is first bound here")));
            }
        }
        if self.source.origin == Origin::Local {
            self.resolved.variables.extend(names.iter().cloned());
        }
        let binder = Binder { field, pattern, names };
        self.variables.bind(&binder, &self.scope.lints);
        self.scope.binders.push(binder.clone());
        let can_fail = patterns::plain(pattern).is_none() && !matches!(pattern, Pat::Wild(_));
        can_fail.then(|| self.test(vec![binder], None, true))
    }
}

pub fn extent_of(pattern: &Pattern) -> Extent {
    match pattern {
        Pattern::Name(name) | Pattern::Wildcard(name) => name.span().into(),
        Pattern::Agent { extent, .. } => *extent,
    }
}
