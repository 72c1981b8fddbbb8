//! The agents between the braces of the enum.

use proc_macro2::{Delimiter, TokenTree};
use syn::{Attribute, Meta};

use super::annotations::{no_arguments, refuse_cfg, refuse_misplaced};
use super::ast::{Agent, Derivation, DerivationKind, Origin, Polarity, Port, Sort, SortTerm};
use super::cursor::{Cursor, Parsed, agent_length, is_punct, is_word, starts_with};
use super::declaration::Enum;
use super::{reserved, rust};
use crate::base::limits;
use crate::base::names::key;
use crate::base::report::{Diagnostic, Extent, Report};
use crate::base::types::{as_name, is_scalar_name};

const AGENT: &str = "an agent is declared as `Name[attribute types](port names)`";
const PORT: &str =
    "parentheses hold the names of ports, and square brackets the types of attributes";
const SORT: &str = "a sort is `+Name` where a value is given and `-Name` where one is taken";

pub fn agents(cursor: &mut Cursor, origin: Origin, parsed: &mut Enum, report: &mut Report) {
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
        scalars: Vec::new(),
        ports: Vec::new(),
        sort: None,
    });
    if let Some(brackets) = cursor.group(Delimiter::Bracket) {
        let types = rust::types(&brackets)?;
        limits::ATTRIBUTES.check(types.len(), &agent.name)?;
        let scalar = |ty| as_name(ty).map(ToString::to_string).filter(|name| is_scalar_name(name));
        agent.scalars = types.iter().map(scalar).collect();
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
    refuse_cfg(&attribute, "an agent")?;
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
        refuse_misplaced(&attribute)?;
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
