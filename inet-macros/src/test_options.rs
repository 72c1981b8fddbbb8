//! Two other ways to compile a system, which this repository's tests compare with the real one.
//!
//! `[unoptimised]` runs no pass. `[reflatten]` compiles the system's `FLAT_RULES` in its place.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::base::report::Report;
use crate::syntax::Preamble;
use crate::{emit, expand, imports, optimise, resolve};

/// `None` if there is no option, or an import has yet to answer, or there is a mistake to report.
pub fn rules(input: &TokenStream) -> Option<TokenStream> {
    let Some(TokenTree::Group(options)) = input.clone().into_iter().nth(1) else {
        return None;
    };
    if options.stream().is_empty() {
        return None;
    }
    let report = &mut Report::default();
    let preamble = Preamble::parse(input.clone(), report)?;
    if imports::next_to_ask(&preamble).is_some() {
        return None;
    }
    let program = expand::read(preamble, report)?;
    let resolved = resolve::resolve(&program, report);
    let mut compiled = expand::compile(&resolved, report)?;
    if options.stream().to_string() == "unoptimised" {
        let export = program
            .declaration
            .exported
            .then(|| imports::export(&program, Some(&compiled.checked.exported)));
        compiled.plan = optimise::unoptimised(&compiled.system);
        return Some(emit::system(&resolved, Some(&compiled), export.as_ref(), report));
    }
    let (runtime, text) = (&program.runtime, compiled.flat_rules.parse::<TokenStream>());
    let text = text.expect("the flat rules are tokens");
    Some(expand::rules(quote!([#runtime] [] #text)))
}
