//! `#[template(serde)]`: writes and reads the attributes of each agent.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Type, parse_quote};

use super::templates::declared;
use crate::base::names::{identifiers, key, parameter_names};
use crate::base::report::{Extent, Report};
use crate::base::text;
use crate::emit::errors;
use crate::emit::names::{self, Names, local, number};
use crate::optimise::ir::Vars;
use crate::syntax::ast::Program;

/// Only `inet-core` knows whether it has the feature, so it picks between the impls and an error `at`.
pub fn impls(program: &Program, names: Option<&Names>, at: Extent) -> TokenStream {
    let (path, runtime, declaration) = (&program.runtime, names::runtime(), &program.declaration);
    let (agent, sequence, de) = (local("agent"), local("sequence"), quote!('__inet_de));
    let (mut types, mut writes, mut reads) =
        (Vec::<(String, &Type)>::new(), Vec::new(), Vec::new());
    for (names, id) in names.iter().flat_map(|names| declared(program).map(move |id| (names, id))) {
        let (kind, tag, attributes) =
            (names.kind(id), names.tag(id), &program.agents[id.0].attributes);
        let values = Vars::default().several(attributes.len());
        let number_of = |ty| {
            let text = text::tokens(ty);
            number(types.iter().position(|it| it.0 == text).unwrap_or_else(|| {
                types.push((text, ty));
                types.len() - 1
            }))
        };
        let numbers: Vec<_> = attributes.iter().map(number_of).collect();
        writes.push(quote!(#tag => {
            let (#(#values,)*) = unsafe { #agent.get(#kind) };
            #(<#attributes as #runtime::Stored<#numbers>>::store(#values, #sequence)?;)*
        }));
        reads.push(quote!(#tag => {
            #(let #values = <#attributes as #runtime::Loaded<#de, #numbers>>::load(#sequence)?;)*
            unsafe { #agent.push(#kind, (#(#values,)*)) }
        }));
    }

    // A generic system can be stored at the arguments that allow it. A bound on a type that holds its
    // own templates would be circular.
    let (own, parameters) =
        ([key(&declaration.name), "Self".to_owned()], parameter_names(&declaration.generics));
    let is_bounded = |ty: &Type| {
        let mentioned = identifiers(ty);
        mentioned.iter().any(|it| parameters.contains(it))
            && !mentioned.iter().any(|it| own.contains(it))
    };
    let bounded = types.iter().enumerate().filter(|(_, it)| is_bounded(it.1));
    let (numbers, types): (Vec<_>, Vec<_>) =
        bounded.map(|(index, it)| (number(index), it.1)).unzip();
    let (parameters, arguments, bounds) = declaration.generics.split_for_impl();
    let bounds: Vec<_> = bounds.iter().flat_map(|it| &it.predicates).collect();
    let mut borrowing = declaration.generics.clone();
    borrowing.params.insert(0, parse_quote!(#de));
    let (name, borrowing) = (&declaration.name, borrowing.split_for_impl().0);

    let mut report = Report::default();
    let help = "add `features = [\"serde\"]` to the dependency on `inet-core`";
    report.error(at, "missing feature: stored templates need the cargo feature `serde`", help);
    let error = errors(&report);
    let result = quote!(::core::result::Result<(), __InetSequence::Error>);
    quote!(#path::__inet_with_serde! {{
        #[doc(hidden)]
        #[automatically_derived]
        impl #parameters #runtime::Stores for #name #arguments
        where #(#bounds,)* #(#types: #runtime::Stored<#numbers>,)*
        {
            fn store<__InetSequence: #runtime::SerializeSeq>(
                #agent: &#runtime::Entry<'_, Self>,
                #sequence: &mut __InetSequence,
            ) -> #result {
                match #agent.tag() { #(#writes)* _ => {} }
                ::core::result::Result::Ok(())
            }
        }

        #[doc(hidden)]
        #[automatically_derived]
        impl #borrowing #runtime::Loads<#de> for #name #arguments
        where #(#bounds,)* #(#types: #runtime::Loaded<#de, #numbers>,)*
        {
            fn load<__InetSequence: #runtime::SeqAccess<#de>>(
                #agent: &mut #runtime::Blank<'_, Self>,
                #sequence: &mut #runtime::Values<__InetSequence>,
            ) -> #result {
                match #agent.tag() { #(#reads)* _ => {} }
                ::core::result::Result::Ok(())
            }
        }
    } { #error }})
}
