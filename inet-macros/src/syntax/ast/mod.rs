//! A system as it was written. Names are not resolved yet.

mod agent;
mod rule;

use std::collections::BTreeMap;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::{Attribute, Generics, Ident, Type, Visibility};

pub use self::agent::*;
pub use self::rule::*;
use crate::base::names::key;
use crate::base::report::Extent;

/// One invocation together with everything that it imports.
pub struct Program {
    pub runtime: Runtime,
    pub declaration: Declaration,
    /// Each imported system once, however many paths lead to it.
    pub libraries: Vec<Library>,
    /// The systems whose agents Rust code can convert to and from this one's.
    pub inclusions: Vec<Inclusion>,
    /// The types with `#[derive(Agents)]` among its imports.
    pub terms: Vec<DerivedTerm>,
    /// The imports whose templates its nets can copy.
    pub hosts: Vec<Host>,
    /// Imported agents first.
    pub agents: Vec<Agent>,
    /// Imported rules first, each library's in its own order.
    pub rules: Vec<Rule>,
    /// Something did not parse and has been reported. Malformed rules, and rules that name a
    /// malformed agent, are left out, so the absence of a rule is no further mistake.
    pub incomplete: bool,
    /// The enum and the rules as written, for `#[export]`.
    pub source: Vec<TokenTree>,
}

impl Program {
    /// Whether its own rules may have an `@`. In flat text, a library's rules have become its own.
    pub fn may_copy(&self) -> bool {
        self.declaration.templates.is_some() || self.hosts.iter().any(|it| it.library.is_none())
    }

    /// Whether any rule has an `@`.
    pub fn copies(&self) -> bool {
        (self.may_copy() || !self.hosts.is_empty()) && self.rules.iter().any(Rule::copies)
    }

    /// The [`Host::import`] for the rules from `origin`.
    pub fn import_of(&self, origin: Origin) -> usize {
        let mut hosts = self.hosts.iter();
        hosts.find(|it| it.library.map(Origin::Library) == Some(origin)).map_or(0, |it| it.import)
    }

    /// What the rules from `origin` see.
    pub fn context_of(&self, origin: Origin) -> Option<&Context> {
        match origin {
            Origin::Local => self.declaration.context.as_ref(),
            Origin::Library(library) => self.libraries[library].context.as_ref(),
        }
    }

    /// Whose context a library borrows its own from: that of the system which has the `use`.
    pub fn lender_of(&self, library: usize) -> Origin {
        let importer = self.libraries.iter().position(|it| it.imports.contains(&library));
        importer
            .filter(|_| !self.libraries[library].is_direct)
            .map_or(Origin::Local, Origin::Library)
    }

    /// The agents that `origin` has, in the order of its enum, by the names that it gives them.
    pub fn names_in(&self, origin: Origin) -> Vec<(String, usize)> {
        let agents = self.agents.iter().zip(0..);
        let Origin::Library(index) = origin else {
            return agents.map(|(agent, id)| (key(&agent.name), id)).collect();
        };
        let library = &self.libraries[index];
        let imports = library.imports.iter().zip(library.import_prefixes.iter().map(|it| &**it));
        let of_owner = |(&owner, prefix): (&usize, &str)| {
            let ours = self.libraries[owner].prefix.len();
            let owned = agents.clone().filter(|(agent, _)| agent.origin == Origin::Library(owner));
            let renamed =
                |(agent, id): (&Agent, _)| (prefix.to_owned() + &key(&agent.name)[ours..], id);
            owned.map(renamed).collect::<Vec<_>>()
        };
        imports.chain([(&index, "")]).flat_map(of_owner).collect()
    }
}

/// The path of `inet-core`. It is in the output many times over, and a `TokenStream` would call into
/// the compiler for each.
pub struct Runtime(pub Vec<TokenTree>);

impl Runtime {
    pub fn inside(brackets: &Group) -> Self {
        Self(brackets.stream().into_iter().collect())
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(&self.0);
    }
}

/// An impl of `Includes`.
#[derive(Clone)]
pub struct Inclusion {
    pub system: Type,
    /// Each of its variants in order, by its name there and here.
    pub variants: Vec<(String, String)>,
}

/// An imported system that has templates.
pub struct Host {
    pub inclusion: Inclusion,
    /// Zero for the import that `Includes` stands for, and a number of its own for each other.
    pub import: usize,
    /// `None` in flat text.
    pub library: Option<usize>,
}

/// An impl of `Term`.
pub struct DerivedTerm {
    pub ty: Type,
    /// The enum's parameters that have to be terms for this to be one.
    pub needs: Vec<Ident>,
}

/// The head of the enum.
pub struct Declaration {
    /// Docs, derives and whatever else belongs to Rust.
    pub attrs: Vec<Attribute>,
    pub exported: bool,
    /// Its own, or else that of a library.
    pub context: Option<Context>,
    pub templates: Option<Templates>,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
}

/// `#[context(name: Type)]`
#[derive(Clone)]
pub struct Context {
    pub name: Ident,
    pub ty: Type,
}

/// `#[template]`
pub struct Templates {
    /// The word in `#[template(serde)]`.
    pub serde: Option<Extent>,
}

/// An imported system.
pub struct Library {
    /// How messages name it.
    pub name: String,
    /// Its enum, spelled so that it resolves in the importer.
    pub system: Type,
    /// The importer's `use`, which stands in for the library's tokens in errors.
    pub imported_at: Extent,
    /// Whether that `use` names it, and not a library that imports it.
    pub is_direct: bool,
    /// With its type spelled for the importer.
    pub context: Option<Context>,
    pub has_templates: bool,
    /// The libraries that it imports, directly or not.
    pub imports: Vec<usize>,
    /// What it puts before the names of each of those.
    pub import_prefixes: Vec<String>,
    /// What the importer puts before the names of its agents.
    pub prefix: String,
    /// The name that each sort in its source has in the importer, which is empty if it has none.
    pub sorts: BTreeMap<String, String>,
    /// The same along every path to it, and different for any other system.
    pub identity: String,
    /// Its enum and rules as text, to be handed on to further importers.
    pub source: String,
    pub findings: Findings,
    /// For a type with `#[derive(Agents)]`, which of its type arguments are at ports.
    pub derived: Option<Vec<usize>>,
    /// Its type arguments as a tuple.
    pub arguments: Type,
    /// Its enum as other paths have it, where only rustc can tell whether that is the same type.
    pub other_spellings: Vec<(Type, Extent)>,
}

/// What checking a system found out, for its importers to build on.
#[derive(Clone, Default)]
pub struct Findings {
    /// The constants in its conditions whose values it exports, in order.
    pub constants: Vec<String>,
    /// The variants that it spells with their type, so that an importer can name them too.
    pub variants: Vec<String>,
    /// What shaped the trees of its `match`es, in a form that only `lower` reads.
    pub relations: String,
    /// How it told its rules apart, in a form that only `check` reads.
    pub routes: String,
}

/// `#[prefix(Name)] use path<arguments> as name;`
pub struct Import {
    /// Empty if there is none.
    pub prefix: String,
    pub path: syn::Path,
    /// How messages name it.
    pub name: String,
    pub extent: Extent,
}

/// Where an agent or a rule was written. A library's expressions resolve only in the library, so
/// an importer analyses them and never emits them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    Local,
    /// An index into [`Program::libraries`].
    Library(usize),
}

/// A line of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    pub line: u32,
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { file: span.file(), line: u32::try_from(span.start().line).unwrap_or(u32::MAX) }
    }
}
