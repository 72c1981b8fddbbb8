//! The type as agents: which of its fields are attributes, and which ports.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{
    Attribute, Data, DeriveInput, Fields, Generics, Ident, Member, Path, Token, Type, Visibility,
};

use crate::base::names::unlinted;
use crate::base::report::{Diagnostic, Extent, Report};
use crate::base::text;
use crate::base::types::{Container, as_name, standard_container, unwrapped};
use crate::syntax::annotations::no_arguments;
use crate::syntax::cursor::is_word;

pub struct Shape {
    /// The path of `inet-core`.
    pub runtime: TokenStream,
    /// The type's `allow`s.
    pub attrs: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub variants: Vec<Variant>,
}

/// A variant, or the struct.
pub struct Variant {
    /// Those that mean something on an agent.
    pub attrs: Vec<Attribute>,
    pub name: Ident,
    /// How patterns and expressions name it.
    pub path: TokenStream,
    pub attributes: Vec<Field>,
    pub ports: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    /// For a port in a `Box`, what is inside.
    pub ty: Type,
    pub is_boxed: bool,
}

impl Shape {
    pub fn read(input: TokenStream, report: &mut Report) -> Option<Self> {
        let help = "derive `Agents` for an enum or a struct";
        let mut parse = |input| {
            let error = |error: syn::Error| Diagnostic::new(error.span(), error.to_string(), help);
            report.accept(syn::parse2::<DeriveInput>(input).map_err(error))
        };
        // The types of the fields are repeated where `Self` is something else.
        let DeriveInput { ident, generics, .. } = parse(input.clone())?;
        let (_, arguments, _) = generics.split_for_impl();
        let arguments = arguments.as_turbofish();
        let input = parse(without_self(input, &quote!(#ident #arguments)))?;

        let mut shape = Self {
            runtime: runtime(&input.attrs, report),
            attrs: named(&input.attrs, &["allow", "expect"]),
            visibility: input.vis,
            name: input.ident,
            generics: input.generics,
            variants: Vec::new(),
        };
        refuse(&input.attrs, &["port"], report);
        match &input.data {
            Data::Struct(data) => {
                let attrs = named(&input.attrs, &["doc", "no_duplicate"]);
                shape.add(attrs, &ident, quote!(Self), &data.fields, report);
            }
            Data::Enum(data) => {
                for syn::Variant { attrs, ident: name, fields, .. } in &data.variants {
                    refuse(attrs, &["port", "agents"], report);
                    let mut attrs = named(attrs, &["doc", "no_duplicate", "allow", "expect"]);
                    attrs.extend(named(&input.attrs, &["no_duplicate"]));
                    let variant = unlinted(name);
                    shape.add(attrs, name, quote!(Self::#variant), fields, report);
                }
            }
            Data::Union(data) => report.error(
                data.union_token.span,
                "expected an enum or a struct, found a union",
                help,
            ),
        }
        Some(shape)
    }

    fn add(
        &mut self,
        attrs: Vec<Attribute>,
        name: &Ident,
        path: TokenStream,
        fields: &Fields,
        report: &mut Report,
    ) {
        let (mut attributes, mut ports) = (Vec::new(), Vec::new());
        for (field, member) in fields.iter().zip(fields.members()) {
            refuse(&field.attrs, &["no_duplicate", "agents"], report);
            let marks = named(&field.attrs, &["port"]);
            marks.iter().for_each(|mark| _ = report.accept(no_arguments(mark)));
            let inside = in_box(&field.ty);
            if marks.is_empty() && !inside.is_some_and(|ty| self.is_itself(ty)) {
                attributes.push(Field { member, ty: field.ty.clone(), is_boxed: false });
            } else {
                let ty = inside.unwrap_or(&field.ty).clone();
                ports.push(Field { member, ty, is_boxed: inside.is_some() });
            }
        }
        self.variants.push(Variant { attrs, name: name.clone(), path, attributes, ports });
    }

    /// Whether this is the type's own name, at its own parameters.
    pub fn is_itself(&self, ty: &Type) -> bool {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        let bare = |text: String| text.replace([' ', ':'], "").replace(",>", ">");
        let spelling = text::tokens(unwrapped(ty));
        let spelling = spelling.strip_prefix("self::").unwrap_or(&spelling).to_owned();
        bare(spelling) == bare(text::tokens(&quote!(#name #arguments)))
    }

    /// The types at its ports.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        self.variants.iter().flat_map(|variant| &variant.ports).map(|port| &port.ty)
    }
}

/// The contents of a `Box`, unless they plainly have no size.
fn in_box(ty: &Type) -> Option<&Type> {
    let (Container::Box, contents) = standard_container(ty)? else {
        return None;
    };
    let is_sized = matches!(unwrapped(contents[0]), Type::Path(_) | Type::Tuple(_));
    (is_sized && as_name(contents[0]).is_none_or(|name| name != "str")).then_some(contents[0])
}

fn without_self(tokens: TokenStream, name: &TokenStream) -> TokenStream {
    let replace = |token: TokenTree| match &token {
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), without_self(group.stream(), name));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        _ if is_word(&token, "Self") => name.clone(),
        _ => token.into(),
    };
    tokens.into_iter().map(replace).collect()
}

fn named(attrs: &[Attribute], names: &[&str]) -> Vec<Attribute> {
    attrs.iter().filter(|it| names.iter().any(|name| it.path().is_ident(name))).cloned().collect()
}

/// Reports those of our attributes that do not belong here.
fn refuse(attrs: &[Attribute], names: &[&str], report: &mut Report) {
    for attribute in named(attrs, names) {
        let name = text::tokens(attribute.path());
        let place = match name.as_str() {
            "port" => "a field",
            "agents" => "the type",
            _ => "a variant or the type",
        };
        let message = format!("misplaced attribute `#[{name}]`");
        report.error(Extent::of(&attribute), message, format!("it belongs on {place}"));
    }
}

/// The path in `#[agents(crate = path)]`, or else the usual one.
fn runtime(attrs: &[Attribute], report: &mut Report) -> TokenStream {
    let parser = |input: ParseStream| {
        input.parse::<Token![crate]>()?;
        input.parse::<Token![=]>()?;
        Path::parse_mod_style(input)
    };
    let mut path = syn::parse_quote_spanned!(Span::call_site()=> ::inet_core);
    for attribute in named(attrs, &["agents"]) {
        match attribute.parse_args_with(parser) {
            Ok(given) => path = given,
            Err(_) => report.error(
                Extent::of(&attribute),
                "expected `#[agents(crate = path)]`",
                "give the path of `inet-core`, or leave the attribute out",
            ),
        }
    }
    path.into_token_stream()
}
