//! Types that mean the same in a library and in its importers.
//!
//! A library's types may have names that are private, or that come from crates which the importer
//! does not depend on. So the library numbers them and implements `Exports<N>` for its enum, and
//! the importer writes `<Library as Exports<N>>::Type`. Primitives, parameters, and what is built of
//! them alone keep their spelling, because the checker of conditions goes by that. It also knows a
//! few standard types by name. Those go along as a *likeness*, `Exports<N, Option<u8>>`, which the
//! checker reads and rustc ignores, since the library's `Option` may be its own.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{
    Expr, GenericArgument, GenericParam, Generics, Lifetime, Type, TypePath, TypePtr,
    TypeReference, parse_quote,
};

use super::bundle;
use crate::base::text;
use crate::base::types::{as_name, is_path, is_scalar_name, standard_segment, type_arguments};

const PLACEHOLDER: &str = "__InetExport";

fn is_primitive(name: &str) -> bool {
    is_scalar_name(name) || name == "str"
}

/// What an imported type looked like in its library, or else `ty` itself.
pub fn likeness(ty: &Type) -> &Type {
    if let Type::Path(TypePath { qself: Some(_), path, .. }) = ty
        && let [.., private, exports, _] = path.segments.iter().collect::<Vec<_>>()[..]
        && private.ident == "__private"
        && let Some(likeness) = type_arguments(exports).next()
        && !matches!(likeness, Type::Tuple(_))
    {
        return likeness;
    }
    ty
}

/// What an imported type refers to, if it was spelled as a reference.
pub fn referent(ty: &Type) -> Option<&Type> {
    match (ty, likeness(ty)) {
        (Type::Path(_), Type::Ptr(pointer)) => Some(&pointer.elem),
        _ => None,
    }
}

/// Whether the type is built of primitives and `generics` alone. Two such types are the same only
/// if they are spelled the same, lifetimes aside.
pub fn is_plain(ty: &Type, generics: &Generics) -> bool {
    match ty {
        Type::Array(array) => matches!(array.len, Expr::Lit(_)) && is_plain(&array.elem, generics),
        Type::Reference(reference) => is_plain(&reference.elem, generics),
        Type::Slice(slice) => is_plain(&slice.elem, generics),
        Type::Tuple(tuple) => tuple.elems.iter().all(|ty| is_plain(ty, generics)),
        _ => as_name(ty).is_some_and(|name| {
            is_primitive(&name.to_string())
                || generics.type_params().any(|parameter| parameter.ident == *name)
        }),
    }
}

/// The library's side.
pub struct Exporter<'a> {
    generics: &'a Generics,
    /// What each number stands for.
    pub exported: Vec<Type>,
    numbers: BTreeMap<String, usize>,
}

impl<'a> Exporter<'a> {
    pub fn new(generics: &'a Generics) -> Self {
        Self { generics, exported: Vec::new(), numbers: BTreeMap::new() }
    }

    /// The type with a placeholder for each part that has to be exported.
    pub fn portable(&mut self, ty: &Type) -> Type {
        if is_plain(ty, self.generics) {
            return ty.clone();
        }
        if let Type::Tuple(tuple) = ty {
            return self.tuple(&tuple.elems);
        }
        let next = self.exported.len();
        let number = *self.numbers.entry(text::tokens(ty)).or_insert(next);
        if number == next {
            self.exported.push(ty.clone());
        }
        let placeholder = format_ident!("{PLACEHOLDER}{number}");
        let likeness = self.portable_likeness(ty).unwrap_or_else(|| parse_quote!(()));
        parse_quote!(#placeholder<#likeness>)
    }

    /// A spelling of the type that any importer can resolve, if the checker of conditions knows it.
    fn portable_likeness(&mut self, ty: &Type) -> Option<Type> {
        let last = match likeness(ty) {
            // A pointer stands for a reference, since it needs no lifetime.
            Type::Reference(TypeReference { elem, .. }) | Type::Ptr(TypePtr { elem, .. })
                if matches!(ty, Type::Reference(_) | Type::Path(_))
                    && !matches!(**elem, Type::TraitObject(_) | Type::Paren(_)) =>
            {
                let referent = self.portable(elem);
                return Some(parse_quote!(*const #referent));
            }
            Type::Slice(slice) => {
                let element = self.portable(&slice.elem);
                return Some(parse_quote!([#element]));
            }
            Type::Array(array) => {
                let element = self.portable(&array.elem);
                let length = if let Expr::Lit(length) = &array.len {
                    quote!(#length)
                } else {
                    quote!({ 0 })
                };
                return Some(parse_quote!([#element; #length]));
            }
            other => standard_segment(other)?,
        };
        let arguments: Vec<_> = type_arguments(last).collect();
        let is_str = |ty| as_name(ty).is_some_and(|name| name == "str");
        let path = match (last.ident.to_string().as_str(), &arguments[..]) {
            ("Option", [_]) => quote!(::core::option::Option),
            ("Result", [_, _]) => quote!(::core::result::Result),
            ("Vec", [_]) => quote!(::std::vec::Vec),
            ("String", []) => return Some(parse_quote!(::std::string::String)),
            ("Box" | "Rc" | "Arc" | "Cow", [inner]) if is_str(inner) => {
                return Some(parse_quote!(::std::string::String));
            }
            _ if is_path(likeness(ty)) => return Some(parse_quote!(::std::path::PathBuf)),
            (name, []) if is_primitive(name) => return Some(parse_quote!(#last)),
            _ => return None,
        };
        let arguments = arguments.into_iter().map(|ty| self.portable(ty));
        Some(parse_quote!(#path<#(#arguments),*>))
    }

    pub fn tuple<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> Type {
        let types = types.into_iter().map(|ty| self.portable(ty));
        parse_quote!((#(#types,)*))
    }

    /// The parameters without their bounds, which rustc checks at the importer's `use`.
    pub fn generics(&mut self) -> TokenStream {
        let parameters = self.generics.params.iter().map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
            GenericParam::Type(parameter) => {
                let name = &parameter.ident;
                let default = parameter.default.as_ref().map(|(_, ty)| self.portable(ty));
                let default = default.iter();
                quote!(#name #(= #default)*)
            }
            GenericParam::Const(parameter) => {
                let name = &parameter.ident;
                let default = parameter.default.as_ref().map(|_| quote!(= 0));
                quote!(const #name: usize #default)
            }
        });
        quote!(<#(#parameters),*>)
    }
}

/// The importer's side, for one `use`.
pub struct Importer<'a> {
    runtime: &'a TokenStream,
    /// The library's enum as the `use` has it.
    library: &'a Type,
    span: Span,
    lifetimes: BTreeMap<Ident, Lifetime>,
    types: BTreeMap<Ident, Type>,
}

impl<'a> Importer<'a> {
    /// `None` if the arguments do not fit the parameters.
    pub fn new(
        runtime: &'a TokenStream,
        library: &'a Type,
        span: Span,
        parameters: &Generics,
        arguments: &[&GenericArgument],
    ) -> Option<Self> {
        let mut importer =
            Self { runtime, library, span, lifetimes: BTreeMap::new(), types: BTreeMap::new() };
        let mut arguments = arguments.iter();
        for parameter in &parameters.params {
            match (parameter, arguments.next()) {
                (GenericParam::Lifetime(parameter), Some(GenericArgument::Lifetime(argument))) => {
                    importer.lifetimes.insert(parameter.lifetime.ident.clone(), argument.clone());
                }
                (GenericParam::Type(parameter), Some(GenericArgument::Type(argument))) => {
                    importer.types.insert(parameter.ident.clone(), argument.clone());
                }
                (GenericParam::Type(parameter), None) => {
                    let mut default = parameter.default.clone()?.1;
                    importer.visit_type_mut(&mut default);
                    importer.types.insert(parameter.ident.clone(), default);
                }
                (GenericParam::Const(parameter), None) if parameter.default.is_some() => {}
                (
                    GenericParam::Const(_),
                    Some(GenericArgument::Const(_) | GenericArgument::Type(_)),
                ) => {}
                _ => return None,
            }
        }
        arguments.next().is_none().then_some(importer)
    }

    /// A portable type, spelled for the importer.
    pub fn resolve(&mut self, text: &str) -> Option<Type> {
        let mut ty = syn::parse2(bundle::tokens(text, self.span)?).ok()?;
        self.visit_type_mut(&mut ty);
        Some(ty)
    }
}

impl VisitMut for Importer<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Some(argument) = as_name(ty).and_then(|name| self.types.get(name)) {
            return *ty = argument.clone();
        }
        visit_mut::visit_type_mut(self, ty);
        if let Type::Path(TypePath { path, .. }) = ty
            && let Some(placeholder) = path.segments.first()
            && let Some(number) = placeholder.ident.to_string().strip_prefix(PLACEHOLDER)
            && let Ok(number) = number.parse::<usize>()
        {
            let (runtime, library) = (self.runtime, self.library);
            let likeness = type_arguments(placeholder).next();
            let number = Literal::usize_unsuffixed(number);
            // The macro's own hygiene keeps lints on complex types quiet.
            let span = Span::call_site().located_at(self.span);
            *ty = syn::parse_quote_spanned! {span=>
                <#library as #runtime::__private::Exports<#number, #likeness>>::Type
            };
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(argument) = self.lifetimes.get(&lifetime.ident) {
            *lifetime = argument.clone();
        }
    }
}
