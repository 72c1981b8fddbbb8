//! The names in Rust tokens.

use proc_macro2::{Ident, Spacing, Span, TokenTree};
use quote::ToTokens;
use syn::{GenericParam, Generics, Lit};

/// The name without any `r#`, by which names are compared.
pub fn key(name: &Ident) -> String {
    let mut key = name.to_string();
    if let [b'r', b'#', ..] = key.as_bytes() {
        key.drain(..2);
    }
    key
}

/// The inverse of [`key`].
pub fn identifier(key: &str, span: Span) -> Ident {
    let may_be_raw =
        key.starts_with(char::is_lowercase) && !["self", "super", "crate"].contains(&key);
    if may_be_raw && (key == "gen" || syn::parse_str::<Ident>(key).is_err()) {
        Ident::new_raw(key, span)
    } else {
        Ident::new(key, span)
    }
}

/// A capitalised name is never a wire, and in an attribute pattern it is a constant.
pub fn is_capitalised(name: &Ident) -> bool {
    key(name).starts_with(char::is_uppercase)
}

/// The name as if the macro had written it, which rustc does not lint.
pub fn unlinted(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(Span::call_site().located_at(name.span()));
    name
}

/// Every identifier in the tokens.
pub fn identifiers(tokens: &impl ToTokens) -> Vec<String> {
    let mut found = Vec::new();
    walk(tokens, |trees, index| {
        if let TokenTree::Ident(name) = &trees[index] {
            found.push(key(name));
        }
    });
    found
}

/// Every name in the tokens that could be a variable, once for each time that it occurs. Macros
/// hide the real answer, so this errs towards more.
pub fn variables(tokens: &impl ToTokens) -> Vec<String> {
    let mut found = Vec::new();
    walk(tokens, |trees, index| match &trees[index] {
        TokenTree::Ident(name) if stands_alone(trees, index) => found.push(key(name)),
        TokenTree::Literal(literal) => {
            if let Lit::Str(text) = Lit::new(literal.clone()) {
                found.extend(captures(&text.value()));
            }
        }
        _ => {}
    });
    found
}

/// Visits each token among its neighbours.
fn walk(tokens: &impl ToTokens, mut visit: impl FnMut(&[TokenTree], usize)) {
    let mut pending = vec![tokens.to_token_stream()];
    while let Some(stream) = pending.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => visit(&trees, index),
            }
        }
    }
}

/// Whether the name at `index` is neither a field, a method nor part of a longer path.
pub fn stands_alone(trees: &[TokenTree], index: usize) -> bool {
    let punct = |at: Option<usize>| match trees.get(at?)? {
        TokenTree::Punct(punct) => Some((punct.as_char(), punct.spacing())),
        _ => None,
    };
    let after_path_or_dot = match (punct(index.checked_sub(2)), punct(index.checked_sub(1))) {
        (Some(('.', Spacing::Joint)), _) => false,
        (_, Some(('.', _))) | (Some((':', Spacing::Joint)), Some((':', _))) => true,
        _ => false,
    };
    let before_path = matches!(
        (punct(Some(index + 1)), punct(Some(index + 2))),
        (Some((':', Spacing::Joint)), Some((':', _)))
    );
    !after_path_or_dot && !before_path
}

/// The names that a format string would capture, as in `"{n:>0width$}"`.
fn captures(format: &str) -> impl Iterator<Item = String> {
    let placeholders = format.split('{').skip(1).filter_map(|piece| piece.split('}').next());
    let is_separator = |c: char| c.is_ascii() && c != '_' && !c.is_alphanumeric();
    (placeholders.flat_map(move |placeholder| placeholder.split(is_separator)))
        .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()).to_owned())
        .filter(|name| !name.is_empty())
}

/// The names of the lifetimes, types and consts.
pub fn parameter_names(generics: &Generics) -> Vec<String> {
    let name = |parameter: &GenericParam| match parameter {
        GenericParam::Lifetime(parameter) => key(&parameter.lifetime.ident),
        GenericParam::Type(parameter) => key(&parameter.ident),
        GenericParam::Const(parameter) => key(&parameter.ident),
    };
    generics.params.iter().map(name).collect()
}
