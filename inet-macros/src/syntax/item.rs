//! Right sides: the links and `let`s of a rule's body or of `net!`.

use proc_macro2::{Delimiter, Ident, TokenTree};
use syn::parse::Parse;
use syn::{Expr, Pat, Token, Type};

use super::ast::{Item, Term};
use super::cursor::{
    Cursor, Parsed, agent_length, as_group, bars, extent, is_punct, is_word, starts_with,
};
use super::depth::Reading;
use super::rust;
use crate::base::limits;
use crate::base::report::Diagnostic;

const LINK: &str = "a net is a list of links such as `r ~ S(x)`, with commas between them";
const COPY: &str =
    "a copy of a template is written `@[&template]`, or `@[&template](b, c)` for further ports";

/// All that is left.
pub fn items(cursor: Cursor) -> Parsed<Vec<Item>> {
    cursor.list(LINK, item)
}

pub fn item(cursor: &mut Cursor) -> Parsed<Item> {
    if cursor.eat_word("let") {
        return binding(cursor);
    }
    let left = term(cursor, 1)?;
    if !cursor.eat("~") {
        let operator = ["-", "=", "><"].iter().any(|text| cursor.at(text));
        let help = if operator { "link two terms with `~`, as in `r ~ S(x)`" } else { LINK };
        return Err(cursor.expected("`~`", help));
    }
    Ok(Item::Link(left, term(cursor, 1)?))
}

pub fn starts_item(tokens: &[TokenTree]) -> bool {
    let length = agent_length(tokens);
    length > 0 && (is_word(&tokens[0], "let") || starts_with(&tokens[length..], "~"))
}

/// After `let`.
fn binding(cursor: &mut Cursor) -> Parsed<Item> {
    let mut length = cursor.distance_to(|rest| {
        [";", "~", "=>"].iter().any(|stop| starts_with(rest, stop))
            || matches!(rest, [comma, next, ..] if is_punct(comma, ',') && is_word(next, "let"))
    });
    let (tokens, after) = cursor.rest().split_at(length);
    if starts_with(after, "=>") {
        // The next guard follows, and Rust would take its bar for an operator.
        match bars(tokens).collect::<Vec<_>>()[..] {
            [] => {}
            [bar] => length = bar,
            [bar, ..] => {
                return Err(Diagnostic::new(
                    &tokens[bar],
                    "ambiguous `|`: it may belong to the `let` or begin the next guard",
                    "put the body in braces",
                ));
            }
        }
    }
    rust::prefix(cursor, length, "`let pattern = value`", Reading::Value, |input| {
        let pattern = Pat::parse_single(input)?;
        let ty = match input.parse::<Option<Token![:]>>()? {
            Some(_) => Some(Box::new(Type::parse(input)?)),
            None => None,
        };
        input.parse::<Token![=]>()?;
        let value = Expr::parse(input)?;
        Ok(Item::Let { pattern, ty, value })
    })
}

fn term(cursor: &mut Cursor, depth: usize) -> Parsed<Term> {
    let start = cursor.position;
    limits::TERM_DEPTH.check(depth, cursor.span())?;
    if cursor.eat("@") {
        return copy(cursor, start, depth);
    }
    let name = term_name(cursor)?;
    let brackets = cursor.group(Delimiter::Bracket);
    let parentheses = cursor.group(Delimiter::Parenthesis);
    if brackets.is_none() && parentheses.is_none() {
        return Ok(Term::Name(name));
    }
    let attributes = brackets.as_ref().map(rust::expressions).transpose()?;
    let ports = parentheses
        .map(|group| ports(Cursor::inside(&group), &name, |cursor| term(cursor, depth + 1)))
        .transpose()?;
    refuse_late_attributes(cursor, &name)?;
    Ok(Term::Agent {
        name,
        attributes: attributes.unwrap_or_default(),
        ports: ports.unwrap_or_default(),
        extent: cursor.extent_since(start),
    })
}

/// After `@`, which is at `start`.
fn copy(cursor: &mut Cursor, start: usize, depth: usize) -> Parsed<Term> {
    let Some(brackets) = cursor.group(Delimiter::Bracket) else {
        return Err(cursor.expected("`[`", COPY));
    };
    let Ok([template]) = <[Expr; 1]>::try_from(rust::expressions(&brackets)?) else {
        return Err(Diagnostic::new(brackets.span(), "expected one template", COPY));
    };
    let arguments = cursor.group(Delimiter::Parenthesis).map(|group| Cursor::inside(&group));
    let ports =
        arguments.map(|it| it.list("ports are separated by commas", |it| term(it, depth + 1)));
    let (template, ports) = (Box::new(template), ports.transpose()?.unwrap_or_default());
    let extent = cursor.extent_since(start);
    limits::PORTS.check(ports.len(), extent)?;
    Ok(Term::Copy { template, ports, extent })
}

fn term_name(cursor: &mut Cursor) -> Parsed<Ident> {
    let help = match cursor.peek() {
        Some(TokenTree::Literal(value)) => {
            &format!("a value is the attribute of an agent, as in `Int[{value}]`")
        }
        _ if cursor.at_word("_") => "link a port that is not needed to an eraser",
        _ if cursor.at_word("if") => "choose between nets with guards: `| condition => net`",
        _ => LINK,
    };
    let name = cursor.name("an agent or a wire", help)?;
    if cursor.at("::") {
        return Err(cursor.expected("an agent or a wire", "name an agent without a path"));
    }
    Ok(name)
}

/// The contents of an agent's parentheses, in a term or a pattern.
pub fn ports<T>(
    mut cursor: Cursor,
    agent: &Ident,
    mut element: impl FnMut(&mut Cursor) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let mut ports = Vec::new();
    while !cursor.is_empty() {
        refuse_value(&cursor, agent)?;
        ports.push(element(&mut cursor)?);
        if !cursor.is_empty() {
            cursor.expect(",", "ports are separated by commas")?;
        }
    }
    Ok(ports)
}

/// `Int(3)`, `Int(a + 1)` and `Int(int x)`.
fn refuse_value(cursor: &Cursor, agent: &Ident) -> Parsed<()> {
    let tokens = &cursor.rest()[..cursor.distance_to(|rest| is_punct(&rest[0], ','))];
    let is_value = match tokens {
        [ty, name @ TokenTree::Ident(_)] if is_word(ty, "int") => {
            return Err(rust::typed_binding(ty, name));
        }
        [TokenTree::Literal(_), ..] => true,
        [word] => is_word(word, "true") || is_word(word, "false"),
        [TokenTree::Punct(operator), ..] => "-!&*".contains(operator.as_char()),
        [_, TokenTree::Punct(operator), ..] => "+-*/%.!".contains(operator.as_char()),
        [_, word, ..] => is_word(word, "mod") || is_word(word, "as"),
        [] => false,
    };
    let Some(at) = extent(tokens).filter(|_| is_value) else {
        return Ok(());
    };
    let value = match tokens {
        [value] => value.to_string(),
        _ => "…".to_owned(),
    };
    Err(Diagnostic::new(
        at,
        "expected a port, found a value",
        format!("attributes go in square brackets, as in `{agent}[{value}]`"),
    ))
}

pub fn refuse_late_attributes(cursor: &Cursor, agent: &Ident) -> Parsed<()> {
    match cursor.peek().and_then(|token| as_group(token, Delimiter::Bracket)) {
        None => Ok(()),
        Some(brackets) => Err(Diagnostic::new(
            brackets.span(),
            "unexpected attributes",
            format!("an agent has one list of them, before its ports: `{agent}[…](…)`"),
        )),
    }
}
