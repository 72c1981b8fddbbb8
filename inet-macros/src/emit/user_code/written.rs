//! The functions for the user's patterns, conditions and right sides.
//!
//! One pattern appears in several functions, each of which may use only some of its variables. So
//! every variable is touched once: an `#[allow]` would be an error under `#![forbid]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, Pat, PatIdent, Type};

use super::{Written, local, restated, tokens};
use crate::base::patterns::{self, bound_names};
use crate::base::report::Extent;
use crate::base::types::is_scalar;
use crate::emit::names;
use crate::resolve::{Binder, Resolved, Statement};
use crate::syntax::reserved;

/// An attribute with its pattern.
pub struct Attribute<'a> {
    pattern: &'a Pat,
    names: Vec<Ident>,
    ty: Option<&'a Type>,
}

impl<'a> Attribute<'a> {
    pub fn all(binders: &[Binder<'a>], resolved: &Resolved<'a>) -> Vec<Self> {
        let attribute = |binder: &Binder<'a>| Self {
            pattern: binder.pattern,
            names: binder.names.clone(),
            ty: Some(resolved.type_of(&binder.field)),
        };
        binders.iter().map(attribute).collect()
    }

    pub fn untyped(pattern: &'a Pat) -> Self {
        Self { pattern, names: bound_names(pattern), ty: None }
    }

    /// The parameter, placed at its type so that rustc points there to explain a mismatched pattern.
    fn scrutinee(&self, parameter: &Ident) -> Ident {
        let mut located = parameter.clone();
        if let Some(ty) = self.ty {
            located.set_span(parameter.span().located_at(Extent::of(ty).first));
        }
        located
    }

    /// Moves the variable `value` into the pattern, which is known to match.
    fn destructure(&self, value: &Ident) -> TokenStream {
        let (pattern, value) = (self.pattern, self.scrutinee(value));
        quote!(let (#pattern) = #value else { ::core::unreachable!() };)
    }

    /// Declares a variable that can be destructured.
    fn owner(&self, value: &Ident) -> TokenStream {
        let mutability = patterns::Survey::of(self.pattern).borrows_mutably.then(|| quote!(mut));
        quote!(#mutability #value)
    }
}

/// The condition runs as a match guard that then fails, so it sees the bindings just as a guard
/// does, and the attributes are still whole afterwards.
pub fn test(attributes: &[Attribute], condition: Option<&Expr>) -> Written {
    if let ([attribute], None) = (attributes, condition)
        && attribute.names.is_empty()
    {
        let (parameter, pattern) = (local("a", 0), attribute.pattern);
        let scrutinee = attribute.scrutinee(&parameter);
        let block = quote!((match #scrutinee { #pattern if true => true, _ => false }, #parameter));
        return (vec![tokens(&parameter)], block);
    }
    let restated = condition.and_then(restated::expanded);
    // A variable is simply the parameter if it is `Copy`, or if the condition hands it back itself.
    let direct = |attribute: &Attribute| {
        let binding = patterns::plain(attribute.pattern)?;
        (restated.is_some() || attribute.ty.is_some_and(is_scalar)).then(|| binding.ident.clone())
    };
    let holds = local("holds", 0);
    let mut check = match restated.as_ref().or(condition).map(operand) {
        Some(condition) => quote!(#holds = match () { () if #condition => true, () => false };),
        None => quote!(#holds = true;),
    };
    let mut start = quote!(let #holds;);
    if attributes.iter().any(|attribute| {
        patterns::Survey::of(attribute.pattern).has_alternatives && !attribute.names.is_empty()
    }) {
        // A failed guard would be tried again for each alternative that matches.
        let first = local("first", 0);
        check = quote!(if #first { #first = false; #check });
        start = quote!(let mut #first = true; let mut #holds = false;);
    } else if attributes.iter().any(|attribute| direct(attribute).is_none()) {
        start = quote!(let mut #holds = false;);
    }
    let touch = touch(attributes, false, &[]);
    check = quote!(#touch #check);
    let mut names: Vec<Ident> = (0..attributes.len()).map(|index| local("a", index)).collect();
    for (attribute, parameter) in attributes.iter().zip(&mut names).rev() {
        if let Some(name) = direct(attribute) {
            *parameter = name;
            continue;
        }
        let mut pattern = attribute.pattern.clone();
        Immutable.visit_pat_mut(&mut pattern);
        let parameter = attribute.scrutinee(parameter);
        check = quote! {
            match #parameter { #pattern if { #check false } => ::core::unreachable!(), _ => {} }
        };
    }
    let mutability = restated.is_some().then(|| quote!(mut));
    if restated.is_some() {
        start.extend(quote!(#(let _ = &mut #names;)*));
    }
    let parameters = names.iter().map(|name| quote!(#mutability #name));
    (parameters.collect(), quote!(#start #check (#holds, #(#names,)*)))
}

/// The expression, in such a way that a `todo!()` does not make the code after it unreachable.
fn operand(expr: &Expr) -> TokenStream {
    match expr {
        Expr::Macro(_) => quote!(if true { #expr } else { (|| ::core::unreachable!())() }),
        _ => tokens(expr),
    }
}

/// The `exposed` variables are not touched, so rustc warns if the statements do not read them.
pub fn body(attributes: &[Attribute], statements: &[Statement], exposed: &[Ident]) -> Written {
    let mut parameters = Vec::new();
    let mut block = TokenStream::new();
    for (index, attribute) in attributes.iter().enumerate() {
        if let Some(binding) = patterns::plain(attribute.pattern) {
            parameters.push(tokens(binding));
            continue;
        }
        let parameter = local("a", index);
        parameters.push(attribute.owner(&parameter));
        block.extend(attribute.destructure(&parameter));
    }
    block.extend(touch(attributes, true, exposed));
    block.extend(computation(attributes, statements));
    (parameters, block)
}

/// Takes one value, and binds the variables of `attributes` with an or-pattern.
pub fn shared_body(
    attributes: &[Attribute],
    pattern: TokenStream,
    statements: &[Statement],
) -> Written {
    let (parameter, touch, computation) =
        (local("a", 0), touch(attributes, true, &[]), computation(attributes, statements));
    let borrows_mutably =
        attributes.iter().any(|it| patterns::Survey::of(it.pattern).borrows_mutably);
    let mutability = borrows_mutably.then(|| quote!(mut));
    let binding = quote!(let (#pattern) = #parameter else { ::core::unreachable!() };);
    (vec![quote!(#mutability #parameter)], quote!(#binding #touch #computation))
}

fn computation(attributes: &[Attribute], statements: &[Statement]) -> TokenStream {
    let (mut block, mut results) = (TokenStream::new(), Vec::new());
    for statement in statements {
        block.extend(match statement {
            Statement::Let { pattern, ty: None, value } => rebinding(pattern, value, attributes)
                .unwrap_or_else(|| quote!(let #pattern = #value;)),
            Statement::Let { pattern, ty: Some(ty), value } => quote!(let #pattern: #ty = #value;),
            Statement::Result { value, ty } => {
                let result = local("r", results.len());
                results.push(tokens(&result));
                let value = operand(value);
                quote!(let #result: #ty = #value;)
            }
            Statement::Copy { value, ports } => {
                results.push(quote!(()));
                let (copier, value, ports) =
                    (names::copier(), operand(value), names::number(*ports));
                quote!(#copier.copy(#value, #ports)?;)
            }
        });
    }
    if !results.is_empty() {
        block.extend(quote!((#(#results,)*)));
    }
    block
}

/// A `let` that stands for an attribute pattern, as in flat text, and is as quiet as one.
fn rebinding(pattern: &Pat, value: &Expr, attributes: &[Attribute]) -> Option<TokenStream> {
    let attribute = Attribute::untyped(match pattern {
        Pat::Paren(inner) => &inner.pat,
        _ => pattern,
    });
    let binding = match (reserved::matched(value), value) {
        (Some(value), _) => {
            let moved = local("matched", 0);
            let (owner, binding) = (attribute.owner(&moved), attribute.destructure(&moved));
            quote!(let #owner = #value; #binding)
        }
        (None, Expr::Path(path)) if patterns::plain(pattern).is_some() => {
            attributes.iter().flat_map(|it| &it.names).find(|name| path.path.is_ident(*name))?;
            quote!(let #pattern = #value;)
        }
        (None, _) => return None,
    };
    let touch = touch(&[attribute], true, &[]);
    Some(quote!(#binding #touch))
}

/// Uses each variable, and with `keeps_mut` each `mut`, to no effect.
fn touch(attributes: &[Attribute], keeps_mut: bool, exposed: &[Ident]) -> Option<TokenStream> {
    let mut uses = Vec::new();
    for attribute in attributes {
        let mutable =
            if keeps_mut { patterns::Survey::of(attribute.pattern).mutable } else { Vec::new() };
        for name in &attribute.names {
            if mutable.contains(name) {
                uses.push(quote!(&mut #name));
            } else if !name.to_string().starts_with('_') && !exposed.contains(name) {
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
