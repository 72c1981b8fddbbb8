//! `#[template]` and `#[template(serde)]`.

use syn::{Attribute, Meta};

use super::ast::Templates;
use super::cursor::{Cursor, Parsed};
use crate::base::report::{Diagnostic, Extent, Report};

const HELP: &str = "write `#[template]`, or `#[template(serde)]` for templates that can be stored";

/// Takes the attribute off the enum.
pub fn templates(attrs: &mut Vec<Attribute>, report: &mut Report) -> Option<Templates> {
    let found: Vec<_> = attrs.extract_if(.., |it| it.path().is_ident("template")).collect();
    if let [first, second, ..] = &found[..] {
        let error = Diagnostic::new(Extent::of(second), "duplicate attribute `#[template]`", HELP);
        report.push(error.with(Extent::of(first), "the first"));
    }
    found.first()?;
    let mut stored = found.iter().filter_map(|it| report.accept(serde(it)).flatten());
    Some(Templates { serde: stored.next() })
}

fn serde(attribute: &Attribute) -> Parsed<Option<Extent>> {
    let list = match &attribute.meta {
        Meta::Path(_) => return Ok(None),
        Meta::List(list) => list,
        Meta::NameValue(_) => {
            return Err(Diagnostic::new(Extent::of(attribute), "unexpected `=`", HELP));
        }
    };
    let mut cursor = Cursor::over(list.tokens.clone(), list.delimiter.span().join());
    let at = cursor.span().into();
    if !cursor.eat_word("serde") {
        return Err(cursor.expected("`serde`", HELP));
    }
    cursor.eat(",");
    if cursor.is_empty() { Ok(Some(at)) } else { Err(cursor.expected("`)`", HELP)) }
}
