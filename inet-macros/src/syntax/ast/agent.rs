//! Agents as they were declared, with their sorts.

use std::fmt;

use syn::{Attribute, Ident, Type};

use super::{Location, Origin};
use crate::base::report::Extent;

pub struct Agent {
    pub origin: Origin,
    /// Docs and whatever else belongs to Rust.
    pub attrs: Vec<Attribute>,
    pub derives: Option<Derivation>,
    pub partial: bool,
    pub no_duplicate: bool,
    /// For a helper in flat text, the half-matched left side that it stands for. A helper is no
    /// variant, and no derived rule or wildcard takes it.
    pub helper: Option<String>,
    pub sort_variables: Vec<Ident>,
    pub name: Ident,
    /// Spelled so that they resolve in this invocation. A primitive keeps its plain name.
    pub attributes: Vec<Type>,
    /// For each attribute, the primitive that its own system declares it as, if any.
    pub scalars: Vec<Option<String>>,
    pub ports: Vec<Port>,
    pub sort: Option<Sort>,
    pub location: Location,
}

impl Agent {
    pub fn is_helper(&self) -> bool {
        self.helper.is_some()
    }

    pub fn is_duplicator(&self) -> bool {
        self.derives.as_ref().is_some_and(|it| it.kind == DerivationKind::Duplicate)
    }

    /// Those of its ports, and then its own.
    pub fn sorts(&self) -> impl Iterator<Item = &Sort> {
        self.ports.iter().map(|port| &port.sort).chain([&self.sort]).flatten()
    }
}

/// `#[erase]` or `#[duplicate]`.
pub struct Derivation {
    pub kind: DerivationKind,
    /// `None` stands for every agent.
    pub against: Option<Vec<Ident>>,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationKind {
    Erase,
    Duplicate,
}

impl DerivationKind {
    /// The name of its attribute.
    pub fn word(self) -> &'static str {
        match self {
            Self::Erase => "erase",
            Self::Duplicate => "duplicate",
        }
    }
}

pub struct Port {
    pub name: Ident,
    pub sort: Option<Sort>,
}

pub struct Sort {
    pub polarity: Polarity,
    pub term: SortTerm,
    pub extent: Extent,
}

/// A sort without its sign, such as `List<Pair<A, Int>>`.
pub struct SortTerm {
    pub name: Ident,
    pub arguments: Vec<SortTerm>,
}

impl SortTerm {
    /// Itself and all that is nested in it, in the order written.
    pub fn parts(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.arguments.iter().flat_map(Self::parts)).collect()
    }
}

impl fmt::Display for SortTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments: Vec<_> = self.arguments.iter().map(Self::to_string).collect();
        match &arguments[..] {
            [] => write!(f, "{}", self.name),
            _ => write!(f, "{}<{}>", self.name, arguments.join(", ")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// `+`
    Gives,
    /// `-`
    Takes,
}

impl Polarity {
    pub fn sign(self) -> char {
        match self {
            Self::Gives => '+',
            Self::Takes => '-',
        }
    }
}
