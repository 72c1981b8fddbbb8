//! Which of the user's code is arithmetic on primitives. That is over in nanoseconds and has no
//! effect, so the scheduler need not watch it.

use std::collections::BTreeSet;

use syn::Expr;

use super::flat::{Branch, Code, Pair};
use crate::base::types::is_scalar;
use crate::resolve::{self, Binder, Resolved};

pub fn find(resolved: &Resolved, pairs: &[Pair]) -> BTreeSet<Code> {
    let calls = pairs.iter().flat_map(|pair| &pair.branches).flat_map(Branch::calls);
    calls.map(|call| &call.code).filter(|code| is_brief(resolved, code)).cloned().collect()
}

fn is_brief(resolved: &Resolved, code: &Code) -> bool {
    let are_scalars =
        |binders: &[Binder]| binders.iter().all(|it| is_scalar(resolved.type_of(&it.field)));
    let has_scalars = |agent| resolved.agent(agent).attributes.iter().all(is_scalar);
    match code {
        Code::Test(test) => {
            let test = resolved.test(*test);
            test.condition.is_none_or(|it| are_scalars(&test.binders) && is_arithmetic(it))
        }
        Code::Body(body) => {
            let body = resolved.body(*body);
            are_scalars(&body.binders)
                && body.statements.iter().all(|statement| match statement {
                    resolve::Statement::Let { value, .. }
                    | resolve::Statement::Result { value, .. } => is_arithmetic(value),
                    resolve::Statement::Copy { .. } => false,
                })
        }
        Code::Copies(agents) => agents.iter().all(|&(agent, _)| has_scalars(agent)),
        Code::SameLabels(agent) => has_scalars(*agent),
        Code::CanRun(_) => true,
        Code::Unbounded(code) => is_brief(resolved, code),
    }
}

/// Methods of the primitive numbers, by the start of their names.
const METHODS: [&str; 16] = [
    "abs",
    "checked_",
    "clamp",
    "count_",
    "div_",
    "ilog",
    "is_multiple_of",
    "leading_",
    "max",
    "min",
    "rem_euclid",
    "rotate_",
    "saturating_",
    "signum",
    "trailing_",
    "wrapping_",
];

/// Whether it is made of names, numbers, operators and such methods alone.
fn is_arithmetic(expr: &Expr) -> bool {
    let is_numeric = |method: &str| METHODS.iter().any(|start| method.starts_with(start));
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Path(_) | Expr::Lit(_) => {}
            Expr::Binary(both) => pending.extend([&*both.left, &*both.right]),
            Expr::MethodCall(call) if is_numeric(&call.method.to_string()) => {
                pending.extend(call.args.iter().chain([&*call.receiver]));
            }
            Expr::Cast(inner) => pending.push(&inner.expr),
            Expr::Group(inner) => pending.push(&inner.expr),
            Expr::Paren(inner) => pending.push(&inner.expr),
            Expr::Unary(inner) => pending.push(&inner.expr),
            _ => return false,
        }
    }
    true
}
