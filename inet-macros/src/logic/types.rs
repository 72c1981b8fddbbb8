//! What the spelling of a type tells about its values.

use syn::{Expr, Lit, Path, Type};

use super::integer::IntType;
use crate::base::names::key;
use crate::base::types::{standard_segment, type_arguments};
use crate::imports::{likeness, referent};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Integer(IntType),
    Float(Precision),
    /// `str` and its owners.
    Text,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precision {
    Single,
    Double,
    Either,
}

impl Kind {
    pub const BOOL: Self = Self::Integer(IntType::Bool);

    pub fn of(ty: &Type) -> Self {
        let Some((name, arguments)) = standard_name(ty) else {
            return Self::Other;
        };
        match (name.as_str(), arguments.as_slice()) {
            ("f32", []) => Self::Float(Precision::Single),
            ("f64", []) => Self::Float(Precision::Double),
            ("str" | "String", []) => Self::Text,
            ("Box" | "Rc" | "Arc" | "Cow", [inner]) if Self::of(inner) == Self::Text => Self::Text,
            (name, []) => IntType::named(name).map_or(Self::Other, Self::Integer),
            _ => Self::Other,
        }
    }

    pub fn integer(self) -> Option<IntType> {
        match self {
            Self::Integer(ty) => Some(ty),
            _ => None,
        }
    }

    pub fn primitive_name(self) -> Option<String> {
        match self {
            Self::Integer(ty) => ty.name(),
            Self::Float(Precision::Single) => Some("f32".into()),
            Self::Float(Precision::Double) => Some("f64".into()),
            _ => None,
        }
    }

    /// Its type, if it is an integer proper.
    pub fn number(self) -> Option<IntType> {
        self.integer().filter(|ty| ty.is_number())
    }
}

/// The type behind any references and brackets, which comparisons and patterns see through.
pub fn peel(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            Type::Reference(reference) => &reference.elem,
            _ => match referent(ty) {
                Some(referent) => referent,
                None => return ty,
            },
        }
    }
}

/// Whether the paths are spelled alike, but for their generic arguments.
pub fn is_same_path(one: &Path, other: &Path) -> bool {
    let names = |path: &Path| path.segments.iter().map(|it| key(&it.ident)).collect::<Vec<_>>();
    one.leading_colon.is_some() == other.leading_colon.is_some() && names(one) == names(other)
}

pub fn last_name(ty: &Type) -> Option<String> {
    match ty {
        Type::Path(ty) => ty.path.segments.last().map(|last| key(&last.ident)),
        _ => None,
    }
}

/// The name and type arguments of a type that is spelled bare or inside the standard library.
fn standard_name(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let last = standard_segment(likeness(peel(ty)))?;
    Some((last.ident.to_string(), type_arguments(last).collect()))
}

/// The variants of a type that is spelled `Option<_>` or `Result<_, _>`, with their contents.
pub fn standard_variants(ty: &Type) -> Option<[(&'static str, Option<&Type>); 2]> {
    let (name, arguments) = standard_name(ty)?;
    match (name.as_str(), arguments.as_slice()) {
        ("Option", &[value]) => Some([("None", None), ("Some", Some(value))]),
        ("Result", &[value, error]) => Some([("Ok", Some(value)), ("Err", Some(error))]),
        _ => None,
    }
}

/// The element type of a slice, an array or a `Vec`.
pub fn element(ty: &Type) -> Option<&Type> {
    match likeness(peel(ty)) {
        Type::Array(array) => Some(&array.elem),
        Type::Slice(slice) => Some(&slice.elem),
        other => match standard_name(other)? {
            (name, arguments) if name == "Vec" => arguments.first().copied(),
            _ => None,
        },
    }
}

/// How many parts a tuple has, or an array whose length is a literal.
pub fn fixed_length(ty: &Type) -> Option<usize> {
    match likeness(peel(ty)) {
        Type::Tuple(tuple) => Some(tuple.elems.len()),
        Type::Array(array) => match &array.len {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(length), .. }) => length.base10_parse().ok(),
            _ => None,
        },
        _ => None,
    }
}
