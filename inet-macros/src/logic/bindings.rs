//! The names that patterns bind, and what they stand for.

use std::rc::Rc;

use syn::{Expr, Ident, Pat, Type};

use super::{Formula, Term};
use crate::base::names::key;

/// The names in scope. A later one shadows an earlier one.
#[derive(Clone, Default)]
pub struct Bindings {
    pub(super) names: Vec<(String, Term)>,
    pub(super) choices: Vec<Choice>,
    /// The patterns that bind them, outermost first.
    pub(super) scope: Vec<Rc<(Scrutinee, Pat)>>,
}

/// What a pattern is matched against.
#[derive(Clone)]
pub enum Scrutinee {
    /// Some value of this type.
    Attribute(Type),
    Expression(Expr),
}

/// An or-pattern whose alternatives bind a name to different parts, as `(x, 0) | (0, x)` does.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    /// What those names stand for until an alternative is picked.
    pub undecided: Vec<Term>,
    /// When each alternative is taken, and the parts that it gives the names. Empty if two can
    /// match at once: a guard may then be tried on both.
    pub alternatives: Vec<(Formula, Vec<Term>)>,
}

impl Bindings {
    pub(super) fn bind(&mut self, name: &Ident, term: Term) {
        self.names.push((key(name), term));
    }

    pub(super) fn get(&self, name: &str) -> Option<Term> {
        let found = self.names.iter().rev().find(|(bound, _)| bound == name);
        found.map(|&(_, term)| term)
    }
}
