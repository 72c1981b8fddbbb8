//! One of the safe functions as an item.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Ident, Type};

use super::{context, tokens};
use crate::emit::lints::{Lints, without_expectations};
use crate::emit::names;

/// A function without its name.
#[derive(Default)]
pub struct Definition<'a> {
    /// Whether importers call it.
    pub is_public: bool,
    /// The type of the parameter that comes first if it copies templates.
    pub copier: Option<TokenStream>,
    /// The parameter that comes next in a system with a context.
    pub context: Option<context::Parameter>,
    /// The type of its error, if it returns a `Result`.
    pub failure: Option<TokenStream>,
    pub parameters: Vec<TokenStream>,
    pub types: Vec<&'a Type>,
    pub results: Vec<TokenStream>,
    pub block: TokenStream,
}

/// `levels` are the lint levels of the rule and its arms.
pub fn item(
    name: &Ident,
    definition: Definition,
    levels: &[&syn::Attribute],
    lints: &Lints,
) -> TokenStream {
    let parameters = definition.types.iter().map(|ty| ty as &dyn ToTokens);
    let results = definition.results.iter().map(|ty| ty as &dyn ToTokens);
    let allowed = lints.of_types(parameters.chain(results));
    let levels = without_expectations(&levels.iter().copied().cloned().collect::<Vec<_>>());
    let function = define(name, definition);
    quote!(#allowed #levels #function)
}

fn define(name: &Ident, definition: Definition) -> TokenStream {
    let Definition {
        is_public,
        copier,
        context,
        failure,
        mut parameters,
        types,
        results,
        mut block,
    } = definition;
    let mut types: Vec<_> = types.iter().map(tokens).collect();
    if let Some(context::Parameter { name, ty }) = context {
        let touch = (!name.to_string().starts_with('_')).then(|| quote!(let _ = #name;));
        block = quote!(#touch #block);
        parameters.insert(0, tokens(&name));
        types.insert(0, ty);
    }
    if let Some(ty) = copier {
        parameters.insert(0, tokens(&names::copier()));
        types.insert(0, ty);
    }
    let visibility = is_public.then(|| quote!(pub));
    let results = match failure {
        Some(error) => Some(quote!(-> ::core::result::Result<(#(#results,)*), #error>)),
        None => (!results.is_empty()).then(|| quote!(-> (#(#results,)*))),
    };
    // Clippy counts a function's arguments even in a macro's output, and a crate may forbid an
    // `allow`. A constant closure is called in the same way.
    if types.len() > 7 {
        return quote! {
            #[doc(hidden)]
            #visibility const #name: fn(#(#types),*) #results = |#(#parameters),*| { #block };
        };
    }
    quote! {
        #[doc(hidden)]
        #[inline]
        #visibility fn #name(#(#parameters: #types),*) #results { #block }
    }
}
