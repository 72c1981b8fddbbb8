//! From tokens to the tree of [`ast`].

pub mod ast;
mod condition;
pub mod cursor;
mod declaration;
pub mod groups;
pub mod holes;
mod import;
pub mod item;
pub mod limits;
mod pattern;
mod recover;
mod rule;
pub mod rust;
#[cfg(test)]
mod tests;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use crate::compose;
use crate::report::Report;
use ast::{Import, Origin, Program};
use cursor::Cursor;
use groups::Ungrouper;
use rule::RuleParser;

/// The macro's input, read as far as the enum: `[runtime path] [options] @[answers] use …;`
pub struct Preamble {
    pub runtime: Group,
    pub options: Group,
    /// What the first few imports have answered. See [`compose`].
    pub answers: Vec<TokenTree>,
    /// All of the user's tokens.
    pub system: Vec<TokenTree>,
    pub imports: Vec<Import>,
    /// At the enum.
    cursor: Cursor,
    too_deep: Option<Span>,
}

impl Preamble {
    pub fn parse(input: TokenStream, report: &mut Report) -> Option<Self> {
        let mut ungrouper = Ungrouper::default();
        let mut cursor = Cursor::new(ungrouper.ungroup(input), Span::call_site());
        let (Some(runtime), Some(options)) =
            (cursor.group(Delimiter::Bracket), cursor.group(Delimiter::Bracket))
        else {
            let help = "depend on `inet-core` and call `inet_core::rules!`";
            report.error(Span::call_site(), "expected the path of the runtime", help);
            return None;
        };
        let mut answers = Vec::new();
        if cursor.eat("@")
            && let Some(brackets) = cursor.group(Delimiter::Bracket)
        {
            answers.extend(brackets.stream());
        }
        let system = cursor.rest().to_vec();
        let mut cursor = Cursor::new(system.clone(), Span::call_site());
        Some(Self {
            runtime,
            options,
            answers,
            system,
            imports: import::imports(&mut cursor, report),
            cursor,
            too_deep: ungrouper.too_deep,
        })
    }
}

/// Parses a system, and the systems that it imports once [`compose::fetch`] has got them.
/// `None` means that there is not even an enum to emit.
pub fn parse(input: TokenStream, report: &mut Report) -> Option<Program> {
    let before = report.len();
    let mut preamble = Preamble::parse(input, report)?;
    let imports_parsed = report.len() == before;
    let source = preamble.cursor.rest().to_vec();
    let mut parsed = declaration::enumeration(&mut preamble.cursor, Origin::Local, report)?;
    let mut program = Program {
        runtime: preamble.runtime.stream(),
        options: options(&preamble.options),
        declaration: parsed.declaration,
        libraries: Vec::new(),
        agents: Vec::new(),
        rules: Vec::new(),
        incomplete: false,
        source,
    };
    let imported = compose::import(&preamble, &mut program, report) && imports_parsed;
    program.agents.append(&mut parsed.agents);
    if let Some(excess) = program.agents.get(limits::AGENTS.most) {
        report.push(limits::AGENTS.exceeded(&excess.name));
        let excess = program.agents.drain(limits::AGENTS.most..);
        (parsed.malformed).extend(excess.map(|agent| agent.name.unraw().to_string()));
    }

    let names = program.agents.iter().map(|agent| agent.name.unraw().to_string());
    let parser = RuleParser { origin: Origin::Local, agents: &names.collect() };
    program.rules.extend(parser.rules(&mut preamble.cursor, report));
    if imported {
        recover::forget(&parsed.malformed, &mut program.agents, &mut program.rules);
    } else {
        recover::forget_all(&mut program.agents, &mut program.rules);
    }
    if let Some(span) = preamble.too_deep.filter(|_| report.len() == before) {
        report.push(limits::DELIMITER_DEPTH.exceeded(span));
    }
    program.incomplete = report.len() > before || !imported;
    Some(program)
}

/// Parses the text of an exported system.
pub fn parse_library(
    source: TokenStream,
    origin: Origin,
) -> Option<(Vec<ast::Agent>, Vec<ast::Rule>)> {
    let mut report = Report::default();
    let mut cursor = Cursor::over(source, Span::call_site());
    let agents = declaration::enumeration(&mut cursor, origin, &mut report)?.agents;
    let parser = RuleParser { origin, agents: &Default::default() };
    let rules = parser.rules(&mut cursor, &mut report);
    report.is_empty().then_some((agents, rules))
}

fn options(brackets: &Group) -> Vec<Ident> {
    (brackets.stream().into_iter())
        .filter_map(|token| match token {
            TokenTree::Ident(option) => Some(option),
            _ => None,
        })
        .collect()
}
