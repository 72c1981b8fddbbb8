//! The enum and its agents.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Generics, Meta, Visibility};

use super::ast::{
    Agent, Declaration, Derivation, DerivationKind, DerivedTerm, Host, Inclusion, Origin, Polarity,
    Port, Sort, SortTerm,
};
use super::context::context;
use super::cursor::{Cursor, Parsed, agent_length, as_group, is_punct, is_word, starts_with};
use super::depth::Reading;
use super::template::templates;
use super::{reserved, rust};
use crate::base::limits;
use crate::base::names::key;
use crate::base::report::{Diagnostic, Extent, Report};

const ENUM: &str = "a system begins with its agents, as in `enum Unary { Z, S(pred) }`";
const AGENT: &str = "an agent is declared as `Name[attribute types](port names)`";
const PORT: &str =
    "parentheses hold the names of ports, and square brackets the types of attributes";
const SORT: &str = "a sort is `+Name` where a value is given and `-Name` where one is taken";

pub struct Enum {
    pub declaration: Declaration,
    /// Those that flat text states.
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
        let allowed = rust::refuse_cfg(attribute, "the enum").and_then(|()| misplaced(attribute));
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

fn agents(cursor: &mut Cursor, origin: Origin, parsed: &mut Enum, report: &mut Report) {
    while !cursor.is_empty() {
        let start = cursor.position;
        let mut declared = None;
        if let Err(diagnostic) = agent(cursor, origin, &mut declared) {
            report.push(diagnostic);
            skip_agent(cursor);
            parsed.malformed.extend(names(cursor.since(start)));
        } else if !cursor.is_empty() && !cursor.at(",") {
            report.push(cursor.expected("`,`", "agents are separated by commas"));
            if !cursor.eat(";") && !starts_agent(cursor.rest()) {
                skip_agent(cursor);
            }
            // What follows may be the rest of this agent, so neither can be trusted.
            parsed.malformed.extend(names(cursor.since(start)));
        }
        cursor.eat(",");
        parsed.agents.extend(declared);
    }
}

fn starts_agent(tokens: &[TokenTree]) -> bool {
    agent_length(tokens) > 0 || starts_with(tokens, "#")
}

/// Up to the next comma that is not between `<` and `>`.
fn skip_agent(cursor: &mut Cursor) {
    loop {
        cursor.advance(cursor.distance_to(|rest| is_punct(&rest[0], ',')));
        let names = cursor.distance_to(|rest| {
            !is_punct(&rest[0], ',')
                && !is_punct(&rest[0], '<')
                && !matches!(rest[0], TokenTree::Ident(_))
        });
        let (before, after) = cursor.rest().split_at(names);
        if !starts_with(after, ">") || before.iter().any(|token| is_word(token, "for")) {
            return;
        }
        cursor.advance(names + 1);
    }
}

fn names(tokens: &[TokenTree]) -> impl Iterator<Item = String> {
    tokens.iter().filter_map(|token| match token {
        TokenTree::Ident(name) => Some(key(name)),
        _ => None,
    })
}

/// Leaves in `declared` as much as it understood, so that the enum has the variant in any case.
fn agent(cursor: &mut Cursor, origin: Origin, declared: &mut Option<Agent>) -> Parsed<()> {
    let attributes = rust::attributes(cursor)?;
    let mut sort_variables = Vec::new();
    if cursor.eat_word("for") {
        let help = "sort variables are declared as in `for<A> Dup(a: +A, b: +A): -A`";
        cursor.expect("<", help)?;
        sort_variables = angled(cursor, help, |cursor| cursor.name("the name of a sort", help))?;
    }
    let name = cursor.name("the name of an agent", AGENT)?;
    let agent = declared.insert(Agent {
        origin,
        attrs: Vec::new(),
        derives: None,
        partial: false,
        no_duplicate: false,
        helper: None,
        sort_variables,
        location: name.span().into(),
        name,
        attributes: Vec::new(),
        ports: Vec::new(),
        sort: None,
    });
    if let Some(brackets) = cursor.group(Delimiter::Bracket) {
        let types = rust::types(&brackets)?;
        limits::ATTRIBUTES.check(types.len(), &agent.name)?;
        agent.attributes = types;
    }
    if let Some(parentheses) = cursor.group(Delimiter::Parenthesis) {
        let ports = Cursor::inside(&parentheses).list(PORT, port)?;
        limits::PORTS.check(ports.len(), &agent.name)?;
        agent.ports = ports;
    }
    if let Some(group @ TokenTree::Group(_)) = cursor.peek() {
        return Err(Diagnostic::new(group, "unexpected fields", AGENT));
    }
    agent.sort = sort(cursor)?;
    attributes.into_iter().try_for_each(|attribute| annotate(agent, attribute))
}

fn port(cursor: &mut Cursor) -> Parsed<Port> {
    if let [ty @ TokenTree::Ident(_), name @ TokenTree::Ident(_), ..] = cursor.rest()
        && is_word(ty, "int")
    {
        return Err(rust::typed_binding(ty, name));
    }
    Ok(Port { name: cursor.name("the name of a port", PORT)?, sort: sort(cursor)? })
}

fn sort(cursor: &mut Cursor) -> Parsed<Option<Sort>> {
    if cursor.at("::") || !cursor.eat(":") {
        return Ok(None);
    }
    let start = cursor.position;
    let polarity = if cursor.eat("+") {
        Polarity::Gives
    } else if cursor.eat("-") {
        Polarity::Takes
    } else {
        return Err(cursor.expected("`+` or `-`", SORT));
    };
    let term = sort_term(cursor, 1)?;
    Ok(Some(Sort { polarity, term, extent: cursor.extent_since(start) }))
}

fn sort_term(cursor: &mut Cursor, depth: usize) -> Parsed<SortTerm> {
    let help = "the arguments of a sort have no sign, as in `+List<Pair<A, Int>>`";
    limits::SORT_DEPTH.check(depth, cursor.span())?;
    let name = cursor.name("the name of a sort", if depth == 1 { SORT } else { help })?;
    let mut arguments = Vec::new();
    if cursor.eat("<") {
        arguments = angled(cursor, help, |cursor| sort_term(cursor, depth + 1))?;
    }
    Ok(SortTerm { name, arguments })
}

/// After `<`, up to and including `>`.
fn angled<T>(
    cursor: &mut Cursor,
    help: &str,
    element: impl Fn(&mut Cursor) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut elements = vec![element(cursor)?];
    while cursor.eat(",") && !cursor.at(">") {
        elements.push(element(cursor)?);
    }
    cursor.expect(">", help)?;
    Ok(elements)
}

fn annotate(agent: &mut Agent, attribute: Attribute) -> Parsed<()> {
    rust::refuse_cfg(&attribute, "an agent")?;
    let path = attribute.path();
    let kind = if path.is_ident("erase") {
        DerivationKind::Erase
    } else if path.is_ident("duplicate") {
        DerivationKind::Duplicate
    } else if path.is_ident("partial") {
        agent.partial = true;
        return no_arguments(&attribute);
    } else if path.is_ident(reserved::HELPER) {
        agent.helper = Some(reserved::text(&attribute).unwrap_or_default());
        return Ok(());
    } else if path.is_ident("no_duplicate") {
        agent.no_duplicate = true;
        return no_arguments(&attribute);
    } else {
        misplaced(&attribute)?;
        agent.attrs.push(attribute);
        return Ok(());
    };
    let extent = Extent::of(&attribute);
    let help = "list the agents in parentheses, as in `#[duplicate(Z, S)]`, or leave the list out";
    let against = match &attribute.meta {
        Meta::Path(_) => None,
        Meta::List(list) => Some(
            Cursor::over(list.tokens.clone(), extent.last)
                .list(help, |cursor| cursor.name("the name of an agent", help))?,
        ),
        Meta::NameValue(_) => return Err(Diagnostic::new(extent, "unexpected `=`", help)),
    };
    if let Some(earlier) = &agent.derives {
        let message = format!("duplicate derivation: `{}` already has one", agent.name);
        let help = "an agent takes one `#[erase]` or one `#[duplicate]`";
        return Err(Diagnostic::new(extent, message, help).with(earlier.extent, "the first"));
    }
    agent.derives = Some(Derivation { kind, against, extent });
    Ok(())
}

pub fn no_arguments(attribute: &Attribute) -> Parsed<()> {
    match (&attribute.meta, attribute.path().get_ident()) {
        (Meta::Path(_), _) | (_, None) => Ok(()),
        (_, Some(name)) => Err(Diagnostic::new(
            Extent::of(attribute),
            format!("unexpected arguments to `#[{name}]`"),
            format!("write `#[{name}]` alone"),
        )),
    }
}

/// Refuses one of our attributes, which the caller has found not to belong where it is.
pub fn misplaced(attribute: &Attribute) -> Parsed<()> {
    let Some(name) = attribute.path().get_ident() else {
        return Ok(());
    };
    let place = match name.to_string().as_str() {
        "export" | "context" | "template" => "the enum",
        "erase" | "duplicate" | "partial" | "no_duplicate" => "an agent in the enum",
        "prefix" => "a `use`",
        "symmetric" => "a rule",
        _ => return Ok(()),
    };
    Err(Diagnostic::new(
        Extent::of(attribute),
        format!("misplaced attribute `#[{name}]`"),
        format!("it belongs on {place}"),
    ))
}
