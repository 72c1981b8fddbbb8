//! The safe functions of the enum that hold the user's patterns and expressions.

mod derived;
mod restated;
mod written;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Type};

use self::written::Attribute;
use super::lints::Lints;
use super::names;
use crate::flatten::flat::{Branch, Code, System};
use crate::resolve::{Binder, BodyId, CodeName, Resolved, TestId};
use crate::syntax::ast::Origin;

/// There is a function for every pattern, conjunct and right side, used or not: rustc must check
/// them all, and an importer may need one that its library does not.
pub fn functions(resolved: &Resolved, system: Option<&System>, lints: &Lints) -> TokenStream {
    let tests = (0..resolved.tests.len()).map(|index| Code::Test(TestId(index)));
    let bodies = (0..resolved.bodies.len()).map(BodyId);
    let bodies = bodies.filter(|&body| !resolved.body(body).statements.is_empty()).map(Code::Body);
    let branches = system.iter().flat_map(|system| &system.pairs).flat_map(|pair| &pair.branches);
    let called = branches.flat_map(Branch::calls).map(|call| call.code.clone());
    let mut seen = BTreeSet::new();
    let all = tests.chain(bodies).chain(called).filter(|code| seen.insert(code.clone()));
    let mut functions: TokenStream =
        all.filter_map(|code| function(resolved, &code, lints)).collect();
    functions.extend(system.map(|system| derived::cloners(resolved, system, lints)));
    if functions.is_empty() {
        return functions;
    }
    let declaration = &resolved.program.declaration;
    let (name, (parameters, arguments, bounds)) =
        (&declaration.name, declaration.generics.split_for_impl());
    let allowed = &lints.of_enum;
    quote!(#allowed impl #parameters #name #arguments #bounds { #functions })
}

/// A function without its name.
struct Definition<'a> {
    /// Whether importers call it.
    is_public: bool,
    parameters: Vec<TokenStream>,
    types: Vec<&'a Type>,
    results: Vec<TokenStream>,
    block: TokenStream,
}

/// A function's parameters, and its block.
type Written = (Vec<TokenStream>, TokenStream);

fn function(resolved: &Resolved, code: &Code, lints: &Lints) -> Option<TokenStream> {
    let definition = match code {
        Code::Test(test) => {
            let test = resolved.test(*test);
            let types = test.binders.iter().map(|binder| tokens(resolved.type_of(&binder.field)));
            let results = [quote!(::core::primitive::bool)].into_iter().chain(types).collect();
            of_rule(resolved, test.name, &test.binders, results, |it| {
                written::test(it, test.condition)
            })?
        }
        Code::Body(body) => {
            let body = resolved.body(*body);
            let results = body.results().map(|(_, ty)| tokens(ty)).collect();
            of_rule(resolved, body.name, &body.binders, results, |it| {
                written::body(it, &body.statements)
            })?
        }
        Code::Copies(agents) => derived::copies(resolved, agents),
        Code::SameLabels(agent) => derived::same_labels(resolved, *agent),
    };
    let parameters = definition.types.iter().map(|ty| ty as &dyn ToTokens);
    let results = definition.results.iter().map(|ty| ty as &dyn ToTokens);
    let allowed = lints.of_types(parameters.chain(results));
    let function = define(&names::code(resolved, code), definition);
    Some(quote!(#allowed #function))
}

/// A library's code is called where it was written.
fn of_rule<'a>(
    resolved: &Resolved<'a>,
    name: CodeName,
    binders: &[Binder],
    results: Vec<TokenStream>,
    written: impl FnOnce(&[Attribute]) -> Written,
) -> Option<Definition<'a>> {
    let (parameters, block) = match name.origin {
        _ if !name.compiles => return None,
        Origin::Local => written(&Attribute::all(binders, resolved)),
        Origin::Library(library) => {
            let system = &resolved.program.libraries[library].system;
            let (name, parameters) =
                (format_ident!("{}", name.to_string()), parameters(binders.len()));
            let block = quote!(<#system>::#name(#(#parameters),*));
            (parameters, block)
        }
    };
    let types = binders.iter().map(|binder| resolved.type_of(&binder.field)).collect();
    let is_public = name.origin == Origin::Local && resolved.program.declaration.exported;
    Some(Definition { is_public, parameters, types, results, block })
}

fn define(name: &Ident, definition: Definition) -> TokenStream {
    let Definition { is_public, parameters, types, results, block } = definition;
    let visibility = is_public.then(|| quote!(pub));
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
    names::local(format_args!("{stem}{index}"))
}

fn parameters(count: usize) -> Vec<TokenStream> {
    (0..count).map(|index| tokens(&local("a", index))).collect()
}

fn tokens(tree: &impl ToTokens) -> TokenStream {
    tree.to_token_stream()
}
