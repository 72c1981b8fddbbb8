//! The plan as Rust. None of the user's expressions is here, so all of this may be `unsafe`.

mod body;
mod choices;
mod function;
mod held;
mod numeric;
mod shortcut;
mod sites;
mod stored;
mod switch;
mod table;
mod templates;

use proc_macro2::TokenStream;
use quote::quote;

use super::Compiled;
use super::names::{self, Names};
use crate::resolve::Resolved;
use crate::syntax::ast::Program;

/// Implements `System` for the enum.
pub fn reducer(resolved: &Resolved, compiled: &Compiled) -> TokenStream {
    let (program, Compiled { system, plan, flat_rules, .. }) = (resolved.program, compiled);
    let names = Names::new(resolved, system, plan);
    let functions = plan.functions.iter().map(|function| function::definition(&names, function));
    let entries = plan.roles.by_rank.iter().filter(|&&agent| plan.roles.is_owner(agent));
    let entries = entries.map(|&agent| function::entry(&names, agent));
    let tables = table::constants(program, &names, plan);
    let rules = table::rules_impl(&names, plan, &program.declaration.name);
    implement(
        program,
        Some(&names),
        quote!(#tables #(#functions)* #(#entries)*),
        &rules,
        flat_rules,
    )
}

/// Keeps the rest of the user's program compiling when the rules have errors.
pub fn placeholder(program: &Program) -> TokenStream {
    let runtime = names::runtime();
    let rules = quote! {
        const TABLE: &'static #runtime::Table = &#runtime::Table::new("", &[], &[], 0);
        unsafe fn __inet_insert(self, _: &mut #runtime::Store) -> #runtime::Word {
            ::core::unreachable!()
        }
        unsafe fn __inet_extract(_: &mut #runtime::Store, _: #runtime::Word) -> Self {
            ::core::unreachable!()
        }
    };
    implement(program, None, TokenStream::new(), &rules, "")
}

fn implement(
    program: &Program,
    names: Option<&Names>,
    inherent: TokenStream,
    rules: &TokenStream,
    flat_rules: &str,
) -> TokenStream {
    let (path, runtime, name) = (&program.runtime, names::runtime(), &program.declaration.name);
    let (parameters, arguments, bounds) = program.declaration.generics.split_for_impl();
    let context = program.declaration.context.as_ref().map(|context| &context.ty);
    let (needs_context, context) =
        (context.is_some(), context.map_or(quote!(()), |ty| quote!(#ty)));
    let templates = templates::impls(program, names);
    quote! {
        const _: () = {
            use #path::__private as #runtime;

            impl #parameters #name #arguments #bounds { #inherent }

            #[automatically_derived]
            unsafe impl #parameters #runtime::Rules for #name #arguments #bounds {
                type Context = #context;
                const NEEDS_CONTEXT: ::core::primitive::bool = #needs_context;
                #rules
            }

            #[automatically_derived]
            impl #parameters #path::System for #name #arguments #bounds {
                const FLAT_RULES: &'static ::core::primitive::str = #flat_rules;
            }

            #templates
        };
    }
}
