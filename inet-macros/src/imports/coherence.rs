//! Imported types in the head of an impl.
//!
//! To tell two impls apart, rustc looks through `<Library as Exports<N, _>>::Type` only if one of
//! those types is this crate's own. Any likeness gives the same type, so the importer's enum takes
//! its place there, and each library hands it on to its own imports.

use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, PathArguments, Type, TypePath};

/// The same type, with `likeness` in each `Exports`.
pub fn with_likeness(ty: &Type, likeness: &Type) -> Type {
    let mut ty = ty.clone();
    Replacer(likeness).visit_type_mut(&mut ty);
    ty
}

struct Replacer<'a>(&'a Type);

impl VisitMut for Replacer<'_> {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        visit_mut::visit_type_path_mut(self, ty);
        if let [.., private, exports, _] = &mut ty.path.segments.iter_mut().collect::<Vec<_>>()[..]
            && private.ident == "__private"
            && let PathArguments::AngleBracketed(arguments) = &mut exports.arguments
            && let Some(GenericArgument::Type(likeness)) = arguments.args.last_mut()
        {
            *likeness = self.0.clone();
        }
    }
}
