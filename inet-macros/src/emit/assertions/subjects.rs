//! Code that has a value of a term's type. It is never run, so the value need not exist.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{ExprPath, Ident};

use crate::base::patterns::{Survey, bound_names};
use crate::emit::names::local;
use crate::logic::{Container, Position, Scrutinee, Subject};

pub fn span(subject: &Subject) -> Span {
    match subject.whole.as_ref().map(|site| &site.expression) {
        Some(Scrutinee::Attribute(ty)) => ty.span(),
        Some(Scrutinee::Expression(expression)) => expression.span(),
        None => Span::call_site(),
    }
}

/// Runs `body` with a value of each subject's type.
pub fn with_values(
    subjects: &[&Subject],
    body: impl FnOnce(&[Ident]) -> TokenStream,
) -> TokenStream {
    with_references(subjects, |values| {
        let body = body(values);
        // A constant pattern does not see through a reference.
        quote!(#(let #values = __inet_copy(#values);)* #body)
    })
}

/// Runs `body` with a reference to each.
pub fn with_references(
    subjects: &[&Subject],
    body: impl FnOnce(&[Ident]) -> TokenStream,
) -> TokenStream {
    let name = |(index, subject)| {
        let mut name = local(format_args!("value{index}"));
        name.set_span(name.span().located_at(span(subject)));
        name
    };
    let values: Vec<_> = subjects.iter().copied().enumerate().map(name).collect();
    let mut body = body(&values);
    for (subject, value) in subjects.iter().zip(&values) {
        let Some(site) = &subject.whole else {
            body = quote!(match &__inet_any() { #value => { #body } });
            continue;
        };
        for (container, position) in &subject.parts {
            let pattern = part_pattern(container, position, value);
            body = quote!(match #value { #pattern => { #body } _ => {} });
        }
        let whole = scrutinee(&site.expression);
        body = quote!(match &#whole { #value => { #body } });
        for (matched, pattern) in site.scope.iter().rev().map(|binding| &**binding) {
            // The expression may use only some of the variables.
            let mutable = Survey::of(pattern).mutable;
            let used =
                bound_names(pattern).into_iter().filter(|name| !name.to_string().starts_with('_'));
            let (matched, used) = (scrutinee(matched), used.collect::<Vec<_>>());
            body = quote! {
                match #matched { #pattern => { #(let _ = &#used;)* #(let _ = &mut #mutable;)* #body } _ => {} }
            };
        }
    }
    quote! {
        fn __inet_any<T>() -> T { ::core::unreachable!() }
        fn __inet_copy<T>(_: &T) -> T { ::core::unreachable!() }
        #body
    }
}

fn scrutinee(scrutinee: &Scrutinee) -> TokenStream {
    match scrutinee {
        Scrutinee::Attribute(ty) => quote!(__inet_any::<#ty>()),
        Scrutinee::Expression(expression) => quote!((#expression)),
    }
}

/// A pattern that binds one part of a value to `name`.
pub fn part_pattern(
    container: &Container<ExprPath>,
    position: &Position,
    name: &Ident,
) -> TokenStream {
    let skip = |count| TokenStream::from_iter(vec![quote!(_,); count]);
    let parts = match *position {
        Position::Front(index) => TokenStream::from_iter([skip(index), quote!(#name, ..)]),
        Position::Back(index) => TokenStream::from_iter([quote!(.., #name,), skip(index)]),
        Position::Named(ref field) => {
            let field: TokenStream = field.parse().unwrap_or_default();
            quote!(#field: #name, ..)
        }
    };
    match (container, position) {
        (Container::Tuple, _) => quote!((#parts)),
        (Container::Sequence, _) => quote!([#parts]),
        (Container::Variant(path), Position::Named(_)) => quote!(#path { #parts }),
        (Container::Variant(path), _) => quote!(#path(#parts)),
    }
}
