//! What templates need to know of a system: how to clone its attributes, and which of its agents
//! are those of a library. A system that has no templates and imports none gets nothing.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::parse_quote;

use super::stored;
use crate::base::ids::AgentId;
use crate::base::names::key;
use crate::base::types::is_scalar;
use crate::emit::enumeration::inherent;
use crate::emit::names::{self, Names, local, number};
use crate::imports::with_likeness;
use crate::syntax::ast::{Host, Program};

/// Without `names` the rules have mistakes, and this only keeps the rest of the program compiling.
pub fn impls(program: &Program, names: Option<&Names>) -> TokenStream {
    let mut impls: TokenStream =
        program.hosts.iter().map(|host| hosting(program, host, names)).collect();
    if !program.may_copy() {
        return impls;
    }
    let (path, runtime, head) = (&program.runtime, names::runtime(), Head::of(program));
    impls.extend(head.renames(&quote!(Self), 0, &quote!([])));
    if let Some(names) = names.filter(|_| program.declaration.exported) {
        let declared = || declared(program).map(|id| (names.kind_type(id), names.tag(id)));
        let (kinds, tags): (Vec<_>, Vec<_>) = declared().unzip();
        let tags = quote!(const TAGS: &'static [::core::primitive::u16] = &[#(#tags),*];);
        impls.extend(head.unsafe_impl(&quote!(#runtime::Exposes<(#(#kinds,)*)>), &tags));
    }
    let Some(templates) = &program.declaration.templates else {
        return impls;
    };
    let kinds =
        names.iter().flat_map(|names| names.roles.by_rank.iter().map(|&id| kind_info(names, id)));
    let kinds = quote!(const KINDS: &'static [#runtime::KindInfo] = &[#(#kinds),*];);
    impls.extend(head.unsafe_impl(&quote!(#runtime::Freezes), &kinds));
    impls.extend(head.marker(&quote!(#path::Templates)));
    impls.extend(inherent(program, cloners(program)));
    impls.extend(templates.serde.map(|at| stored::impls(program, names, at)));
    impls
}

/// In the order of the enum.
pub fn declared(program: &Program) -> impl Iterator<Item = AgentId> {
    (0..program.agents.len()).filter(|&id| !program.agents[id].is_helper()).map(AgentId)
}

/// Writes impls for the enum.
struct Head<'a> {
    program: &'a Program,
    parameters: TokenStream,
    system: TokenStream,
}

impl<'a> Head<'a> {
    fn of(program: &'a Program) -> Self {
        let (parameters, arguments, bounds) = program.declaration.generics.split_for_impl();
        let name = &program.declaration.name;
        Self { program, parameters: quote!(#parameters), system: quote!(#name #arguments #bounds) }
    }

    fn marker(&self, name: &TokenStream) -> TokenStream {
        let Self { parameters, system, .. } = self;
        quote!(#[automatically_derived] impl #parameters #name for #system {})
    }

    fn unsafe_impl(&self, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let Self { parameters, system, .. } = self;
        quote!(#[doc(hidden)] #[automatically_derived] unsafe impl #parameters #name for #system { #items })
    }

    fn renames(&self, library: &TokenStream, import: usize, tags: &TokenStream) -> TokenStream {
        let (path, runtime, literal) = (&self.program.runtime, names::runtime(), number(import));
        let tags = quote!(const TAGS: &'static [::core::primitive::u16] = &#tags;);
        let mut impls = self.unsafe_impl(&quote!(#runtime::Renames<#library, #literal>), &tags);
        impls.extend((import == 0).then(|| self.marker(&quote!(#path::Hosts<#library>))));
        impls
    }
}

fn hosting(
    program: &Program,
    Host { inclusion, import, .. }: &Host,
    names: Option<&Names>,
) -> TokenStream {
    let (runtime, system) = (names::runtime(), &inclusion.system);
    let tags = names.map_or(quote!([]), |names| {
        let ids: std::collections::HashMap<_, _> =
            declared(program).map(|id| (key(&program.agents[id.0].name), id)).collect();
        let ours = inclusion.variants.iter().filter_map(|(_, here)| ids.get(here));
        let (kinds, tags): (Vec<_>, Vec<_>) =
            ours.map(|&id| (names.kind(id), names.tag(id))).unzip();
        let count = number(tags.len());
        quote!(#runtime::renaming::<#system, _, #count>((#(#kinds,)*), [#(#tags),*]))
    });
    let library = with_likeness(system, &parse_quote!(Self));
    Head::of(program).renames(&quote!(#library), *import, &tags)
}

fn kind_info(names: &Names, id: AgentId) -> TokenStream {
    let (runtime, agent, kind) = (&names.runtime, names.agent(id), names.kind(id));
    let (word, look, attributes, original) =
        (local("word"), local("look"), local("attributes"), local("original"));
    let indices: Vec<_> = (0..agent.attributes.len()).map(number).collect();
    let count = number(indices.len());
    let column = if agent.helper.is_some() {
        quote!(::core::option::Option::None)
    } else {
        let cloner = |(index, ty)| match is_scalar(ty) {
            true => quote!(::core::clone::Clone::clone),
            false => {
                let function = cloner(id, index);
                quote!(Self::#function)
            }
        };
        let cloners: Vec<_> = agent.attributes.iter().enumerate().map(cloner).collect();
        quote!(::core::option::Option::Some(|| unsafe {
            #kind.column(
                |#attributes| (#(#cloners(&#attributes.#indices),)*),
                |#original| (#(#original.cloned(#cloners),)*),
            )
        }))
    };
    quote!(#runtime::KindInfo {
        attributes: #count,
        lend: |#word, #look| unsafe {
            #kind.peek(#word, &mut |#attributes| {
                #(#look(::core::ptr::from_ref(&#attributes.#indices).cast());)*
            })
        },
        column: #column,
    })
}

fn cloner(agent: AgentId, index: usize) -> Ident {
    format_ident!("__inet_freeze{}_{index}", agent.0)
}

/// Each names the type with the user's tokens, so a missing `Clone` is reported there, and once.
fn cloners(program: &Program) -> TokenStream {
    let (runtime, value) = (names::runtime(), local("value"));
    let mut functions = TokenStream::new();
    for id in declared(program) {
        for (index, ty) in
            program.agents[id.0].attributes.iter().enumerate().filter(|it| !is_scalar(it.1))
        {
            let function = cloner(id, index);
            functions.extend(quote! {
                #[inline]
                fn #function(#value: &(#ty)) -> #ty { <#ty as #runtime::InTemplate>::copy(#value) }
            });
        }
    }
    functions
}
