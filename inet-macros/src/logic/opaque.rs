//! Expressions that are compared by their text.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FieldValue, Lit};

use super::bindings::Bindings;
use super::expression::Reader;
use super::term::{Operator, TermNode};
use super::{Logic, Term};

impl Logic {
    pub(super) fn operands(&self, term: Term) -> &[Term] {
        match self.term_node(term) {
            TermNode::Operation(_, operands) => operands,
            _ => &[],
        }
    }

    pub(super) fn is_opaque(&self, term: Term, text: &str) -> bool {
        matches!(self.term_node(term), TermNode::Operation(Operator::Opaque(_, own), _) if **own == *text)
    }
}

impl Reader<'_> {
    pub fn opaque(&mut self, text: String, operands: Vec<Term>) -> Term {
        self.logic.operation(Operator::Opaque(self.origin, text.into()), operands)
    }

    /// The expression as a function of the bound names in it.
    ///
    /// A name becomes a numbered hole only where it surely means the binding. Where it may not (in
    /// a macro call, in a format string, or if the expression also binds it) it keeps its spelling
    /// and is an operand as well, so two such terms are equal only if they agree in both.
    pub fn verbatim(&mut self, expression: &Expr, bound: &Bindings) -> Term {
        let mut binders = Binders::default();
        binders.visit_expr(expression);
        let mut holes = Holes { bound, rebound: binders.0, operands: Vec::new() };
        let mut template = expression.clone();
        holes.visit_expr_mut(&mut template);
        let (tokens, mut operands) = (template.into_token_stream(), holes.operands);
        let mut text = spell(tokens.clone());
        let mut words = BTreeSet::new();
        collect_words(tokens, &mut words);
        for word in words {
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
        self.0.insert(pattern.ident.unraw().to_string());
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        collect_words(call.tokens.clone(), &mut self.0);
    }

    fn visit_item(&mut self, item: &syn::Item) {
        collect_words(item.to_token_stream(), &mut self.0);
    }
}

struct Holes<'a> {
    bound: &'a Bindings,
    rebound: BTreeSet<String>,
    operands: Vec<Term>,
}

impl VisitMut for Holes<'_> {
    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        if let Some(name) = path.path.get_ident().map(|name| name.unraw().to_string())
            && !self.rebound.contains(&name)
            && let Some(term) = self.bound.get(&name)
        {
            path.path = format_ident!("__inet_hole_{}", self.operands.len()).into();
            self.operands.push(term);
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        // The shorthand `Point { x }` would not print its hole.
        field.colon_token.get_or_insert_default();
        visit_mut::visit_field_value_mut(self, field);
    }
}

/// The identifiers in the tokens, and whatever could be one inside a string.
fn collect_words(tokens: TokenStream, words: &mut BTreeSet<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => collect_words(group.stream(), words),
            TokenTree::Ident(name) => {
                words.insert(name.unraw().to_string());
            }
            TokenTree::Literal(literal) => {
                if let Lit::Str(text) = Lit::new(literal) {
                    let text = text.value();
                    for word in
                        text.split(|c: char| c.is_ascii() && !c.is_alphanumeric() && c != '_')
                    {
                        // A width may follow a flag or a fill, as in `{:0width$}`.
                        let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
                        words.insert(name.to_owned());
                    }
                }
            }
            TokenTree::Punct(_) => {}
        }
    }
}

/// The tokens as text, with the invisible groups that `macro_rules!` leaves made visible.
pub fn spell(tokens: TokenStream) -> String {
    let mut text = String::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::None if group.stream().into_iter().count() == 1 => ("", ""),
                    Delimiter::None | Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                };
                text.extend([open, &spell(group.stream()), close]);
            }
            TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => {
                text.push(punct.as_char());
            }
            other => text.extend([&other.to_string(), " "]),
        }
    }
    text
}
