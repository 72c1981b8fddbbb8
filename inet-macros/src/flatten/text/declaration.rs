//! The enum, with the helpers among its agents.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

use quote::quote;
use syn::{Attribute, Ident, Visibility};

use super::rule::fresh;
use super::source::source;
use crate::base::names::key;
use crate::flatten::flat::{self, System};
use crate::flatten::marked;
use crate::syntax::ast::{Agent, Context, DerivedTerm, Inclusion, Program, Sort};
use crate::syntax::print;
use crate::syntax::reserved::{HELPER, HOSTS, INCLUDES, TERM};

pub fn declaration(program: &Program, system: &System) -> String {
    let declaration = &program.declaration;
    let mut text = if declaration.exported { "#[export]\n" } else { "" }.to_owned();
    text += &attributes(program, &declaration.attrs, "\n");
    if let Some(Context { name, ty }) = &declaration.context {
        let _ = writeln!(text, "#[context({name}: {})]", source(program, ty));
    }
    if let Some(templates) = &declaration.templates {
        text += if templates.serde.is_some() { "#[template(serde)]\n" } else { "#[template]\n" };
    }
    for stated in &program.inclusions {
        let _ = writeln!(text, "#[{INCLUDES}({})]", inclusion(program, stated));
    }
    for host in &program.hosts {
        let _ =
            writeln!(text, "#[{HOSTS}({}, {})]", host.import, inclusion(program, &host.inclusion));
    }
    for DerivedTerm { ty, needs } in &program.terms {
        let _ = writeln!(text, "#[{TERM}({})]", source(program, &quote!(#ty #(, #needs)*)));
    }
    let (visibility, generics) = (&declaration.visibility, &declaration.generics);
    let (name, bounds) = (&declaration.name, &generics.where_clause);
    let head = source(program, &quote!(#visibility enum #name #generics #bounds));
    let _ = writeln!(text, "{head} {{");
    for (index, flat) in system.agents.iter().enumerate() {
        let line = match program.agents.get(index).filter(|_| flat.helper.is_none()) {
            Some(declared) => agent(program, declared, flat),
            None => {
                let left_side =
                    flat.helper.as_ref().map(|it| marked::stands_for(&it.matched, &system.agents));
                format!(
                    "#[{HELPER} = {:?}] {}",
                    left_side.unwrap_or_default(),
                    shape(program, flat, |_| String::new())
                )
            }
        };
        let _ = writeln!(text, "    {line},");
    }
    text + "}\n"
}

fn inclusion(program: &Program, Inclusion { system, variants }: &Inclusion) -> String {
    let variant = |(there, here): &(String, String)| match there == here {
        true => format!(", {there}"),
        false => format!(", {there} = {here}"),
    };
    source(program, system) + &variants.iter().map(variant).collect::<String>()
}

/// Docs are left out, unless `missing_docs` could ask for them.
fn attributes(program: &Program, all: &[Attribute], separator: &str) -> String {
    let is_public = matches!(program.declaration.visibility, Visibility::Public(_));
    let kept = all.iter().filter(|attribute| is_public || !attribute.path().is_ident("doc"));
    kept.map(|attribute| source(program, attribute) + separator).collect()
}

fn agent(program: &Program, declared: &Agent, flat: &flat::Agent) -> String {
    let mut text = attributes(program, &declared.attrs, " ");
    if !program.declaration.exported {
        return text + &shape(program, flat, |_| String::new());
    }

    // Importers need the derivations and the sorts, which reach their own agents too.
    if let Some(derivation) = &declared.derives {
        let kind = derivation.kind.word();
        let against = derivation.against.as_ref().map(|listed| {
            let known: HashMap<_, _> = program.names_in(declared.origin).into_iter().collect();
            let listed = listed.iter().filter_map(|name| known.get(&key(name)));
            format!("({})", list(listed.map(|&id| &program.agents[id].name)))
        });
        let _ = write!(text, "#[{kind}{}] ", against.unwrap_or_default());
    }
    if declared.no_duplicate {
        text += "#[no_duplicate] ";
    }
    // The checker cannot see through a restated condition that the rules cover a sort.
    if declared.sort.is_some() {
        text += "#[partial] ";
    }
    if !declared.sort_variables.is_empty() {
        let _ = write!(text, "for<{}> ", list(&declared.sort_variables));
    }
    text + &shape(program, flat, |port| sort(&declared.ports[port].sort)) + &sort(&declared.sort)
}

fn shape(program: &Program, flat: &flat::Agent, sort_of: impl Fn(usize) -> String) -> String {
    let mut used = BTreeSet::new();
    let port =
        |(index, port): (_, &flat::Port)| fresh(&port.name, &mut used, |_| true) + &sort_of(index);
    let types = flat.attributes.iter().map(|ty| source(program, ty));
    print::agent(&flat.name, types, flat.ports.iter().enumerate().map(port))
}

fn sort(sort: &Option<Sort>) -> String {
    sort.as_ref()
        .map_or_else(String::new, |sort| format!(": {}{}", sort.polarity.sign(), sort.term))
}

fn list<'a>(names: impl IntoIterator<Item = &'a Ident>) -> String {
    names.into_iter().map(Ident::to_string).collect::<Vec<_>>().join(", ")
}
