//! The methods and macros of the standard library whose meaning is known.

use std::rc::Rc;

use syn::parse::ParseStream;
use syn::{Expr, ExprMethodCall, Macro, Pat, Token};

use super::assume::Family;
use super::bindings::{Bindings, Scrutinee};
use super::expression::Reader;
use super::formula::Atom;
use super::integer::{Int, IntType};
use super::term::Literal;
use super::types::{self, Kind};
use super::{Formula, Term};
use crate::base::names::key;
use crate::base::patterns::bound_names;
use crate::base::text;
use crate::syntax::ast::Origin;

const INTEGER_METHODS: &[&str] = &[
    "abs",
    "abs_diff",
    "checked_add",
    "checked_mul",
    "count_ones",
    "div_euclid",
    "is_multiple_of",
    "is_power_of_two",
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

/// With literals for arguments.
const TEXT_METHODS: &[&str] =
    &["contains", "ends_with", "eq_ignore_ascii_case", "is_ascii", "starts_with"];

type CharTest = (&'static str, fn(char) -> bool);

/// Those that are evaluated on a known character.
pub const CHAR_METHODS: &[CharTest] = &[
    ("is_alphabetic", char::is_alphabetic),
    ("is_alphanumeric", char::is_alphanumeric),
    ("is_lowercase", char::is_lowercase),
    ("is_numeric", char::is_numeric),
    ("is_uppercase", char::is_uppercase),
];

/// Those that are read as ranges, since they hold for nothing above [`LAST_IN_A_CLASS`].
const CLASSES: &[CharTest] = &[
    ("is_ascii", |c| c.is_ascii()),
    ("is_ascii_alphabetic", |c| c.is_ascii_alphabetic()),
    ("is_ascii_alphanumeric", |c| c.is_ascii_alphanumeric()),
    ("is_ascii_control", |c| c.is_ascii_control()),
    ("is_ascii_digit", |c| c.is_ascii_digit()),
    ("is_ascii_graphic", |c| c.is_ascii_graphic()),
    ("is_ascii_hexdigit", |c| c.is_ascii_hexdigit()),
    ("is_ascii_lowercase", |c| c.is_ascii_lowercase()),
    ("is_ascii_punctuation", |c| c.is_ascii_punctuation()),
    ("is_ascii_uppercase", |c| c.is_ascii_uppercase()),
    ("is_ascii_whitespace", |c| c.is_ascii_whitespace()),
    ("is_control", char::is_control),
    ("is_whitespace", char::is_whitespace),
];

/// The last white space.
const LAST_IN_A_CLASS: char = '\u{3000}';

impl Reader<'_, '_> {
    /// A method that is no more than comparisons.
    fn predicate(&mut self, name: &str, operands: &[Term]) -> Option<Formula> {
        let (&[receiver], logic) = (operands, &mut *self.logic) else {
            return None;
        };
        let zero = logic.count(0);
        let ty = match (name, logic.kind(receiver)) {
            ("is_positive", kind) if kind.number().is_some() => {
                return Some(logic.less(zero, receiver));
            }
            ("is_negative", kind) if kind.number().is_some() => {
                return Some(logic.less(receiver, zero));
            }
            ("is_nan", Kind::Float(_)) => {
                let is_number = logic.equal(receiver, receiver);
                return Some(logic.not(is_number));
            }
            (_, Kind::Integer(ty @ IntType::Char)) => ty,
            (_, Kind::Integer(ty @ IntType::U8)) if name.starts_with("is_ascii") => ty,
            _ => return None,
        };
        let (_, holds) = CLASSES.iter().find(|(known, _)| *known == name)?;
        let members: Vec<_> =
            ('\0'..=LAST_IN_A_CLASS).filter(|&c| holds(c)).map(u32::from).collect();
        let ranges = members.chunk_by(|a, b| a + 1 == *b).map(|run| {
            let [low, high] = [run[0], run[run.len() - 1]]
                .map(|end| logic.literal(Literal::Integer(Int::unsigned(end.into()), ty)));
            let both = [logic.at_most(low, receiver), logic.at_most(receiver, high)];
            logic.and(both)
        });
        let ranges: Vec<_> = ranges.collect();
        Some(logic.or(ranges))
    }

    pub fn method(&mut self, call: &ExprMethodCall, bound: &Bindings) -> Term {
        let name = key(&call.method);
        if name == "contains"
            && let Some(formula) = self.range_contains(call, bound)
        {
            return self.logic.truth(formula);
        }
        let operands = self.terms([&*call.receiver].into_iter().chain(&call.args), bound);
        let receiver = operands[0];
        if let Some(formula) = self.predicate(&name, &operands) {
            return self.logic.truth(formula);
        }
        let logic = &mut *self.logic;
        let ty = logic.type_of(receiver);
        let sized = logic.kind(receiver) == Kind::Text || ty.and_then(types::element).is_some();
        let optional = ty.and_then(types::standard_variants).is_some();
        let has_literals = operands[1..].iter().all(|&it| logic.as_literal(it).is_some());
        let is_evaluated = match logic.kind(receiver) {
            Kind::Text => TEXT_METHODS.contains(&&*name) && has_literals,
            Kind::Integer(IntType::Char) => CHAR_METHODS.iter().any(|(known, _)| *known == name),
            kind => kind.number().is_some() && INTEGER_METHODS.contains(&&*name),
        };
        let family = match (name.as_str(), logic.kind(receiver)) {
            ("is_none" | "is_some", _) if optional => Some(Family::Option),
            ("is_ok" | "is_err", _) if optional => Some(Family::Result),
            ("len" | "is_empty" | "as_str", Kind::Text) => Some(Family::Text),
            ("len" | "is_empty", _) if sized => Some(Family::Sequence),
            (_, kind) => (is_evaluated && kind == Kind::Text).then_some(Family::Text),
        };
        if logic.type_of(receiver).is_some() {
            logic.receivers.extend(family.map(|family| (receiver, family)));
        }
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
            // This is how clippy wants `n % 2 == 0` spelled.
            ("is_multiple_of", 2)
                if is_evaluated
                    && logic.as_integer(operands[1]).is_some_and(|it| it > Int::ZERO) =>
            {
                let remainder = self.builtin("%", operands);
                let zero = self.logic.count(0);
                let formula = self.logic.equal(remainder, zero);
                return self.logic.truth(formula);
            }
            _ if is_evaluated => return self.builtin(&name, operands),
            _ => {
                if self.origin == Origin::Local && name.starts_with("is_") {
                    logic.note_site(receiver, &call.receiver, &bound.scope);
                }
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
        let (written, subject) = (&subject, self.term(&subject, bound));
        let mut bound = bound.clone();
        if self.origin == Origin::Local {
            self.logic.note_site(subject, written, &bound.scope);
            self.logic.variable_names.extend(bound_names(&pattern));
            self.logic.matches_macros.push(call.path.clone());
            bound.scope.push(Rc::new((Scrutinee::Expression(written.clone()), pattern.clone())));
        }
        let matches = self.pattern(&pattern, subject, &mut bound);
        let guard = guard.map(|guard| self.guard(&guard, &bound));
        let formula = self.logic.and([matches].into_iter().chain(guard));
        Some(self.logic.truth(formula))
    }
}
