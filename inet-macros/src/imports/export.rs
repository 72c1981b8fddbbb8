//! Packs a system, with all that it imports, into a bundle.

use std::collections::BTreeMap;
use std::env;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{LineColumn, Span, TokenStream};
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

/// Tells this system from every other, and is the same each time that its crate is built.
fn identity(program: &Program, source: &str) -> String {
    let package = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME", "CARGO_BIN_NAME"];
    let package = package.map(|name| env::var(name).unwrap_or_default()).join(" ");
    let name = program.declaration.name.span();
    let (file, LineColumn { line, column }) = (name.file(), name.start());
    let hash = hash::text(&format!("{package} {file}:{line}:{column} {source}"));
    format!("{hash:016x}_{}", earlier_twins(hash))
}

/// A macro or a `#[path]` can make several systems of the same tokens in the same place. No stable
/// property of a span parts those, so they are counted as the compiler expands them.
fn earlier_twins(hash: u64) -> u64 {
    static COUNTS: Mutex<BTreeMap<u64, u64>> = Mutex::new(BTreeMap::new());
    // Outside the compiler there is no crate, and each input stands alone.
    if !proc_macro::is_available() {
        return 0;
    }
    let mut counts = COUNTS.lock().unwrap_or_else(PoisonError::into_inner);
    *counts.entry(hash).and_modify(|count| *count += 1).or_default()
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
