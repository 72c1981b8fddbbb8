//! Named constants and enum variants, which a macro cannot tell apart.

use proc_macro2::Span;
use quote::ToTokens;
use syn::{ExprPath, Ident, Type, parse_quote};

use super::integer::{IntType, PointerWidth};
use super::term::{Literal, TermNode};
use super::types::{Kind, Precision};
use super::{Logic, Term};
use crate::base::names::{identifiers, is_capitalised, key};
use crate::base::text;
use crate::syntax::ast::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constant(pub(super) usize);

/// How a pattern spells what follows the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fields {
    None,
    Some,
}

pub struct ConstantData {
    /// As first written.
    pub path: ExprPath,
    pub name: String,
    /// `None` for `None`, `Some`, `Ok` and `Err`, which mean the same everywhere and all differ.
    pub origin: Option<Origin>,
    pub fields: Fields,
    /// Whether its value may depend on the system's parameters, so that no assertion can see it.
    pub generic: bool,
    /// Where it was read last.
    pub latest: Span,
}

impl ConstantData {
    /// Whether it has fields or is in `CamelCase`. That only selects which assertion is emitted.
    pub fn looks_like_variant(&self) -> bool {
        let last = self.path.path.segments.last();
        let name = last.map_or_else(String::new, |last| key(&last.ident));
        self.fields == Fields::Some
            || (name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
    }

    /// `Op` in `Op::Add`.
    pub fn owner(&self) -> Option<Type> {
        let mut path = self.path.path.clone();
        let kept = path.segments.len().checked_sub(1)?;
        path.segments = path.segments.into_iter().take(kept).collect();
        let named = is_capitalised(&path.segments.last()?.ident) && self.path.qself.is_none();
        named.then(|| syn::parse2(path.into_token_stream()).ok())?
    }
}

impl Logic {
    pub(super) fn constant_data(&self, constant: Constant) -> &ConstantData {
        &self.constants[constant.0]
    }

    /// Where the term was first matched against the constant.
    pub(super) fn mention(&self, term: Term, constant: Constant) -> Span {
        let span = self.mentions.get(&(term, constant)).copied();
        span.unwrap_or(self.constant_data(constant).latest)
    }

    pub(super) fn constant(&mut self, path: &ExprPath, fields: Fields, origin: Origin) -> Constant {
        let text = text::tokens(path).replace(' ', "");
        let (name, origin) = match standard_variant(&text) {
            Some(name) => (name.to_owned(), None),
            None => (text, Some(origin)),
        };
        let key = (name.clone(), origin, fields);
        let last = path.path.segments.last();
        let latest = last.map_or_else(Span::call_site, |last| last.ident.span());
        if let Some(&constant) = self.constant_ids.get(&key) {
            self.constants[constant.0].latest = latest;
            return constant;
        }
        let constant = Constant(self.constants.len());
        self.constant_ids.insert(key, constant);
        self.constants.push(ConstantData {
            generic: self.mentions_generics(path),
            latest,
            path: path.clone(),
            name,
            origin,
            fields,
        });
        constant
    }

    /// The value of a path: a number for `i64::MAX` and its like, or else a named constant.
    pub(super) fn path_value(&mut self, path: &ExprPath, origin: Origin) -> Term {
        let constant = self.constant(path, Fields::None, origin);
        let name = &self.constant_data(constant).name;
        let name = name.trim_start_matches("::");
        let name = ["std::", "core::", "primitive::"]
            .iter()
            .fold(name, |name, prefix| name.strip_prefix(prefix).unwrap_or(name));
        let (owner, item) = name.split_once("::").unwrap_or_default();
        let upper = item == "MAX";
        let limited = IntType::named(owner).filter(|_| upper || item == "MIN");
        match limited {
            Some(ty @ IntType::Pointer { signed }) if signed || upper => {
                self.intern(TermNode::PointerLimit { signed, upper }, Kind::Integer(ty), None)
            }
            Some(ty) => {
                let (low, high) = ty.bounds(PointerWidth::Wide);
                self.literal(Literal::Integer(if upper { high } else { low }, ty))
            }
            None => match (owner, item) {
                ("f32" | "f64", "INFINITY") => self.float(f64::INFINITY),
                ("f32" | "f64", "NEG_INFINITY") => self.float(f64::NEG_INFINITY),
                _ => self.intern(TermNode::Constant(constant), Kind::Other, None),
            },
        }
    }

    fn float(&mut self, value: f64) -> Term {
        let single = (value as f32).to_bits();
        self.literal(Literal::Float(value.to_bits(), single, Precision::Either))
    }

    /// One of `None`, `Some`, `Ok` and `Err`.
    pub(super) fn standard_constant(&mut self, name: &str) -> Constant {
        let fields = if name == "None" { Fields::None } else { Fields::Some };
        let variant = Ident::new(name, Span::call_site());
        let path = match name {
            "None" | "Some" => parse_quote!(::core::option::Option::#variant),
            _ => parse_quote!(::core::result::Result::#variant),
        };
        self.constant(&path, fields, Origin::Local)
    }

    pub(super) fn mentions_generics(&self, tree: &impl ToTokens) -> bool {
        identifiers(tree).iter().any(|name| name == "Self" || self.parameters.contains(name))
    }
}

pub fn path_of(name: &Ident) -> ExprPath {
    ExprPath { attrs: Vec::new(), qself: None, path: name.clone().into() }
}

fn standard_variant(path: &str) -> Option<&str> {
    let (owner, name) = path.rsplit_once("::").unwrap_or(("", path));
    let owners: [&str; 3] = match name {
        "None" | "Some" => ["Option", "core::option::Option", "std::option::Option"],
        "Ok" | "Err" => ["Result", "core::result::Result", "std::result::Result"],
        _ => return None,
    };
    (owner.is_empty() || owners.contains(&owner.trim_start_matches("::"))).then_some(name)
}
