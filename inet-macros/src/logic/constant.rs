//! Named constants and enum variants, which a macro cannot tell apart.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Span;
use quote::{ToTokens, format_ident};
use syn::{ExprPath, Ident, Path, parse_quote};

use super::integer::{IntType, PointerWidth};
use super::term::{Literal, TermNode};
use super::types::{self, Kind, Precision};
use super::{Logic, Term};
use crate::base::names::{identifiers, is_capitalised, key};
use crate::base::text;
use crate::syntax::ast::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constant(pub(super) usize);

/// Whether a pattern has `(…)` or `{…}` after the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fields {
    Absent,
    Present,
}

#[derive(Clone)]
pub struct ConstantData {
    /// As it was read last.
    pub path: ExprPath,
    pub name: String,
    /// `Add` and `Op` in `Op::Add`. A module is no owner.
    pub last: String,
    pub owner: Option<Path>,
    /// `None` for `None`, `Some`, `Ok` and `Err`, which mean the same everywhere and all differ.
    pub origin: Option<Origin>,
    pub fields: Fields,
    /// Whether its value may depend on the system's parameters, so that no assertion can see it.
    pub generic: bool,
    /// Whether it has fields or is in `CamelCase`. That only selects which assertion is emitted.
    pub looks_like_variant: bool,
    /// Whether it was last read in this invocation's own rules.
    is_written_here: bool,
}

impl ConstantData {
    /// Whether the two are different items of one type, as `Op::Add` and `Op::Sub` are.
    pub fn is_sibling_of(&self, other: &Self) -> bool {
        let has_same_owner =
            matches!((&self.owner, &other.owner), (Some(a), Some(b)) if types::is_same_path(a, b));
        self.last != other.last
            && (has_same_owner && self.origin == other.origin
                || self.origin.or(other.origin).is_none())
    }
}

/// How a term was first matched against a constant, or compared with it.
pub struct Mention {
    path: ExprPath,
    /// Whether it is `None` or its like, written here without a path.
    pub is_bare_standard: bool,
}

impl Logic<'_> {
    pub(super) fn constant_data(&self, constant: Constant) -> &ConstantData {
        &self.constants[constant.0]
    }

    pub(super) fn mention(&self, term: Term, constant: Constant) -> &ExprPath {
        let mention = self.mentions.get(&(term, constant));
        mention.map_or(&self.constant_data(constant).path, |mention| &mention.path)
    }

    pub(super) fn note_mention(&mut self, term: Term, constant: Constant) {
        let data = &self.constants[constant.0];
        let is_bare_standard =
            data.origin.is_none() && data.is_written_here && data.path.path.segments.len() == 1;
        (self.mentions.entry((term, constant)))
            .or_insert_with(|| Mention { path: data.path.clone(), is_bare_standard });
    }

    pub(super) fn constant(&mut self, path: &ExprPath, fields: Fields, origin: Origin) -> Constant {
        let (text, is_written_here) =
            (text::tokens(path).replace(' ', ""), origin == Origin::Local);
        let generic = match origin {
            Origin::Local => self.mentions_generics(path),
            Origin::Library(library) => self.mentions_generics(&self.libraries[library].system),
        };
        let (name, origin) = match standard_variant(&text) {
            Some(name) => (name.to_owned(), None),
            None => (text, Some(origin)),
        };
        let mut segments: Vec<_> = path.path.segments.iter().collect();
        let last = segments.pop().map_or_else(String::new, |last| key(&last.ident));
        let has_owner =
            path.qself.is_none() && segments.last().is_some_and(|it| is_capitalised(&it.ident));
        let owner = has_owner.then(|| Path {
            segments: segments.into_iter().cloned().collect(),
            ..path.path.clone()
        });
        let is_camel_case =
            last.starts_with(char::is_uppercase) && last.contains(char::is_lowercase);
        let data = ConstantData {
            path: path.clone(),
            looks_like_variant: fields == Fields::Present || is_camel_case,
            generic: generic && origin.is_some(),
            name,
            last,
            owner,
            origin,
            fields,
            is_written_here,
        };
        self.intern_constant(data)
    }

    /// A variant that is spelled like the first, and stands for both.
    pub(super) fn stand_in(&mut self, variants: [Constant; 2]) -> Constant {
        let [one, other] = variants.map(|variant| self.constant_data(variant).clone());
        let (data, other) =
            if one.origin == Some(Origin::Local) { (one, other) } else { (other, one) };
        self.intern_constant(ConstantData {
            name: format!("{} or {}", data.name, other.name),
            ..data
        })
    }

    fn intern_constant(&mut self, data: ConstantData) -> Constant {
        let next = Constant(self.constants.len());
        let constant =
            *self.constant_ids.entry((data.name.clone(), data.origin, data.fields)).or_insert(next);
        match self.constants.get_mut(constant.0) {
            Some(known) => *known = data,
            None => self.constants.push(data),
        }
        constant
    }

    /// What importers can refer to: the constants that may be numbers or texts, with their names,
    /// and the names of the variants that are spelled with their type.
    pub fn exported_names(&self) -> (Vec<(String, ExprPath)>, Vec<String>) {
        let (mut constants, mut variants) = (BTreeMap::new(), BTreeSet::new());
        for &(term, constant) in self.mentions.keys() {
            let data = self.constant_data(constant);
            // What has an owner or is very short may be generic, and so no expression by itself.
            let has_own_type = self.kind(term) != Kind::Other
                || data.owner.is_none() && !data.looks_like_variant && data.last.len() > 1;
            let is_parameter = self.parameters.contains(&data.name);
            if data.origin != Some(Origin::Local) {
            } else if has_own_type
                && data.fields == Fields::Absent
                && (!data.generic || is_parameter)
            {
                constants.insert(data.name.clone(), data.path.clone());
            } else if data.looks_like_variant && self.is_own_item(term, constant) {
                variants.insert(data.name.clone());
            }
        }
        (constants.into_iter().collect(), variants.into_iter().collect())
    }

    /// The value of a path: a number for `i64::MAX` and its like, or else a named constant.
    pub(super) fn path_value(&mut self, path: &ExprPath, origin: Origin) -> Term {
        let constant = self.constant(path, Fields::Absent, origin);
        let name = self.constant_data(constant).name.clone();
        let name = name.trim_start_matches("::");
        let name = ["std::", "core::", "primitive::"]
            .iter()
            .fold(name, |name, prefix| name.strip_prefix(prefix).unwrap_or(name));
        let (owner, item) = name.split_once("::").unwrap_or_default();
        let upper = item == "MAX";
        let limited =
            IntType::named(owner).filter(|&ty| ty != IntType::Bool && (upper || item == "MIN"));
        let is_infinite = matches!((owner, item), ("f32" | "f64", "INFINITY" | "NEG_INFINITY"));
        if origin == Origin::Local && (limited.is_some() || is_infinite) {
            let [owner, item] = [owner, item].map(|name| format_ident!("{name}"));
            self.standard_paths
                .push((path.clone(), parse_quote!(::core::primitive::#owner::#item)));
        }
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
        let fields = if name == "None" { Fields::Absent } else { Fields::Present };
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
