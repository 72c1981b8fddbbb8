//! The primitive types, by their spelling.

use syn::{Ident, Type};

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
