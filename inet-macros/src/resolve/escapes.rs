//! Refuses control flow that would leave a rule half done.
//!
//! What a macro hides from this check is harmless: each expression runs in a function of its
//! own, which has no loop to leave and must return all that the rule needs.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Expr, Label, Lifetime};

use crate::base::report::{Diagnostic, Extent, Report};

/// Reports each way out of `expr`, and returns whether there is none.
pub fn check(expr: &Expr, report: &mut Report) -> bool {
    let mut finder = Finder { report, loops: 0, labels: Vec::new(), contained: true };
    finder.visit_expr(expr);
    finder.contained
}

struct Finder<'e, 'r> {
    report: &'r mut Report,
    loops: usize,
    labels: Vec<&'e Lifetime>,
    contained: bool,
}

impl<'e> Finder<'e, '_> {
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
            Expr::Try(inner) => self.refuse(&inner.question_token, "?"),
            Expr::Break(inner) => self.jump(inner.label.as_ref(), &inner.break_token, "break"),
            Expr::Continue(inner) => {
                self.jump(inner.label.as_ref(), &inner.continue_token, "continue")
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_item(&mut self, _: &'e syn::Item) {}
}
