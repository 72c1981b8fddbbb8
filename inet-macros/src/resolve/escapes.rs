//! Refuses control flow that would leave a rule half done. Only a `?` in a body may, since that ends
//! the run.
//!
//! What a macro hides from this check is harmless: each expression runs in a function of its
//! own, which has no loop to leave and must return all that the rule needs, or an error.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Expr, Label, Lifetime};

use super::Body;
use crate::base::report::{Diagnostic, Extent, Report};
use crate::syntax::cursor::is_punct;

/// Reports each way out of an expression in a body, and returns whether there is none.
pub fn check(expr: &Expr, report: &mut Report) -> bool {
    Finder::search(expr, report).contained
}

/// The same for a condition.
pub fn check_condition(expr: &Expr, report: &mut Report) -> bool {
    let Finder { contained, tries, .. } = Finder::search(expr, report);
    for &question in &tries {
        report.error(
            question,
            "`?` cannot leave a condition: which conditions are tested depends on the schedule",
            "move the `?` to the right side, or test the outcome, as with `is_ok_and`",
        );
    }
    contained && tries.is_empty()
}

impl Body<'_> {
    /// Whether it has a `?`, or a template that may have the wrong ports. A `?` among a macro's
    /// arguments counts, whatever it may mean there.
    pub fn may_fail(&self) -> bool {
        self.copied_ports() > 0
            || self.statements.iter().any(|statement| {
                let report = &mut Report::default();
                let finder = Finder::search(statement.value(), report);
                finder.has_question_in_macro || !finder.tries.is_empty()
            })
    }
}

struct Finder<'e, 'r> {
    report: &'r mut Report,
    loops: usize,
    labels: Vec<&'e Lifetime>,
    contained: bool,
    tries: Vec<Extent>,
    has_question_in_macro: bool,
}

impl<'e, 'r> Finder<'e, 'r> {
    fn search(expr: &'e Expr, report: &'r mut Report) -> Self {
        let (labels, tries) = Default::default();
        let mut finder =
            Self { report, loops: 0, labels, contained: true, tries, has_question_in_macro: false };
        finder.visit_expr(expr);
        finder
    }

    fn refuse(&mut self, token: &impl ToTokens, what: &str) {
        self.contained = false;
        self.report.push(Diagnostic::new(
            Extent::of(token),
            format!("`{what}` cannot leave a rule: a rule that has begun to fire must finish"),
            "handle both outcomes in the expression or with guards, or move the code into a function",
        ));
    }

    fn jump(&mut self, label: Option<&Lifetime>, token: &impl ToTokens, what: &str) {
        if !label.map_or(self.loops > 0, |label| {
            self.labels.iter().any(|known| known.ident == label.ident)
        }) {
            self.refuse(token, what);
        }
    }

    fn within(&mut self, label: Option<&'e Label>, loops: usize, expr: &'e Expr) {
        let depth = self.labels.len();
        self.labels.extend(label.map(|label| &label.name));
        self.loops += loops;
        visit::visit_expr(self, expr);
        self.loops -= loops;
        self.labels.truncate(depth);
    }
}

impl<'e> Visit<'e> for Finder<'e, '_> {
    fn visit_expr(&mut self, expr: &'e Expr) {
        match expr {
            Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) => return,
            Expr::Loop(inner) => return self.within(inner.label.as_ref(), 1, expr),
            Expr::While(inner) => return self.within(inner.label.as_ref(), 1, expr),
            Expr::ForLoop(inner) => return self.within(inner.label.as_ref(), 1, expr),
            Expr::Block(inner) => return self.within(inner.label.as_ref(), 0, expr),
            Expr::Return(inner) => self.refuse(&inner.return_token, "return"),
            Expr::Try(inner) => self.tries.push(Extent::of(&inner.question_token)),
            Expr::Break(inner) => self.jump(inner.label.as_ref(), &inner.break_token, "break"),
            Expr::Continue(inner) => {
                self.jump(inner.label.as_ref(), &inner.continue_token, "continue")
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, call: &'e syn::Macro) {
        let mut pending: Vec<_> = call.tokens.clone().into_iter().collect();
        while let Some(token) = pending.pop() {
            match token {
                TokenTree::Group(group) => pending.extend(group.stream()),
                token => self.has_question_in_macro |= is_punct(&token, '?'),
            }
        }
    }

    fn visit_item(&mut self, _: &'e syn::Item) {}
}
