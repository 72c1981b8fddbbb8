//! Packs a system, with all that it imports, into a bundle.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{ExprPath, Ident, Type, parse_quote};

use super::bundle::{Bundle, Entry};
use super::portable::Exporter;
use super::sorts;
use crate::base::{hash, names, text};
use crate::syntax::ast::{Findings, Location, Origin, Program};

/// What an `#[export]` system hands to its importers.
pub struct Export {
    pub identity: String,
    pub bundle: Bundle,
    /// The types that the bundle refers to by number.
    pub types: Vec<Type>,
    /// The paths of [`Findings::constants`].
    pub constants: Vec<ExprPath>,
}

/// A system with mistakes has no findings, and importers get its agents only.
pub fn export(program: &Program, found: Option<&(Findings, Vec<ExprPath>)>) -> Export {
    let (sound, (findings, constants)) = (found.is_some(), found.cloned().unwrap_or_default());
    let source = text::tokens(&TokenStream::from_iter(program.source.clone()));
    let identity = identity(program, &source);
    let mut exporter = Exporter::new(&program.declaration.generics);
    let generics = text::tokens(&exporter.generics());
    let mut systems = entries(program, identity.clone(), source, findings, &mut exporter);
    if !sound {
        let origins = (0..program.libraries.len()).map(Origin::Library);
        for (entry, origin) in systems.iter_mut().zip(origins.chain([Origin::Local])) {
            entry.source = bare_agents(program, origin);
        }
    }
    Export {
        identity,
        bundle: Bundle { generics, sound, systems },
        types: exporter.exported,
        constants,
    }
}

impl Export {
    /// Marks it as the type `name`, which has these of its type arguments at ports.
    pub fn of_derived_type(mut self, name: &Ident, at_ports: Vec<usize>) -> Self {
        if let Some(entry) = self.bundle.systems.last_mut() {
            entry.derived = Some(at_ports);
            let others = entry.sorts.iter_mut().filter(|(sort, _)| **sort != names::key(name));
            others.for_each(|(_, name)| *name = sorts::FOREIGN.to_owned());
        }
        self
    }
}

/// What an importer of a faulty system needs for its own enum, and so for the code that uses it.
fn bare_agents(program: &Program, origin: Origin) -> String {
    let agents = program.names_in(origin).into_iter().map(|(name, id)| (name, &program.agents[id]));
    let agents = agents.filter(|(_, agent)| agent.origin == origin).map(|(name, agent)| {
        let name = names::identifier(&name, Span::call_site());
        let ports = agent.ports.iter().map(|port| &port.name);
        quote!(#name(#(#ports),*))
    });
    text::tokens(&quote!(enum Faulty { #(#agents),* }))
}

/// Tells this system from every other, even from one that the same macro makes of the same tokens:
/// a span's debug form has its expansion in it.
fn identity(program: &Program, source: &str) -> String {
    let package = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(std::env::var_os);
    let name = program.declaration.name.span();
    let place = (name.file(), name.start(), Span::call_site());
    format!("{:016x}", hash::text(&format!("{package:?} {place:?} {source}")))
}

fn entries(
    program: &Program,
    identity: String,
    source: String,
    findings: Findings,
    exporter: &mut Exporter,
) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (index, library) in program.libraries.iter().enumerate() {
        let (attributes, locations) = contents(program, Origin::Library(index), exporter);
        entries.push(Entry {
            identity: library.identity.clone(),
            name: library.name.clone(),
            source: library.source.clone(),
            findings: library.findings.clone(),
            derived: library.derived.clone(),
            context: context(program, Origin::Library(index), exporter),
            system: text::tokens(&exporter.portable(&library.system)),
            arguments: text::tokens(&exporter.portable(&library.arguments)),
            imports: library.imports.iter().copied().zip(library.import_prefixes.clone()).collect(),
            prefix: library.prefix.clone(),
            sorts: library.sorts.clone(),
            attributes,
            locations,
        });
    }
    let (attributes, locations) = contents(program, Origin::Local, exporter);
    let parameters = program.declaration.generics.type_params().map(|parameter| &parameter.ident);
    let arguments: Type = parse_quote!((#(#parameters,)*));
    entries.push(Entry {
        identity,
        // The importer has its own name and path for this one.
        name: String::new(),
        system: String::new(),
        source,
        findings,
        derived: None,
        context: context(program, Origin::Local, exporter),
        arguments: text::tokens(&arguments),
        imports: program.libraries.iter().map(|it| it.prefix.clone()).enumerate().collect(),
        prefix: String::new(),
        sorts: sorts::unchanged(program.agents.iter().filter(|it| it.origin == Origin::Local)),
        attributes,
        locations,
    });
    entries
}

fn context(program: &Program, origin: Origin, exporter: &mut Exporter) -> Option<[String; 2]> {
    let context = program.context_of(origin)?;
    Some([names::key(&context.name), text::tokens(&exporter.portable(&context.ty))])
}

fn contents(
    program: &Program,
    origin: Origin,
    exporter: &mut Exporter,
) -> (Vec<String>, Vec<Location>) {
    let agents = program.agents.iter().filter(|agent| agent.origin == origin);
    let rules = program.rules.iter().filter(|rule| rule.origin == origin);
    let attributes = agents.clone().map(|agent| text::tokens(&exporter.tuple(&agent.attributes)));
    let locations = agents.map(|agent| &agent.location).chain(rules.map(|rule| &rule.location));
    (attributes.collect(), locations.cloned().collect())
}
