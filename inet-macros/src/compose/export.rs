//! The macro that a system defines under its own name, and the items that its importers rely on.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Type, Visibility, parse_quote};

use super::bundle::{self, Bundle, Entry};
use super::portable::Exporter;
use crate::declare::quiet;
use crate::hash;
use crate::report::Report;
use crate::syntax::ast::{Location, Origin, Program};

/// A macro of such a name would make the standard one ambiguous.
const STANDARD_DERIVES: &[&str] =
    &["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// The items to emit beside the enum, once every stage has had its say in `report`.
pub fn export(program: &Program, report: &Report) -> TokenStream {
    let mut items = diamond_checks(program);
    items.extend(if program.declaration.exported {
        exported(program, report.is_empty() && !program.incomplete)
    } else {
        not_exported(program)
    });
    items
}

fn not_exported(program: &Program) -> TokenStream {
    let (runtime, visibility) = (&program.runtime, &program.declaration.visibility);
    let name = quiet(&program.declaration.name);
    if crate::net::could_be_wire(&name) || STANDARD_DERIVES.iter().any(|derive| name == derive) {
        return TokenStream::new();
    }
    let visibility = quiet_visibility(visibility);
    quote! {
        #[doc(hidden)]
        #visibility use #runtime::__inet_not_exported as #name;
    }
}

/// So that lints on the enum's visibility are not repeated for the macro's.
fn quiet_visibility(visibility: &Visibility) -> TokenStream {
    match visibility {
        Visibility::Inherited => TokenStream::new(),
        Visibility::Public(_) => quote!(pub),
        Visibility::Restricted(restricted) => {
            let path = &restricted.path;
            quote!(pub(in #path))
        }
    }
}

fn exported(program: &Program, sound: bool) -> TokenStream {
    let (runtime, declaration) = (&program.runtime, &program.declaration);
    let name = quiet(&declaration.name);
    let (_, arguments, where_clause) = declaration.generics.split_for_impl();
    let mut generics = declaration.generics.clone();
    generics.params.push(parse_quote!(__InetLikeness));
    let (parameters, ..) = generics.split_for_impl();
    let source = &program.source;
    let source = bundle::text(quote!(#(#source)*));
    let identity = identity(program, &source);

    let mut exporter = Exporter::new(&declaration.generics);
    let mut bundle = Bundle {
        generics: bundle::text(exporter.generics()),
        sound,
        systems: entries(program, identity.clone(), source, &mut exporter),
    };
    if !sound {
        let origins = (0..program.libraries.len()).map(Origin::Library);
        for (entry, origin) in bundle.systems.iter_mut().zip(origins.chain([Origin::Local])) {
            entry.source = bare_agents(program, origin);
        }
    }
    let types = exporter.exported.iter().enumerate().map(|(number, ty)| {
        quote! {
            #[doc(hidden)]
            impl #parameters #runtime::__private::Exports<#number, __InetLikeness>
                for #name #arguments #where_clause
            {
                type Type = #ty;
            }
        }
    });

    let hidden = format_ident!("__inet_{}_{identity}", name.unraw(), span = Span::call_site());
    let visibility = quiet_visibility(&declaration.visibility);
    let across_crates =
        matches!(declaration.visibility, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    quote! {
        #(#types)*
        #[doc(hidden)]
        #across_crates
        macro_rules! #hidden {
            ([$($runtime:tt)*] $options:tt [$($answers:tt)*] { $($system:tt)* }) => {
                $($runtime)*::__private::rules! {
                    [$($runtime)*] $options @[$($answers)* #bundle] $($system)*
                }
            };
        }
        #[doc(hidden)]
        #visibility use #hidden as #name;
    }
}

/// What an importer of a faulty system needs for its own enum, and so for the code that uses it.
fn bare_agents(program: &Program, origin: Origin) -> String {
    let agents = program.agents.iter().filter(|agent| agent.origin == origin);
    let agents = agents.map(|agent| {
        let (name, ports) = (&agent.name, agent.ports.iter().map(|port| &port.name));
        quote!(#name(#(#ports),*))
    });
    bundle::text(quote!(enum Faulty { #(#agents),* }))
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
    exporter: &mut Exporter,
) -> Vec<Entry> {
    let identity_of = |index: usize| program.libraries[index].identity.clone();
    let mut entries = Vec::new();
    for (index, library) in program.libraries.iter().enumerate() {
        let (attributes, locations) = contents(program, Origin::Library(index), exporter);
        entries.push(Entry {
            identity: library.identity.clone(),
            name: library.name.clone(),
            source: library.source.clone(),
            system: bundle::text(exporter.portable(&library.system)),
            arguments: bundle::text(exporter.portable(&library.arguments)),
            imports: library.imports.iter().copied().map(identity_of).collect(),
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
        arguments: bundle::text(arguments),
        imports: (0..program.libraries.len()).map(identity_of).collect(),
        attributes,
        locations,
    });
    entries
}

fn contents(
    program: &Program,
    origin: Origin,
    exporter: &mut Exporter,
) -> (Vec<String>, Vec<Location>) {
    let agents = program.agents.iter().filter(|agent| agent.origin == origin);
    let rules = program.rules.iter().filter(|rule| rule.origin == origin);
    let attributes = agents.clone().map(|agent| bundle::text(exporter.tuple(&agent.attributes)));
    let locations = agents.map(|agent| &agent.location).chain(rules.map(|rule| &rule.location));
    (attributes.collect(), locations.cloned().collect())
}

/// Has rustc check that all paths to a generic library give it the same arguments.
fn diamond_checks(program: &Program) -> TokenStream {
    let runtime = &program.runtime;
    let mut checks = TokenStream::new();
    for library in &program.libraries {
        for (other, extent) in &library.other_spellings {
            let first = &library.system;
            checks.extend(quote_spanned!(extent.last=> __inet_same::<#first, #other>();));
        }
    }
    if checks.is_empty() {
        return checks;
    }
    let name = &program.declaration.name;
    let (parameters, arguments, where_clause) = program.declaration.generics.split_for_impl();
    quote! {
        const _: () = {
            fn __inet_same<__InetA, __InetB: #runtime::__private::SameImport<__InetA>>() {}
            fn __inet_check #parameters(_: #name #arguments) #where_clause { #checks }
        };
    }
}
