//! The declared agents, by name.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use syn::Ident;

use crate::base::ids::AgentId;
use crate::base::names::key;
use crate::base::report::{Diagnostic, Extent, Report};
use crate::base::text;
use crate::syntax::ast::{Agent, DerivationKind, Origin, Program};
use crate::syntax::print;

pub struct Agents<'a> {
    program: &'a Program,
    by_name: HashMap<String, AgentId>,
    /// Names declared twice: a rule may mean either declaration.
    contested: Vec<AgentId>,
}

impl<'a> Agents<'a> {
    pub fn declare(program: &'a Program, report: &mut Report) -> Self {
        let mut agents = Self { program, by_name: HashMap::new(), contested: Vec::new() };
        for (index, agent) in program.agents.iter().enumerate() {
            match agents.by_name.entry(key(&agent.name)) {
                Entry::Vacant(entry) => drop(entry.insert(AgentId(index))),
                Entry::Occupied(entry) => {
                    let first = *entry.get();
                    agents.contested.push(first);
                    report.push(agents.duplicate(&program.agents[first.0], agent));
                }
            }
        }
        for agent in program.agents.iter().filter(|agent| agent.origin == Origin::Local) {
            agents.check_declaration(agent, report);
        }
        agents
    }

    /// The agent that `name` means in a rule from `origin`.
    pub fn find(&self, name: &Ident, origin: Origin) -> Option<AgentId> {
        let agent = *self.by_name.get(&key(name))?;
        let visible = match (origin, self.program.agents[agent.0].origin) {
            (Origin::Local, _) => true,
            (Origin::Library(_), Origin::Local) => false,
            (Origin::Library(user), Origin::Library(owner)) => {
                user == owner || self.program.libraries[user].imports.contains(&owner)
            }
        };
        visible.then_some(agent)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Checks one use of an agent, in a pattern or a term, against its declaration.
    pub fn expect(
        &self,
        name: &Ident,
        origin: Origin,
        (attributes, ports): (usize, usize),
        extent: Extent,
        report: &mut Report,
    ) -> Option<AgentId> {
        let Some(id) = self.find(name, origin) else {
            report.push(self.unknown(name));
            return None;
        };
        let agent = &self.program.agents[id.0];
        if self.contested.contains(&id) {
            return None;
        }
        if (attributes, ports) == (agent.attributes.len(), agent.ports.len()) {
            return Some(id);
        }
        report.push(wrong_arity(agent, attributes, ports, extent));
        None
    }

    /// The declared agent that `name` differs from in case only.
    pub fn miscased(&self, name: &Ident) -> Option<&'a Ident> {
        let typed = key(name).to_lowercase();
        self.names().find(|declared| key(declared).to_lowercase() == typed)
    }

    fn names(&self) -> impl Iterator<Item = &'a Ident> + use<'a> {
        self.program.agents.iter().map(|agent| &agent.name)
    }

    fn unknown(&self, name: &Ident) -> Diagnostic {
        let typed = key(name).to_lowercase();
        let distance =
            |declared: &&Ident| strsim::osa_distance(&typed, &key(declared).to_lowercase());
        let declare = format!("declare `{name}` in `enum {}`", self.program.declaration.name);
        let help = match self.names().min_by_key(distance) {
            Some(nearest) if distance(&nearest) <= typed.len().div_ceil(3) => {
                format!("did you mean `{nearest}`? If not, {declare}")
            }
            Some(nearest) => format!("{declare}; the nearest declared name is `{nearest}`"),
            None => declare,
        };
        Diagnostic::new(name.span(), format!("unknown agent `{name}`"), help)
    }

    /// An imported agent has no tokens here, so its `use` stands in for it.
    pub fn extent(&self, agent: &Agent) -> Extent {
        match agent.origin {
            Origin::Local => agent.name.span().into(),
            Origin::Library(library) => self.program.libraries[library].imported_at,
        }
    }

    fn duplicate(&self, first: &Agent, second: &Agent) -> Diagnostic {
        let name = &second.name;
        let library = |agent: &Agent| match agent.origin {
            Origin::Local => None,
            Origin::Library(library) => Some(&self.program.libraries[library].name),
        };
        let (message, help) = match (library(first), library(second)) {
            (Some(one), Some(other)) => (
                format!("`{one}` and `{other}` both declare it"),
                "import only one of them, or rename the agent in one library",
            ),
            (Some(library), None) | (None, Some(library)) => (
                format!("it is imported from `{library}` too"),
                "rename this agent, or remove it and use the imported one",
            ),
            (None, None) => ("it is declared twice".to_owned(), "rename or remove one of them"),
        };
        Diagnostic::new(self.extent(second), format!("duplicate agent `{name}`: {message}"), help)
            .with(self.extent(first), format!("the first `{name}` comes from here"))
    }

    fn check_declaration(&self, agent: &Agent, report: &mut Report) {
        let name = &agent.name;
        let Some(derivation) = &agent.derives else {
            return;
        };
        match derivation.kind {
            DerivationKind::Erase if !agent.ports.is_empty() => report.push(Diagnostic::new(
                name.span(),
                format!(
                    "wrong arity: an eraser has no ports, but `{name}` has {}",
                    agent.ports.len()
                ),
                format!("declare it as `#[erase] {name}`"),
            )),
            DerivationKind::Duplicate if agent.ports.len() < 2 => report.push(Diagnostic::new(
                name.span(),
                format!(
                    "wrong arity: a duplicator has two or more ports, but `{name}` has {}",
                    agent.ports.len()
                ),
                format!("give it a port for each copy, as in `#[duplicate] {name}(a, b)`"),
            )),
            _ => {}
        }
        for listed in derivation.against.iter().flatten() {
            if self.find(listed, Origin::Local).is_none() {
                report.push(self.unknown(listed));
            }
        }
    }
}

fn wrong_arity(agent: &Agent, attributes: usize, ports: usize, extent: Extent) -> Diagnostic {
    let count = |n: usize, what: &str| match n {
        0 => format!("no {what}s"),
        1 => format!("1 {what}"),
        n => format!("{n} {what}s"),
    };
    let (declared, used): (Vec<_>, Vec<_>) =
        [(agent.attributes.len(), attributes, "attribute"), (agent.ports.len(), ports, "port")]
            .into_iter()
            .filter(|(declared, used, _)| declared != used)
            .map(|(declared, used, what)| (count(declared, what), count(used, what)))
            .unzip();
    let shape = print::agent(
        &agent.name,
        agent.attributes.iter().map(text::tokens),
        agent.ports.iter().map(|port| port.name.to_string()),
    );
    let mut help = format!("it is declared as `{shape}`");
    if declared.len() == 2 {
        help += "; attributes go in square brackets and ports in parentheses";
    }
    let message = format!(
        "wrong arity: `{}` has {}, but here it is given {}",
        agent.name,
        declared.join(" and "),
        used.join(" and "),
    );
    Diagnostic::new(extent, message, help)
}
