//! The driver of `rules!`: each stage in turn.

use proc_macro2::TokenStream;

use crate::base::report::Report;
use crate::emit::Compiled;
use crate::resolve::Resolved;
use crate::syntax::ast::Program;
use crate::{check, emit, flatten, imports, lower, optimise, resolve, syntax};

pub fn rules(input: TokenStream) -> TokenStream {
    if let Some(request) = imports::next_request(&input) {
        return emit::request(&request);
    }
    let draft = syntax::completion::finished(&input).map(|it| emit::for_editor(system(it)));
    draft.into_iter().chain([system(input)]).collect()
}

fn system(input: TokenStream) -> TokenStream {
    let mut report = Report::default();
    let Some(program) = read(input, &mut report) else {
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
pub fn read(input: TokenStream, report: &mut Report) -> Option<Program> {
    let parser = syntax::Parser::begin(input, report)?;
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
