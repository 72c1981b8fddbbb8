//! The impls of `Includes`, which convert between a library's enum and its importer's, and
//! those of `Term` for the derived types among the libraries.
//!
//! The importer never names a library's variants, which may be deprecated or `#[non_exhaustive]`.
//! It makes them as `net!` does, and takes them apart by handing the library a function for each.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Type, parse_quote};

use super::enumeration::inherent;
use super::names::local;
use crate::base::hash;
use crate::base::names::{identifier, key, unlinted};
use crate::imports::with_likeness;
use crate::syntax::ast::{Agent, DerivedTerm, Inclusion, Program};

/// Unless `is_sound`, the variants may not be what the libraries expect, so the bodies are left out.
pub fn impls(program: &Program, is_sound: bool) -> TokenStream {
    let agents: HashMap<_, _> = program.agents.iter().map(|it| (key(&it.name), it)).collect();
    let of_library = |inclusion: &Inclusion| {
        let never = || [(); 2].map(|()| quote!(::core::unreachable!()));
        let bodies = is_sound.then(|| conversions(program, inclusion, &agents)).flatten();
        let system = with_likeness(&inclusion.system, &parse_quote!(Self));
        implement(program, &quote!(#system), bodies.unwrap_or_else(never))
    };
    let mut impls: TokenStream = program.inclusions.iter().map(of_library).collect();
    impls.extend(program.terms.iter().map(|term| derived_term(program, term)));
    if program.declaration.exported {
        let (agent, name) = (local("agent"), &program.declaration.name);
        let (_, arguments, _) = program.declaration.generics.split_for_impl();
        let same = [quote!(#agent), quote!(::core::result::Result::Ok(#agent))];
        impls.extend(implement(program, &quote!(#name #arguments), same));
        impls.extend(is_sound.then(|| opener(program)));
    }
    impls
}

/// An error in a field of the type, that it is no term here, lands on the `use`.
fn derived_term(program: &Program, DerivedTerm { ty, needs }: &DerivedTerm) -> TokenStream {
    let (runtime, name) = (&program.runtime, &program.declaration.name);
    let (parameters, arguments, bounds) = program.declaration.generics.split_for_impl();
    let system: Type = parse_quote!(#name #arguments);
    let bounds = bounds.iter().flat_map(|bounds| &bounds.predicates);
    let (term, derived) =
        (quote!(#runtime::Term<#system>), quote!(#runtime::__private::Derived<#system>));
    let head = with_likeness(ty, &system);
    quote! {
        #[automatically_derived]
        impl #parameters #term for #head where #(#bounds,)* #(#needs: #term,)* {
            #runtime::__inet_term_methods!(#system, <#ty as #derived>::write, <#ty as #derived>::read);
        }
    }
}

fn implement(program: &Program, library: &TokenStream, bodies: [TokenStream; 2]) -> TokenStream {
    let (runtime, name, agent) = (&program.runtime, &program.declaration.name, local("agent"));
    let (parameters, arguments, bounds) = program.declaration.generics.split_for_impl();
    let [embed, project] = bodies;
    quote! {
        #[automatically_derived]
        impl #parameters #runtime::Includes<#library> for #name #arguments #bounds {
            #[inline]
            fn embed(#agent: #library) -> Self { #embed }

            #[inline]
            fn project(#agent: Self) -> ::core::result::Result<#library, Self> { #project }
        }
    }
}

fn conversions(
    program: &Program,
    Inclusion { system, variants }: &Inclusion,
    agents: &HashMap<String, &Agent>,
) -> Option<[TokenStream; 2]> {
    let (runtime, value) = (&program.runtime, local("agent"));
    let (mut makers, mut arms) = (Vec::new(), Vec::new());
    for (there, here) in variants {
        let agent = agents.get(here)?;
        let (name, fields) = (unlinted(&agent.name), fields(agent));
        let (attributes, ports) = fields.split_at(agent.attributes.len());
        let (hash, counts) =
            (hash::agent(&identifier(there, Span::call_site())), [attributes.len(), ports.len()]);
        let pattern = pattern(agent);
        makers.push(if fields.is_empty() { quote!(|| Self::#name) } else { quote!(Self::#name) });
        arms.push(quote! {
            #pattern => ::core::result::Result::Ok(
                <#system as #runtime::__private::Declares<#hash, _, #(#counts),*>>::construct(
                    (#(#attributes,)*),
                    [#(#ports),*],
                )
            ),
        });
    }
    Some([
        quote!(<#system>::__inet_open::<Self>(#value, (#(#makers,)*))),
        quote!(match #value { #(#arms)* #value => ::core::result::Result::Err(#value) }),
    ])
}

/// The library's function that passes the fields of a variant to one of the given functions.
pub fn opener(program: &Program) -> TokenStream {
    let (runtime, makers) = (&program.runtime, local("makers"));
    let agents = program.agents.iter().filter(|agent| !agent.is_helper());
    let types = agents.clone().map(|agent| {
        let (attributes, ports) =
            (&agent.attributes, agent.ports.iter().map(|_| quote!(#runtime::Port)));
        quote!(fn(#(#attributes,)* #(#ports),*) -> __InetImporter)
    });
    let arms = agents.enumerate().map(|(index, agent)| {
        let (index, pattern, fields) = (syn::Index::from(index), pattern(agent), fields(agent));
        quote!(#pattern => (#makers.#index)(#(#fields),*),)
    });
    let function = quote! {
        #[doc(hidden)]
        #[inline]
        pub fn __inet_open<__InetImporter>(self, #makers: (#(#types,)*)) -> __InetImporter {
            match self { #(#arms)* }
        }
    };
    inherent(program, function).unwrap_or_default()
}

fn fields(agent: &Agent) -> Vec<syn::Ident> {
    (0..agent.attributes.len() + agent.ports.len()).map(local).collect()
}

fn pattern(agent: &Agent) -> TokenStream {
    let (name, fields) = (unlinted(&agent.name), fields(agent));
    if fields.is_empty() { quote!(Self::#name) } else { quote!(Self::#name(#(#fields),*)) }
}
