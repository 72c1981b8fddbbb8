//! The little that name resolution needs to see in a Rust expression.

use syn::{BinOp, Expr, Ident};

fn unwrapped(mut expr: &Expr) -> &Expr {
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
