//! The macro that a system defines under its own name, and the items that its importers rely on.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Path, Visibility, parse_quote};

use super::assertions::scalar;
use crate::base::names::{is_capitalised, key, unlinted};
use crate::imports::{Export, with_likeness};
use crate::syntax::Preamble;
use crate::syntax::ast::Program;

/// A macro of such a name would make the standard one ambiguous.
const STANDARD_DERIVES: &[&str] =
    &["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// Calls the library's macro, which calls `rules!` again with one more answer.
pub fn request(library: &Path, preamble: &Preamble) -> TokenStream {
    let (runtime, options) = (&preamble.runtime, &preamble.options);
    let (answers, system) = (&preamble.answers, &preamble.system);
    quote!(#library! { #runtime #options [#(#answers)*] { #(#system)* } })
}

pub fn exports(program: &Program, export: Option<&Export>) -> TokenStream {
    let mut items = diamond_checks(program);
    items.extend(export.map_or_else(|| not_exported(program), |export| exported(program, export)));
    items
}

fn not_exported(program: &Program) -> TokenStream {
    let (runtime, visibility) = (&program.runtime, &program.declaration.visibility);
    let name = unlinted(&program.declaration.name);
    if !is_capitalised(&name) || STANDARD_DERIVES.iter().any(|derive| name == derive) {
        return TokenStream::new();
    }
    let visibility = quiet_visibility(visibility);
    quote! {
        #[doc(hidden)]
        #visibility use #runtime::__inet_not_exported as #name;
    }
}

/// So that lints on the enum's visibility are not repeated for the macro's.
fn quiet_visibility(visibility: &Visibility) -> TokenStream {
    match visibility {
        Visibility::Inherited => TokenStream::new(),
        Visibility::Public(_) => quote!(pub),
        Visibility::Restricted(restricted) => {
            let path = &restricted.path;
            quote!(pub(in #path))
        }
    }
}

fn exported(
    program: &Program,
    Export { identity, bundle, types, constants }: &Export,
) -> TokenStream {
    let (runtime, declaration) = (&program.runtime, &program.declaration);
    let name = unlinted(&declaration.name);
    let (_, arguments, where_clause) = declaration.generics.split_for_impl();
    let mut generics = declaration.generics.clone();
    generics.params.push(parse_quote!(__InetLikeness: ?::core::marker::Sized));
    let (parameters, ..) = generics.split_for_impl();
    let types = types.iter().enumerate().map(|(number, ty)| {
        let ty = with_likeness(ty, &parse_quote!(__InetLikeness));
        quote! {
            #[doc(hidden)]
            impl #parameters #runtime::__private::Exports<#number, __InetLikeness>
                for #name #arguments #where_clause
            {
                type Type = #ty;
            }
        }
    });

    let private = quote!(#runtime::__private);
    let scalars = constants.iter().map(|path| scalar(&private, quote!(const { &#path })));
    let constants = (!constants.is_empty()).then(|| {
        let (parameters, ..) = declaration.generics.split_for_impl();
        quote! {
            impl #parameters #name #arguments #where_clause {
                #[doc(hidden)]
                pub const __INET_CONSTANTS: &'static [#private::Scalar] = &[#(#scalars),*];
            }
        }
    });

    let hidden = format_ident!("__inet_{}_{identity}", key(&name), span = Span::call_site());
    let visibility = quiet_visibility(&declaration.visibility);
    let across_crates =
        matches!(declaration.visibility, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    quote! {
        #(#types)*
        #constants
        #[doc(hidden)]
        #across_crates
        macro_rules! #hidden {
            ([$($runtime:tt)*] $options:tt [$($answers:tt)*] { $($system:tt)* }) => {
                $($runtime)*::__private::rules! {
                    [$($runtime)*] $options @[$($answers)* #bundle] $($system)*
                }
            };
        }
        #[doc(hidden)]
        #visibility use #hidden as #name;
    }
}

/// Has rustc check that all paths to a generic library give it the same arguments.
fn diamond_checks(program: &Program) -> TokenStream {
    let runtime = &program.runtime;
    let mut checks = TokenStream::new();
    for library in &program.libraries {
        for (other, extent) in &library.other_spellings {
            let first = &library.system;
            checks.extend(quote_spanned!(extent.last=> __inet_same::<#first, #other>();));
        }
    }
    if checks.is_empty() {
        return checks;
    }
    let name = &program.declaration.name;
    let (parameters, arguments, where_clause) = program.declaration.generics.split_for_impl();
    quote! {
        const _: () = {
            fn __inet_same<__InetA, __InetB: #runtime::__private::SameImport<__InetA>>() {}
            fn __inet_check #parameters(_: #name #arguments) #where_clause { #checks }
        };
    }
}
