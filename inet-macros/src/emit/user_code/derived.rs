//! The functions for derived rules. Each names the attribute's type with the user's tokens, so that
//! is where rustc reports a missing `Clone` or `PartialEq`.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::{Definition, local, parameters, tokens};
use crate::base::ids::AgentId;
use crate::base::names::{identifier, identifiers, key, parameter_names};
use crate::base::types::is_scalar;
use crate::emit::lints::Lints;
use crate::flatten::flat::{Branch, Call, Code, Part, Partner, System};
use crate::resolve::Resolved;

pub fn copies<'a>(resolved: &Resolved<'a>, agents: &[(AgentId, usize)]) -> Definition<'a> {
    let (mut types, mut results, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for &(agent, copies) in agents {
        for (index, ty) in resolved.agent(agent).attributes.iter().enumerate() {
            let original = local("a", types.len());
            let clone = match cloner(resolved, agent, index) {
                Some(cloner) => quote!(Self::#cloner::<()>(&#original)),
                None => quote!(<#ty as ::core::clone::Clone>::clone(&#original)),
            };
            values.extend(vec![clone; copies - 1]);
            values.push(tokens(&original));
            results.extend(vec![tokens(ty); copies]);
            types.push(ty);
        }
    }
    Definition {
        parameters: parameters(types.len()),
        types,
        results,
        block: quote!((#(#values,)*)),
        ..Definition::default()
    }
}

/// The function that clones this attribute, if it may not be `Clone` and the agent could opt out.
fn cloner(resolved: &Resolved, id: AgentId, index: usize) -> Option<Ident> {
    let agent = resolved.agent(id);
    (agent.derives.is_none() && !is_scalar(&agent.attributes[index]))
        .then(|| format_ident!("__inet_clone{}_{index}", id.0))
}

/// Defines each [`cloner`]. Its type parameter is only there to put the name of a duplicator in
/// the error for a missing `Clone`.
pub fn cloners(resolved: &Resolved, system: &System, lints: &Lints) -> TokenStream {
    let mut duplicators = BTreeMap::new();
    for pair in &system.pairs {
        let is_copy = |call: &Call| matches!(call.code, Code::Copies(_));
        // A helper's rules may fall back to the derived rule of its active pair.
        let (left, right) =
            match (system.agents[pair.left.0].helper.as_ref().map(|it| &it.matched), pair.right) {
                (Some(&[Part::Agent { agent: left, .. }, Part::Agent { agent: right, .. }]), _) => {
                    (left, right)
                }
                (None, Partner::Agent(right)) => (pair.left, right),
                _ => continue,
            };
        if pair.branches.iter().flat_map(Branch::calls).any(is_copy) {
            for (agent, other) in [(left, right), (right, left)] {
                duplicators.entry(agent).or_insert(other);
            }
        }
    }
    let (runtime, value) = (&resolved.program.runtime, local("a", 0));
    let mut functions = TokenStream::new();
    for (agent, duplicator) in duplicators {
        for (index, ty) in resolved.agent(agent).attributes.iter().enumerate() {
            let Some(function) = cloner(resolved, agent, index) else {
                continue;
            };
            let taken =
                [identifiers(ty), parameter_names(&resolved.program.declaration.generics)].concat();
            let mut name = key(&resolved.agent(duplicator).name);
            while taken.contains(&name) {
                name.push('_');
            }
            let (name, allowed) = (identifier(&name, Span::call_site()), lints.of_types([ty]));
            functions.extend(quote! {
                #allowed
                #[inline]
                fn #function<#name>(#value: &(#ty)) -> #ty {
                    <#ty as #runtime::__private::CopiedBy<#name>>::copy(#value)
                }
            });
        }
    }
    functions
}

pub fn same_labels<'a>(resolved: &Resolved<'a>, duplicator: AgentId) -> Definition<'a> {
    let labels = &resolved.agent(duplicator).attributes;
    let types: Vec<_> = labels.iter().chain(labels).collect();
    let parameters = parameters(types.len());
    let (ours, theirs) = parameters.split_at(labels.len());
    let equal = quote!(#(<#labels as ::core::cmp::PartialEq>::eq(&#ours, &#theirs))&&*);
    let results = [quote!(::core::primitive::bool)].into_iter().chain(types.iter().map(tokens));
    let (results, block) = (results.collect(), quote!((#equal, #(#parameters,)*)));
    Definition { parameters, types, results, block, ..Definition::default() }
}
