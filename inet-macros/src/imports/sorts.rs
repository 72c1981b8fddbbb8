//! The names that a library's sorts have in an importer.

use std::collections::BTreeMap;

use crate::base::names::{identifier, key};
use crate::syntax::Imported;
use crate::syntax::ast::{Agent, Origin, SortTerm};

/// Each sort that the agents mention, under its own name.
pub fn unchanged<'a>(agents: impl Iterator<Item = &'a Agent>) -> BTreeMap<String, String> {
    let names = agents.flat_map(|agent| {
        let parts = agent.sorts().flat_map(|sort| sort.term.parts());
        parts.filter(|part| !agent.sort_variables.contains(&part.name)).map(|part| key(&part.name))
    });
    names.map(|name| (name.clone(), name)).collect()
}

/// Gives the sorts of the imported agents the names that their libraries have settled on.
pub fn rename(imported: &mut Imported) {
    for agent in &mut imported.agents {
        let Origin::Library(library) = agent.origin else {
            continue;
        };
        let names = &imported.libraries[library].sorts;
        let sorts = agent.ports.iter_mut().map(|port| &mut port.sort).chain([&mut agent.sort]);
        for sort in sorts.flatten() {
            let mut pending = vec![&mut sort.term];
            while let Some(SortTerm { name, arguments }) = pending.pop() {
                if let Some(new) =
                    names.get(&key(name)).filter(|_| !agent.sort_variables.contains(name))
                {
                    *name = identifier(new, name.span());
                }
                pending.extend(arguments);
            }
        }
    }
}
