//! Substitution for a variable in a Rust expression.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprClosure, FieldValue, Ident, Macro, Pat};

use super::names::stands_alone;
use super::patterns::bound_names;

/// Replaces each use of a variable.
pub struct Substitute(pub Ident, pub Expr);

impl Substitute {
    fn binds(&self, pattern: &Pat) -> bool {
        bound_names(pattern).contains(&self.0)
    }

    fn in_tokens(&self, stream: TokenStream) -> TokenStream {
        let trees: Vec<_> = stream.into_iter().collect();
        let rewrite = |(index, tree): (usize, &TokenTree)| match tree {
            TokenTree::Ident(name) if *name == self.0 && stands_alone(&trees, index) => {
                self.1.to_token_stream()
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), self.in_tokens(group.stream())).into_token_stream()
            }
            other => other.to_token_stream(),
        };
        trees.iter().enumerate().map(rewrite).collect()
    }
}

impl VisitMut for Substitute {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(path) if path.path.is_ident(&self.0) => *expr = self.1.clone(),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut ExprClosure) {
        if !closure.inputs.iter().any(|input| self.binds(input)) {
            self.visit_expr_mut(&mut closure.body);
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        if !self.binds(&arm.pat) {
            visit_mut::visit_arm_mut(self, arm);
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        for statement in &mut block.stmts {
            self.visit_stmt_mut(statement);
            if matches!(statement, syn::Stmt::Local(local) if self.binds(&local.pat)) {
                break;
            }
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        call.tokens = self.in_tokens(call.tokens.clone());
    }
}
