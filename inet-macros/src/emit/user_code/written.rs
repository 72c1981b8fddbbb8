//! The functions for the user's patterns, conditions and right sides.
//!
//! One pattern appears in several functions, each of which may use only some of its variables. So
//! every variable is touched once: an `#[allow]` would be an error under `#![forbid]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, PatIdent};

use super::{Written, local, tokens};
use crate::base::patterns;
use crate::base::report::Extent;
use crate::base::types::is_scalar;
use crate::resolve::{Binder, Body, Resolved, Statement, Test};

/// The condition runs as a match guard that then fails, so it sees the bindings just as a guard
/// does, and the attributes are still whole afterwards.
pub fn test(test: &Test, resolved: &Resolved) -> Written {
    if let ([binder], None) = (&test.binders[..], test.condition)
        && binder.names.is_empty()
    {
        let (parameter, pattern) = (local("a", 0), binder.pattern);
        let scrutinee = scrutinee(&parameter, binder, resolved);
        let block = quote!((match #scrutinee { #pattern if true => true, _ => false }, #parameter));
        return (vec![tokens(&parameter)], block);
    }
    let holds = local("holds", 0);
    let mut parameters: Vec<Ident> =
        (0..test.binders.len()).map(|index| local("a", index)).collect();
    let touch = touch(&test.binders, false);
    let mut check = match test.condition.map(operand) {
        Some(condition) => quote!(#holds = match () { () if #condition => true, () => false };),
        None => quote!(#holds = true;),
    };
    let mut start = quote!(let #holds;);
    if test.binders.iter().any(|binder| {
        patterns::Survey::of(binder.pattern).has_alternatives && !binder.names.is_empty()
    }) {
        // A failed guard would be tried again for each alternative that matches.
        let first = local("first", 0);
        check = quote!(if #first { #first = false; #check });
        start = quote!(let mut #first = true; let mut #holds = false;);
    } else if test.binders.iter().any(|binder| direct(binder, resolved).is_none()) {
        start = quote!(let mut #holds = false;);
    }
    check = quote!(#touch #check);
    for (binder, parameter) in test.binders.iter().zip(&mut parameters).rev() {
        if let Some(name) = direct(binder, resolved) {
            *parameter = name.clone();
            continue;
        }
        let mut pattern = binder.pattern.clone();
        Immutable.visit_pat_mut(&mut pattern);
        let parameter = scrutinee(parameter, binder, resolved);
        check = quote! {
            match #parameter { #pattern if { #check false } => ::core::unreachable!(), _ => {} }
        };
    }
    (parameters.iter().map(tokens).collect(), quote!(#start #check (#holds, #(#parameters,)*)))
}

/// The variable, if it can simply be the parameter: a `Copy` value is there to hand back anyway.
fn direct<'b>(binder: &'b Binder, resolved: &Resolved) -> Option<&'b Ident> {
    let binding = patterns::plain(binder.pattern)?;
    is_scalar(resolved.type_of(&binder.field)).then_some(&binding.ident)
}

/// The parameter, placed at its type so that rustc points there to explain a mismatched pattern.
fn scrutinee(parameter: &Ident, binder: &Binder, resolved: &Resolved) -> Ident {
    let mut located = parameter.clone();
    located
        .set_span(parameter.span().located_at(Extent::of(resolved.type_of(&binder.field)).first));
    located
}

/// The expression, in such a way that a `todo!()` does not make the code after it unreachable.
fn operand(expr: &Expr) -> TokenStream {
    match expr {
        Expr::Macro(_) => quote!(if true { #expr } else { (|| ::core::unreachable!())() }),
        _ => tokens(expr),
    }
}

pub fn body(body: &Body, resolved: &Resolved) -> Written {
    let mut parameters = Vec::new();
    let mut block = TokenStream::new();
    for (index, binder) in body.binders.iter().enumerate() {
        if let Some(binding) = patterns::plain(binder.pattern) {
            parameters.push(tokens(binding));
            continue;
        }
        let (parameter, pattern) = (local("a", index), binder.pattern);
        let mutability = patterns::Survey::of(pattern).borrows_mutably.then(|| quote!(mut));
        parameters.push(quote!(#mutability #parameter));
        let parameter = scrutinee(&parameter, binder, resolved);
        block.extend(quote!(let (#pattern) = #parameter else { ::core::unreachable!() };));
    }
    block.extend(touch(&body.binders, true));
    let mut results = Vec::new();
    for statement in &body.statements {
        block.extend(match statement {
            Statement::Let { pattern, ty: None, value } => quote!(let #pattern = #value;),
            Statement::Let { pattern, ty: Some(ty), value } => quote!(let #pattern: #ty = #value;),
            Statement::Result { value, ty } => {
                let result = local("r", results.len());
                results.push(result.clone());
                let value = operand(value);
                quote!(let #result: #ty = #value;)
            }
        });
    }
    if !results.is_empty() {
        block.extend(quote!((#(#results,)*)));
    }
    (parameters, block)
}

/// Uses each variable, and with `keeps_mut` each `mut`, to no effect.
fn touch(binders: &[Binder], keeps_mut: bool) -> Option<TokenStream> {
    let mut uses = Vec::new();
    for binder in binders {
        let mutable =
            if keeps_mut { patterns::Survey::of(binder.pattern).mutable } else { Vec::new() };
        for name in &binder.names {
            if mutable.contains(name) {
                uses.push(quote!(&mut #name));
            } else if !name.to_string().starts_with('_') {
                uses.push(quote!(&#name));
            }
        }
    }
    (!uses.is_empty()).then(|| quote!(#(let _ = #uses;)*))
}

/// Takes `mut` off the bindings, which a guard could not change anyway.
struct Immutable;

impl VisitMut for Immutable {
    fn visit_pat_ident_mut(&mut self, binding: &mut PatIdent) {
        binding.mutability = None;
        visit_mut::visit_pat_ident_mut(self, binding);
    }
}
