//! The impls through which `net!`, which does not know the enum's name, makes its variants.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use crate::base::hash;
use crate::base::names::{is_capitalised, unlinted};
use crate::syntax::ast::{Agent, Program};

pub fn for_net_macro(program: &Program, agents: &[&Agent]) -> TokenStream {
    let runtime = &program.runtime;
    let name = &program.declaration.name;
    let generics = &program.declaration.generics;
    let (parameters, arguments, where_clause) = generics.split_for_impl();

    let constructors = agents.iter().map(|agent| {
        let (variant, hash, types) = (&agent.name, hash::agent(&agent.name), &agent.attributes);
        let (attribute_count, port_count) = (types.len(), agent.ports.len());
        let fields: Vec<_> = (0..attribute_count + port_count)
            .map(|index| format_ident!("__inet_{index}", span = Span::mixed_site()))
            .collect();
        let (attributes, ports) = fields.split_at(attribute_count);
        let fields = (!fields.is_empty()).then(|| quote!((#(#fields),*)));
        let variant = unlinted(variant);
        quote! {
            impl #parameters #runtime::__private::Declares<#hash, (#(#types,)*), #attribute_count, #port_count>
                for #name #arguments #where_clause
            {
                #[inline]
                fn construct(
                    (#(#attributes,)*): (#(#types,)*),
                    [#(#ports),*]: [#runtime::Port; #port_count],
                ) -> Self {
                    Self::#variant #fields
                }
            }
        }
    });

    let bare: Vec<_> = (agents.iter())
        .filter(|agent| agent.attributes.is_empty() && agent.ports.is_empty())
        .filter(|agent| !is_capitalised(&agent.name))
        .map(|agent| unlinted(&agent.name))
        .collect();
    let hashes: Vec<_> = bare.iter().map(hash::agent).collect();
    let bare_agent = (!bare.is_empty()).then(|| {
        quote! {
            #[inline]
            fn bare_agent(__inet_name: ::core::primitive::u64) -> ::core::option::Option<Self> {
                match __inet_name {
                    #(#hashes => ::core::option::Option::Some(Self::#bare),)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    });
    let bare_impls = bare.iter().zip(&hashes).map(|(variant, hash)| {
        quote! {
            impl #parameters #runtime::__private::DeclaresBare<#hash>
                for #name #arguments #where_clause
            {
                #[inline]
                fn construct() -> Self {
                    Self::#variant
                }
            }
        }
    });

    quote! {
        #(#constructors)*
        impl #parameters #runtime::__private::BareAgents for #name #arguments #where_clause { #bare_agent }
        #(#bare_impls)*
    }
}
