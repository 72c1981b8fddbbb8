//! `#[context(name: Type)]`.

use syn::parse::Parse;
use syn::{Attribute, Lifetime, Meta, Type};

use super::ast::Context;
use super::cursor::{Cursor, Parsed};
use super::depth::Reading;
use super::rust;
use crate::base::report::{Diagnostic, Extent, Report};

const HELP: &str = "give it a name and a type, as in `#[context(prices: &'a Prices)]`";

/// Takes the attribute off the enum.
pub fn context(attrs: &mut Vec<Attribute>, report: &mut Report) -> Option<Context> {
    let found: Vec<_> = attrs.extract_if(.., |it| it.path().is_ident("context")).collect();
    if let [first, second, ..] = &found[..] {
        let message = "duplicate context: a system has one";
        let error = Diagnostic::new(Extent::of(second), message, "gather the values in a struct");
        report.push(error.with(Extent::of(first), "the first"));
    }
    let mut context = report.accept(arguments(found.first()?))?;
    if let Type::Reference(reference) = &mut context.ty
        && reference.lifetime.as_ref().is_none_or(|it| it.ident == "_")
    {
        let help = "give the enum a parameter `'a`, and write `&'a`";
        report.error(Extent::of(reference), "expected a named lifetime in the context", help);
        reference.lifetime = Some(Lifetime::new("'static", reference.and_token.span));
    }
    Some(context)
}

fn arguments(attribute: &Attribute) -> Parsed<Context> {
    let Meta::List(list) = &attribute.meta else {
        return Err(Diagnostic::new(
            Extent::of(attribute),
            "expected arguments to `#[context]`",
            HELP,
        ));
    };
    let mut cursor = Cursor::over(list.tokens.clone(), list.delimiter.span().join());
    let name = cursor.name("a name for the context", HELP)?;
    cursor.expect(":", HELP)?;
    let length = cursor.rest().len();
    let ty = rust::prefix(&mut cursor, length, "a type", Reading::Type, Type::parse)?;
    cursor.eat(",");
    if cursor.is_empty() {
        return Ok(Context { name, ty });
    }
    Err(cursor.expected("`)`", "a system has one context: gather the values in a struct"))
}
