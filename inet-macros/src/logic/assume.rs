//! What a proof may take for granted, for rustc to confirm.

use std::collections::BTreeSet;

use super::constant::Constant;
use super::integer::Int;
use super::regions::Separation;
use super::term::{Operator, TermNode};
use super::types::Kind;
use super::{Formula, Logic, Term};

/// How much a proof may take for granted. Each level includes those before it.
///
/// A wrong guess is a compile error, so the checker asks for no more than it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    /// Nothing, and arithmetic is opaque.
    Comparisons,
    /// Nothing, but what is known of arithmetic is used.
    Arithmetic,
    /// That names in `CamelCase` are different variants.
    Variants,
    /// That the system's own constants differ from one another and from literals and ranges.
    Constants,
    /// Whatever rustc can confirm: an order, a library's constants, that a value is an `Option`.
    Anything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aim {
    Disjoint,
    Equivalent,
    Covered,
}

#[derive(Clone, Copy)]
pub struct Question {
    pub trust: Trust,
    pub aim: Aim,
}

/// The standard types whose methods are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Text,
    Sequence,
    Option,
    Result,
}

/// An [`Obligation`](super::Obligation) while the search goes on. With `is_exact`, two rules do
/// overlap if it is false.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assumption {
    Declared(Constant),
    /// Two patterns for the term, which is no number or text, have no value in common.
    Differ {
        term: Term,
        constants: [Constant; 2],
        is_exact: bool,
    },
    /// One of the ways is true. The likeliest comes first.
    Apart {
        ways: Vec<Separation>,
        aim: Aim,
        is_exact: bool,
    },
    /// The type of the term derives `PartialEq`, so that `==` with the constant is matching it.
    Structural(Term, Constant),
    /// The term is a primitive integer, though nothing spells it as one.
    Integer(Term),
    /// The term's type is the primitive that it is spelled as.
    Primitive(Term),
    Standard(Term, Family),
    /// The term cannot be changed without a `mut` binding.
    Unchanging(Term),
    /// One of the terms has no values but these.
    Exhaustive(Vec<(Term, Cases)>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cases {
    Variants(Vec<Constant>),
    Range(Int, Int),
}

impl Assumption {
    /// Whether it is about numbers or text, for which the solver might find a witness instead.
    pub fn is_about_values(&self) -> bool {
        match self {
            Self::Exhaustive(columns) => columns.iter().any(|it| matches!(it.1, Cases::Range(..))),
            other => matches!(other, Self::Apart { .. }),
        }
    }
}

impl Logic<'_> {
    /// Has rustc confirm each standard type that the formula was read by.
    pub(super) fn confirm_types(&mut self, formula: Formula) {
        if !self.confirmed.insert(formula) {
            return;
        }
        let mut pending: Vec<_> =
            self.atoms(formula).iter().flat_map(|atom| atom.terms()).collect();
        let mut seen = BTreeSet::new();
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            self.confirm_primitive(term);
            self.given.extend(self.receivers.get(&term).map(|&it| Assumption::Standard(term, it)));
            match self.term_node(term) {
                TermNode::Operation(Operator::Opaque(..), _) => {}
                TermNode::Operation(_, operands) => pending.extend(operands),
                TermNode::Length(whole) => pending.push(*whole),
                _ => {}
            }
        }
    }

    pub(super) fn confirm_primitive(&mut self, term: Term) {
        let kind = self.kind(term);
        if kind.primitive_name().is_some() && self.type_of(term).map(Kind::of) == Some(kind) {
            self.given.insert(Assumption::Primitive(term));
        }
    }
}
