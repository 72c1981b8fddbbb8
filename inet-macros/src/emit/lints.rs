//! Keeps generated code as quiet as the plain enum would be.
//!
//! That code repeats the enum's name, variants and types outside the reach of their attributes, so
//! it repeats their `allow`s too. It has none of its own, which `#![forbid]` would refuse.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use crate::base::text;
use crate::syntax::ast::Program;

/// Attributes that allow lints, each once.
#[derive(Clone, Default)]
pub struct Allowed(BTreeMap<String, TokenStream>);

pub struct Lints {
    /// For code that names the enum.
    pub of_enum: Allowed,
    /// For code that names any variant or type as well.
    pub of_all: Allowed,
    /// By the text of a type, from the agents that have it.
    of_types: HashMap<String, Allowed>,
}

impl Lints {
    pub fn of(program: &Program) -> Self {
        let of_enum = Allowed::by(&program.declaration.attrs, allowed_in_uses);
        let (mut of_all, mut of_types) = (of_enum.clone(), HashMap::<_, Allowed>::new());
        for agent in &program.agents {
            of_all.add(&Allowed::by(&agent.attrs, allowed_in_uses));
            let own = Allowed::by(&agent.attrs, allowed_inside);
            for ty in agent.attributes.iter().filter(|_| !own.0.is_empty()) {
                of_types.entry(text::tokens(ty)).or_default().add(&own);
            }
        }
        Self { of_enum, of_all, of_types }
    }

    /// For code that names these types of attributes.
    pub fn of_types(&self, types: impl IntoIterator<Item: ToTokens>) -> Allowed {
        let mut allowed = Allowed::default();
        for ty in types.into_iter().filter(|_| !self.of_types.is_empty()) {
            self.of_types.get(&text::tokens(&ty)).into_iter().for_each(|it| allowed.add(it));
        }
        allowed
    }
}

impl Allowed {
    fn by(attributes: &[Attribute], allows: fn(&Meta) -> Option<TokenStream>) -> Self {
        let metas = attributes.iter().filter_map(|it| mapped(&it.meta, allows));
        Self(metas.map(|meta| (text::tokens(&meta), meta)).collect())
    }

    fn add(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    /// For items that need no name outside.
    pub fn around(&self, items: TokenStream) -> TokenStream {
        if self.0.is_empty() { items } else { quote!(#self const _: () = { #items };) }
    }

    /// For items that must stay where they are.
    pub fn on_each(&self, items: TokenStream) -> TokenStream {
        match (!self.0.is_empty()).then(|| syn::parse2(items.clone())) {
            Some(Ok(syn::File { items, .. })) => items.iter().map(|it| quote!(#self #it)).collect(),
            _ => items,
        }
    }
}

impl ToTokens for Allowed {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let metas = self.0.values();
        tokens.extend(quote!(#(#[#metas])*));
    }
}

/// The attributes, with `allow` for `expect`. Generated code uses every variant, and a lint in a
/// rule fires outside the enum, so an expectation would fail where the user's is right.
pub fn without_expectations(attributes: &[Attribute]) -> TokenStream {
    let relaxed = |attribute: &Attribute| {
        let is_expect = |token| matches!(token, TokenTree::Ident(word) if word == "expect");
        let expects = match &attribute.meta {
            Meta::List(list) if list.path.is_ident("cfg_attr") => {
                list.tokens.clone().into_iter().any(is_expect)
            }
            meta => meta.path().is_ident("expect"),
        };
        let relax = |meta: &Meta| allowed_inside(meta).or_else(|| Some(meta.to_token_stream()));
        match expects.then(|| mapped(&attribute.meta, relax)).flatten() {
            Some(meta) => quote!(#[#meta]),
            None => attribute.to_token_stream(),
        }
    };
    attributes.iter().map(relaxed).collect()
}

/// What the attribute allows inside its item.
fn allowed_inside(meta: &Meta) -> Option<TokenStream> {
    let Meta::List(syn::MetaList { path, tokens, .. }) = meta else {
        return None;
    };
    (path.is_ident("allow") || path.is_ident("expect")).then(|| quote!(allow(#tokens)))
}

/// The same, and what naming its item calls for.
fn allowed_in_uses(meta: &Meta) -> Option<TokenStream> {
    let is_deprecated = meta.path().is_ident("deprecated");
    is_deprecated.then(|| quote!(allow(deprecated))).or_else(|| allowed_inside(meta))
}

/// Applies `map` to the attribute, or to each one in a `cfg_attr`.
fn mapped(meta: &Meta, map: fn(&Meta) -> Option<TokenStream>) -> Option<TokenStream> {
    let list = match meta {
        Meta::List(list) if list.path.is_ident("cfg_attr") => list,
        _ => return map(meta),
    };
    let mut tokens = list.tokens.clone().into_iter();
    let is_comma = |token: &_| matches!(token, TokenTree::Punct(it) if it.as_char() == ',');
    let predicate: TokenStream = tokens.by_ref().take_while(|token| !is_comma(token)).collect();
    let parse = Punctuated::<Meta, Token![,]>::parse_terminated;
    let inner = syn::parse::Parser::parse2(parse, tokens.collect()).ok()?;
    let inner: Vec<_> = inner.iter().filter_map(|meta| mapped(meta, map)).collect();
    (!inner.is_empty()).then(|| quote!(cfg_attr(#predicate, #(#inner),*)))
}
