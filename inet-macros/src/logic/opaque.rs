//! Expressions that are compared by their text.

use std::collections::BTreeSet;

use quote::{ToTokens, format_ident};
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FieldValue};

use super::bindings::Bindings;
use super::expression::Reader;
use super::term::{Operator, TermNode};
use super::{Logic, Term};
use crate::base::names::{identifiers, key, variables};
use crate::base::text;

impl Logic<'_> {
    pub(super) fn operands(&self, term: Term) -> &[Term] {
        match self.term_node(term) {
            TermNode::Operation(_, operands) => operands,
            _ => &[],
        }
    }

    /// Whether the term is an operation with this name or text.
    pub(super) fn is_named(&self, term: Term, text: &str) -> bool {
        matches!(self.term_node(term), TermNode::Operation(Operator::Opaque(_, own) | Operator::Builtin(own), _) if **own == *text)
    }
}

impl Reader<'_, '_> {
    pub fn opaque(&mut self, text: String, operands: Vec<Term>) -> Term {
        self.logic.operation(Operator::Opaque(self.origin, text.into()), operands)
    }

    /// The expression as a function of the bound names in it.
    ///
    /// A name becomes a numbered placeholder only where it surely means the binding. Where it may not (in
    /// a macro call, in a format string, or if the expression also binds it) it keeps its spelling
    /// and is an operand as well, so two such terms are equal only if they agree in both.
    pub fn verbatim(&mut self, expression: &Expr, bound: &Bindings) -> Term {
        let mut binders = Binders::default();
        binders.visit_expr(expression);
        let mut placeholders = Placeholders { bound, rebound: binders.0, operands: Vec::new() };
        let mut template = expression.clone();
        placeholders.visit_expr_mut(&mut template);
        let (mut text, mut operands) = (text::tokens(&template), placeholders.operands);
        for word in words(&template) {
            if let Some(term) = bound.get(&word) {
                text = format!("{text} with {word}");
                operands.push(term);
            }
        }
        self.opaque(text, operands)
    }
}

/// Every name that something inside an expression may bind.
#[derive(Default)]
struct Binders(BTreeSet<String>);

impl Visit<'_> for Binders {
    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.0.insert(key(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.0.extend(words(call));
    }

    fn visit_item(&mut self, item: &syn::Item) {
        self.0.extend(words(item));
    }
}

struct Placeholders<'a> {
    bound: &'a Bindings,
    rebound: BTreeSet<String>,
    operands: Vec<Term>,
}

impl VisitMut for Placeholders<'_> {
    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        if let Some(name) = path.path.get_ident().map(key)
            && !self.rebound.contains(&name)
            && let Some(term) = self.bound.get(&name)
        {
            path.path = format_ident!("__inet_operand{}", self.operands.len()).into();
            self.operands.push(term);
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        // The shorthand `Point { x }` would not print its placeholder.
        field.colon_token.get_or_insert_default();
        visit_mut::visit_field_value_mut(self, field);
    }
}

/// A macro may make a variable of any identifier, even of one that looks like a field.
fn words(tokens: &impl ToTokens) -> BTreeSet<String> {
    identifiers(tokens).into_iter().chain(variables(tokens)).collect()
}
