//! The names that a library's sorts have in an importer.

use std::collections::{BTreeMap, BTreeSet};

use syn::Ident;

use super::bundle::Entry;
use crate::base::names::{identifier, key};
use crate::syntax::Imported;
use crate::syntax::ast::{Agent, Origin, SortTerm};

/// Stands for the sort of another type at a port of a derived type. Only an importer can tell which
/// agents that type has, if any, and under which prefix.
pub const FOREIGN: &str = "?";

/// Each sort that the agents mention, under its own name.
pub fn unchanged<'a>(agents: impl Iterator<Item = &'a Agent>) -> BTreeMap<String, String> {
    let names = agents.flat_map(|agent| {
        let parts = agent.sorts().flat_map(|sort| sort.term.parts());
        parts.filter(|part| !agent.sort_variables.contains(&part.name)).map(|part| key(&part.name))
    });
    names.map(|name| (name.clone(), name)).collect()
}

/// The sorts that keep their names if this entry does. A derived type has one of its own.
pub fn owned<'e>(entry: &'e Entry, library: usize, imported: &Imported) -> Vec<&'e String> {
    if entry.derived.is_none() {
        return entry.sorts.values().collect();
    }
    let agents = imported.agents.iter().filter(|agent| agent.origin == Origin::Library(library));
    agents.take(1).filter_map(|it| entry.sorts.get(&key(&it.sort.as_ref()?.term.name))).collect()
}

/// Whether a prefix can go before it.
pub fn is_name(sort: &str) -> bool {
    !sort.is_empty() && sort != FOREIGN
}

/// Gives the sorts of the imported agents their final names, once all `use`s have been read.
pub fn settle(imported: &mut Imported, local: &[Agent]) {
    for library in 0..imported.libraries.len() {
        let sorts = imported.libraries[library].sorts.iter().filter(|(_, name)| *name == FOREIGN);
        let found = sorts.map(|(sort, _)| (sort.clone(), find(sort, library, imported, local)));
        let found: Vec<_> = found.collect();
        imported.libraries[library].sorts.extend(found);
    }
    for agent in &mut imported.agents {
        let Origin::Library(library) = agent.origin else {
            continue;
        };
        let names = &imported.libraries[library].sorts;
        for sort in agent.ports.iter_mut().map(|port| &mut port.sort).chain([&mut agent.sort]) {
            sort.take_if(|sort| !rename(&mut sort.term, names, &agent.sort_variables));
        }
    }
}

/// The name here of the sort that a derived type calls `sort`, or nothing if that is in doubt.
fn find(sort: &str, library: usize, imported: &Imported, local: &[Agent]) -> String {
    let has_it = |agent: &&Agent| agent.sort.as_ref().is_some_and(|it| key(&it.term.name) == sort);
    let candidate = |agent: &Agent| match agent.origin {
        Origin::Local => Some(sort),
        Origin::Library(owner) => imported.libraries[owner].sorts.get(sort).map(|name| &**name),
    };
    let agents = imported.agents.iter().chain(local).filter(has_it);
    let mut names: BTreeSet<_> = agents.filter_map(candidate).collect();
    let prefix = &imported.libraries[library].prefix;
    if names.len() > 1 {
        names.retain(|name| !prefix.is_empty() && name.strip_prefix(prefix) == Some(sort));
    }
    names.first().copied().unwrap_or_default().to_owned()
}

/// Returns whether every part has a name.
fn rename(term: &mut SortTerm, names: &BTreeMap<String, String>, variables: &[Ident]) -> bool {
    match names.get(&key(&term.name)).filter(|_| !variables.contains(&term.name)) {
        Some(name) if name.is_empty() => return false,
        Some(name) => term.name = identifier(name, term.name.span()),
        None => {}
    }
    term.arguments.iter_mut().all(|argument| rename(argument, names, variables))
}
