//! Patterns and right sides as text, on one line.

use std::fmt::{Display, Write};

use quote::ToTokens;

use super::ast::{Item, Pattern, Term};
use crate::base::text::tokens;

/// `Name[attributes](ports)`, without empty brackets.
pub fn agent(
    name: &impl Display,
    attributes: impl IntoIterator<Item = String>,
    ports: impl IntoIterator<Item = String>,
) -> String {
    let mut text = name.to_string();
    write_list(&mut text, ['[', ']'], attributes);
    write_list(&mut text, ['(', ')'], ports);
    text
}

fn write_list(text: &mut String, [open, close]: [char; 2], list: impl IntoIterator<Item = String>) {
    let start = text.len();
    for element in list {
        let _ = match text.len() == start {
            true => write!(text, "{open}{element}"),
            false => write!(text, ", {element}"),
        };
    }
    if text.len() > start {
        text.push(close);
    }
}

/// In parentheses, unless there is just one.
pub fn tuple(elements: impl ExactSizeIterator<Item = String>) -> String {
    match elements.len() {
        1 => elements.collect(),
        _ => agent(&"", [], elements),
    }
}

pub fn pattern(written: &Pattern) -> String {
    match written {
        Pattern::Name(name) => name.to_string(),
        Pattern::Wildcard(name) => format!("{name} @ _"),
        Pattern::Agent { name, attributes, ports, .. } => {
            agent(name, attributes.iter().map(tokens), ports.iter().map(pattern))
        }
    }
}

fn term(written: &Term) -> String {
    match written {
        Term::Name(name) => name.to_string(),
        Term::Agent { name, attributes, ports, .. } => {
            agent(name, attributes.iter().map(tokens), ports.iter().map(term))
        }
        Term::Copy { template, ports, .. } => {
            agent(&"@", [tokens(template)], ports.iter().map(term))
        }
    }
}

pub fn items(items: &[Item]) -> String {
    let item = |item: &Item| match item {
        Item::Link(one, other) => format!("{} ~ {}", term(one), term(other)),
        Item::Let { pattern, ty, value } => {
            binding(pattern, ty.as_deref(), value, |it| tokens(&it))
        }
    };
    if items.is_empty() {
        "{}".to_owned()
    } else {
        items.iter().map(item).collect::<Vec<_>>().join(", ")
    }
}

pub fn binding(
    pattern: &syn::Pat,
    ty: Option<&syn::Type>,
    value: &syn::Expr,
    text: impl Fn(&dyn ToTokens) -> String,
) -> String {
    let ty = ty.map_or_else(String::new, |ty| format!(": {}", text(ty)));
    format!("let {}{ty} = {}", text(pattern), text(value))
}
