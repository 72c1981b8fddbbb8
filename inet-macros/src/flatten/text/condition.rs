//! Conditions and patterns in a flat rule. All its branches share one left side, which binds each
//! attribute whole, so every branch's own patterns have to be restated against that.

use quote::quote;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, FieldPat, Ident, Macro, Pat, PatIdent, Token, Type, parse_quote};

use super::rule::{CLONE, Printer};
use crate::base::names::{is_capitalised, key, variables};
use crate::base::patterns::{self, bound_names};
use crate::base::rename::Substitute;
use crate::base::text::tokens;
use crate::base::types::is_scalar;
use crate::flatten::flat::{Call, Code, Condition};
use crate::imports::likeness;
use crate::resolve::{Binder, Body, Statement, Test};

impl Printer<'_> {
    /// `None` if it always holds.
    pub fn condition(&self, condition: &Condition) -> Option<String> {
        match condition {
            Condition::All(parts) if parts.is_empty() => None,
            Condition::All(parts) if parts.len() == 1 => Some(self.operand(&parts[0], false)),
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
            let equal = left.iter().zip(right).map(|(one, other)| format!("{one} == {other}"));
            return equal.collect::<Vec<_>>().join(" && ");
        };
        let test = self.resolved.test(*test);
        let type_of = |binder: &Binder| self.resolved.type_of(&binder.field);
        let is_copy = |binder: &Binder| match likeness(type_of(binder)) {
            Type::Reference(reference) => reference.mutability.is_none(),
            ty => is_scalar(ty),
        };
        match (&test.binders[..], test.condition, self.imported(test.name)) {
            ([binder @ Binder { pattern: Pat::Lit(literal), .. }], None, _)
                if is_scalar(type_of(binder)) =>
            {
                format!("{} == {}", arguments[0], tokens(literal))
            }
            (binders, _, Some(function)) => {
                let argument = |(binder, argument): (_, &String)| {
                    if is_copy(binder) { argument.clone() } else { format!("{CLONE}(&{argument})") }
                };
                let arguments: Vec<_> = binders.iter().zip(&arguments).map(argument).collect();
                format!("{function}({}).0", arguments.join(", "))
            }
            (_, Some(condition), None) => {
                conjunct(test, condition, &arguments, is_copy, in_conjunction)
            }
            (binders, None, None) => {
                format!(
                    "::core::matches!({}, {})",
                    arguments[0],
                    tokens(&without_bindings(binders[0].pattern))
                )
            }
        }
    }
}

fn conjunct(
    test: &Test,
    condition: &Expr,
    arguments: &[String],
    is_copy: impl Fn(&Binder) -> bool,
    in_conjunction: bool,
) -> String {
    let mentioned = variables(condition);
    let mut condition = condition.clone();
    // A macro may use a name in ways that cannot be seen from here.
    let can_rename = !has_macro(&condition);
    let mut scrutinees = Vec::new();
    for (binder, argument) in test.binders.iter().zip(arguments) {
        if let Some(PatIdent { ident, .. }) = patterns::plain(binder.pattern) {
            if ident == argument {
                continue;
            }
            if can_rename && let Ok(name) = syn::parse_str(argument) {
                Substitute(ident.clone(), name).visit_expr_mut(&mut condition);
                continue;
            }
        }
        // A guard may not move out of what it looks at, so the pattern borrows.
        let mut pattern = binder.pattern.clone();
        let mut restate =
            Restate { keeps: &mentioned, borrows: !is_copy(binder), borrowed: Vec::new() };
        restate.visit_pat_mut(&mut pattern);
        for name in restate.borrowed {
            let place = parse_quote!((*#name));
            Substitute(name, place).visit_expr_mut(&mut condition);
        }
        scrutinees.push((argument, pattern));
    }
    let binds_loosely =
        matches!(&condition, Expr::Binary(either) if matches!(either.op, BinOp::Or(_)));
    let text = match tokens(&condition) {
        text if binds_loosely && in_conjunction && scrutinees.is_empty() => format!("({text})"),
        text => text,
    };
    let wrap = |inner, (argument, pattern): &(_, Pat)| {
        format!("::core::matches!({argument}, {} if {inner})", tokens(pattern))
    };
    scrutinees.iter().rev().fold(text, wrap)
}

/// The `let` items that give a right side the variables of its own pattern.
pub fn rebinding(binder: &Binder, argument: &str, body: &Body) -> impl Iterator<Item = String> {
    if let Some(binding) = patterns::plain(binder.pattern) {
        let is_in_place = binding.ident == argument && binding.mutability.is_none();
        return Vec::from_iter(
            (!is_in_place).then(|| format!("let {} = {argument}", tokens(binding))),
        )
        .into_iter();
    }
    let mentions = |statement: &Statement| match statement {
        Statement::Let { value, .. } | Statement::Result { value, .. } => variables(value),
    };
    let mentioned: Vec<_> = body.statements.iter().flat_map(mentions).collect();
    let mut pattern = binder.pattern.clone();
    Restate { keeps: &mentioned, borrows: false, borrowed: Vec::new() }.visit_pat_mut(&mut pattern);
    let names = bound_names(&pattern);
    let written = patterns::Survey::of(binder.pattern);
    let declared = names
        .iter()
        .map(|name| if written.mutable.contains(name) { quote!(mut #name) } else { quote!(#name) });
    let (declared, values) = (tokens(&quote!((#(#declared,)*))), tokens(&quote!((#(#names,)*))));
    let value = format!(
        "match {argument} {{ {} if true => {values}, _ => ::core::unreachable!() }}",
        tokens(&pattern)
    );
    let owner = written.borrows_mutably.then(|| format!("let mut {argument} = {argument}"));
    owner.into_iter().chain([format!("let {declared} = {value}")]).collect::<Vec<_>>().into_iter()
}

/// A pattern that matches the same values and binds nothing.
fn without_bindings(pattern: &Pat) -> Pat {
    let mut pattern = pattern.clone();
    Restate { keeps: &[], borrows: false, borrowed: Vec::new() }.visit_pat_mut(&mut pattern);
    pattern
}

/// Drops the bindings that are not needed, and with `borrows` makes the others references.
struct Restate<'k> {
    keeps: &'k [String],
    borrows: bool,
    borrowed: Vec<Ident>,
}

impl VisitMut for Restate<'_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        let Pat::Ident(PatIdent { ident, by_ref, mutability, subpat, .. }) = pattern else {
            return;
        };
        if is_capitalised(ident) {
            return;
        }
        if !self.keeps.contains(&key(ident)) {
            *pattern = match subpat.take().map(|(_, inner)| *inner) {
                Some(Pat::Paren(inner)) => *inner.pat,
                Some(inner) => inner,
                None => parse_quote!(_),
            };
            return;
        }
        if self.borrows || by_ref.is_none() {
            *mutability = None;
        }
        if self.borrows && by_ref.is_none() {
            *by_ref = Some(<Token![ref]>::default());
            if !self.borrowed.contains(ident) {
                self.borrowed.push(ident.clone());
            }
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut FieldPat) {
        visit_mut::visit_field_pat_mut(self, field);
        if !matches!(*field.pat, Pat::Ident(_)) {
            field.colon_token.get_or_insert_default();
        }
    }
}

fn has_macro(expr: &Expr) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_macro(&mut self, _: &Macro) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    finder.visit_expr(expr);
    finder.0
}
