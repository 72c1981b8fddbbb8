//! What the compiler needs to know about the Rust patterns and expressions in a rule.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Ident, Pat, PatIdent, Type};

use crate::logic::is_constant_name;

/// The name without any `r#`.
pub fn key(name: &Ident) -> String {
    let text = name.to_string();
    text.strip_prefix("r#").map_or_else(|| text.clone(), str::to_owned)
}

pub fn is_capitalised(name: &Ident) -> bool {
    key(name).starts_with(char::is_uppercase)
}

pub fn unwrapped(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Paren(inner) => &inner.expr,
            Expr::Group(inner) => &inner.expr,
            _ => return expr,
        };
    }
}

/// The operands of `&&`, left to right.
pub fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    let mut found = Vec::new();
    let mut pending = vec![condition];
    while let Some(expr) = pending.pop() {
        match unwrapped(expr) {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                pending.extend([&*both.right, &*both.left])
            }
            other => found.push(other),
        }
    }
    found
}

/// The name, if the expression is nothing more.
pub fn variable(expr: &Expr) -> Option<&Ident> {
    match unwrapped(expr) {
        Expr::Path(path) if path.qself.is_none() && path.attrs.is_empty() => path.path.get_ident(),
        _ => None,
    }
}

/// The binding that takes the whole attribute by value, as in `n` or `n @ 1..`.
pub fn whole(pattern: &Pat) -> Option<&PatIdent> {
    match pattern {
        Pat::Ident(binding) if binding.by_ref.is_none() && !is_constant_name(&binding.ident) => {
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

/// Whether the name is that of a built-in type whose values are `Copy`.
pub fn is_primitive(ty: &Type) -> bool {
    const NAMES: &str = "i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64 bool char";
    match ty {
        Type::Group(inner) => is_primitive(&inner.elem),
        Type::Path(path) if path.qself.is_none() => path
            .path
            .get_ident()
            .is_some_and(|name| NAMES.split(' ').any(|primitive| name == primitive)),
        _ => false,
    }
}

/// Every name in the tokens that could be a variable, once for each time that it occurs. Macros
/// hide the real answer, so this errs towards more.
pub fn mentions(tokens: &impl ToTokens) -> Vec<String> {
    let mut found = Vec::new();
    let mut pending: Vec<TokenStream> = vec![tokens.to_token_stream()];
    while let Some(stream) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) if stands_alone(&trees, index) => found.push(key(name)),
                TokenTree::Literal(literal) => captures(&literal.to_string(), &mut found),
                TokenTree::Ident(_) | TokenTree::Punct(_) => {}
            }
        }
    }
    found
}

/// Whether the name at `index` is neither a field, a method nor part of a longer path.
pub fn stands_alone(trees: &[TokenTree], index: usize) -> bool {
    let punct = |at: Option<usize>| match trees.get(at?)? {
        TokenTree::Punct(punct) => Some((punct.as_char(), punct.spacing())),
        _ => None,
    };
    let after_path_or_dot = match (punct(index.checked_sub(2)), punct(index.checked_sub(1))) {
        (Some(('.', Spacing::Joint)), _) => false,
        (_, Some(('.', _))) | (Some((':', Spacing::Joint)), Some((':', _))) => true,
        _ => false,
    };
    let before_path = matches!(
        (punct(Some(index + 1)), punct(Some(index + 2))),
        (Some((':', Spacing::Joint)), Some((':', _)))
    );
    !after_path_or_dot && !before_path
}

/// The names that a literal would capture as a format string, as in `"{n:>width$}"`.
fn captures(literal: &str, found: &mut Vec<String>) {
    let in_name = |c: char| c == '_' || c.is_alphanumeric() || !c.is_ascii();
    for piece in literal.split('{').skip(1) {
        let placeholder = piece.split('}').next().unwrap_or(piece);
        for word in placeholder.split(|c| !in_name(c)) {
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            if !name.is_empty() {
                found.push(name.to_owned());
            }
        }
    }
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
