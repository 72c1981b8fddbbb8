//! Rules as they were written.

use proc_macro2::{Span, TokenTree};
use syn::{Attribute, Expr, Ident, Pat, Type};

use super::{Location, Origin};
use crate::base::report::Extent;

pub struct Rule {
    pub origin: Origin,
    pub docs: Vec<Attribute>,
    /// `#[allow]` and its like.
    pub lints: Vec<Attribute>,
    pub symmetric: bool,
    pub left: Pattern,
    pub right: Pattern,
    pub condition: Option<Condition>,
    pub connections: Vec<Connection>,
    pub branches: Branches,
    /// Everything before the branches.
    pub head: Extent,
    /// The whole rule but for its `#[attributes]`.
    pub tokens: Vec<TokenTree>,
    pub location: Location,
}

/// `port ~ pattern if condition`
pub struct Connection {
    pub port: Ident,
    pub pattern: Pattern,
    pub condition: Option<Condition>,
}

pub enum Branches {
    Body(Body),
    Guards(Vec<(Condition, Body)>),
}

pub enum Body {
    /// `arrow` is the `=>` before the items.
    Net {
        arrow: Span,
        items: Vec<Item>,
    },
    Case {
        port: Ident,
        arms: Vec<Arm>,
    },
    Match {
        keyword: Span,
        ports: Vec<Ident>,
        arms: Vec<MatchArm>,
    },
}

pub struct MatchArm {
    pub lints: Vec<Attribute>,
    pub alternatives: Vec<Alternative>,
    pub condition: Option<Condition>,
    pub body: Body,
}

pub struct Alternative {
    /// One for each port of the `match`.
    pub patterns: Vec<Pattern>,
    pub extent: Extent,
}

/// Of a `case`.
pub struct Arm {
    pub lints: Vec<Attribute>,
    pub pattern: Pattern,
    pub condition: Option<Condition>,
    pub branches: Branches,
}

#[expect(clippy::large_enum_variant, reason = "the large variant is common")]
pub enum Condition {
    Expr(Expr),
    /// `otherwise` or `_`
    Otherwise(Span),
}

pub enum Pattern {
    /// A port or an agent without fields: only the declarations can tell.
    Name(Ident),
    Agent {
        name: Ident,
        attributes: Vec<Pat>,
        ports: Vec<Pattern>,
        extent: Extent,
    },
    /// `name @ _`
    Wildcard(Ident),
}

#[expect(clippy::large_enum_variant, reason = "the large variant is common")]
pub enum Item {
    Link(Term, Term),
    Let { pattern: Pat, ty: Option<Box<Type>>, value: Expr },
}

pub enum Term {
    /// A wire or an agent without fields.
    Name(Ident),
    Agent {
        name: Ident,
        attributes: Vec<Expr>,
        ports: Vec<Term>,
        extent: Extent,
    },
    /// `@[template](ports)`
    Copy {
        template: Box<Expr>,
        ports: Vec<Term>,
        extent: Extent,
    },
}

impl Rule {
    /// Whether some right side has an `@`.
    pub fn copies(&self) -> bool {
        self.branches.copies()
    }
}

impl Branches {
    fn copies(&self) -> bool {
        match self {
            Self::Body(body) => body.copies(),
            Self::Guards(guards) => guards.iter().any(|(_, body)| body.copies()),
        }
    }
}

impl Body {
    fn copies(&self) -> bool {
        match self {
            Self::Net { items, .. } => {
                items.iter().any(|it| matches!(it, Item::Link(a, b) if a.copies() || b.copies()))
            }
            Self::Case { arms, .. } => arms.iter().any(|arm| arm.branches.copies()),
            Self::Match { arms, .. } => arms.iter().any(|arm| arm.body.copies()),
        }
    }
}

impl Term {
    fn copies(&self) -> bool {
        match self {
            Self::Name(_) => false,
            Self::Agent { ports, .. } => ports.iter().any(Self::copies),
            Self::Copy { .. } => true,
        }
    }
}
