//! The context, as the user's code receives it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::local;
use crate::base::names::key;
use crate::resolve::Binder;
use crate::syntax::ast::{Origin, Program};

/// The first parameter of each function whose rule has a context.
pub struct Parameter {
    pub name: Ident,
    pub ty: TokenStream,
}

impl Parameter {
    /// An attribute variable of the same name hides it, as an inner variable does in Rust.
    pub fn of(program: &Program, origin: Origin, binders: &[Binder]) -> Option<Self> {
        let name = &program.context_of(origin)?.name;
        let is_hidden = binders.iter().flat_map(|it| &it.names).any(|it| key(it) == key(name));
        let is_visible = origin == Origin::Local && !is_hidden;
        Some(Self {
            name: if is_visible { name.clone() } else { local("context", 0) },
            ty: reference(program),
        })
    }
}

fn reference(program: &Program) -> TokenStream {
    let runtime = &program.runtime;
    quote!(&<Self as #runtime::__private::Rules>::Context)
}

/// A library's context, from the importer's `own`.
pub fn lent(library: usize, own: &Ident) -> TokenStream {
    let function = loan(library);
    quote!(Self::#function(#own))
}

fn loan(library: usize) -> Ident {
    format_ident!("__inet_lend{library}")
}

/// The functions that [`lent`] calls. A context that does not fit is reported here, and so once.
pub fn loans(program: &Program) -> TokenStream {
    let (runtime, own, reference) = (&program.runtime, local("context", 0), reference(program));
    let function = |library: usize| {
        let (name, lender) = (loan(library), program.lender_of(library));
        let (ty, from) =
            (&program.context_of(Origin::Library(library))?.ty, &program.context_of(lender)?.ty);
        let value = match lender {
            Origin::Local => quote!(#own),
            Origin::Library(lender) => lent(lender, &own),
        };
        Some(quote! {
            #[inline]
            fn #name(#own: #reference) -> &(#ty) {
                <#from as #runtime::__private::Lends<#ty>>::lend(#value)
            }
        })
    };
    (0..program.libraries.len()).filter_map(function).collect()
}
