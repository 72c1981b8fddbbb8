//! The forms that only `FLAT_RULES` writes, for what the language has no other way to say.

use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{BinOp, Expr, Ident, Pat, Token};

use super::ast::{DerivedTerm, Host, Inclusion};
use crate::base::names::key;

/// The path of `inet-core`, which a crate may know by any name.
pub const RUNTIME: &str = "__inet_core";

/// The attribute of an agent that stands for a half-matched rule.
pub const HELPER: &str = "__inet_helper";

/// The attribute of the enum for an [`Inclusion`]: `#[__inet_includes(Heap<u8>, Del, Push = IntPush)]`.
pub const INCLUDES: &str = "__inet_includes";

/// The attribute of the enum for a [`Host`]: its number, and then the same as for an inclusion.
pub const HOSTS: &str = "__inet_hosts";

/// The attribute of the enum for a [`DerivedTerm`]: `#[__inet_term(Tree<T>, T)]`.
pub const TERM: &str = "__inet_term";

/// The name of a context that a system has only for the sake of its libraries.
pub const CONTEXT: &str = "__inet_context";

/// The macro for a [`Holds`].
pub const HOLDS: &str = "__inet_holds";

/// `let Some(s) = __inet_matched!(v)` binds as the attribute pattern `Some(s)` would.
pub const MATCHED: &str = "__inet_matched";

/// A test on some of a rule's attributes, which it borrows by moving them in and back.
pub enum Holds {
    /// `__inet_holds!(let Some(s) = v && s.is_empty())` is what a rule with that attribute pattern
    /// and that condition would test.
    Written { patterns: Vec<(Pat, Ident)>, condition: Option<Expr> },
    /// `__inet_holds!(<Library>::test(v))`, with the library's context first if it has one.
    Imported { function: Expr, context: Option<Box<Expr>>, attributes: Vec<Ident> },
}

pub fn holds(expr: &Expr) -> Option<Holds> {
    let mut rest = match argument(expr, HOLDS)? {
        Expr::Call(call) => {
            let mut arguments = call.args.into_iter().peekable();
            let context = arguments.next_if(|first| variable(first).is_none()).map(Box::new);
            let attributes = arguments.map(|it| variable(&it)).collect::<Option<_>>()?;
            return Some(Holds::Imported { function: *call.func, context, attributes });
        }
        chain => chain,
    };
    let mut operands = Vec::new();
    while let Expr::Binary(syn::ExprBinary { left, op: BinOp::And(_), right, .. }) = rest {
        operands.push(*right);
        rest = *left;
    }
    operands.push(rest);
    operands.reverse();
    let condition = operands.pop_if(|last| !matches!(last, Expr::Let(_))).map(|last| match last {
        Expr::Paren(inner) => *inner.expr,
        last => last,
    });
    let pattern = |operand| match operand {
        Expr::Let(binding) => Some((*binding.pat, variable(&binding.expr)?)),
        _ => None,
    };
    let patterns = operands.into_iter().map(pattern).collect::<Option<_>>()?;
    Some(Holds::Written { patterns, condition })
}

/// The arguments of [`INCLUDES`].
pub fn inclusion(input: ParseStream) -> syn::Result<Inclusion> {
    let mut inclusion = Inclusion { system: input.parse()?, variants: Vec::new() };
    while input.parse::<Option<Token![,]>>()?.is_some() {
        let there = key(&Ident::parse_any(input)?);
        let here = match input.parse::<Option<Token![=]>>()? {
            Some(_) => key(&Ident::parse_any(input)?),
            None => there.clone(),
        };
        inclusion.variants.push((there, here));
    }
    Ok(inclusion)
}

/// The arguments of [`HOSTS`].
pub fn host(input: ParseStream) -> syn::Result<Host> {
    let import = input.parse::<syn::LitInt>()?.base10_parse()?;
    input.parse::<Token![,]>()?;
    Ok(Host { import, inclusion: inclusion(input)?, library: None })
}

/// The arguments of [`TERM`].
pub fn term(input: ParseStream) -> syn::Result<DerivedTerm> {
    let mut term = DerivedTerm { ty: input.parse()?, needs: Vec::new() };
    while input.parse::<Option<Token![,]>>()?.is_some() {
        term.needs.push(input.parse()?);
    }
    Ok(term)
}

/// The attribute in a call of [`MATCHED`].
pub fn matched(expr: &Expr) -> Option<Ident> {
    variable(&argument(expr, MATCHED)?)
}

fn argument(expr: &Expr, name: &str) -> Option<Expr> {
    match expr {
        Expr::Macro(call) if call.mac.path.is_ident(name) => call.mac.parse_body().ok(),
        _ => None,
    }
}

fn variable(expr: &Expr) -> Option<Ident> {
    match expr {
        Expr::Path(path) => path.path.get_ident().cloned(),
        _ => None,
    }
}

/// The string in `#[name = "string"]`.
pub fn text(attribute: &syn::Attribute) -> Option<String> {
    match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}
