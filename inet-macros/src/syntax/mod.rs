//! Parsing. It takes the macro's tokens and gives a [`Program`], the system as it was written.
//!
//! In `Gcd(r) >< Pair(a, Int[0]) => r ~ a;` it finds a rule with two patterns and one link. It does
//! not know yet that `Int` is an agent and `a` a port. A malformed rule is reported once and left
//! out, so that the others are still checked.

mod agent;
pub mod annotations;
pub mod ast;
pub mod completion;
mod condition;
mod context;
pub mod cursor;
pub mod declaration;
pub mod depth;
pub mod groups;
mod import;
pub mod item;
mod ordered;
mod pattern;
pub mod print;
mod recover;
pub mod reserved;
mod rule;
pub mod rust;
mod template;
#[cfg(test)]
mod tests;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::base::limits;
use crate::base::names::key;
use crate::base::report::Report;
use ast::{Context, Import, Origin, Program, Runtime};
use cursor::Cursor;
use groups::Ungrouper;
use rule::RuleParser;

/// The macro's input, read as far as the enum: `[runtime path] [options] @[answers] use …;`
pub struct Preamble {
    pub runtime: Group,
    pub options: Group,
    /// What the first few imports have answered. See [`crate::imports`].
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
        let mut ungrouper = Ungrouper::new(&input);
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

/// What the `use`s bring.
#[derive(Default)]
pub struct Imported {
    pub libraries: Vec<ast::Library>,
    pub agents: Vec<ast::Agent>,
    pub rules: Vec<ast::Rule>,
    /// Some import could not be added. It has been reported, here or where it is defined.
    pub incomplete: bool,
}

/// Stops after the enum, since the rules are read with the imported agents in mind.
pub struct Parser {
    pub preamble: Preamble,
    pub enumeration: declaration::Enum,
    source: Vec<TokenTree>,
    has_malformed_import: bool,
}

impl Parser {
    /// `None` means that there is not even an enum to emit.
    pub fn begin(mut preamble: Preamble, report: &mut Report) -> Option<Self> {
        let has_malformed_import = !report.is_empty();
        let source = preamble.cursor.rest().to_vec();
        let enumeration = declaration::enumeration(&mut preamble.cursor, Origin::Local, report)?;
        Some(Self { preamble, enumeration, source, has_malformed_import })
    }

    pub fn finish(self, imported: Imported, report: &mut Report) -> Program {
        let Self { mut preamble, mut enumeration, source, has_malformed_import } = self;
        let Imported { libraries, mut agents, mut rules, incomplete } = imported;
        let mut direct = libraries.iter().filter(|library| library.is_direct);
        if let Some(lent) = direct.find_map(|library| library.context.as_ref()) {
            let name = Ident::new(reserved::CONTEXT, Span::call_site());
            enumeration.declaration.context.get_or_insert(Context { name, ty: lent.ty.clone() });
        }
        let mut malformed = enumeration.malformed;
        agents.extend(enumeration.agents);
        let helpers = agents.iter().filter(|agent| agent.is_helper()).count();
        let most = limits::AGENTS_AND_HELPERS.min(limits::AGENTS.most + helpers);
        if let Some(excess) = agents.get(most) {
            report.push(limits::AGENTS.exceeded(&excess.name));
            malformed.extend(agents.drain(most..).map(|agent| key(&agent.name)));
        }

        let names = agents.iter().map(|agent| key(&agent.name)).collect();
        let parser = RuleParser { origin: Origin::Local, agents: &names };
        rules.extend(parser.rules(&mut preamble.cursor, report));
        if incomplete || has_malformed_import {
            recover::forget_all(&mut agents, &mut rules);
        } else {
            recover::forget(&malformed, &mut agents, &mut rules);
        }
        if let Some(span) = preamble.too_deep.filter(|_| report.is_empty()) {
            report.push(limits::DELIMITER_DEPTH.exceeded(span));
        }
        Program {
            inclusions: enumeration.inclusions,
            terms: enumeration.terms,
            hosts: enumeration.hosts,
            runtime: Runtime::inside(&preamble.runtime),
            declaration: enumeration.declaration,
            libraries,
            agents,
            rules,
            incomplete: incomplete || !report.is_empty(),
            source,
        }
    }
}

/// Parses the text of an exported system.
pub fn parse_library(
    source: TokenStream,
    origin: Origin,
) -> Option<(declaration::Enum, Vec<ast::Rule>)> {
    let mut report = Report::default();
    let mut cursor = Cursor::over(source, Span::call_site());
    let enumeration = declaration::enumeration(&mut cursor, origin, &mut report)?;
    let parser = RuleParser { origin, agents: &Default::default() };
    let rules = parser.rules(&mut cursor, &mut report);
    report.is_empty().then_some((enumeration, rules))
}
