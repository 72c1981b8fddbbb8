//! The type as input to `rules!`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Member, Type};

use super::shape::{Field, Shape, Variant};
use crate::base::names::{key, parameter_names};
use crate::base::types::{Container, standard_container, unwrapped};

pub fn system(shape: &Shape) -> TokenStream {
    let Shape { runtime, attrs, visibility, name, generics, variants } = shape;
    let (bounds, agents) = (&generics.where_clause, variants.iter().map(|it| agent(shape, it)));
    quote! {
        [#runtime] []
        #[export] #(#attrs)* #visibility enum #name #generics #bounds { #(#agents),* }
    }
}

fn agent(shape: &Shape, Variant { attrs, name, attributes, ports, .. }: &Variant) -> TokenStream {
    let port = |(field, number): (&Field, usize)| {
        let name = match &field.member {
            Member::Named(name) => name.clone(),
            Member::Unnamed(_) => format_ident!("p{number}"),
        };
        let sort = sort(shape, &field.ty).into_iter();
        quote!(#name #(: -#sort)*)
    };
    let (types, ports) = (attributes.iter().map(|it| &it.ty), ports.iter().zip(1..).map(port));
    let own = &shape.name;
    quote!(#(#attrs)* #name[#(#types),*](#(#ports),*): +#own)
}

/// The sort that the agents of this type have, if its spelling tells.
fn sort(shape: &Shape, ty: &Type) -> Option<TokenStream> {
    if shape.is_itself(ty) {
        let own = &shape.name;
        return Some(quote!(#own));
    }
    let (name, contents) = match standard_container(ty) {
        Some((Container::Box, contents)) => return sort(shape, contents[0]),
        Some((Container::Option, contents)) => (format_ident!("Option"), contents),
        Some((Container::Pair, contents)) => (format_ident!("Pair"), contents),
        Some((Container::Vec, contents)) => (format_ident!("List"), contents),
        None => (plain_sort(shape, ty)?, Vec::new()),
    };
    let arguments: Vec<_> = contents.iter().map(|it| sort(shape, it)).collect::<Option<_>>()?;
    let arguments = (!arguments.is_empty()).then(|| quote!(<#(#arguments),*>));
    // Another type of the same name must not pass for this one.
    (key(&name) != key(&shape.name)).then(|| quote!(#name #arguments))
}

fn plain_sort(shape: &Shape, ty: &Type) -> Option<Ident> {
    let Type::Path(path @ syn::TypePath { qself: None, .. }) = unwrapped(ty) else {
        return None;
    };
    let (first, last) = (path.path.segments.first()?, path.path.segments.last()?);
    match key(&last.ident).as_str() {
        _ if parameter_names(&shape.generics).contains(&key(&first.ident)) => None,
        "i64" => Some(format_ident!("Int")),
        "bool" => Some(format_ident!("Bool")),
        _ => Some(last.ident.clone()),
    }
}
