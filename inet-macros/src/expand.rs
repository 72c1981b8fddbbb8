//! The driver of `rules!`: each stage in turn.

use proc_macro2::TokenStream;

use crate::base::report::Report;
use crate::emit::Compiled;
use crate::resolve::Resolved;
use crate::syntax::Preamble;
use crate::syntax::ast::Program;
use crate::{check, emit, flatten, imports, lower, optimise, resolve, syntax};

pub fn rules(input: TokenStream) -> TokenStream {
    let mut report = Report::default();
    let preamble = Preamble::parse(input.clone(), &mut report);
    if let Some(preamble) = &preamble
        && let Some(library) = imports::next_to_ask(preamble)
    {
        // Mistakes are reported by the last expansion, which finds them again.
        return emit::request(&library, preamble);
    }
    let draft = syntax::completion::finished(&input).map(|finished| {
        let mut report = Report::default();
        emit::for_editor(system(Preamble::parse(finished, &mut report), report))
    });
    draft.into_iter().chain([system(preamble, report)]).collect()
}

fn system(preamble: Option<Preamble>, mut report: Report) -> TokenStream {
    let Some(program) = preamble.and_then(|it| read(it, &mut report)) else {
        return emit::errors(&report);
    };
    let resolved = resolve::resolve(&program, &mut report);
    let compiled = compile(&resolved, &mut report);
    let export = program
        .declaration
        .exported
        .then(|| imports::export(&program, compiled.as_ref().map(|it| &it.checked.exported)));
    emit::system(&resolved, compiled.as_ref(), export.as_ref(), &report)
}

/// `None` means that there is not even an enum to emit.
pub fn read(preamble: Preamble, report: &mut Report) -> Option<Program> {
    let parser = syntax::Parser::begin(preamble, report)?;
    let imported = imports::merge(&parser, report);
    let mut program = parser.finish(imported, report);
    imports::include_libraries(&mut program);
    Some(program)
}

/// `None` if any stage has found a mistake.
pub fn compile(resolved: &Resolved, report: &mut Report) -> Option<Compiled> {
    let lowered = lower::lower(resolved, report);
    let mut checked = check::check(resolved, &lowered, report);
    checked.obligations.extend(lowered.obligations);
    let mut system = flatten::flatten(resolved, &checked.trees, report)?;
    let flat_rules = flatten::text::flat_rules(resolved, &system);
    optimise::pack(&mut system);
    let plan = optimise::optimise(&system);
    Some(Compiled { system, flat_rules, plan, checked })
}
