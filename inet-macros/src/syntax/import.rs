//! The `use`s before the enum.

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::parse::Parse;
use syn::{Path, PathArguments};

use super::ast::Import;
use super::cursor::{Cursor, Parsed, as_group, is_punct, is_word};
use super::depth::Reading;
use super::rust;
use crate::base::names::{is_capitalised, key};
use crate::base::report::{Diagnostic, Extent, Report};

const USE: &str = "import each system by its path, as in `use lists::Lists<i64>;`";

pub fn imports(cursor: &mut Cursor, report: &mut Report) -> Vec<Import> {
    let mut imports = Vec::new();
    loop {
        let keyword =
            cursor.distance_to(|rest| is_word(&rest[0], "use") || is_word(&rest[0], "enum"));
        if !cursor.rest().get(keyword).is_some_and(|token| is_word(token, "use")) {
            return imports;
        }
        let mut before = Cursor::new(cursor.advance(keyword + 1).to_vec(), Span::call_site());
        let prefix = report.accept(prefix(&mut before)).unwrap_or_default();
        // Where the `;` is missing, the enum or the next import still begins afresh.
        let length = cursor.distance_to(|rest| {
            is_punct(&rest[0], ';')
                || is_punct(&rest[0], '#')
                || ["use", "pub", "enum"].iter().any(|word| is_word(&rest[0], word))
        });
        let near = cursor.span();
        let mut tokens = Cursor::new(cursor.advance(length).to_vec(), near);
        let ended = cursor.expect(";", USE);
        imports.extend(
            report.accept(import(&mut tokens, prefix).and_then(|import| ended.map(|()| import))),
        );
    }
}

/// What stands before `use`.
fn prefix(cursor: &mut Cursor) -> Parsed<String> {
    let mut prefix = String::new();
    if let [hash, brackets, ..] = cursor.rest()
        && is_punct(hash, '#')
        && let Some(mut inside) = as_group(brackets, Delimiter::Bracket).map(Cursor::inside)
        && inside.eat_word("prefix")
    {
        let malformed = Diagnostic::new(
            Extent::from(hash).to(brackets),
            "expected one name that begins with a capital",
            "`#[prefix(Int)]` turns the agent `Push` into `IntPush`",
        );
        let names = inside.group(Delimiter::Parenthesis).filter(|_| inside.is_empty());
        prefix = match names.as_ref().map(Cursor::inside).as_ref().map(Cursor::rest) {
            Some([TokenTree::Ident(name)]) if is_capitalised(name) => key(name),
            _ => return Err(malformed),
        };
        cursor.advance(2);
    }
    let help = "imports come first, with no visibility and no attribute but one `#[prefix(Name)]`; \
                an exported system hands its imports on by itself";
    if cursor.at_word("use") { Ok(prefix) } else { Err(cursor.expected("`use`", help)) }
}

fn import(cursor: &mut Cursor, prefix: String) -> Parsed<Import> {
    if let [.., colon, last] = cursor.rest()
        && is_punct(colon, ':')
        && (is_punct(last, '*') || as_group(last, Delimiter::Brace).is_some())
    {
        return Err(Diagnostic::new(last, "expected the name of one system", USE));
    }
    let length = cursor.rest().len();
    let path = rust::prefix(cursor, length, "the path of a system", Reading::Type, Path::parse)?;
    let extent = cursor.extent_since(0);
    let mut modules = path.segments.iter().rev().skip(1);
    if modules.any(|segment| !matches!(segment.arguments, PathArguments::None)) {
        return Err(Diagnostic::new(extent, "unexpected generic arguments on a module", USE));
    }
    let name = if cursor.eat_word("as") {
        cursor.name("a name for the system", USE)?.to_string()
    } else {
        let names = path.segments.iter().map(|segment| segment.ident.to_string());
        let names = names.filter(|name| !["$crate", "crate", "self", "super"].contains(&&**name));
        names.collect::<Vec<_>>().join("::")
    };
    match cursor.peek() {
        None => Ok(Import { prefix, path, name, extent }),
        Some(_) => Err(cursor.expected("`;`", USE)),
    }
}
