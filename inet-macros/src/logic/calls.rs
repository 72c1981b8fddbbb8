//! The methods and macros of the standard library whose meaning is known.

use syn::parse::ParseStream;
use syn::{Expr, ExprMethodCall, Macro, Pat, Token};

use super::bindings::Bindings;
use super::expression::Reader;
use super::formula::Atom;
use super::types::{self, Kind};
use super::{Formula, Term};
use crate::base::names::key;
use crate::base::text;

const INTEGER_METHODS: &[&str] = &[
    "abs",
    "abs_diff",
    "checked_add",
    "checked_mul",
    "count_ones",
    "div_euclid",
    "leading_zeros",
    "max",
    "min",
    "pow",
    "rem_euclid",
    "saturating_add",
    "saturating_mul",
    "saturating_sub",
    "signum",
    "trailing_zeros",
    "unsigned_abs",
    "wrapping_add",
    "wrapping_mul",
    "wrapping_sub",
];

impl Reader<'_> {
    pub fn method(&mut self, call: &ExprMethodCall, bound: &Bindings) -> Term {
        let name = key(&call.method);
        if name == "contains"
            && let Some(formula) = self.range_contains(call, bound)
        {
            return self.logic.truth(formula);
        }
        let operands = self.terms([&*call.receiver].into_iter().chain(&call.args), bound);
        let (receiver, logic) = (operands[0], &mut *self.logic);
        let ty = logic.type_of(receiver);
        let sized = logic.kind(receiver) == Kind::Text || ty.and_then(types::element).is_some();
        let optional = ty.and_then(types::standard_variants).is_some();
        let formula = match (name.as_str(), operands.len()) {
            ("len", 1) if sized => return logic.length(receiver),
            ("as_str", 1) if logic.kind(receiver) == Kind::Text => return receiver,
            ("is_empty", 1) if sized => {
                let (length, zero) = (logic.length(receiver), logic.count(0));
                logic.equal(length, zero)
            }
            ("is_none" | "is_some" | "is_ok" | "is_err", 1) if optional => {
                let variant = name[3..4].to_uppercase() + &name[4..];
                let variant = logic.standard_constant(&variant);
                logic.atom(Atom::Is(receiver, variant))
            }
            _ if logic.kind(receiver).number().is_some() && INTEGER_METHODS.contains(&&*name) => {
                return self.builtin(&name, operands);
            }
            _ => {
                let types = text::tokens(&call.turbofish);
                return self.opaque(format!(".{name}{types}()"), operands);
            }
        };
        logic.truth(formula)
    }

    /// `(1..=9).contains(&n)`, which is how clippy wants two comparisons spelled.
    fn range_contains(&mut self, call: &ExprMethodCall, bound: &Bindings) -> Option<Formula> {
        let (Expr::Paren(range), Expr::Reference(subject)) = (&*call.receiver, call.args.first()?)
        else {
            return None;
        };
        let Expr::Range(range) = &*range.expr else {
            return None;
        };
        let subject = self.term(&subject.expr, bound);
        let [low, high] =
            [&range.start, &range.end].map(|end| end.as_ref().map(|end| self.term(end, bound)));
        Some(self.within(subject, low, high, &range.limits))
    }

    pub fn matches(&mut self, call: &Macro, bound: &Bindings) -> Option<Term> {
        let name = text::tokens(&call.path).replace(' ', "");
        if !["matches", "core::matches", "std::matches"].contains(&name.trim_start_matches("::")) {
            return None;
        }
        let arguments = |input: ParseStream<'_>| {
            let subject: Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?;
            let guard = guard.map(|_| input.parse::<Expr>()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((subject, pattern, guard))
        };
        let (subject, pattern, guard) = call.parse_body_with(arguments).ok()?;
        let subject = self.term(&subject, bound);
        let mut bound = bound.clone();
        let matches = self.pattern(&pattern, subject, &mut bound);
        let guard = guard.map(|guard| self.guard(&guard, &bound));
        let formula = self.logic.and([matches].into_iter().chain(guard));
        Some(self.logic.truth(formula))
    }
}
