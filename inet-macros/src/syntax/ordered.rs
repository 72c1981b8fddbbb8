//! `match`: its ports, and arms with their alternatives.

use proc_macro2::{Delimiter, Ident};

use super::ast::{Alternative, Body, MatchArm, Pattern};
use super::condition::if_condition;
use super::cursor::{Cursor, Parsed};
use super::pattern::pattern;
use super::print;
use super::rule::{Nesting, RuleParser, terminator};
use crate::base::report::Diagnostic;

pub const MATCH: &str =
    "a `match` is written `match port { A(B(x)) | C(x) => net; other => net; }`";

impl RuleParser<'_> {
    /// From `match` on.
    pub(super) fn ordered(&self, cursor: &mut Cursor, nesting: Nesting) -> Parsed<Body> {
        let keyword = cursor.span();
        cursor.advance(1);
        let ports = tuple(cursor, |cursor| cursor.name("the name of a port", MATCH))?;
        let Some(braces) = cursor.group(Delimiter::Brace) else {
            return Err(cursor.expected("`{`", MATCH));
        };
        let mut cursor = Cursor::inside(&braces);
        let mut arms = Vec::new();
        while arms.is_empty() || !cursor.is_empty() {
            let lints = super::annotations::of_arm(&mut cursor)?;
            cursor.eat("|");
            let mut alternatives = vec![alternative(&mut cursor, &ports)?];
            while cursor.eat("|") {
                alternatives.push(alternative(&mut cursor, &ports)?);
            }
            let condition = if_condition(&mut cursor, self.origin)?;
            let body = self.body(&mut cursor, nesting)?;
            if cursor.at("|") {
                let help =
                    "an arm of a `match` has one `if`: repeat its pattern for the next condition";
                return Err(cursor.expected("`;`", help));
            }
            terminator(&mut cursor, MATCH)?;
            arms.push(MatchArm { lints, alternatives, condition, body });
        }
        Ok(Body::Match { keyword, ports, arms })
    }
}

/// One element, or at least one in parentheses.
fn tuple<T>(
    cursor: &mut Cursor,
    mut element: impl FnMut(&mut Cursor) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    match cursor.group(Delimiter::Parenthesis).as_ref().map(Cursor::inside) {
        None => Ok(vec![element(cursor)?]),
        Some(mut inside) if inside.is_empty() => Ok(vec![element(&mut inside)?]),
        Some(inside) => inside.list(MATCH, element),
    }
}

fn alternative(cursor: &mut Cursor, ports: &[Ident]) -> Parsed<Alternative> {
    let start = cursor.position;
    if cursor.at_word("otherwise") && cursor.rest().len() > 1 {
        let help = "a name takes whatever the arms above leave, as in `other => r ~ other`";
        return Err(cursor.expected("a pattern", help));
    }
    let patterns: Vec<Pattern> = tuple(cursor, |cursor| pattern(cursor, 2))?;
    let extent = cursor.extent_since(start);
    if patterns.len() == ports.len() {
        return Ok(Alternative { patterns, extent });
    }
    let example = print::tuple(ports.iter().map(Ident::to_string));
    let ports =
        if ports.len() == 1 { "1 port".to_owned() } else { format!("{} ports", ports.len()) };
    Err(Diagnostic::new(
        extent,
        format!(
            "wrong arity: the `match` examines {ports}, but this arm has a pattern for {}",
            patterns.len()
        ),
        format!("give each port a pattern or a name, as in `{example}`"),
    ))
}
