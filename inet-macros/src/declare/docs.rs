//! The list of rules on an exported system's page.

use std::fmt::Write;

use proc_macro2::{Delimiter, LineColumn, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

use crate::print;
use crate::syntax::ast::{DerivationKind, Origin, Program, Rule};

/// Doc attributes to follow the user's own.
pub fn rules(program: &Program) -> TokenStream {
    let mut listing = String::new();
    for rule in program.rules.iter().filter(|rule| rule.origin == Origin::Local) {
        for line in lines(&rule.docs) {
            let _ = writeln!(listing, "//{line}");
        }
        if rule.symmetric {
            listing.push_str("#[symmetric]\n");
        }
        let _ = writeln!(listing, "{}", text(rule));
    }
    for agent in program.agents.iter().filter(|agent| agent.origin == Origin::Local) {
        if let Some(derivation) = &agent.derives {
            let verb = match derivation.kind {
                DerivationKind::Erase => "erases",
                DerivationKind::Duplicate => "duplicates",
            };
            let others = derivation.against.as_ref().map_or("every agent".to_owned(), |names| {
                names.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
            });
            let _ = writeln!(listing, "// {} {verb} {others}.", agent.name);
        }
    }

    let mut page = String::from("\n# Rules\n\n");
    if !listing.is_empty() {
        // Longer than any run of backticks in the rules' strings and comments.
        let longest = listing.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        let _ = write!(page, "{fence}text\n{listing}{fence}\n\n");
    }
    if !program.libraries.is_empty() {
        let names = program.libraries.iter().map(|library| format!("`{}`", library.name));
        let _ = write!(page, "It imports the rules of {}.", names.collect::<Vec<_>>().join(", "));
    } else if listing.is_empty() {
        page.push_str("It has none of its own.");
    }
    let lines = page.lines().map(|line| format!(" {line}"));
    quote!(#(#[doc = #lines])*)
}

/// The lines of doc comments.
pub fn lines(attributes: &[Attribute]) -> Vec<String> {
    let mut lines = Vec::new();
    for attribute in attributes {
        if let Meta::NameValue(doc) = &attribute.meta
            && doc.path.is_ident("doc")
            && let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &doc.value
        {
            lines.extend(text.value().split('\n').map(str::to_owned));
        }
    }
    lines
}

/// The rule as its author laid it out, or on one line where a macro has pieced it together.
fn text(rule: &Rule) -> String {
    let start = rule.head.first.start();
    let mut layout = Layout { text: String::new(), margin: start.column, at: start };
    let mut text = match layout.tokens(rule.tokens.iter().cloned()) {
        Some(()) => layout.text,
        None => print::tokens(&rule.tokens.iter().cloned().collect::<TokenStream>()),
    };
    if !text.ends_with('}') {
        text.push(';');
    }
    text
}

struct Layout {
    text: String,
    margin: usize,
    at: LineColumn,
}

impl Layout {
    fn tokens(&mut self, tokens: impl IntoIterator<Item = TokenTree>) -> Option<()> {
        tokens.into_iter().try_for_each(|token| {
            let TokenTree::Group(group) = token else {
                return self.put(&token.to_string(), token.span());
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => return None,
            };
            self.put(open, group.span_open())?;
            self.tokens(group.stream())?;
            self.put(close, group.span_close())
        })
    }

    /// `None` if the token does not come after the one before.
    fn put(&mut self, text: &str, span: Span) -> Option<()> {
        let start = span.start();
        // The name of a lifetime has the span of its apostrophe.
        if !self.text.ends_with('\'') || start >= self.at {
            if start < self.at || start == span.end() {
                return None;
            }
            if start.line > self.at.line {
                self.text.push('\n');
                self.at.column = self.margin;
            }
            let gap = start.column.saturating_sub(self.at.column);
            self.text.extend(std::iter::repeat_n(' ', gap));
        }
        self.text.push_str(text);
        self.at = span.end();
        Some(())
    }
}
