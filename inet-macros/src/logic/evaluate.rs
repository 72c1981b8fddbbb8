//! Runs a formula on concrete values, as the compiled condition would.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::calls::CHAR_METHODS;
use super::constant::Constant;
use super::formula::{Atom, Node};
use super::integer::{Int, IntType, PointerWidth};
use super::term::{Container, Literal, Operator, TermNode};
use super::types::{Kind, Precision};
use super::{Formula, Logic, Term};

/// How many terms and formulas one evaluation may visit. They can share parts, as `let`s do.
const STEPS: usize = 100_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Integer(Int),
    Float(f64),
    Text(Rc<str>),
    /// A variant, or whatever a named constant is.
    Named(Constant),
}

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// There is one, but only rustc knows it.
    Unknown,
    /// It panics, or is opaque and so may.
    Panics,
}

pub struct Evaluator<'a> {
    logic: &'a Logic<'a>,
    values: &'a BTreeMap<Term, Value>,
    width: PointerWidth,
    /// Whether to take names in `CamelCase` for the different variants that they look like.
    pub variants_differ: bool,
    /// Those of `values` that mattered.
    pub read: BTreeSet<Term>,
    pub steps: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(logic: &'a Logic<'a>, values: &'a BTreeMap<Term, Value>) -> Self {
        Self::on(PointerWidth::Wide, logic, values)
    }

    pub fn on(
        width: PointerWidth,
        logic: &'a Logic<'a>,
        values: &'a BTreeMap<Term, Value>,
    ) -> Self {
        Self { logic, values, width, variants_differ: false, read: BTreeSet::new(), steps: 0 }
    }

    /// The value of arithmetic on literals, if it is the same on every target.
    pub fn constant_value(logic: &Logic, term: Term) -> Option<Int> {
        let nothing = BTreeMap::new();
        let on = |width| {
            let mut evaluator = Evaluator::on(width, logic, &nothing);
            evaluator.integer(term, IntType::Any).ok()
        };
        on(PointerWidth::Wide).filter(|&value| on(PointerWidth::Narrow) == Some(value))
    }

    fn step(&mut self) -> Result<(), Stuck> {
        self.steps += 1;
        if self.steps < STEPS { Ok(()) } else { Err(Stuck::Panics) }
    }

    pub fn formula(&mut self, formula: Formula) -> Result<bool, Stuck> {
        self.step()?;
        match self.logic.node(formula) {
            Node::Atom(atom) => self.atom(*atom),
            Node::After(terms, inner) => {
                for &term in terms.iter() {
                    self.term(term, IntType::Any).map_err(|_| Stuck::Panics)?;
                }
                self.formula(*inner)
            }
            Node::Not(inner) => self.formula(*inner).map(|value| !value),
            node @ (Node::All(operands) | Node::Any(operands)) => {
                let neutral = matches!(node, Node::All(_));
                let mut result = Ok(neutral);
                for &operand in operands.iter() {
                    match self.formula(operand) {
                        Ok(value) if value == neutral => {}
                        Err(Stuck::Unknown) => result = Err(Stuck::Unknown),
                        decisive => return decisive,
                    }
                }
                result
            }
        }
    }

    pub fn atom(&mut self, atom: Atom) -> Result<bool, Stuck> {
        if let Some(claim) = self.logic.claim(atom) {
            let Value::Named(own) = self.term(claim.term, IntType::Any)? else {
                return Err(Stuck::Unknown);
            };
            let both = [own, claim.constant].map(|it| self.logic.constant_data(it));
            let variants =
                both.iter().all(|data| data.looks_like_variant) && both[0].is_sibling_of(both[1]);
            // A constant of any other type may not equal itself.
            let reflexive = matches!(self.logic.kind(claim.term), Kind::Integer(_) | Kind::Text);
            return match own == claim.constant {
                true if !claim.compared || reflexive => Ok(true),
                false if both.iter().all(|data| data.origin.is_none()) => Ok(false),
                false if variants && self.variants_differ && !claim.compared => Ok(false),
                _ => Err(Stuck::Unknown),
            };
        }
        let [a, b] = atom.terms();
        let (a, b) = (self.term(a, IntType::Any), self.term(b, IntType::Any));
        if b == Err(Stuck::Panics) {
            return Err(Stuck::Panics);
        }
        let order = match (a?, b?) {
            (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(&b)),
            (Value::Float(a), Value::Float(b)) => a.partial_cmp(&b),
            (Value::Text(a), Value::Text(b)) => Some(a.cmp(&b)),
            _ => return Err(Stuck::Unknown),
        };
        Ok(match atom {
            Atom::Less(..) => order == Some(Ordering::Less),
            _ => order == Some(Ordering::Equal),
        })
    }

    /// `context` is the type that Rust would infer for a term of no particular integer type.
    fn term(&mut self, term: Term, context: IntType) -> Result<Value, Stuck> {
        self.step()?;
        if let Some(value) = self.values.get(&term) {
            self.read.insert(term);
            return if self.is_free(term) { Ok(value.clone()) } else { Err(Stuck::Unknown) };
        }
        let value = self.computed(term, context);
        if value.is_err() && self.logic.is_computed(term) { Err(Stuck::Panics) } else { value }
    }

    /// Whether the values around the term leave it open. A constant has its own parts.
    fn is_free(&self, term: Term) -> bool {
        let (whole, variant) = match *self.logic.term_node(term) {
            TermNode::Part(whole, Container::Variant(variant), _) => (whole, Some(variant)),
            TermNode::Part(whole, ..) | TermNode::Length(whole) => (whole, None),
            _ => return true,
        };
        self.values.get(&whole).is_none_or(|it| Some(it) == variant.map(Value::Named).as_ref())
            && self.is_free(whole)
    }

    /// The value from those of its operands.
    pub fn computed(&mut self, term: Term, context: IntType) -> Result<Value, Stuck> {
        let own = self.logic.kind(term).integer().ok_or(Stuck::Unknown);
        let integer = match self.logic.term_node(term) {
            TermNode::Literal(Literal::Integer(value, _)) => *value,
            TermNode::Literal(Literal::Text(text)) => return Ok(Value::Text(Rc::clone(text))),
            &TermNode::Literal(Literal::Float(double, single, precision)) => {
                let double = f64::from_bits(double);
                let exact =
                    precision != Precision::Either || double == f32::from_bits(single).into();
                return exact.then_some(Value::Float(double)).ok_or(Stuck::Unknown);
            }
            TermNode::PointerLimit { upper: true, .. } => own?.bounds(self.width).1,
            TermNode::PointerLimit { upper: false, .. } => own?.bounds(self.width).0,
            TermNode::Truth(formula) => Int::unsigned(self.formula(*formula)?.into()),
            TermNode::Length(text) => match self.term(*text, context)? {
                Value::Text(text) => Int::unsigned(text.len() as u128),
                _ => return Err(Stuck::Unknown),
            },
            TermNode::Operation(Operator::Inferred(ty), operand) => {
                self.integer(operand[0], *ty)?
            }
            TermNode::Operation(Operator::Cast(ty), operand) => {
                let value = self.integer(operand[0], IntType::Any)?;
                ty.wrap(value, self.width).ok_or(Stuck::Unknown)?
            }
            TermNode::Operation(Operator::Builtin(name), operands) => {
                match self.logic.result_type(name, operands) {
                    Some(IntType::Any) => self.arithmetic(name, operands, context)?,
                    Some(ty) => self.arithmetic(name, operands, ty)?,
                    None => Int::unsigned(self.test(name, operands).ok_or(Stuck::Unknown)?.into()),
                }
            }
            _ => return Err(Stuck::Unknown),
        };
        Ok(Value::Integer(integer))
    }

    fn integer(&mut self, term: Term, context: IntType) -> Result<Int, Stuck> {
        match self.term(term, context)? {
            Value::Integer(value) => Ok(value),
            _ => Err(Stuck::Unknown),
        }
    }

    /// A standard method that gives a `bool`.
    fn test(&mut self, name: &str, operands: &[Term]) -> Option<bool> {
        let values = operands.iter().map(|&operand| self.term(operand, IntType::Any).ok());
        let values: Vec<_> = values.collect::<Option<_>>()?;
        let kinds: Vec<_> = operands.iter().map(|&operand| self.logic.kind(operand)).collect();
        let text = |index: usize| match (values.get(index)?, kinds[index]) {
            (Value::Text(text), _) => Some(text.to_string()),
            (Value::Integer(value), Kind::Integer(IntType::Char)) => {
                value.to_char().map(String::from)
            }
            _ => None,
        };
        match (name, &values[..]) {
            ("is_power_of_two", [Value::Integer(n)]) => Some(n.parts().1.is_power_of_two()),
            ("is_multiple_of", [Value::Integer(a), Value::Integer(b)]) => {
                Some(a.parts().1.is_multiple_of(b.parts().1))
            }
            (_, [Value::Integer(c)]) => {
                Some(CHAR_METHODS.iter().find(|it| it.0 == name)?.1(c.to_char()?))
            }
            ("is_ascii", _) => Some(text(0)?.is_ascii()),
            ("contains", _) => Some(text(0)?.contains(&text(1)?)),
            ("starts_with", _) => Some(text(0)?.starts_with(&text(1)?)),
            ("ends_with", _) => Some(text(0)?.ends_with(&text(1)?)),
            ("eq_ignore_ascii_case", _) => Some(text(0)?.eq_ignore_ascii_case(&text(1)?)),
            _ => None,
        }
    }

    /// Overflow counts as a panic, so that a witness is true in debug and release builds alike.
    fn arithmetic(&mut self, name: &str, operands: &[Term], ty: IntType) -> Result<Int, Stuck> {
        let width = self.width;
        // These give the same in every type that holds their operands.
        let is_untyped = ty == IntType::Any && ["%", "/", "&", "|", "^"].contains(&name);
        let (first_type, ty) =
            (ty, if is_untyped { IntType::Fixed { signed: true, bits: 128 } } else { ty });
        let (_, bits) = ty.layout(width).ok_or(Stuck::Unknown)?;
        let second_type =
            if matches!(name, "<<" | ">>" | "pow") { IntType::U32 } else { first_type };
        let mut operand = |index: usize, ty| match operands.get(index) {
            Some(&term) => self.integer(term, ty)?.to_i128().ok_or(Stuck::Unknown),
            None => Ok(0),
        };
        let (a, b) = (operand(0, first_type)?, operand(1, second_type)?);
        let wrapped = |value| ty.wrap(Int::signed(value), width).ok_or(Stuck::Unknown);
        let values = ty.values(width);
        let count = u32::try_from(b).ok();
        let shift = count.filter(|&count| count < bits).ok_or(Stuck::Panics);
        let divides = a.checked_div(b).is_some_and(|it| values.contains(Int::signed(it)));
        let exact = match name {
            "!" => return wrapped(!a),
            "<<" => return wrapped(a << shift?),
            "wrapping_add" => return wrapped(a.wrapping_add(b)),
            "wrapping_sub" => return wrapped(a.wrapping_sub(b)),
            "wrapping_mul" => return wrapped(a.wrapping_mul(b)),
            ">>" => Some(a >> shift?),
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => divides.then(|| a / b),
            "%" => divides.then(|| a % b),
            "div_euclid" => divides.then(|| a.div_euclid(b)),
            "rem_euclid" => divides.then(|| a.rem_euclid(b)),
            "&" => Some(a & b),
            "|" => Some(a | b),
            "^" => Some(a ^ b),
            "-_" => a.checked_neg(),
            "abs" | "unsigned_abs" => a.checked_abs(),
            "signum" => Some(a.signum()),
            "min" => Some(a.min(b)),
            "max" => Some(a.max(b)),
            "pow" => count.and_then(|count| a.checked_pow(count)),
            _ => return Err(Stuck::Unknown),
        };
        exact.map(Int::signed).filter(|&it| values.contains(it)).ok_or(Stuck::Panics)
    }
}
