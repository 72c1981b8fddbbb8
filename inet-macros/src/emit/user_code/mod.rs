//! The safe functions of the enum that hold the user's patterns and expressions.

mod alternatives;
mod context;
mod definition;
mod derived;
mod probed;
mod restated;
mod written;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Ident;

use self::definition::{Definition, item};
use self::written::Attribute;
use super::enumeration::inherent;
use super::lints::Lints;
use super::names;
use crate::flatten::flat::{Branch, Code, System};
use crate::resolve::{Binder, Body, BodyId, CodeName, Resolved, TestId};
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
    let mut copies = BTreeMap::<_, Vec<_>>::new();
    resolved.bodies.iter().for_each(|body| copies.entry(body.original).or_default().push(body));
    copies.retain(|_, copies| copies.len() > 1 && !copies[0].statements.is_empty());
    let mut functions: TokenStream =
        all.filter_map(|code| function(resolved, &code, &copies, lints)).collect();
    functions.extend(copies.values().filter_map(|copies| shared_function(resolved, copies, lints)));
    functions.extend(system.map(|system| derived::cloners(resolved, system, lints)));
    functions.extend(context::loans(resolved.program));
    let allowed = &lints.of_enum;
    inherent(resolved.program, functions).map_or_else(TokenStream::new, |it| quote!(#allowed #it))
}

/// A function's parameters, and its block.
type Written = (Vec<TokenStream>, TokenStream);

/// The right sides that are there once for each alternative, by the first of them.
type Copies<'r, 'a> = BTreeMap<BodyId, Vec<&'r Body<'a>>>;

fn function(
    resolved: &Resolved,
    code: &Code,
    copies: &Copies,
    lints: &Lints,
) -> Option<TokenStream> {
    let levels = match code {
        Code::Test(test) => &resolved.test(*test).lints[..],
        Code::Body(body) => &resolved.body(*body).lints,
        _ => &[],
    };
    Some(item(&names::code(resolved, code), definition(resolved, code, copies)?, levels, lints))
}

fn definition<'a>(resolved: &Resolved<'a>, code: &Code, copies: &Copies) -> Option<Definition<'a>> {
    Some(match code {
        Code::Test(test) => {
            let test = resolved.test(*test);
            let types = test.binders.iter().map(|binder| tokens(resolved.type_of(&binder.field)));
            let results = [quote!(::core::primitive::bool)].into_iter().chain(types).collect();
            of_rule(resolved, test.name, &test.binders, None, results, |it, _| {
                written::test(it, test.condition)
            })?
        }
        Code::Body(body) => {
            let body = resolved.body(*body);
            let (results, copier) = (results(body), copier(resolved, body));
            let passed = Vec::from_iter(copier.as_ref().map(|_| names::copier()));
            let copies = copies.get(&body.original);
            let name = CodeName {
                compiles: copies.map_or(body.name.compiles, |it| all_compile(it)),
                ..body.name
            };
            let failure = failure(resolved, body);
            let definition = of_rule(
                resolved,
                name,
                &body.binders,
                copier,
                results,
                |it, context| match copies {
                    None => succeeding(
                        &failure,
                        written::body(it, &body.statements, &body.sole_reader_of),
                    ),
                    Some(copies) => {
                        let (parameters, shared) = (parameters(it.len()), shared_name(copies));
                        let index =
                            copies.iter().position(|it| std::ptr::eq(*it, body)).unwrap_or(0);
                        let argument =
                            alternatives::tagged(quote!((#(#parameters,)*)), index, copies.len());
                        let context = context.iter();
                        (parameters, quote!(Self::#shared(#(#passed,)* #(#context,)* #argument)))
                    }
                },
            )?;
            Definition { failure, ..definition }
        }
        Code::Copies(agents) => derived::copies(resolved, agents),
        Code::SameLabels(agent) => derived::same_labels(resolved, *agent),
        Code::CanRun(code) => probed::can_run(resolved, code, definition(resolved, code, copies)?),
        Code::Unbounded(code) => {
            probed::unbounded(resolved, code, definition(resolved, code, copies)?)
        }
    })
}

fn failure(resolved: &Resolved, body: &Body) -> Option<TokenStream> {
    let runtime = &resolved.program.runtime;
    body.may_fail().then(|| quote!(#runtime::__private::Failure))
}

fn results(body: &Body) -> Vec<TokenStream> {
    body.results().map(|ty| ty.map_or(quote!(()), tokens)).collect()
}

/// A library's rule copies templates as the library knows them.
fn copier(resolved: &Resolved, body: &Body) -> Option<TokenStream> {
    let runtime = &resolved.program.runtime;
    let system = || match body.name.origin {
        Origin::Local => quote!(Self),
        Origin::Library(library) => tokens(&resolved.program.libraries[library].system),
    };
    (body.copied_ports() > 0)
        .then(system)
        .map(|it| quote!(&mut #runtime::__private::Copier<'_, #it>))
}

/// Wraps the results in `Ok`, if the function can fail.
fn succeeding(failure: &Option<TokenStream>, (parameters, block): Written) -> Written {
    (
        parameters,
        if failure.is_some() { quote!(::core::result::Result::Ok({ #block })) } else { block },
    )
}

fn all_compile(copies: &[&Body]) -> bool {
    copies.iter().all(|copy| copy.name.compiles)
}

fn shared_name(copies: &[&Body]) -> Ident {
    format_ident!("{}_for_all", copies[0].name.to_string())
}

fn shared_function(resolved: &Resolved, copies: &[&Body], lints: &Lints) -> Option<TokenStream> {
    let first = copies[0];
    if first.name.origin != Origin::Local || !all_compile(copies) {
        return None;
    }
    let (ty, pattern) = (alternatives::type_of(resolved, copies), alternatives::pattern(copies));
    let (attributes, failure) =
        (Attribute::all(&first.binders, resolved), failure(resolved, first));
    let (parameters, block) =
        succeeding(&failure, written::shared_body(&attributes, pattern, &first.statements));
    let context = context::Parameter::of(resolved.program, Origin::Local, &first.binders);
    let definition = Definition {
        is_public: false,
        copier: copier(resolved, first),
        context,
        failure,
        parameters,
        types: vec![&ty],
        results: results(first),
        block,
    };
    let types = copies.iter().flat_map(|it| &it.binders).map(|it| resolved.type_of(&it.field));
    let (allowed, function) =
        (lints.of_types(types), item(&shared_name(copies), definition, &first.lints, lints));
    Some(quote!(#allowed #function))
}

/// A library's code is called where it was written.
fn of_rule<'a>(
    resolved: &Resolved<'a>,
    name: CodeName,
    binders: &[Binder],
    copier: Option<TokenStream>,
    results: Vec<TokenStream>,
    written: impl FnOnce(&[Attribute], Option<&Ident>) -> Written,
) -> Option<Definition<'a>> {
    let context = context::Parameter::of(resolved.program, name.origin, binders);
    let given = context.as_ref().map(|parameter| &parameter.name);
    let (parameters, block) = match name.origin {
        _ if !name.compiles => return None,
        Origin::Local => written(&Attribute::all(binders, resolved), given),
        Origin::Library(library) => {
            let system = &resolved.program.libraries[library].system;
            let (name, parameters) =
                (format_ident!("{}", name.to_string()), parameters(binders.len()));
            let lent = given.into_iter().map(|given| context::lent(library, given));
            let copier = copier.iter().map(|_| names::copier());
            let block = quote!(<#system>::#name(#(#copier,)* #(#lent,)* #(#parameters),*));
            (parameters, block)
        }
    };
    let types = binders.iter().map(|binder| resolved.type_of(&binder.field)).collect();
    let is_public = name.origin == Origin::Local && resolved.program.declaration.exported;
    Some(Definition {
        is_public,
        copier,
        context,
        failure: None,
        parameters,
        types,
        results,
        block,
    })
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
