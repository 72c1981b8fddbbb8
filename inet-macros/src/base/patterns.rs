//! What a Rust pattern binds.

use syn::visit::{self, Visit};
use syn::{Expr, Ident, Pat, PatIdent, PatOr};

use super::names::is_capitalised;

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

/// Whether the name is a variable, and not a constant.
pub fn binds(pattern: &PatIdent) -> bool {
    !is_capitalised(&pattern.ident)
        || pattern.subpat.is_some()
        || pattern.by_ref.is_some()
        || pattern.mutability.is_some()
}

/// The binding that takes the whole attribute by value, as in `n` or `n @ 1..`.
pub fn whole(pattern: &Pat) -> Option<&PatIdent> {
    match pattern {
        Pat::Ident(binding) if binding.by_ref.is_none() && !is_capitalised(&binding.ident) => {
            Some(binding)
        }
        Pat::Paren(inner) => whole(&inner.pat),
        _ => None,
    }
}

/// The binding, if the pattern is nothing more.
pub fn plain(pattern: &Pat) -> Option<&PatIdent> {
    whole(pattern).filter(|binding| binding.subpat.is_none())
}

/// What a pattern contains.
#[derive(Default)]
pub struct Survey {
    pub has_alternatives: bool,
    pub borrows_mutably: bool,
    /// The variables bound with `mut`.
    pub mutable: Vec<Ident>,
}

impl Survey {
    pub fn of(pattern: &Pat) -> Self {
        let mut survey = Self::default();
        survey.visit_pat(pattern);
        survey
    }
}

impl Visit<'_> for Survey {
    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Or(_) => self.has_alternatives = true,
            Pat::Ident(PatIdent { mutability: Some(_), by_ref: Some(_), .. }) => {
                self.borrows_mutably = true
            }
            Pat::Ident(PatIdent { mutability: Some(_), ident, .. }) => {
                self.mutable.push(ident.clone())
            }
            _ => {}
        }
        visit::visit_pat(self, pattern);
    }
}
