//! Whether two imports of one system give it the same generic arguments. Only rustc knows, but a
//! prefix needs the answer sooner, so this goes by how they are spelled.

use syn::{GenericArgument, Generics, PathArguments, Type, TypePath, TypePtr, TypeReference};

use super::portable::likeness;
use crate::base::names::parameter_names;
use crate::base::text;
use crate::base::types::{is_scalar_name, is_standard_crate};
use crate::syntax::ast::Library;

enum Outline {
    /// A type whose name stayed in its library.
    Hidden,
    Named(String, Vec<Outline>),
}

/// Whether the two were meant to be the same.
pub fn look_alike(one: &Library, other: &Library) -> bool {
    fits(&of_library(one), &of_library(other), &[])
}

/// Whether they are the same for some choice of the importer's parameters.
pub fn may_coincide(one: &Library, other: &Library, generics: &Generics) -> bool {
    fits(&of_library(one), &of_library(other), &parameter_names(generics))
}

fn fits(one: &Outline, other: &Outline, variables: &[String]) -> bool {
    use Outline::{Hidden, Named};
    match (one, other) {
        (Named(name, _), _) | (_, Named(name, _)) if variables.contains(name) => true,
        (Hidden, Hidden) => true,
        (Hidden, Named(name, _)) | (Named(name, _), Hidden) => !is_scalar_name(name),
        (Named(a, these), Named(b, those)) => {
            a == b && these.iter().zip(those).all(|(one, other)| fits(one, other, variables))
        }
    }
}

/// The type arguments, and then all arguments as a `use` here has them, for the constants' sake.
fn of_library(library: &Library) -> Outline {
    let mut parts = vec![of(&library.arguments)];
    if let Type::Path(TypePath { qself: None, path, .. }) = &library.system {
        parts.extend(path.segments.iter().flat_map(|segment| arguments(&segment.arguments)));
    }
    Outline::Named(String::new(), parts)
}

fn of(ty: &Type) -> Outline {
    match likeness(ty) {
        Type::Path(TypePath { qself: Some(_), .. }) => Outline::Hidden,
        Type::Path(TypePath { path, .. }) => {
            let mut names: Vec<_> = path.segments.iter().map(|it| it.ident.to_string()).collect();
            if is_standard_crate(&path.segments[0].ident) {
                names.drain(..names.len() - 1);
            }
            let arguments = path.segments.iter().flat_map(|it| arguments(&it.arguments));
            Outline::Named(names.join("::"), arguments.collect())
        }
        Type::Reference(TypeReference { elem, .. }) | Type::Ptr(TypePtr { elem, .. }) => {
            Outline::Named("&".into(), vec![of(elem)])
        }
        Type::Tuple(tuple) => {
            Outline::Named(format!("({})", tuple.elems.len()), tuple.elems.iter().map(of).collect())
        }
        other => Outline::Named(text::tokens(other), Vec::new()),
    }
}

fn arguments(all: &PathArguments) -> Vec<Outline> {
    let PathArguments::AngleBracketed(all) = all else {
        return Vec::new();
    };
    let outline = |argument: &GenericArgument| match argument {
        GenericArgument::Lifetime(_) => None,
        GenericArgument::Type(ty) => Some(of(ty)),
        other => Some(Outline::Named(text::tokens(other), Vec::new())),
    };
    all.args.iter().filter_map(outline).collect()
}
