//! The code that turns a value of the type into agents, and back.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Member, parse_quote};

use super::shape::{Field, Shape, Variant};
use crate::base::names::unlinted;
use crate::base::report::Extent;
use crate::base::text;
use crate::emit::local;

/// Implements `AgentsOf` and `Derived`. `agents` is the hidden enum.
pub fn impls(shape: &Shape, agents: &Ident, is_sound: bool) -> TokenStream {
    let Shape { runtime, name, generics, variants, .. } = shape;
    let private = quote!(#runtime::__private);
    let (_, arguments, where_clause) = generics.split_for_impl();
    let with_parameter = |parameter| {
        let mut generics = generics.clone();
        generics.params.push(parameter);
        generics.split_for_impl().0.into_token_stream()
    };
    let for_likeness = with_parameter(parse_quote!(__InetLikeness: ?::core::marker::Sized));
    let for_system =
        with_parameter(parse_quote!(__InetSystem: #runtime::Includes<#agents #arguments>));

    let bounds = where_clause.iter().flat_map(|clause| &clause.predicates);
    let mut seen = BTreeSet::new();
    let parts = shape.parts().filter(|ty| is_sound && seen.insert(text::tokens(ty))).map(|ty| {
        // rustc points at the bound that failed, so it lies on the field.
        let term = quote!(#runtime::Term<__InetSystem>).into_iter().map(|mut token| {
            token.set_span(token.span().located_at(Extent::of(ty).first));
            token
        });
        quote_spanned!(Extent::of(ty).first=> #ty: #(#term)*)
    });
    let [value, port, writer, reader] = ["value", "port", "writer", "reader"].map(local);
    let hidden = arguments.as_turbofish();
    let hidden = quote!(#agents #hidden);
    let writes = variants.iter().map(|variant| write(variant, &hidden));
    let reads = variants.iter().map(|variant| read(variant, &hidden));
    let [write, read] = match is_sound {
        true => [
            quote!(match #value { #(#writes)* }),
            quote!(match #reader.agent::<#agents #arguments, Self>(#port)? { #(#reads)* }),
        ],
        false => [(); 2].map(|()| quote!(::core::unreachable!())),
    };
    quote! {
        impl #for_likeness #private::AgentsOf<__InetLikeness> for #name #arguments #where_clause {
            type Type = #agents #arguments;
        }

        #[automatically_derived]
        impl #for_system #private::Derived<__InetSystem> for #name #arguments
        where
            #(#bounds,)*
            #(#parts,)*
        {
            fn write<'inet>(#writer: &mut #private::Writer<'inet, __InetSystem>, #value: Self) -> #runtime::Port
            where
                Self: 'inet,
            {
                #write
            }

            fn read<'inet>(
                #reader: &mut #private::TermReader<'inet, __InetSystem>,
                #port: #runtime::Port,
            ) -> #private::Read<'inet, __InetSystem, Self>
            where
                Self: 'inet,
            {
                #read
            }
        }
    }
}

fn write(variant: &Variant, hidden: &TokenStream) -> TokenStream {
    let (attributes, ports) = locals(variant);
    let (writer, agent) = (local("writer"), agent(variant, hidden));
    let value = value(variant, &attributes, &ports);
    let stars = variant.ports.iter().map(|port| port.is_boxed.then(|| quote!(*)));
    quote! {
        #value => {
            #(let #ports = #writer.part(#stars #ports);)*
            #writer.agent(#agent)
        }
    }
}

fn read(variant: &Variant, hidden: &TokenStream) -> TokenStream {
    let (attributes, ports) = locals(variant);
    let (reader, agent) = (local("reader"), agent(variant, hidden));
    let part = |(field, name): (&Field, &Ident)| match field.is_boxed {
        true => quote!(::std::boxed::Box::new(#name)),
        false => quote!(#name),
    };
    let parts: Vec<_> = variant.ports.iter().zip(&ports).map(part).collect();
    let value = value(variant, &attributes, &parts);
    if ports.is_empty() {
        return quote!(#agent => ::core::result::Result::Ok(#value),);
    }
    let (attributes, ports) = (quote!((#(#attributes,)*)), nested(&ports));
    let types = nested(&variant.ports.iter().map(|port| &port.ty).collect::<Vec<_>>());
    quote! {
        #agent => #reader.node::<_, #types, _, _>(
            #attributes,
            #ports,
            |#attributes, #ports| #value,
            |#attributes, #ports| #agent,
        ),
    }
}

/// The variant with these fields, as a pattern or an expression.
fn value(variant: &Variant, attributes: &[Ident], ports: &[impl ToTokens]) -> TokenStream {
    let path = &variant.path;
    let members =
        variant.attributes.iter().chain(&variant.ports).map(|field| match &field.member {
            Member::Named(name) => Member::Named(unlinted(name)),
            Member::Unnamed(index) => Member::from(index.index as usize),
        });
    let values = attributes.iter().map(|it| quote!(#it)).chain(ports.iter().map(|it| quote!(#it)));
    quote!(#path { #(#members: #values),* })
}

/// Its agent with the fields from [`locals`], as a pattern or an expression.
fn agent(variant: &Variant, hidden: &TokenStream) -> TokenStream {
    let (name, (attributes, ports)) = (unlinted(&variant.name), locals(variant));
    let fields = [attributes, ports].concat();
    if fields.is_empty() { quote!(#hidden::#name) } else { quote!(#hidden::#name(#(#fields),*)) }
}

fn locals(variant: &Variant) -> (Vec<Ident>, Vec<Ident>) {
    let numbered = |stem, fields: &[Field]| {
        (0..fields.len()).map(|index| local(format!("{stem}{index}"))).collect()
    };
    (numbered("attribute", &variant.attributes), numbered("part", &variant.ports))
}

/// `(a, (b, ()))`
fn nested(elements: &[impl ToTokens]) -> TokenStream {
    elements.iter().rev().fold(quote!(()), |rest, first| quote!((#first, #rest)))
}
