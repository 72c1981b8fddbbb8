//! The declared agents, by name.

use std::collections::{HashMap, HashSet};

use syn::Ident;

use crate::base::ids::AgentId;
use crate::base::names::key;
use crate::base::report::{Diagnostic, Extent, Report};
use crate::base::text;
use crate::syntax::ast::{Agent, DerivationKind, Library, Origin, Program};
use crate::syntax::print;

pub struct Agents<'a> {
    program: &'a Program,
    by_name: HashMap<String, AgentId>,
    /// What each library calls its agents, which it does without the importer's prefixes.
    in_library: Vec<HashMap<String, usize>>,
    /// Agents that share a name: a rule may mean either.
    contested: Vec<AgentId>,
}

impl<'a> Agents<'a> {
    pub fn declare(program: &'a Program, report: &mut Report) -> Self {
        let names = |library| program.names_in(Origin::Library(library)).into_iter().collect();
        let in_library = (0..program.libraries.len()).map(names).collect();
        let mut agents =
            Self { program, by_name: HashMap::new(), in_library, contested: Vec::new() };
        let mut blamed_imports = HashSet::new();
        for (index, agent) in program.agents.iter().enumerate() {
            let first = *agents.by_name.entry(key(&agent.name)).or_insert(AgentId(index));
            if first.0 == index {
                continue;
            }
            agents.contested.extend([first, AgentId(index)]);
            // One prefix mends all the clashes of a `use`.
            if agent.origin == Origin::Local
                || blamed_imports.insert(agents.extent(agent).first.start())
            {
                report.push(agents.duplicate(&program.agents[first.0], agent));
            }
        }
        for agent in program.agents.iter().filter(|agent| agent.origin == Origin::Local) {
            agents.check_declaration(agent, report);
        }
        agents
    }

    /// The agent that `name` means in a rule from `origin`.
    pub fn find(&self, name: &Ident, origin: Origin) -> Option<AgentId> {
        match origin {
            Origin::Local => self.by_name.get(&key(name)).copied(),
            Origin::Library(library) => {
                self.in_library[library].get(&key(name)).copied().map(AgentId)
            }
        }
    }

    pub fn has_duplicates(&self) -> bool {
        !self.contested.is_empty()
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
        let prefixed = self.program.agents.iter().find(|agent| {
            self.library(agent).is_some_and(|it| key(&agent.name) == it.prefix.clone() + &key(name))
        });
        let help = match self.names().min_by_key(distance) {
            Some(nearest) if distance(&nearest) <= typed.len().div_ceil(3) => {
                format!("did you mean `{nearest}`? If not, {declare}")
            }
            Some(nearest) => format!("{declare}; the nearest declared name is `{nearest}`"),
            None => declare,
        };
        let help =
            prefixed.map_or(help, |it| format!("it is imported with a prefix, as `{}`", it.name));
        Diagnostic::new(name.span(), format!("unknown agent `{name}`"), help)
    }

    fn library(&self, agent: &Agent) -> Option<&'a Library> {
        match agent.origin {
            Origin::Local => None,
            Origin::Library(library) => Some(&self.program.libraries[library]),
        }
    }

    /// An imported agent has no tokens here, so its `use` stands in for it.
    pub fn extent(&self, agent: &Agent) -> Extent {
        self.library(agent).map_or(agent.name.span().into(), |library| library.imported_at)
    }

    fn duplicate(&self, first: &Agent, second: &Agent) -> Diagnostic {
        let name = &second.name;
        let made = [second, first].into_iter().filter_map(|agent| self.library(agent));
        let made = made.filter(|library| !library.prefix.is_empty()).map(|library| {
            let (prefix, own) = (&library.prefix, &key(name)[library.prefix.len()..]);
            format!("the prefix `{prefix}` makes it of the `{own}` of `{}`", library.name)
        });
        let made: Vec<_> = made.collect();
        let (message, help) = match (self.library(first), self.library(second)) {
            _ if !made.is_empty() => (made.join(", and "), "choose another prefix"),
            (Some(one), Some(other)) => (
                format!("`{}` and `{}` both declare it", one.name, other.name),
                "put a `#[prefix(Name)]` on one `use`, which renames its agents and sorts",
            ),
            (Some(library), None) | (None, Some(library)) => (
                format!("it is imported from `{}` too", library.name),
                "rename this agent, use the imported one, or put a `#[prefix(Name)]` on the `use`",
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
        let contradiction = |at: &Ident, why: String| {
            let message = format!("`{at}` is marked `#[no_duplicate]`, but {why}");
            Diagnostic::new(at, message, "remove one of the two")
        };
        match derivation.kind {
            DerivationKind::Duplicate if agent.no_duplicate => {
                report.push(contradiction(name, "a duplicator copies itself as it goes".into()))
            }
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
            match self.find(listed, Origin::Local) {
                None => report.push(self.unknown(listed)),
                Some(id) if agent.is_duplicator() && self.program.agents[id.0].no_duplicate => {
                    report.push(contradiction(listed, format!("`{name}` lists it")))
                }
                Some(_) => {}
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
