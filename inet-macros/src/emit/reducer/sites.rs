//! Which rules could take any time, so that the scheduler must be able to watch them.
//!
//! Arithmetic on primitives is over in nanoseconds, and needs nothing but fuel. Anything else may
//! be a call, and a *site* asks first whether it may begin.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::emit::names::{Names, number};
use crate::flatten::flat::Code;
use crate::optimise::ir::{Branch, Statement};

/// The reducer has this many flags.
const SITES: usize = 256;

/// The site for a whole choice, if one of its conditions may take long.
pub fn of_conditions(names: &Names, branches: &[Branch]) -> Option<TokenTree> {
    let tests = branches.iter().flat_map(|branch| branch.condition.calls());
    let slow = tests.map(|call| &call.code).find(|code| !names.system.brief.contains(code))?;
    // Every copy of a choice has the same number.
    let site = match (branches.iter().find_map(|branch| branch.fires), slow) {
        (Some(rule), _) => rule.0,
        (None, Code::Test(test)) => names.system.rules.len() + test.0,
        (None, _) => 0,
    };
    Some(number(site % SITES))
}

/// The site of one rule. Its number is that of the rule, cut to a byte.
pub struct Site {
    pub number: TokenTree,
    /// Whether the rule may take long. Only rustc knows what has a destructor.
    pub is_slow: TokenStream,
}

pub fn of_rule(names: &Names, branch: &Branch) -> Option<Site> {
    let (runtime, number) = (&names.runtime, number(branch.fires?.0 % SITES));
    let mut drops = Vec::new();
    for statement in &branch.body.statements {
        match statement {
            Statement::Compute { call, .. } if !names.system.brief.contains(&call.code) => {
                return Some(Site { number, is_slow: quote!(true) });
            }
            Statement::Drop(attribute) => {
                drops.push(quote!(#runtime::Firing::has_drop(&#attribute)))
            }
            _ => {}
        }
    }
    (!drops.is_empty()).then(|| Site { number, is_slow: quote!((#(#drops)||*)) })
}
