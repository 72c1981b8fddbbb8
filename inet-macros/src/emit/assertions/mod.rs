//! Items that compile only if what the solver took for granted is true.
//!
//! All of them fail under `cargo check`. None is ever run.

mod different;

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{ExprPath, Generics, Ident, Type};

use super::names::local;
use crate::base::types::INTEGERS;
use crate::logic::{Container, Named, Obligation, Position, Subject};

pub fn assertions(generics: &Generics, obligations: &[Obligation]) -> TokenStream {
    let mut items: Vec<_> = obligations.iter().flat_map(|it| assertion(generics, it)).collect();
    let mut seen = BTreeSet::new();
    items.retain(|item| seen.insert(item.to_string()));
    quote!(#(const _: () = { #items };)*)
}

fn assertion(generics: &Generics, obligation: &Obligation) -> Vec<TokenStream> {
    vec![match obligation {
        Obligation::Declared { name, is_variant } => {
            let mut name = name.clone();
            name.set_span(near(name.span()));
            // A variant of a generic enum is no expression by itself.
            if *is_variant { quote!(use #name as _;) } else { quote!(let _ = || #name;) }
        }
        Obligation::Different(subject, all) => return different::different(generics, subject, all),
        Obligation::Unmatched { subject, constant, pattern } => {
            different::unmatched(generics, subject, constant, pattern)
        }
        // Only a type that derives `PartialEq` can have its constants in patterns.
        Obligation::Structural(Named { path, ty, at, .. }) => quote_spanned! {near(*at)=>
            const __INET_NOT_PAIRWISE_DISTINCT_UNLESS_EQ_IS_DERIVED: #ty = #path;
            let _ = |__inet_value: #ty| ::core::matches!(__inet_value, __INET_NOT_PAIRWISE_DISTINCT_UNLESS_EQ_IS_DERIVED);
        },
        // Only a primitive integer can match this pattern.
        Obligation::IntegerConstant(Named { path, at, .. }) => {
            quote_spanned!(near(*at)=> let _ = || ::core::matches!(#path, 0);)
        }
        Obligation::IntegerType(ty) => {
            let message = "not pairwise distinct: the conditions on this type fit together only if \
                it is a primitive integer; write them as one chain of guards that ends in `otherwise`";
            is_among(ty, &INTEGERS, message)
        }
        Obligation::Primitive(ty, name) => {
            let message = format!(
                "not pairwise distinct: the conditions were checked for the primitive `{name}`, but \
                 here that is another type; give that type another name"
            );
            is_among(ty, &[name], &message)
        }
        Obligation::Exhaustive(columns) => exhaustive(generics, columns),
    }]
}

/// A span that points at the user's tokens, though lints know it for generated code.
fn near(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

fn pattern(Named { path, has_fields, .. }: &Named) -> TokenStream {
    if *has_fields { quote!(#path { .. }) } else { quote!(#path) }
}

fn exhaustive(generics: &Generics, columns: &[(Subject, Vec<Named>)]) -> TokenStream {
    let span = near(columns[0].1[0].at);
    let arms = columns.iter().enumerate().map(|(index, (_, variants))| {
        let (before, variants) = ((0..index).map(|_| quote!(_)), variants.iter().map(pattern));
        quote!(__InetMissingRule(#(#before,)* #(#variants)|*, ..) => {})
    });
    let types: Vec<_> = (0..columns.len()).map(|it| format_ident!("T{it}")).collect();
    let subjects: Vec<_> = columns.iter().map(|(subject, _)| subject).collect();
    let check = inspect(
        generics,
        &subjects,
        |values| quote_spanned!(span=> match __InetMissingRule(#(#values),*) { #(#arms)* }),
    );
    quote! {
        struct __InetMissingRule<#(#types),*>(#(#types),*);
        #check
    }
}

/// A function that has a value of each subject's type, for `body` to match on.
fn inspect(
    generics: &Generics,
    subjects: &[&Subject],
    body: impl FnOnce(&[Ident]) -> TokenStream,
) -> TokenStream {
    let values: Vec<_> =
        (0..subjects.len()).map(|index| local(format_args!("value{index}"))).collect();
    let mut body = body(&values);
    for (subject, value) in subjects.iter().zip(&values) {
        let Some(ty) = &subject.whole else {
            body = quote!(let _ = |#value| { #body };);
            continue;
        };
        // A constant pattern does not see through a reference.
        body = quote!(let #value = __inet_copy(#value); #body);
        for (container, position) in &subject.parts {
            let pattern = part_pattern(container, position, value);
            body = quote!(match #value { #pattern => { #body } _ => {} });
        }
        body = quote!(let _ = |#value: &#ty| { #body };);
    }
    let (parameters, _, bounds) = generics.split_for_impl();
    quote! {
        fn __inet_copy<T>(_: &T) -> T { ::core::unreachable!() }
        fn __inet_check #parameters () #bounds { #body }
    }
}

fn part_pattern(container: &Container<ExprPath>, position: &Position, name: &Ident) -> TokenStream {
    let skip = |count| vec![quote!(_,); count].into_iter().collect::<TokenStream>();
    let parts = match *position {
        Position::Front(index) => TokenStream::from_iter([skip(index), quote!(#name, ..)]),
        Position::Back(index) => TokenStream::from_iter([quote!(.., #name,), skip(index)]),
        Position::Named(ref field) => {
            let field: TokenStream = field.parse().unwrap_or_default();
            quote!(#field: #name, ..)
        }
    };
    match (container, position) {
        (Container::Tuple, _) => quote!((#parts)),
        (Container::Sequence, _) => quote!([#parts]),
        (Container::Variant(path), Position::Named(_)) => quote!(#path { #parts }),
        (Container::Variant(path), _) => quote!(#path(#parts)),
    }
}

/// Asserts that the type is one of the primitives named. An inherent constant hides a trait's.
fn is_among(ty: &Type, primitives: &[&str], message: &str) -> TokenStream {
    let primitives = primitives.iter().map(|name| Ident::new(name, Span::call_site()));
    let assertion = quote_spanned! {near(ty.span())=>
        ::core::assert!(<__InetType<#ty>>::IS_AMONG, "{}", #message);
    };
    quote! {
        struct __InetType<T: ?::core::marker::Sized>(T);
        trait __InetOther {
            const IS_AMONG: ::core::primitive::bool = false;
        }
        impl<T: ?::core::marker::Sized> __InetOther for __InetType<T> {}
        #(impl __InetType<::core::primitive::#primitives> {
            const IS_AMONG: ::core::primitive::bool = true;
        })*
        #assertion
    }
}
