//! The names that patterns bind, and what they stand for.

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Expr, Ident, Pat, PatIdent, PatOr};

use super::{Formula, Term, is_constant_name};

/// The names in scope. A later one shadows an earlier one.
#[derive(Clone, Debug, Default)]
pub struct Bindings {
    pub(super) names: Vec<(String, Term)>,
    pub(super) choices: Vec<Choice>,
}

/// An or-pattern whose alternatives bind a name to different places, as `(x, 0) | (0, x)` does.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    /// What those names stand for until an alternative is picked.
    pub undecided: Vec<Term>,
    /// When each alternative is taken, and the places that it gives the names. Empty if two can
    /// match at once: a guard may then be tried on both.
    pub alternatives: Vec<(Formula, Vec<Term>)>,
}

impl Bindings {
    pub(super) fn bind(&mut self, name: &Ident, term: Term) {
        self.names.push((name.unraw().to_string(), term));
    }

    pub(super) fn get(&self, name: &str) -> Option<Term> {
        let found = self.names.iter().rev().find(|(bound, _)| bound == name);
        found.map(|&(_, term)| term)
    }
}

/// The names that a pattern binds, in order. An or-pattern's are those of its first alternative.
pub fn bound_names(pattern: &Pat) -> Vec<Ident> {
    struct Names(Vec<Ident>);

    impl Visit<'_> for Names {
        fn visit_pat_ident(&mut self, pattern: &PatIdent) {
            if binds(pattern) {
                self.0.push(pattern.ident.clone());
            }
            visit::visit_pat_ident(self, pattern);
        }

        fn visit_pat_or(&mut self, pattern: &PatOr) {
            if let Some(first) = pattern.cases.first() {
                self.visit_pat(first);
            }
        }

        fn visit_expr(&mut self, _: &Expr) {}
    }

    let mut names = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

pub(super) fn binds(pattern: &PatIdent) -> bool {
    !is_constant_name(&pattern.ident)
        || pattern.subpat.is_some()
        || pattern.by_ref.is_some()
        || pattern.mutability.is_some()
}
