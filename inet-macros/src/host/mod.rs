//! Host functions: the safe associated functions of the enum that hold the user's patterns and
//! expressions. See [`crate::flat`] for how the rules call them.

mod derived;
mod written;

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Ident, Type};

use crate::flat::AgentId;
use crate::resolve::{Binder, BodyId, Function, Resolved, TestId};
use crate::syntax::ast::{Origin, Program};

/// What a host function is for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Purpose {
    Test(TestId),
    Body(BodyId),
    /// Takes the attributes of each agent, and returns so many copies of each in turn.
    Copies(Vec<(AgentId, usize)>),
    /// Tests whether two of this duplicator have equal attributes.
    SameLabels(AgentId),
}

#[derive(Default)]
pub struct Host {
    functions: Vec<TokenStream>,
    names: HashMap<Purpose, Ident>,
    purposes: HashMap<String, Purpose>,
}

impl Host {
    /// Has a function for every pattern, conjunct and right side, used or not: rustc must check
    /// them all, and an importer may need one that its library does not.
    pub fn new(resolved: &Resolved) -> Self {
        let mut host = Self::default();
        for (index, test) in resolved.tests.iter().enumerate() {
            let results = [quote!(::core::primitive::bool)].into_iter();
            let results = results
                .chain(test.binders.iter().map(|binder| tokens(resolved.type_of(&binder.field))));
            let (purpose, results) = (Purpose::Test(TestId(index)), results.collect());
            host.add_written(purpose, test.function, &test.binders, results, resolved, || {
                written::test(test, resolved)
            });
        }
        for (index, body) in
            resolved.bodies.iter().enumerate().filter(|(_, body)| !body.statements.is_empty())
        {
            let (purpose, results) =
                (Purpose::Body(BodyId(index)), body.results().map(|(_, ty)| tokens(ty)).collect());
            host.add_written(purpose, body.function, &body.binders, results, resolved, || {
                written::body(body, resolved)
            });
        }
        host
    }

    /// The function for a test or a right side.
    pub fn name(&self, purpose: &Purpose) -> Ident {
        self.names[purpose].clone()
    }

    pub fn purpose(&self, function: &Ident) -> &Purpose {
        &self.purposes[&function.to_string()]
    }

    pub fn items(&self, program: &Program) -> TokenStream {
        if self.functions.is_empty() {
            return TokenStream::new();
        }
        let (name, functions) = (&program.declaration.name, &self.functions);
        let (parameters, arguments, bounds) = program.declaration.generics.split_for_impl();
        quote!(impl #parameters #name #arguments #bounds { #(#functions)* })
    }

    fn register(&mut self, purpose: Purpose, name: &Ident) {
        self.purposes.insert(name.to_string(), purpose.clone());
        self.names.insert(purpose, name.clone());
    }

    fn add_written(
        &mut self,
        purpose: Purpose,
        function: Function,
        binders: &[Binder],
        results: Vec<TokenStream>,
        resolved: &Resolved,
        code: impl FnOnce() -> Code,
    ) {
        let original = original_name(function);
        let (name, code) = match function.origin {
            Origin::Local => (original, code()),
            Origin::Library(library) => {
                let system = &resolved.program.libraries[library].system;
                let parameters: Vec<_> =
                    (0..binders.len()).map(|index| tokens(&local("a", index))).collect();
                let block = quote!(<#system>::#original(#(#parameters),*));
                (format_ident!("{original}_from_{library}"), Code { parameters, block })
            }
        };
        self.register(purpose, &name);
        if function.compiles {
            let is_public =
                function.origin == Origin::Local && resolved.program.declaration.exported;
            let types = binders.iter().map(|binder| resolved.type_of(&binder.field));
            self.functions.push(define(is_public, &name, types, &results, code));
        }
    }
}

/// What the function is called in the system that its rule was written in.
pub fn original_name(function: Function) -> Ident {
    format_ident!("__inet_rule{}_{}", function.rule, function.number)
}

/// A function without its name and types.
struct Code {
    parameters: Vec<TokenStream>,
    block: TokenStream,
}

fn define<'t>(
    is_public: bool,
    name: &Ident,
    types: impl Iterator<Item = &'t Type>,
    results: &[TokenStream],
    code: Code,
) -> TokenStream {
    let (visibility, Code { parameters, block }) = (is_public.then(|| quote!(pub)), code);
    let types: Vec<_> = types.collect();
    let results = (!results.is_empty()).then(|| quote!(-> (#(#results,)*)));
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

/// A variable that the user's tokens cannot see.
fn local(stem: &str, index: usize) -> Ident {
    Ident::new(&format!("__inet_{stem}{index}"), Span::mixed_site())
}

fn tokens(tree: &impl quote::ToTokens) -> TokenStream {
    tree.to_token_stream()
}
