//! Conditions and patterns in a flat rule. All its branches share one left side, which binds each
//! attribute whole, so every branch has to bind its own variables again. The user's expressions are
//! never rewritten: only rustc knows what a name in one means.

use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprPath, FieldPat, Ident, Pat, PatIdent, Type, parse_quote};

use super::rule::{Printer, probe};
use crate::base::patterns::{self, Survey};
use crate::base::types::is_scalar;
use crate::flatten::flat::{Call, Code, Condition};
use crate::imports::likeness;
use crate::resolve::Binder;
use crate::syntax::reserved::{HOLDS, MATCHED};

impl Printer<'_> {
    /// `None` if it always holds.
    pub fn condition(&self, condition: &Condition) -> Option<String> {
        match condition {
            Condition::All(parts) if parts.is_empty() => None,
            _ => Some(self.operand(condition, false)),
        }
    }

    /// With `in_conjunction`, the text may stand beside `&&`.
    fn operand(&self, condition: &Condition, in_conjunction: bool) -> String {
        match condition {
            Condition::Test(call) => self.test(call, in_conjunction),
            Condition::Not(inner) => format!("!({})", self.operand(inner, false)),
            Condition::All(parts) if parts.is_empty() => "true".to_owned(),
            Condition::All(parts) => {
                let operand = |part| self.operand(part, parts.len() > 1 || in_conjunction);
                parts.iter().map(operand).collect::<Vec<_>>().join(" && ")
            }
        }
    }

    fn test(&self, call: &Call, in_conjunction: bool) -> String {
        let arguments: Vec<_> = call.arguments.iter().map(|&slot| self.attribute(slot)).collect();
        let Code::Test(test) = &call.code else {
            let (left, right) = arguments.split_at(arguments.len() / 2);
            let each = |method| arguments.iter().map(|it| probe(it, method)).collect();
            let pairs = left.iter().zip(right);
            let operands: Vec<_> = match &call.code {
                Code::CanRun(code) if matches!(**code, Code::Copies(_)) => {
                    each("__inet_can_clone()")
                }
                Code::CanRun(_) => each("__inet_can_compare()"),
                Code::Unbounded(_) => pairs
                    .map(|(one, other)| probe(one, &format!("__inet_equals(&{other})")))
                    .collect(),
                _ => pairs.map(|(one, other)| format!("{one} == {other}")).collect(),
            };
            return operands.join(" && ");
        };
        let test = self.resolved.test(*test);
        let type_of = |binder: &Binder| self.resolved.type_of(&binder.field);
        let is_copy = |binder: &Binder| match likeness(type_of(binder)) {
            Type::Reference(reference) => reference.mutability.is_none(),
            ty => is_scalar(ty),
        };
        match (&test.binders[..], test.condition, self.imported(test.name, None, &arguments)) {
            ([binder @ Binder { pattern: Pat::Lit(literal), .. }], None, _)
                if is_scalar(type_of(binder)) =>
            {
                format!("{} == {}", arguments[0], self.source(literal))
            }
            (binders, _, Some(call)) => {
                if binders.iter().all(is_copy) {
                    call + ".0"
                } else {
                    format!("{HOLDS}!({call})")
                }
            }
            // Without their variables, some alternatives could be unreachable.
            ([binder], None, None)
                if binder.names.is_empty() || !Survey::of(binder.pattern).has_alternatives =>
            {
                let mut pattern = binder.pattern.clone();
                Unbind.visit_pat_mut(&mut pattern);
                // A macro's `pat` fragment cannot start with `..=`.
                let text = self.source(&pattern);
                let text = if text.starts_with("..") { format!("({text})") } else { text };
                format!("::core::matches!({}, {text})", arguments[0])
            }
            (binders, condition, None) => {
                let moved = binders.iter().zip(&arguments).filter(|(it, at)| !is_in_place(it, at));
                self.restated(&moved.collect::<Vec<_>>(), condition, in_conjunction)
            }
        }
    }

    /// The condition, with each pattern matched against its attribute.
    fn restated(
        &self,
        moved: &[(&Binder, &String)],
        condition: Option<&Expr>,
        in_conjunction: bool,
    ) -> String {
        // `matches!` copies a scalar, but would warn of a `mut` or a variable that is not used.
        let suits_matches = |condition, binder: &Binder| {
            is_scalar(self.resolved.type_of(&binder.field))
                && patterns::whole(binder.pattern).is_some_and(|it| it.mutability.is_none())
                && binder.names.iter().all(|name| surely_uses(condition, name))
        };
        match condition {
            Some(condition) if moved.iter().all(|(it, _)| suits_matches(condition, it)) => {
                let wrap = |inner, (binder, argument): &(&Binder, _)| {
                    let pattern = self.source(binder.pattern);
                    format!("::core::matches!({argument}, {pattern} if {inner})")
                };
                let text = self.conjunct(condition, in_conjunction && moved.is_empty());
                moved.iter().rev().fold(text, wrap)
            }
            _ => {
                let binding = |(binder, argument): &(&Binder, _)| {
                    format!("let {} = {argument}", self.source(binder.pattern))
                };
                let condition = condition.map(|condition| self.conjunct(condition, true));
                let operands: Vec<_> = moved.iter().map(binding).chain(condition).collect();
                format!("{HOLDS}!({})", operands.join(" && "))
            }
        }
    }

    fn conjunct(&self, condition: &Expr, in_conjunction: bool) -> String {
        let binds_loosely = matches!(condition, Expr::Binary(it) if matches!(it.op, BinOp::Or(_)));
        let text = self.source(condition);
        if binds_loosely && in_conjunction { format!("({text})") } else { text }
    }

    /// The `let` that gives a right side the variables of its own pattern, if it needs one.
    pub fn rebinding(&self, binder: &Binder, argument: &str) -> Option<String> {
        let pattern = self.source(binder.pattern);
        Some(match (patterns::plain(binder.pattern), binder.pattern) {
            (Some(it), _) if it.ident == argument && it.mutability.is_none() => return None,
            (Some(binding), _) => format!("let {} = {argument}", self.source(binding)),
            (None, Pat::Or(_)) => format!("let ({pattern}) = {MATCHED}!({argument})"),
            (None, _) => format!("let {pattern} = {MATCHED}!({argument})"),
        })
    }
}

/// Whether the shared left side binds the attribute just as the pattern does.
fn is_in_place(binder: &Binder, argument: &str) -> bool {
    patterns::plain(binder.pattern).is_some_and(|binding| binding.ident == argument)
}

/// Whether the name occurs outside macros, and nothing in the expression could hide it.
fn surely_uses(expr: &Expr, name: &Ident) -> bool {
    struct Search<'a> {
        name: &'a Ident,
        occurs: bool,
        is_hidden: bool,
    }

    impl Visit<'_> for Search<'_> {
        fn visit_expr_path(&mut self, path: &ExprPath) {
            self.occurs |= path.path.is_ident(self.name);
        }

        fn visit_pat_ident(&mut self, binding: &PatIdent) {
            self.is_hidden |= binding.ident == *self.name;
            visit::visit_pat_ident(self, binding);
        }

        fn visit_block(&mut self, _: &syn::Block) {}
    }

    let mut search = Search { name, occurs: false, is_hidden: false };
    search.visit_expr(expr);
    search.occurs && !search.is_hidden
}

/// Leaves a pattern that matches the same values and binds nothing.
struct Unbind;

impl VisitMut for Unbind {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        if let Pat::Ident(binding) = pattern
            && patterns::binds(binding)
        {
            *pattern = match binding.subpat.take().map(|(_, inner)| *inner) {
                Some(Pat::Paren(inner)) => *inner.pat,
                Some(inner) => inner,
                None => parse_quote!(_),
            };
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut FieldPat) {
        visit_mut::visit_field_pat_mut(self, field);
        if !matches!(*field.pat, Pat::Ident(_)) {
            field.colon_token.get_or_insert_default();
        }
    }
}
