//! The functions for derived rules. Each names the attribute's type with the user's tokens, so that
//! is where rustc reports a missing `Clone` or `PartialEq`.

use quote::quote;

use super::{Definition, local, parameters, tokens};
use crate::base::ids::AgentId;
use crate::resolve::Resolved;

pub fn copies<'a>(resolved: &Resolved<'a>, agents: &[(AgentId, usize)]) -> Definition<'a> {
    let (mut types, mut results, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for &(agent, copies) in agents {
        for ty in &resolved.agent(agent).attributes {
            let original = local("a", types.len());
            values
                .extend(vec![quote!(<#ty as ::core::clone::Clone>::clone(&#original)); copies - 1]);
            values.push(tokens(&original));
            results.extend(vec![tokens(ty); copies]);
            types.push(ty);
        }
    }
    Definition {
        is_public: false,
        parameters: parameters(types.len()),
        types,
        results,
        block: quote!((#(#values,)*)),
    }
}

pub fn same_labels<'a>(resolved: &Resolved<'a>, duplicator: AgentId) -> Definition<'a> {
    let labels = &resolved.agent(duplicator).attributes;
    let types: Vec<_> = labels.iter().chain(labels).collect();
    let parameters = parameters(types.len());
    let (ours, theirs) = parameters.split_at(labels.len());
    let equal = quote!(#(<#labels as ::core::cmp::PartialEq>::eq(&#ours, &#theirs))&&*);
    let results = [quote!(::core::primitive::bool)].into_iter().chain(types.iter().map(tokens));
    let (results, block) = (results.collect(), quote!((#equal, #(#parameters,)*)));
    Definition { is_public: false, parameters, types, results, block }
}
