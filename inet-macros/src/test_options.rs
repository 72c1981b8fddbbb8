//! Two other ways to compile a system, which this repository's tests compare with the real one.
//!
//! `[unoptimised]` runs no pass. `[reflatten]` compiles the system's `FLAT_RULES` in its place.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::base::report::Report;
use crate::flatten::flat::{System, Term};
use crate::{emit, expand, imports, optimise, resolve};

/// `None` if there is no option, or an import has yet to answer, or there is a mistake to report.
pub fn rules(input: &TokenStream) -> Option<TokenStream> {
    let Some(TokenTree::Group(options)) = input.clone().into_iter().nth(1) else {
        return None;
    };
    if options.stream().is_empty() || imports::next_request(input).is_some() {
        return None;
    }
    let report = &mut Report::default();
    let program = expand::read(input.clone(), report)?;
    let resolved = resolve::resolve(&program, report);
    let mut compiled = expand::compile(&resolved, report)?;
    let export = program.declaration.exported.then(|| imports::export(&program, true));
    if options.stream().to_string() == "unoptimised" {
        compiled.plan = optimise::unoptimised(&compiled.system);
        return Some(emit::system(&resolved, Some(&compiled), export.as_ref(), report));
    }

    let (runtime, text) = (&program.runtime, compiled.flat_rules.parse::<TokenStream>());
    let text = text.expect("the flat rules are tokens");
    let flat = expand::read(quote!([#runtime] [] #text), report).expect("they have an enum");
    let resolved = resolve::resolve(&flat, report);
    let mut compiled = expand::compile(&resolved, report);
    if let Some(compiled) = &mut compiled {
        uncount_helpers(&mut compiled.system, program.agents.len());
        compiled.plan = optimise::optimise(&compiled.system);
    }
    Some(emit::system(&resolved, compiled.as_ref(), None, report))
}

/// The former helpers are ordinary agents now. Handing on to one is still not counted, so that the
/// counts can be compared too.
fn uncount_helpers(system: &mut System, declared: usize) {
    let is_helper = |term: &Term| matches!(term, Term::Agent { agent, .. } if agent.0 >= declared);
    for branch in system.pairs.iter_mut().flat_map(|pair| &mut pair.branches) {
        if branch.links.iter().any(|(a, b)| is_helper(a) || is_helper(b)) {
            branch.fires = None;
        }
    }
}
