//! Compiles a system from its own `FLAT_RULES`, for the test that they mean the same.

use quote::quote;

use crate::flat::Term;
use crate::report::Report;
use crate::syntax::{self, ast::Program};
use crate::translate::{Translation, translate};

/// The former helpers are ordinary agents now. Handing on to one is still not counted, so that the
/// counts can be compared too.
pub fn again(
    program: &Program,
    flat_rules: &str,
    report: &mut Report,
) -> Option<(Program, Translation)> {
    let (runtime, text) = (&program.runtime, flat_rules.parse::<proc_macro2::TokenStream>().ok()?);
    let flat = syntax::parse(quote!([#runtime] [] #text), report)?;
    let mut translation = translate(&flat, report);
    let is_helper =
        |term: &Term| matches!(term, Term::Agent { agent, .. } if agent.0 >= program.agents.len());
    let pairs = translation.system.iter_mut().flat_map(|system| &mut system.pairs);
    for branch in pairs.flat_map(|pair| &mut pair.branches) {
        if branch.links.iter().any(|(a, b)| is_helper(a) || is_helper(b)) {
            branch.fires = None;
        }
    }
    Some((flat, translation))
}
