//! `net!`, which adds a net in the rule syntax to a `Net`.
//!
//! It takes `net, |r| Gcd(r) ~ Pair(Int[21], Int[14])`, and gives an expression that adds the four
//! agents, links them, and has the port `r` as its value.

mod code;
mod names;

use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote;
use syn::Expr;
use syn::parse::Parse;

use crate::base::limits;
use crate::base::report::Report;
use crate::emit;
use crate::syntax::ast::{Item, Runtime};
use crate::syntax::cursor::{Cursor, Parsed, is_punct};
use crate::syntax::depth::Reading;
use crate::syntax::groups::Ungrouper;
use crate::syntax::{completion, item, rust};

const USAGE: &str = "write `net!(net, |free, ports| links)`, as in `net!(net, |r| r ~ S(Z))`";

/// An invocation as it was written.
struct Invocation {
    runtime: Runtime,
    net: Expr,
    /// The free ports to return.
    listed: Vec<Ident>,
    items: Vec<Item>,
}

/// Expands `[runtime path] net, |a, b| items` to an expression.
pub fn expand(input: TokenStream) -> TokenStream {
    let expression = compile(input.clone());
    match completion::finished(&input).map(compile) {
        Some(draft) => quote!({
            #[allow(unexpected_cfgs)]
            let () = { #[cfg(rust_analyzer)] let _ = #draft; };
            #expression
        }),
        None => expression,
    }
}

fn compile(input: TokenStream) -> TokenStream {
    let mut report = Report::default();
    if let Some(invocation) = parse(input, &mut report) {
        let names = names::resolve(&invocation, &mut report);
        if report.is_empty() {
            return code::expression(&invocation, &names);
        }
    }
    // The last error is the block's value, which rustc lets have any type.
    let errors = emit::errors(&report);
    quote!({ #errors })
}

fn parse(input: TokenStream, report: &mut Report) -> Option<Invocation> {
    let mut ungrouper = Ungrouper::new(&input);
    let mut cursor = Cursor::new(ungrouper.ungroup(input), Span::call_site());
    let Some(runtime) = cursor.group(Delimiter::Bracket) else {
        report.push(cursor.expected("the path of the runtime", "call `inet_core::net!`"));
        return None;
    };
    let mut cursor = Cursor::new(cursor.rest().to_vec(), Span::call_site());
    let (net, listed) = report.accept(head(&mut cursor))?;
    if cursor.rest().len() == 1
        && let Some(braces) = cursor.group(Delimiter::Brace)
    {
        cursor = Cursor::inside(&braces);
    }
    let items = items(&mut cursor, report);
    if let Some(span) = ungrouper.too_deep.filter(|_| report.is_empty()) {
        report.push(limits::DELIMITER_DEPTH.exceeded(span));
    }
    report.is_empty().then(|| Invocation { runtime: Runtime::inside(&runtime), net, listed, items })
}

/// The net and the list of free ports.
fn head(cursor: &mut Cursor) -> Parsed<(Expr, Vec<Ident>)> {
    if cursor.is_empty() || cursor.at("|") {
        return Err(cursor.expected("the net to add to", USAGE));
    }
    let length = cursor.distance_to(|rest| is_punct(&rest[0], '~'));
    let net = rust::prefix(cursor, length, "the net to add to", Reading::Value, Expr::parse)?;
    if !cursor.is_empty() {
        cursor.expect(",", USAGE)?;
    }
    let mut listed = Vec::new();
    if cursor.eat("|") {
        while !cursor.eat("|") {
            listed.push(cursor.name("the name of a free port", USAGE)?);
            if !cursor.eat(",") && !cursor.at("|") {
                return Err(cursor.expected("`,` or `|`", USAGE));
            }
        }
    }
    Ok((net, listed))
}

fn items(cursor: &mut Cursor, report: &mut Report) -> Vec<Item> {
    let mut items = Vec::new();
    while !cursor.is_empty() {
        let is_let = cursor.at_word("let");
        let parsed = item::item(cursor).and_then(|item| {
            if cursor.is_empty() || (cursor.rest().len() == 1 && cursor.eat(";")) {
                return Ok(item);
            }
            cursor.expect(",", "links are separated by commas")?;
            Ok(item)
        });
        match report.accept(parsed) {
            Some(item) => items.push(item),
            None => {
                // Only a `let` has commas of its own.
                let next = cursor.distance_to(|rest| {
                    is_punct(&rest[0], ',') && (!is_let || item::starts_item(&rest[1..]))
                });
                cursor.advance(next + 1);
            }
        }
    }
    items
}
