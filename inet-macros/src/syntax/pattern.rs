//! Patterns: the agents of a left side.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::Pattern;
use super::cursor::{Cursor, Parsed, is_word};
use super::{item, rust};
use crate::base::limits;

/// `depth` is 1 for the outermost agent.
pub fn pattern(cursor: &mut Cursor, depth: usize) -> Parsed<Pattern> {
    let start = cursor.position;
    limits::PATTERN_DEPTH.check(depth, cursor.span())?;
    let help = match cursor.peek() {
        Some(TokenTree::Literal(value)) => {
            &format!("a value is the attribute of an agent, as in `Int[{value}]`")
        }
        _ if cursor.at("@") => "a template is copied on a right side, and cannot be matched",
        _ if !cursor.at_word("_") => "a pattern is written `Agent[attributes](ports)`",
        _ if depth == 1 => "a wildcard names the agent that it takes, as in `other @ _`",
        _ => "no port can be ignored: name it, and link it to an eraser on the right side",
    };
    let name = cursor.name(if depth == 1 { "an agent" } else { "a port or an agent" }, help)?;
    if cursor.at("::") {
        return Err(cursor.expected("an agent", "name an agent without a path"));
    }
    if cursor.eat("@") {
        if !cursor.eat_word("_") {
            return Err(cursor.expected("`_`", "only the wildcard `name @ _` names a whole agent"));
        }
        return Ok(Pattern::Wildcard(name));
    }
    let brackets = cursor.group(Delimiter::Bracket);
    let parentheses = cursor.group(Delimiter::Parenthesis);
    if brackets.is_none() && parentheses.is_none() {
        return match cursor.peek() {
            Some(next @ TokenTree::Ident(_)) if name == "int" && !is_word(next, "if") => {
                Err(rust::typed_binding(&name.into(), next))
            }
            _ => Ok(Pattern::Name(name)),
        };
    }
    let attributes = brackets.as_ref().map(rust::patterns).transpose()?;
    let ports = parentheses
        .map(|group| item::ports(Cursor::inside(&group), &name, |c| inner(c, depth + 1)))
        .transpose()?;
    item::refuse_late_attributes(cursor, &name)?;
    Ok(Pattern::Agent {
        name,
        attributes: attributes.unwrap_or_default(),
        ports: ports.unwrap_or_default(),
        extent: cursor.extent_since(start),
    })
}

fn inner(cursor: &mut Cursor, depth: usize) -> Parsed<Pattern> {
    let pattern = pattern(cursor, depth)?;
    if cursor.at("|") {
        let help = "alternatives are whole patterns in a `match`, as in `A(B) | A(C) => net;`";
        return Err(cursor.expected("`,`", help));
    }
    Ok(pattern)
}
