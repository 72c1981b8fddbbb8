//! The enum: its attributes, name and generics. What is between its braces is in [`super::agent`].

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Generics, Meta, Visibility};

use super::agent::agents;
use super::annotations::{no_arguments, refuse_cfg, refuse_misplaced};
use super::ast::{Agent, Declaration, DerivedTerm, Host, Inclusion, Origin};
use super::context::context;
use super::cursor::{Cursor, as_group, is_punct, starts_with};
use super::depth::Reading;
use super::template::templates;
use super::{reserved, rust};
use crate::base::report::{Extent, Report};

const ENUM: &str = "a system begins with its agents, as in `enum Unary { Z, S(pred) }`";

pub struct Enum {
    pub declaration: Declaration,
    /// Only flat text states these three, in reserved attributes.
    pub inclusions: Vec<Inclusion>,
    pub terms: Vec<DerivedTerm>,
    pub hosts: Vec<Host>,
    /// Malformed ones too, as far as they made sense.
    pub agents: Vec<Agent>,
    /// Names that a malformed declaration has, or may have meant to have.
    pub malformed: BTreeSet<String>,
}

/// `None` if not even the enum's name can be made out.
pub fn enumeration(cursor: &mut Cursor, origin: Origin, report: &mut Report) -> Option<Enum> {
    let mut declaration = head(cursor, report)?;
    // Braces after `=`, `<` or `,`, and before `>` or `,`, hold a const argument.
    let length = cursor.distance_to(|rest| {
        as_group(&rest[0], Delimiter::Brace).is_some()
            && !starts_with(&rest[1..], ">")
            && !starts_with(&rest[1..], ",")
    });
    if length == cursor.rest().len() {
        report.push(cursor.expected("`{`", ENUM));
        cursor.advance(length);
    } else {
        let tokens = cursor.advance(length);
        let generics =
            rust::fragment(tokens, declaration.name.span(), "generics", Reading::Type, |input| {
                let mut generics: Generics = input.parse()?;
                generics.where_clause = input.parse()?;
                Ok(generics)
            });
        declaration.generics = report.accept(generics).unwrap_or_default();
    }
    declaration.context = context(&mut declaration.attrs, report);
    declaration.templates = templates(&mut declaration.attrs, report);
    let hosts = stated(&mut declaration, reserved::HOSTS, reserved::host, report);
    let inclusions = stated(&mut declaration, reserved::INCLUDES, reserved::inclusion, report);
    let terms = stated(&mut declaration, reserved::TERM, reserved::term, report);
    let mut parsed = Enum {
        declaration,
        inclusions,
        terms,
        hosts,
        agents: Vec::new(),
        malformed: BTreeSet::new(),
    };
    if let Some(braces) = cursor.group(Delimiter::Brace) {
        agents(&mut Cursor::inside(&braces), origin, &mut parsed, report);
        cursor.eat(";");
    }
    Some(parsed)
}

/// Takes the attributes of this name off the enum, and parses their arguments.
fn stated<T>(
    declaration: &mut Declaration,
    name: &str,
    parser: fn(ParseStream) -> syn::Result<T>,
    report: &mut Report,
) -> Vec<T> {
    let found = declaration.attrs.extract_if(.., |attribute| attribute.path().is_ident(name));
    let parse = |attribute: Attribute| {
        let (at, what) = (Extent::of(&attribute), format!("the arguments of `#[{name}(…)]`"));
        let tokens: Vec<_> = match attribute.meta {
            Meta::List(list) => list.tokens.into_iter().collect(),
            _ => Vec::new(),
        };
        report.accept(rust::fragment(&tokens, at.last, &what, Reading::Type, parser))
    };
    found.filter_map(parse).collect()
}

/// Up to the name.
fn head(cursor: &mut Cursor, report: &mut Report) -> Option<Declaration> {
    let before = report.len();
    let mut attrs = report.accept(rust::attributes(cursor)).unwrap_or_default();
    let mut exported = false;
    attrs.retain(|attribute| {
        if attribute.path().is_ident("export") {
            exported = true;
            report.accept(no_arguments(attribute));
            return false;
        }
        if attribute.path().is_ident("context") || attribute.path().is_ident("template") {
            return true;
        }
        let allowed = refuse_cfg(attribute, "the enum").and_then(|()| refuse_misplaced(attribute));
        report.accept(allowed).is_some()
    });

    let mut visibility = Visibility::Inherited;
    if cursor.at_word("pub") {
        let length = cursor.rest().len().min(2);
        let parsed = rust::prefix(cursor, length, "a visibility", Reading::Type, Visibility::parse);
        visibility = report.accept(parsed).unwrap_or(visibility);
    }
    let keyword = cursor.eat_word("enum").then_some(());
    let name = keyword
        .ok_or_else(|| cursor.expected("`enum`", ENUM))
        .and_then(|()| cursor.name("the name of the system", ENUM));
    let name = match name {
        Ok(name) => name,
        Err(diagnostic) => {
            if report.len() == before {
                report.push(diagnostic);
            }
            find_name(cursor)?
        }
    };
    Some(Declaration {
        attrs,
        exported,
        context: None,
        templates: None,
        visibility,
        name,
        generics: Generics::default(),
    })
}

/// After a damaged head: a later `enum Name`, or else a `Name {` close by that lacks its keyword.
fn find_name(cursor: &mut Cursor) -> Option<Ident> {
    let start = cursor.position;
    while !cursor.is_empty() {
        if !cursor.eat_word("enum") {
            cursor.advance(1);
        } else if let Ok(name) = cursor.name("", "") {
            return Some(name);
        }
    }
    cursor.position = start;
    let distance = cursor.distance_to(|rest| {
        matches!(rest, [TokenTree::Ident(_), next, ..]
            if is_punct(next, '<') || as_group(next, Delimiter::Brace).is_some())
    });
    cursor.advance(distance);
    cursor.name("", "").ok().filter(|_| distance <= 2)
}
