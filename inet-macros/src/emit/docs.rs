//! The list of rules on an exported system's page.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::quote;

use crate::base::text;
use crate::syntax::ast::{DerivationKind, Origin, Program};

/// Doc attributes to follow the user's own.
pub fn rules(program: &Program) -> TokenStream {
    let mut listing = String::new();
    for rule in program.rules.iter().filter(|rule| rule.origin == Origin::Local) {
        for line in text::doc_lines(&rule.docs) {
            let _ = writeln!(listing, "//{line}");
        }
        if rule.symmetric {
            listing.push_str("#[symmetric]\n");
        }
        let text = text::as_laid_out(&rule.tokens);
        let _ = writeln!(listing, "{text}{}", if text.ends_with('}') { "" } else { ";" });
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
