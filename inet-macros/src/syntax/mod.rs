//! From tokens to the tree of [`ast`].

pub mod ast;
pub mod cursor;
mod declaration;
pub mod groups;
pub mod item;
pub mod limits;
mod recover;
mod rule;
pub mod rust;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use crate::report::Report;
use ast::{Origin, Program};
use cursor::Cursor;
use groups::Ungrouper;
use rule::RuleParser;

/// Parses `[runtime path] [options] system`. `None` means that there is not even an enum to emit.
pub fn parse(input: TokenStream, report: &mut Report) -> Option<Program> {
    let before = report.len();
    let mut ungrouper = Ungrouper::default();
    let mut cursor = Cursor::new(ungrouper.ungroup(input), Span::call_site());
    let (Some(runtime), Some(options)) = (
        cursor.group(Delimiter::Bracket),
        cursor.group(Delimiter::Bracket),
    ) else {
        let help = "depend on `inet-core` and call `inet_core::rules!`";
        report.error(Span::call_site(), "expected the path of the runtime", help);
        return None;
    };
    let options = options
        .stream()
        .into_iter()
        .filter_map(|token| match token {
            TokenTree::Ident(option) => Some(option),
            _ => None,
        });
    let mut cursor = Cursor::new(cursor.rest().to_vec(), Span::call_site());

    let mut parsed = declaration::enumeration(&mut cursor, Origin::Local, report)?;
    let names = parsed
        .agents
        .iter()
        .map(|agent| agent.name.unraw().to_string());
    let parser = RuleParser {
        origin: Origin::Local,
        agents: &names.collect(),
    };
    let mut rules = parser.rules(&mut cursor, report);
    recover::forget(&parsed.malformed, &mut parsed.agents, &mut rules);
    if let Some(span) = ungrouper.too_deep.filter(|_| report.len() == before) {
        report.push(limits::DELIMITER_DEPTH.exceeded(span));
    }
    Some(Program {
        runtime: runtime.stream(),
        options: options.collect(),
        declaration: parsed.declaration,
        libraries: Vec::new(),
        agents: parsed.agents,
        rules,
        incomplete: report.len() > before,
    })
}
