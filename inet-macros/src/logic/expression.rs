//! Rust expressions as terms and formulas.

use quote::ToTokens;
use syn::{BinOp, Expr, ExprBinary, Lit, Member, UnOp};

use super::bindings::Bindings;
use super::formula::Atom;
use super::integer::{Int, IntType};
use super::term::{Container, Literal, Operator, Position, TermNode};
use super::types::{self, Kind, Precision};
use super::{Formula, Logic, Term};
use crate::base::names::key;
use crate::base::text;
use crate::base::types::is_path;
use crate::imports::likeness;
use crate::syntax::ast::Origin;

/// Past this depth an expression is opaque, which bounds every recursion on terms.
const DEPTH: usize = 96;

/// How many ways or-patterns may bind the names of one condition before it is opaque.
const READINGS: usize = 64;

/// Reads the patterns and expressions of one origin.
pub struct Reader<'a, 'l> {
    pub logic: &'a mut Logic<'l>,
    pub origin: Origin,
    depth: usize,
    /// The operations read so far that the condition evaluates, and that may panic.
    evaluated: Vec<Term>,
}

impl<'a, 'l> Reader<'a, 'l> {
    pub fn new(logic: &'a mut Logic<'l>, origin: Origin) -> Self {
        Self { logic, origin, depth: 0, evaluated: Vec::new() }
    }

    /// The condition, read once for each way in which or-patterns can bind its names.
    pub fn guard(&mut self, condition: &Expr, bound: &Bindings) -> Formula {
        if bound.choices.is_empty() {
            return self.condition(condition, bound);
        }
        let whole = self.verbatim(condition, bound);
        let used = self.logic.operands(whole).to_vec();
        let mut readings = vec![(Formula::TRUE, bound.clone())];
        for choice in &bound.choices {
            if !choice.undecided.iter().any(|term| used.contains(term)) {
                continue;
            }
            if !(1..=READINGS).contains(&(readings.len() * choice.alternatives.len())) {
                return self.logic.holds(whole);
            }
            for (taken, names) in std::mem::take(&mut readings) {
                for (matches, places) in &choice.alternatives {
                    let mut names = names.clone();
                    for (_, term) in &mut names.names {
                        if let Some(index) = choice.undecided.iter().position(|it| it == term) {
                            *term = places[index];
                        }
                    }
                    readings.push((self.logic.and([taken, *matches]), names));
                }
            }
        }
        let mut cases = Vec::new();
        for (taken, names) in readings {
            let holds = self.condition(condition, &names);
            cases.push(self.logic.and([taken, holds]));
        }
        self.logic.or(cases)
    }

    fn condition(&mut self, condition: &Expr, bound: &Bindings) -> Formula {
        let before = self.evaluated.len();
        let term = self.term(condition, bound);
        let formula = self.logic.holds(term);
        self.logic.after(self.evaluated.split_off(before), formula)
    }

    pub fn term(&mut self, expression: &Expr, bound: &Bindings) -> Term {
        self.depth += 1;
        let known = (self.depth < DEPTH).then(|| self.understood(expression, bound));
        self.depth -= 1;
        let term = known.flatten().unwrap_or_else(|| self.verbatim(expression, bound));
        if self.may_panic(term) && self.evaluated.last() != Some(&term) {
            self.evaluated.push(term);
        }
        term
    }

    fn may_panic(&self, term: Term) -> bool {
        let logic = &*self.logic;
        let is_variant = |&it: &Term| {
            logic.as_constant(it).is_some_and(|it| logic.constant_data(it).origin.is_none())
        };
        match logic.term_node(term) {
            TermNode::Operation(Operator::Opaque(..), operands) => {
                !(logic.is_named(term, "call") && is_variant(&operands[0]))
            }
            TermNode::Operation(Operator::Builtin(name), operands) => {
                // rustc refuses an overflow on literals, and `!` on a `bool` is read as logic.
                !["!", "&_"].contains(&&**name)
                    && operands.iter().any(|&it| logic.as_literal(it).is_none())
            }
            _ => false,
        }
    }

    pub fn terms<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e Expr>,
        bound: &Bindings,
    ) -> Vec<Term> {
        all.into_iter().map(|it| self.term(it, bound)).collect()
    }

    fn understood(&mut self, expression: &Expr, bound: &Bindings) -> Option<Term> {
        Some(match expression {
            Expr::Group(inner) => self.term(&inner.expr, bound),
            Expr::Paren(inner) => self.term(&inner.expr, bound),
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Path(path) => {
                let name = path.path.get_ident().filter(|_| path.qself.is_none());
                name.and_then(|name| bound.get(&key(name)))
                    .unwrap_or_else(|| self.logic.path_value(path, self.origin))
            }
            Expr::Unary(unary) => {
                let operand = self.term(&unary.expr, bound);
                self.unary(&unary.op, operand)
            }
            Expr::Reference(reference) if reference.mutability.is_none() => {
                let operand = self.term(&reference.expr, bound);
                match self.logic.kind(operand) {
                    Kind::Integer(_) | Kind::Float(_) => operand,
                    _ => self.builtin("&_", vec![operand]),
                }
            }
            Expr::Binary(binary) => self.binary(binary, bound),
            Expr::Cast(cast) => {
                let operand = vec![self.term(&cast.expr, bound)];
                match Kind::of(&cast.ty).integer() {
                    Some(ty) => {
                        self.confirm_type_name(&cast.ty);
                        self.logic.operation(Operator::Cast(ty), operand)
                    }
                    None => self.opaque(format!("as {}", text::tokens(&cast.ty)), operand),
                }
            }
            Expr::Tuple(tuple) => {
                let parts = self.terms(&tuple.elems, bound);
                self.logic.operation(Operator::Tuple, parts)
            }
            Expr::Field(field) => {
                let whole = self.term(&field.base, bound);
                match (&field.member, self.logic.fixed_length(whole)) {
                    (Member::Unnamed(index), Some(_)) => {
                        let position = Position::Front(index.index as usize);
                        self.logic.part(whole, Container::Tuple, position)
                    }
                    (member, _) => {
                        self.opaque(format!(".{}", member.to_token_stream()), vec![whole])
                    }
                }
            }
            Expr::Call(call) => {
                let operands = self.terms([&*call.func].into_iter().chain(&call.args), bound);
                self.opaque("call".into(), operands)
            }
            Expr::MethodCall(call) => self.method(call, bound),
            Expr::Macro(call) => self.matches(&call.mac, bound)?,
            _ => return None,
        })
    }

    pub fn literal(&mut self, literal: &Lit) -> Term {
        let discrete = |value: u32, ty| Some(Literal::Integer(Int::unsigned(value.into()), ty));
        let known = match literal {
            Lit::Bool(it) => discrete(it.value.into(), IntType::Bool),
            Lit::Byte(it) => discrete(it.value().into(), IntType::U8),
            Lit::Char(it) => discrete(it.value().into(), IntType::Char),
            Lit::Str(it) => Some(Literal::Text(it.value().into())),
            Lit::Float(it) => float(it.base10_digits(), it.suffix()),
            Lit::Int(it) if it.suffix().starts_with('f') => float(it.base10_digits(), it.suffix()),
            Lit::Int(it) => integer(it.base10_digits(), it.suffix()),
            _ => None,
        };
        match known {
            Some(known) => self.logic.literal(known),
            None => self.builtin(&literal.to_token_stream().to_string(), Vec::new()),
        }
    }

    /// Has rustc confirm that the type in a cast is the primitive that it is spelled as.
    fn confirm_type_name(&mut self, ty: &syn::Type) {
        if self.origin == Origin::Local {
            let name = TermNode::Operation(
                Operator::Opaque(self.origin, text::tokens(ty).into()),
                Vec::new(),
            );
            let name = self.logic.intern(name, Kind::of(ty), Some(ty.clone()));
            self.logic.confirm_primitive(name);
        }
    }

    pub fn builtin(&mut self, name: &str, operands: Vec<Term>) -> Term {
        self.logic.operation(Operator::Builtin(name.into()), operands)
    }

    fn unary(&mut self, operator: &UnOp, operand: Term) -> Term {
        match (operator, self.logic.as_literal(operand), self.logic.kind(operand)) {
            (UnOp::Neg(_), Some(&Literal::Integer(value, ty)), _)
                if value.negated() >= Int::MIN =>
            {
                self.logic.literal(Literal::Integer(value.negated(), ty))
            }
            (UnOp::Neg(_), Some(&Literal::Float(double, single, precision)), _) => {
                let (double, single) = (-f64::from_bits(double), -f32::from_bits(single));
                self.logic.literal(Literal::Float(double.to_bits(), single.to_bits(), precision))
            }
            (UnOp::Not(_), _, Kind::BOOL) => {
                let holds = self.logic.holds(operand);
                let fails = self.logic.not(holds);
                self.logic.truth(fails)
            }
            (UnOp::Deref(_), _, Kind::Integer(_) | Kind::Float(_) | Kind::Text) => operand,
            (UnOp::Neg(_), ..) => self.builtin("-_", vec![operand]),
            (UnOp::Not(_), ..) => self.builtin("!", vec![operand]),
            _ => self.builtin("*_", vec![operand]),
        }
    }

    fn binary(&mut self, binary: &ExprBinary, bound: &Bindings) -> Term {
        if let BinOp::And(_) | BinOp::Or(_) = binary.op {
            return self.chain(binary, bound);
        }
        let (a, b) = (self.term(&binary.left, bound), self.term(&binary.right, bound));
        if let Some(comparison) = self.path_comparison(&binary.op, [a, b]) {
            return comparison;
        }
        let logic = &mut *self.logic;
        let flags = logic.kind(a) == Kind::BOOL && logic.kind(b) == Kind::BOOL;
        let formula = match binary.op {
            BinOp::Lt(_) => logic.less(a, b),
            BinOp::Gt(_) => logic.less(b, a),
            BinOp::Le(_) => logic.at_most(a, b),
            BinOp::Ge(_) => logic.at_most(b, a),
            BinOp::Eq(_) => self.equal(a, b),
            BinOp::Ne(_) => {
                let equal = self.equal(a, b);
                self.logic.not(equal)
            }
            BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_) if flags => {
                let (a, b) = (logic.holds(a), logic.holds(b));
                match binary.op {
                    BinOp::BitAnd(_) => logic.and([a, b]),
                    BinOp::BitOr(_) => logic.or([a, b]),
                    _ => logic.differ(a, b),
                }
            }
            _ => return self.builtin(&binary.op.to_token_stream().to_string(), vec![a, b]),
        };
        self.logic.truth(formula)
    }

    /// A path equals many texts, such as `"src"` and `"src/"`. So two texts are known to differ on
    /// it only if their components do.
    fn path_comparison(&mut self, operator: &BinOp, sides: [Term; 2]) -> Option<Term> {
        let is_a_path = |side| {
            let is_view = |it| {
                ["&_", "*_", ".as_path()", ".as_ref()"]
                    .iter()
                    .any(|name| self.logic.is_named(it, name))
            };
            let mut inwards = std::iter::successors(Some(side), |&it| {
                self.logic.enclosing(it).filter(|_| is_view(it))
            });
            inwards.any(|it| {
                self.logic.type_of(it).is_some_and(|ty| is_path(likeness(types::peel(ty))))
            })
        };
        let index = (0..2)
            .find(|&it| is_a_path(sides[it]) && self.logic.value_of(sides[1 - it]).is_some())?;
        let (path, value) = (sides[index], sides[1 - index]);
        let is_equal = match operator {
            BinOp::Eq(_) | BinOp::Ne(_) => self.builtin("path ==", vec![path, value]),
            BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) => {
                return Some(self.builtin(&text::tokens(operator), sides.to_vec()));
            }
            _ => return None,
        };
        let mut all = vec![self.logic.holds(is_equal)];
        if let Some(Literal::Text(text)) = self.logic.as_literal(value) {
            let components = text.split(['/', '\\']).filter(|it| !["", "."].contains(it));
            let fold = |it: &str| if it.contains(':') { it.to_lowercase() } else { it.to_owned() };
            let components = components.map(fold).collect::<Vec<_>>().join("/");
            let components = self.logic.literal(Literal::Text(components.into()));
            all.push(self.logic.equal(path, components));
        }
        let equal = self.logic.and(all);
        let formula = if matches!(operator, BinOp::Eq(_)) { equal } else { self.logic.not(equal) };
        Some(self.logic.truth(formula))
    }

    /// `a == b`, which for `Some(x)` on one side is a statement about the other side's contents.
    fn equal(&mut self, a: Term, b: Term) -> Formula {
        for (subject, built) in [(a, b), (b, a)] {
            if self.logic.type_of(subject).and_then(types::standard_variants).is_some()
                && self.logic.is_named(built, "call")
                && let &[function, contents] = self.logic.operands(built)
                && let Some(function) = self.logic.as_constant(function)
                && self.logic.constant_data(function).origin.is_none()
            {
                let name = self.logic.constant_data(function).name.clone();
                let variant = self.logic.standard_constant(&name);
                let part =
                    self.logic.part(subject, Container::Variant(variant), Position::Front(0));
                let all = [self.logic.atom(Atom::Is(subject, variant)), self.equal(part, contents)];
                return self.logic.and(all);
            }
        }
        self.logic.equal(a, b)
    }

    /// A run of `&&` or of `||`, which may be far longer than an expression may be deep.
    fn chain(&mut self, last: &ExprBinary, bound: &Bindings) -> Term {
        let same = |link: &ExprBinary| {
            std::mem::discriminant(&link.op) == std::mem::discriminant(&last.op)
        };
        let mut operands = vec![&*last.right];
        let mut first = &*last.left;
        while let Expr::Binary(link) = first
            && same(link)
        {
            operands.push(&link.right);
            first = &link.left;
        }
        operands.push(first);
        // `let` binds names for the operands after it.
        if operands.iter().any(|operand| matches!(operand, Expr::Let(_))) {
            return self.verbatim(&Expr::Binary(last.clone()), bound);
        }
        let operands: Vec<_> = operands.iter().rev().map(|it| self.condition(it, bound)).collect();
        let formula = match last.op {
            BinOp::And(_) => self.logic.and(operands.clone()),
            _ => self.logic.or(operands.clone()),
        };
        // A literal operand has settled it, but Rust may have evaluated the others first.
        if formula <= Formula::FALSE {
            let terms =
                operands.into_iter().flat_map(|operand| self.logic.evaluated_terms(operand));
            let terms: Vec<_> = terms.filter(|&term| self.logic.is_computed(term)).collect();
            self.evaluated.extend(terms);
        }
        self.logic.truth(formula)
    }
}

fn integer(digits: &str, suffix: &str) -> Option<Literal> {
    let value = match digits.starts_with('-') {
        true => Int::signed(digits.parse().ok()?),
        false => Int::unsigned(digits.parse().ok()?),
    };
    Some(Literal::Integer(value, IntType::named(suffix).unwrap_or(IntType::Any)))
}

fn float(digits: &str, suffix: &str) -> Option<Literal> {
    let precision = match suffix {
        "f32" => Precision::Single,
        "f64" => Precision::Double,
        "" => Precision::Either,
        _ => return None,
    };
    let (double, single): (f64, f32) = (digits.parse().ok()?, digits.parse().ok()?);
    Some(Literal::Float(double.to_bits(), single.to_bits(), precision))
}
