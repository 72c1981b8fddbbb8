//! From a parsed system to flat rules, through every check.

pub mod limits;
#[cfg(test)]
pub mod tests;

use proc_macro2::TokenStream;

use crate::host::Host;
use crate::report::Report;
use crate::resolve::Agents;
use crate::syntax::ast::Program;
use crate::{check, flat, flatten, lower, print, resolve};

pub struct Translation {
    /// `None` if anything has been reported, here or earlier.
    pub system: Option<flat::System>,
    /// The host functions and the solver's obligations, to be emitted beside the enum. After a
    /// mistake, they are those that still compile, which keeps an editor's help working.
    pub items: TokenStream,
    /// The text of `System::FLAT_RULES`.
    pub flat_rules: String,
}

pub fn translate(program: &Program, report: &mut Report) -> Translation {
    let agents = Agents::declare(program, report);
    let resolved = resolve::resolve(program, &agents, report);
    let lowered = lower::lower(&resolved);
    let before = report.len();
    let (checked, mut formulas) = check::check(&resolved, &lowered, &agents, report);
    let has_conflicts = report.len() > before;
    crate::sorts::check(&resolved, &agents, &checked, &mut formulas, has_conflicts, report);
    let mut host = Host::new(&resolved);
    let is_sound = report.is_empty() && !program.incomplete;
    let flattened = is_sound
        .then(|| flatten::flatten(&resolved, &agents, &checked, &mut host, report))
        .flatten();
    let mut items = host.items(program);
    let Some(flattened) = flattened else {
        return Translation { system: None, items, flat_rules: String::new() };
    };
    items.extend(formulas.logic.obligations());
    let flat_rules = print::flat_rules(&resolved, &agents, &host, &flattened);
    Translation { system: Some(flattened.system), items, flat_rules }
}
