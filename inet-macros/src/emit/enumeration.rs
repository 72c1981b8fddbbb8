//! The enum that a system declares.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::GenericParam;

use super::lints::{Lints, without_expectations};
use super::{constructors, docs};
use crate::base::names::{identifiers, key, unlinted};
use crate::syntax::ast::{Agent, Context, Program, Runtime};

/// The enum and what goes with it, but for `impl System`. It needs no more than a parsed program.
pub fn enumeration(program: &Program, lints: &Lints) -> TokenStream {
    let declaration = &program.declaration;
    let (attrs, visibility, name) =
        (without_expectations(&declaration.attrs), &declaration.visibility, &declaration.name);
    let generics = &declaration.generics;
    let where_clause = &generics.where_clause;
    let agents = distinct_agents(program);
    let variants = agents.iter().map(|agent| variant(agent, &program.runtime));
    let phantom = phantom_variant(program, &agents);
    let rules = declaration.exported.then(|| docs::rules(program));
    let constructors = lints.of_all.around(constructors::for_net_macro(program, &agents));
    quote! {
        #attrs
        #rules
        #visibility enum #name #generics #where_clause {
            #(#variants,)*
            #phantom
        }
        #constructors
    }
}

/// A helper is no variant. An agent that is declared twice has had its error, which rustc would repeat.
fn distinct_agents(program: &Program) -> Vec<&Agent> {
    let mut seen = BTreeSet::new();
    (program.agents.iter())
        .filter(|agent| !agent.is_helper() && seen.insert(key(&agent.name)))
        .collect()
}

fn variant(agent: &Agent, runtime: &Runtime) -> TokenStream {
    let (attrs, attributes) = (without_expectations(&agent.attrs), &agent.attributes);
    let name = unlinted(&agent.name);
    if attributes.is_empty() && agent.ports.is_empty() {
        return quote!(#attrs #name);
    }
    let ports = agent.ports.iter().map(|_| quote!(#runtime::Port));
    quote!(#attrs #name(#(#attributes,)* #(#ports,)*))
}

/// Uses the parameters that only the rules mention, and the context. It has no values, so a `match`
/// on the enum by value can leave it out.
///
/// A net takes its auto traits and its drop check from the enum. An `Arc` owns its contents and is
/// `Send` only if they are `Send` and `Sync`, which is how threads share the context. A net whose rules
/// copy templates may come to share attributes with one, so there the same goes for the enum itself.
fn phantom_variant(program: &Program, agents: &[&Agent]) -> Option<TokenStream> {
    let (parameters, context) =
        (&program.declaration.generics.params, &program.declaration.context);
    let copies = program.copies();
    if parameters.is_empty() && context.is_none() && !copies {
        return None;
    }
    let types = agents.iter().flat_map(|agent| &agent.attributes);
    let used: BTreeSet<_> = types.flat_map(identifiers).collect();
    let unused = |name: &Ident| !used.contains(&key(name));
    let markers: Vec<_> = (parameters.iter())
        .filter_map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) if unused(&parameter.lifetime.ident) => {
                let lifetime = &parameter.lifetime;
                Some(quote!(&#lifetime ()))
            }
            GenericParam::Type(parameter) if unused(&parameter.ident) => {
                let name = &parameter.ident;
                Some(quote!(fn() -> *const #name))
            }
            _ => None,
        })
        .chain(context.iter().map(|Context { ty, .. }| quote!(::std::sync::Arc<#ty>)))
        .chain(copies.then(|| quote!(::std::sync::Arc<Self>)))
        .collect();
    (!markers.is_empty()).then(|| {
        quote! {
            #[doc(hidden)]
            __InetUnused(::core::convert::Infallible, ::core::marker::PhantomData<(#(#markers,)*)>),
        }
    })
}

/// The items in an `impl` of the enum, if there are any.
pub fn inherent(program: &Program, items: TokenStream) -> Option<TokenStream> {
    let (name, generics) = (&program.declaration.name, &program.declaration.generics);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    (!items.is_empty()).then(|| quote!(impl #parameters #name #arguments #bounds { #items }))
}
