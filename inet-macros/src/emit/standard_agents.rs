//! The impls through which the helpers of `inet_core::library` reach its agents in an importer.

use proc_macro2::TokenStream;
use quote::quote;

use crate::syntax::ast::Program;
use crate::syntax::standard::is_standard;

pub fn impls(program: &Program) -> TokenStream {
    let (runtime, declaration) = (&program.runtime, &program.declaration);
    let has = |name: &str| {
        program.agents.iter().any(|agent| agent.name == name && is_standard(agent, program))
    };
    let name = &declaration.name;
    let (parameters, arguments, where_clause) = declaration.generics.split_for_impl();
    let (option, result) = (quote!(::core::option::Option), quote!(::core::result::Result));
    let mut impls = TokenStream::new();
    if has("Nil") && has("Cons") {
        let cell = quote!(#option<(#runtime::Port, #runtime::Port)>);
        impls.extend(quote! {
            impl #parameters #runtime::__private::HasLists for #name #arguments #where_clause {
                #[inline]
                fn __inet_cell(__inet_cell: #cell) -> Self {
                    __inet_cell.map_or(Self::Nil, |__inet_ports| Self::Cons(__inet_ports.0, __inet_ports.1))
                }

                #[inline]
                fn __inet_into_cell(self) -> #result<#cell, Self> {
                    match self {
                        Self::Nil => #result::Ok(#option::None),
                        Self::Cons(__inet_head, __inet_tail) => #result::Ok(#option::Some((__inet_head, __inet_tail))),
                        __inet_other => #result::Err(__inet_other),
                    }
                }
            }
        });
    }
    if has("Int") {
        impls.extend(quote! {
            impl #parameters #runtime::__private::HasIntegers for #name #arguments #where_clause {
                #[inline]
                fn __inet_integer(__inet_value: ::core::primitive::i64) -> Self {
                    Self::Int(__inet_value)
                }

                #[inline]
                fn __inet_as_integer(&self) -> #option<::core::primitive::i64> {
                    match *self {
                        Self::Int(__inet_value) => #option::Some(__inet_value),
                        _ => #option::None,
                    }
                }
            }
        });
    }
    impls
}
