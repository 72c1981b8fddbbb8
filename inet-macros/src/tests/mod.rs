//! Tests that run several stages: verdicts, snapshots, the oracle and the fuzzer.

mod check;
mod docs;
mod fuzz;
mod ir_text;
mod layers;
mod oracle;
mod passes;
mod stages;

use proc_macro2::TokenStream;
use quote::quote;

use crate::base::report::Report;
use crate::emit::Compiled;
use crate::syntax::Preamble;
use crate::syntax::ast::Program;
use crate::{expand, resolve};

fn parse(source: &str, report: &mut Report) -> Program {
    let input: TokenStream = source.parse().unwrap();
    let preamble = Preamble::parse(quote!([::inet_core] [] #input), report).unwrap();
    expand::read(preamble, report).unwrap()
}

fn compile(source: &str) -> (Option<Compiled>, Report) {
    let mut report = Report::default();
    let program = parse(source, &mut report);
    (expand::compile(&resolve::resolve(&program, &mut report), &mut report), report)
}

fn errors(source: &str) -> Vec<String> {
    compile(source).1.diagnostics.iter().map(|diagnostic| diagnostic.text()).collect()
}

#[track_caller]
fn accepted(source: &str) -> Compiled {
    let (compiled, report) = compile(source);
    compiled.unwrap_or_else(|| panic!("{source}\n{report:#?}"))
}

/// The flat rules, which must themselves be accepted and have the same helpers and no more.
#[track_caller]
fn flat(source: &str) -> String {
    let agents = |compiled: &Compiled| -> Vec<_> {
        compiled.system.agents.iter().map(|it| (it.name.clone(), it.helper.is_some())).collect()
    };
    let original = accepted(source);
    assert_eq!(agents(&accepted(&original.flat_rules)), agents(&original));
    original.flat_rules
}

/// The items that `rules!` writes.
fn items(source: &str) -> Vec<syn::Item> {
    let input: TokenStream = source.parse().unwrap();
    syn::parse2::<syn::File>(expand::rules(quote!([::inet_core] [] #input))).unwrap().items
}

/// The value of an environment variable that sizes a test.
fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}
