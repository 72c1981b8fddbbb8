//! The impls through which `net!`, which does not know the enum's name, makes its variants.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse_quote;

use crate::hash;
use crate::net::could_be_wire;
use crate::syntax::ast::{Agent, Program};

/// How many names an `unknown agent` error lists.
const NAMES_SHOWN: usize = 40;

pub fn for_net_macro(program: &Program, agents: &[&Agent]) -> TokenStream {
    let runtime = &program.runtime;
    let name = &program.declaration.name;
    let generics = &program.declaration.generics;
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let system = quote!(#name #arguments);

    let constructors = agents.iter().map(|agent| {
        let (variant, hash, types) = (&agent.name, hash::agent(&agent.name), &agent.attributes);
        let (attribute_count, port_count) = (types.len(), agent.ports.len());
        let fields: Vec<_> = (0..attribute_count + port_count)
            .map(|index| format_ident!("__inet_{index}", span = Span::mixed_site()))
            .collect();
        let (attributes, ports) = fields.split_at(attribute_count);
        let fields = (!fields.is_empty()).then(|| quote!((#(#fields),*)));
        let variant = super::quiet(variant);
        quote! {
            #[diagnostic::do_not_recommend]
            impl #parameters __InetAgent<#hash, (#(#types,)*), #attribute_count, #port_count>
                for #system #where_clause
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

    let mut any_agent = generics.clone();
    any_agent.params.extend::<[syn::GenericParam; 4]>([
        parse_quote!(const __INET_NAME: ::core::primitive::u64),
        parse_quote!(__InetTypes),
        parse_quote!(const __INET_A: ::core::primitive::usize),
        parse_quote!(const __INET_P: ::core::primitive::usize),
    ]);
    let shape = quote!(<__INET_NAME, __InetTypes, __INET_A, __INET_P>);
    (any_agent.make_where_clause().predicates).push(parse_quote!(Self: __InetAgent #shape));
    let (any_parameters, _, any_where_clause) = any_agent.split_for_impl();

    let bare: Vec<_> = (agents.iter())
        .filter(|agent| agent.attributes.is_empty() && agent.ports.is_empty())
        .filter(|agent| could_be_wire(&agent.name))
        .map(|agent| super::quiet(&agent.name))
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
            #[diagnostic::do_not_recommend]
            impl #parameters #runtime::__private::DeclaresBare<#hash>
                for #system #where_clause
            {
                #[inline]
                fn construct() -> Self {
                    Self::#variant
                }
            }
        }
    });

    // Each system has a trait of its own, so that the error can list its agents.
    let message = format!("unknown agent: `{name}` has none of this name");
    let note = declared_names(agents);
    quote! {
        const _: () = {
            #[diagnostic::on_unimplemented(message = #message, label = "not declared", note = #note)]
            trait __InetAgent<
                const __INET_NAME: ::core::primitive::u64,
                __InetTypes,
                const __INET_A: ::core::primitive::usize,
                const __INET_P: ::core::primitive::usize,
            > {
                fn construct(_: __InetTypes, _: [#runtime::Port; __INET_P]) -> Self;
            }
            #(#constructors)*
            impl #any_parameters #runtime::__private::Declares #shape
                for #system #any_where_clause
            {
                #[inline]
                fn construct(__inet_0: __InetTypes, __inet_1: [#runtime::Port; __INET_P]) -> Self {
                    <Self as __InetAgent #shape>::construct(__inet_0, __inet_1)
                }
            }
            impl #parameters #runtime::__private::BareAgents for #system #where_clause {
                #bare_agent
            }
            #(#bare_impls)*
        };
    }
}

fn declared_names(agents: &[&Agent]) -> String {
    let shown = agents.iter().take(NAMES_SHOWN);
    let names: Vec<_> = shown.map(|agent| format!("`{}`", agent.name)).collect();
    match agents.len() {
        0 => "it declares no agents".to_owned(),
        count if count == names.len() => format!("its agents are {}", names.join(", ")),
        count => format!(
            "its agents are {} and {} more",
            names.join(", "),
            count - names.len()
        ),
    }
}
