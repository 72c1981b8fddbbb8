//! Reads the libraries' agents and rules out of their bundles, each library once.

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::{Attribute, GenericParam, Generics, PathArguments, Type, parse_quote};

use super::bundle::{self, Bundle, Entry};
use super::portable::{Importer, is_plain};
use super::{arguments, sorts};
use crate::base::names::{identifier, key};
use crate::base::report::{Diagnostic, Report};
use crate::base::text;
use crate::base::types::tuple_elements;
use crate::syntax::ast::{Context, Import, Library, Origin};
use crate::syntax::cursor::{Cursor, Parsed, as_group};
use crate::syntax::declaration::Enum;
use crate::syntax::{self, Imported, Parser, Preamble};

/// Reads the answer to each `use`.
pub fn merge(parser: &Parser, report: &mut Report) -> Imported {
    let mut imported = Imported::default();
    let Preamble { imports, answers, .. } = &parser.preamble;
    // A library that is also imported without a prefix is spared the prefix, so those come first.
    for has_prefix in [false, true] {
        let spared = imported.libraries.len();
        for (index, import) in imports.iter().enumerate() {
            if import.prefix.is_empty() == has_prefix {
                continue;
            }
            let added = read(import, answers.get(index)).and_then(|bundle| {
                add_bundle(import, &bundle, parser, spared, &mut imported).map(|()| bundle)
            });
            imported.incomplete |= !report.accept(added).is_some_and(|bundle| bundle.sound);
        }
    }
    sorts::settle(&mut imported, &parser.enumeration.agents);
    imported
}

fn read(import: &Import, answer: Option<&TokenTree>) -> Parsed<Bundle> {
    let brackets = answer.and_then(|answer| as_group(answer, Delimiter::Bracket));
    match brackets.map(Cursor::inside) {
        Some(cursor) if !cursor.is_empty() => {
            Bundle::read(cursor).ok_or_else(|| unreadable(import))
        }
        _ => Err(Diagnostic::new(
            import.extent,
            format!("not exported: the system `{}` cannot be imported", import.name),
            "put `#[export]` on its enum",
        )),
    }
}

fn unreadable(import: &Import) -> Diagnostic {
    Diagnostic::new(
        import.extent,
        format!("incompatible import: another version of inet exported `{}`", import.name),
        "have both crates depend on one version of `inet-core`",
    )
}

/// The first `spared` libraries were imported without a prefix.
fn add_bundle(
    import: &Import,
    bundle: &Bundle,
    parser: &Parser,
    spared: usize,
    imported: &mut Imported,
) -> Parsed<()> {
    let path = &import.path;
    let last = path.segments.last().ok_or_else(|| unreadable(import))?;
    let span = last.ident.span();
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(arguments) => arguments.args.iter().collect(),
        _ => Vec::new(),
    };
    let parameters = bundle::tokens(&bundle.generics, span)
        .and_then(|tokens| syn::parse2(tokens).ok())
        .ok_or_else(|| unreadable(import))?;
    let (runtime, direct): (_, Type) = (parser.preamble.runtime.stream(), parse_quote!(#path));
    let mut importer = Importer::new(&runtime, &direct, span, &parameters, &arguments)
        .ok_or_else(|| wrong_arguments(import, &parameters))?;

    let first_new = imported.libraries.len();
    // Where each entry is among the libraries.
    let (mut places, mut spared_sorts) = (Vec::new(), Vec::new());
    for (index, entry) in bundle.systems.iter().enumerate() {
        let is_direct = index + 1 == bundle.systems.len();
        let (name, system) = if is_direct {
            (import.name.clone(), Some(direct.clone()))
        } else {
            (entry.name.clone(), importer.resolve(&entry.system))
        };
        let (Some(system), Some(arguments)) = (system, importer.resolve(&entry.arguments)) else {
            return Err(unreadable(import));
        };
        let context = entry.context.as_ref().map(|[name, ty]| {
            let ty = importer.resolve(ty).ok_or_else(|| unreadable(import))?;
            Ok(Context { name: identifier(name, span), ty })
        });
        let imports = entry.imports.iter().map(|(index, _)| places.get(*index).copied());
        let mut library = Library {
            name,
            system,
            imported_at: import.extent,
            is_direct,
            context: context.transpose()?,
            has_templates: false,
            imports: imports.collect::<Option<_>>().ok_or_else(|| unreadable(import))?,
            import_prefixes: entry.imports.iter().map(|(_, prefix)| prefix.clone()).collect(),
            prefix: entry.prefix.clone(),
            sorts: entry.sorts.clone(),
            identity: entry.identity.clone(),
            source: entry.source.clone(),
            findings: entry.findings.clone(),
            derived: entry.derived.clone(),
            arguments,
            other_spellings: Vec::new(),
        };
        let is_spared = |it: &Library| is_same(it, &library) && arguments::look_alike(it, &library);
        match imported.libraries[..spared].iter().position(is_spared) {
            Some(known) => spared_sorts.extend(sorts::owned(entry, known, imported)),
            None => library.prefix.insert_str(0, &import.prefix),
        }
        let known = imported.libraries.iter().position(|it| is_same(it, &library));
        places.push(known.unwrap_or(imported.libraries.len()));
        match known {
            Some(known) => {
                let generics = &parser.enumeration.declaration.generics;
                reconcile(&mut imported.libraries[known], library, generics)?;
            }
            None => add_library(library, entry, &mut importer, span, imported)
                .ok_or_else(|| unreadable(import))?,
        }
    }
    let sorts = imported.libraries[first_new..].iter_mut().flat_map(|it| it.sorts.values_mut());
    for sort in sorts.filter(|sort| sorts::is_name(sort) && !spared_sorts.contains(&&**sort)) {
        sort.insert_str(0, &import.prefix);
    }
    Ok(())
}

/// Whether the two have the same agents under the same names, and so count once.
fn is_same(one: &Library, other: &Library) -> bool {
    (&one.identity, &one.prefix, &one.imports) == (&other.identity, &other.prefix, &other.imports)
}

fn wrong_arguments(import: &Import, parameters: &Generics) -> Diagnostic {
    let names: Vec<_> = (parameters.params.iter())
        .map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) => parameter.lifetime.to_string(),
            GenericParam::Type(parameter) => parameter.ident.to_string(),
            GenericParam::Const(parameter) => format!("const {}", parameter.ident),
        })
        .collect();
    let (takes, help) = if names.is_empty() {
        ("none".to_owned(), "leave them out")
    } else {
        let help = "give an argument for each parameter, which may be one of this enum's own";
        (format!("`<{}>`", names.join(", ")), help)
    };
    let message = format!("wrong generic arguments: `{}` takes {takes}", import.name);
    Diagnostic::new(import.extent, message, help)
}

/// A diamond counts once, provided that both paths give the same arguments.
fn reconcile(known: &mut Library, again: Library, generics: &Generics) -> Parsed<()> {
    let spelling = |ty: &Type| text::tokens(ty);
    if spelling(&known.arguments) != spelling(&again.arguments)
        && is_plain(&known.arguments, generics)
        && is_plain(&again.arguments, generics)
    {
        let applied = |library: &Library| {
            let arguments = tuple_elements(library.arguments.clone()).unwrap_or_default();
            let arguments: Vec<_> = arguments.iter().map(spelling).collect();
            format!("`{}<{}>`", known.name, arguments.join(", "))
        };
        return Err(Diagnostic::new(
            again.imported_at,
            format!("conflicting imports: this imports {}", applied(&again)),
            "import it with the same arguments everywhere, \
             or give each `use` a `#[prefix(Name)]` of its own",
        )
        .with(known.imported_at, format!("this imports {}", applied(known))));
    }
    known.is_direct |= again.is_direct;
    if spelling(&known.system) != spelling(&again.system) {
        known.other_spellings.push((again.system, again.imported_at));
    }
    Ok(())
}

fn add_library(
    mut library: Library,
    entry: &Entry,
    importer: &mut Importer,
    span: Span,
    imported: &mut Imported,
) -> Option<()> {
    let origin = Origin::Library(imported.libraries.len());
    let (Enum { declaration, hosts, mut agents, .. }, mut rules) =
        syntax::parse_library(bundle::tokens(&entry.source, span)?, origin)?;
    library.has_templates = declaration.templates.is_some() || !hosts.is_empty();
    let mut locations = entry.locations.iter().cloned();
    for (agent, attributes) in agents.iter_mut().zip(&entry.attributes) {
        agent.attributes = tuple_elements(importer.resolve(attributes)?)?;
        if !library.prefix.is_empty() {
            agent.name = identifier(&(library.prefix.clone() + &key(&agent.name)), span);
        }
        agent.attrs = summary(&agent.attrs, &library.name);
        agent.location = locations.next()?;
    }
    for rule in &mut rules {
        rule.location = locations.next()?;
        rule.head = library.imported_at;
    }
    imported.agents.append(&mut agents);
    imported.rules.append(&mut rules);
    imported.libraries.push(library);
    Some(())
}

/// The first paragraph of an agent's docs. Examples, links and other attributes may rely on names
/// and derives that only the library has.
fn summary(attributes: &[Attribute], library: &str) -> Vec<Attribute> {
    let lines = text::doc_lines(attributes);
    let mut lines: Vec<_> = (lines.into_iter())
        .skip_while(|line| line.trim().is_empty())
        .take_while(|line| !line.trim().is_empty())
        .take_while(|line| !["```", "~~~"].iter().any(|fence| line.trim().starts_with(fence)))
        .collect();
    lines.extend([String::new(), format!(" Imported from `{library}`.")]);
    let text = without_links(&lines.join("\n"));
    text.lines().map(|line| parse_quote!(#[doc = #line])).collect()
}

/// Keeps the text of each `[text]` and `[text](target)` outside code spans.
fn without_links(markdown: &str) -> String {
    let mut text = String::new();
    let mut in_code = false;
    let mut characters = markdown.chars().peekable();
    while let Some(character) = characters.next() {
        in_code ^= character == '`';
        match character {
            '[' if !in_code => {}
            ']' if !in_code => {
                if characters.peek() == Some(&'(') {
                    characters.find(|&character| character == ')');
                }
            }
            _ => text.push(character),
        }
    }
    text
}
