//! The primitive types, by their spelling.

use syn::{GenericArgument, Ident, PathArguments, PathSegment, Type, TypePath};

use super::names::identifiers;

pub const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// Whether the name is that of a built-in type whose values are `Copy`.
pub fn is_scalar_name(name: &str) -> bool {
    INTEGERS.contains(&name) || ["f32", "f64", "bool", "char"].contains(&name)
}

pub fn is_scalar(ty: &Type) -> bool {
    as_name(ty).is_some_and(|name| is_scalar_name(&name.to_string()))
}

/// The name, if the type is nothing more.
pub fn as_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Group(inner) => as_name(&inner.elem),
        Type::Path(ty) if ty.qself.is_none() => ty.path.get_ident(),
        _ => None,
    }
}

/// Whether it is spelled as a path of the file system, or as a pointer to one.
pub fn is_path(ty: &Type) -> bool {
    let is_path = |name: &String| ["Path", "PathBuf", "Utf8Path", "Utf8PathBuf"].contains(&&**name);
    identifiers(ty).last().is_some_and(is_path)
}

/// The type without the parentheses or the invisible group around it.
pub fn unwrapped(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => unwrapped(&inner.elem),
        Type::Paren(inner) => unwrapped(&inner.elem),
        ty => ty,
    }
}

pub fn is_standard_crate(name: &Ident) -> bool {
    matches!(name.to_string().as_str(), "core" | "std" | "alloc")
}

pub fn type_arguments(segment: &PathSegment) -> impl Iterator<Item = &Type> {
    let arguments = match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&arguments.args),
        _ => None,
    };
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

/// The last segment of a type that is spelled bare or inside the standard library.
pub fn standard_segment(ty: &Type) -> Option<&PathSegment> {
    let Type::Path(TypePath { qself: None, path, .. }) = ty else {
        return None;
    };
    let first = &path.segments.first()?.ident;
    path.segments.last().filter(|_| path.segments.len() == 1 || is_standard_crate(first))
}

pub fn tuple_elements(tuple: Type) -> Option<Vec<Type>> {
    match tuple {
        Type::Tuple(tuple) => Some(tuple.elems.into_iter().collect()),
        _ => None,
    }
}

/// Rust's own types that are terms if their contents are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Box,
    Option,
    Pair,
    Vec,
}

/// Which of those the type is spelled as, and its contents.
pub fn standard_container(ty: &Type) -> Option<(Container, Vec<&Type>)> {
    let last = match unwrapped(ty) {
        Type::Tuple(pair) if pair.elems.len() == 2 => {
            return Some((Container::Pair, pair.elems.iter().collect()));
        }
        Type::Path(path) if path.qself.is_none() => path.path.segments.last()?,
        _ => return None,
    };
    let container = match last.ident.to_string().as_str() {
        "Box" => Container::Box,
        "Option" => Container::Option,
        "Vec" => Container::Vec,
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else {
        return None;
    };
    match arguments.args.iter().collect::<Vec<_>>()[..] {
        [GenericArgument::Type(contents)] => Some((container, vec![contents])),
        _ => None,
    }
}
