//! Terms: the values that conditions speak of, each stored once.

use std::fmt;
use std::rc::Rc;

use syn::Type;

use super::constant::Constant;
use super::integer::{Int, IntType};
use super::types::{self, Kind, Precision};
use super::{Formula, Logic, Variable};
use crate::imports::likeness;
use crate::syntax::ast::Origin;

/// An expression in canonical form. Equal handles stand for equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(usize);

pub struct TermData {
    node: TermNode,
    kind: Kind,
    /// Known for attributes, and for those of their parts that the spelling of the type shows.
    ty: Option<Rc<Type>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermNode {
    Variable(Variable),
    Literal(Literal),
    /// `usize::MAX`, `isize::MAX` or `isize::MIN`, which depend on the target.
    PointerLimit {
        signed: bool,
        upper: bool,
    },
    Constant(Constant),
    Part(Term, Container, Position),
    Length(Term),
    Operation(Operator, Vec<Term>),
    /// A condition used as a `bool`.
    Truth(Formula),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Integer(Int, IntType),
    /// The bits that it rounds to as an `f64` and as an `f32`.
    Float(u64, u32, Precision),
    Text(Rc<str>),
}

impl Literal {
    /// What a float literal may stand for. It has two values if its precision is not known.
    pub fn float_values(&self) -> Vec<f64> {
        match *self {
            Self::Float(double, single, Precision::Either) => {
                vec![f64::from_bits(double), f32::from_bits(single).into()]
            }
            Self::Float(double, ..) => vec![f64::from_bits(double)],
            _ => Vec::new(),
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Integer(value, ty) => f.write_str(&ty.show(value)),
            Self::Float(_, bits, Precision::Single) => write!(f, "{:?}", f32::from_bits(bits)),
            Self::Float(bits, ..) => write!(f, "{:?}", f64::from_bits(bits)),
            Self::Text(ref text) => write!(f, "{text:?}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container<V = Constant> {
    Tuple,
    Sequence,
    Variant(V),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Position {
    Front(usize),
    Back(usize),
    Named(Rc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// One of Rust's operators, or a method of the integer types.
    Builtin(Rc<str>),
    Cast(IntType),
    /// Its operand, whose type Rust infers, at this type: `!0` is 255 only as a `u8`.
    Inferred(IntType),
    Tuple,
    /// Anything else, by its text. Its names mean what they mean in that origin.
    Opaque(Origin, Rc<str>),
}

const COMMUTATIVE: &[&str] = &[
    "+",
    "*",
    "&",
    "|",
    "^",
    "min",
    "max",
    "abs_diff",
    "wrapping_add",
    "wrapping_mul",
    "saturating_add",
    "saturating_mul",
    "checked_add",
    "checked_mul",
];

impl Logic<'_> {
    pub(super) fn term_node(&self, term: Term) -> &TermNode {
        &self.terms[term.0].node
    }

    pub(super) fn kind(&self, term: Term) -> Kind {
        self.terms[term.0].kind
    }

    pub(super) fn type_of(&self, term: Term) -> Option<&Type> {
        self.terms[term.0].ty.as_deref()
    }

    /// Records what a use of the term proves: only an integer can match the pattern `0`.
    pub(super) fn refine(&mut self, term: Term, kind: Kind) {
        if self.kind(term) == Kind::Other {
            self.terms[term.0].kind = kind;
        }
    }

    pub(super) fn intern(&mut self, node: TermNode, kind: Kind, ty: Option<Type>) -> Term {
        if let Some(&term) = self.term_ids.get(&node) {
            return term;
        }
        let term = Term(self.terms.len());
        self.term_ids.insert(node.clone(), term);
        let ty = ty.map(Rc::new);
        self.terms.push(TermData { node, kind, ty });
        term
    }

    pub(super) fn literal(&mut self, literal: Literal) -> Term {
        let kind = match literal {
            Literal::Integer(_, ty) => Kind::Integer(ty),
            Literal::Float(_, _, precision) => Kind::Float(precision),
            Literal::Text(_) => Kind::Text,
        };
        self.intern(TermNode::Literal(literal), kind, None)
    }

    pub(super) fn count(&mut self, count: usize) -> Term {
        self.number(Int::unsigned(count as u128))
    }

    pub(super) fn number(&mut self, value: Int) -> Term {
        self.literal(Literal::Integer(value, IntType::Any))
    }

    /// Whether it is the result of an operation, or a part of one.
    pub(super) fn is_computed(&self, term: Term) -> bool {
        let mut outwards = std::iter::successors(Some(term), |&inner| self.enclosing(inner));
        outwards.any(|it| matches!(self.term_node(it), TermNode::Operation(..)))
    }

    /// The value that the term is a part of, or that it is computed from first.
    pub(super) fn enclosing(&self, term: Term) -> Option<Term> {
        match self.term_node(term) {
            TermNode::Part(whole, ..) | TermNode::Length(whole) => Some(*whole),
            _ => self.operands(term).first().copied(),
        }
    }

    pub(super) fn as_literal(&self, term: Term) -> Option<&Literal> {
        match self.term_node(term) {
            TermNode::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub(super) fn as_integer(&self, term: Term) -> Option<Int> {
        match self.term_node(term) {
            TermNode::Literal(Literal::Integer(value, _)) => Some(*value),
            _ => None,
        }
    }

    pub(super) fn as_constant(&self, term: Term) -> Option<Constant> {
        match self.term_node(term) {
            TermNode::Constant(constant) => Some(*constant),
            _ => None,
        }
    }

    /// The attribute that the term is, or is a part of.
    pub(super) fn root(&self, mut term: Term) -> Option<Variable> {
        loop {
            match self.term_node(term) {
                TermNode::Variable(variable) => return Some(*variable),
                TermNode::Part(whole, ..) => term = *whole,
                _ => return None,
            }
        }
    }

    pub(super) fn fixed_length(&self, term: Term) -> Option<usize> {
        match self.term_node(term) {
            TermNode::Operation(Operator::Tuple, parts) => Some(parts.len()),
            _ => types::fixed_length(self.type_of(term)?),
        }
    }

    pub(super) fn part(&mut self, whole: Term, container: Container, position: Position) -> Term {
        let position = match (position, self.fixed_length(whole)) {
            (Position::Back(index), Some(length)) if index < length => {
                Position::Front(length - 1 - index)
            }
            (position, _) => position,
        };
        if let TermNode::Operation(Operator::Tuple, parts) = self.term_node(whole)
            && let Position::Front(index) = position
            && let Some(&part) = parts.get(index)
        {
            return part;
        }
        let ty = self.part_type(whole, container, &position).cloned();
        let kind = ty.as_ref().map_or(Kind::Other, Kind::of);
        self.intern(TermNode::Part(whole, container, position), kind, ty)
    }

    fn part_type(&self, whole: Term, container: Container, position: &Position) -> Option<&Type> {
        let ty = self.type_of(whole)?;
        match (container, likeness(types::peel(ty)), position) {
            (Container::Tuple, Type::Tuple(tuple), &Position::Front(index)) => {
                tuple.elems.iter().nth(index)
            }
            (Container::Sequence, ..) => types::element(ty),
            (Container::Variant(variant), ..) => {
                let name = &self.constant_data(variant).name;
                let mut variants = types::standard_variants(ty)?.into_iter();
                variants.find(|(known, _)| known == name)?.1
            }
            _ => None,
        }
    }

    pub(super) fn length(&mut self, sequence: Term) -> Term {
        match self.fixed_length(sequence) {
            Some(length) => {
                self.literal(Literal::Integer(Int::unsigned(length as u128), IntType::USIZE))
            }
            None => self.intern(TermNode::Length(sequence), Kind::Integer(IntType::USIZE), None),
        }
    }

    pub(super) fn operation(&mut self, operator: Operator, mut operands: Vec<Term>) -> Term {
        let kind = match &operator {
            Operator::Builtin(name) => {
                if self.commutes(name, &operands) {
                    operands.sort_unstable();
                    if operands.iter().all(|&it| self.as_literal(it).is_none()) {
                        operands.iter().for_each(|&it| self.confirm_primitive(it));
                    }
                }
                self.result_type(name, &operands).map_or(Kind::Other, Kind::Integer)
            }
            Operator::Cast(ty) | Operator::Inferred(ty) => Kind::Integer(*ty),
            Operator::Tuple | Operator::Opaque(..) => Kind::Other,
        };
        self.intern(TermNode::Operation(operator, operands), kind, None)
    }

    fn commutes(&self, name: &str, operands: &[Term]) -> bool {
        let integer = |&operand: &Term| self.kind(operand).integer().is_some();
        COMMUTATIVE.contains(&name) && operands.iter().all(integer)
    }

    /// Operators can be overloaded, so a result is known to be an integer only if every operand is.
    pub(super) fn result_type(&self, name: &str, operands: &[Term]) -> Option<IntType> {
        let first = self.kind(*operands.first()?).number()?;
        let last = self.kind(*operands.last()?).number()?;
        match name {
            "checked_add" | "checked_mul" | "is_power_of_two" | "is_multiple_of" => None,
            "count_ones" | "leading_zeros" | "trailing_zeros" => Some(IntType::U32),
            "abs_diff" | "unsigned_abs" => Some(match first.min(last) {
                IntType::Fixed { bits, .. } => IntType::Fixed { signed: false, bits },
                IntType::Pointer { .. } => IntType::USIZE,
                other => other,
            }),
            "<<" | ">>" | "pow" => Some(first),
            _ if first == IntType::Any => Some(last),
            _ => Some(first),
        }
    }
}
