//! Which libraries the importer's enum converts to and from, and which types are its terms.

use syn::{Ident, Type, parse_quote};

use super::arguments;
use super::portable::likeness;
use crate::base::names::{identifiers, key};
use crate::base::types::{as_name, standard_container, tuple_elements};
use crate::syntax::ast::{DerivedTerm, Host, Inclusion, Origin, Program};

/// A trait has one impl for each type, so of several imports of one system the first counts. Those
/// without a prefix come first.
pub fn include_libraries(program: &mut Program) {
    let (libraries, generics) = (&program.libraries, &program.declaration.generics);
    let (runtime, needed) = (&program.runtime, parameters_at_ports(program));
    for (index, library) in libraries.iter().enumerate() {
        let mut earlier = libraries[..index].iter().filter(|it| it.identity == library.identity);
        let is_repeat = earlier.any(|it| arguments::may_coincide(it, library, generics));
        let names = program.names_in(Origin::Library(index)).into_iter();
        let variants = names.filter(|&(_, id)| !program.agents[id].is_helper());
        let variants = variants.map(|(there, id)| (there, key(&program.agents[id].name))).collect();
        let mut inclusion = Inclusion { system: library.system.clone(), variants };
        if library.has_templates {
            let import = if is_repeat { index + 1 } else { 0 };
            program.hosts.push(Host { inclusion: inclusion.clone(), import, library: Some(index) });
        }
        if is_repeat {
            continue;
        }
        if library.derived.is_some() {
            let mentioned = identifiers(&library.arguments);
            let needs = needed.iter().filter(|it| mentioned.contains(&key(it))).cloned().collect();
            let system = &library.system;
            program.terms.push(DerivedTerm { ty: system.clone(), needs });
            inclusion.system = parse_quote!(<#system as #runtime::__private::AgentsOf<()>>::Type);
        }
        program.inclusions.push(inclusion);
    }
}

/// The enum's parameters that some derived type has at a port.
fn parameters_at_ports(program: &Program) -> Vec<Ident> {
    let mut at_ports = Vec::new();
    for library in &program.libraries {
        let arguments = tuple_elements(library.arguments.clone()).unwrap_or_default();
        let positions = library.derived.iter().flatten();
        at_ports.extend(positions.filter_map(|&it| arguments.get(it)).flat_map(names_within));
    }
    let parameters = program.declaration.generics.type_params().map(|it| it.ident.clone());
    parameters.filter(|parameter| at_ports.contains(parameter)).collect()
}

/// The plain names that have to be terms if this type is to be one.
pub fn names_within(ty: &Type) -> Vec<Ident> {
    match standard_container(likeness(ty)) {
        Some((_, contents)) => contents.into_iter().flat_map(names_within).collect(),
        None => as_name(ty).cloned().into_iter().collect(),
    }
}
