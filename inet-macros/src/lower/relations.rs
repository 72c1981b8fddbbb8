//! What one attribute pattern of a `match` says about another. A `match` means the same whatever the
//! answers are: they only keep branches that cannot be reached out of its tree.
//!
//! An importer must arrive at the library's tree, so it reads the library's answers.

use std::collections::HashMap;

use super::Formulas;
use crate::logic::{self, Obligation, Trust};
use crate::resolve::{Resolved, TestId};
use crate::syntax::ast::Origin;

/// With the letter that stands for it in a library's answers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Relation {
    Same = b's',
    Disjoint = b'd',
    Unknown = b'u',
}

pub struct Relations<'a> {
    resolved: &'a Resolved<'a>,
    /// Not the checker's, whose verdicts must not depend on questions that an importer never asks.
    formulas: Formulas<'a>,
    trust: Trust,
    known: HashMap<[TestId; 2], Relation>,
    /// What is left of each library's answers.
    imported: Vec<std::str::Bytes<'a>>,
    answers: String,
}

/// The point to go back to, for another attempt at a rule.
pub struct Mark {
    answers: usize,
    logic: logic::Mark,
}

impl<'a> Relations<'a> {
    pub fn new(resolved: &'a Resolved<'a>) -> Self {
        let program = resolved.program;
        Self {
            resolved,
            formulas: Formulas::new(resolved),
            trust: Trust::Arithmetic,
            known: HashMap::new(),
            imported: program.libraries.iter().map(|it| it.findings.relations.bytes()).collect(),
            answers: String::new(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { answers: self.answers.len(), logic: self.formulas.logic.mark() }
    }

    pub fn restart(&mut self, mark: &Mark, trust: Trust) {
        self.answers.truncate(mark.answers);
        self.formulas.logic.rewind(mark.logic);
        self.known.clear();
        self.trust = trust;
    }

    pub fn between(&mut self, one: TestId, other: TestId) -> Relation {
        let [first, second] = [one, other].map(|test| self.resolved.test(test));
        if one == other {
            return Relation::Same;
        }
        if first.binders[0].field != second.binders[0].field {
            return Relation::Unknown;
        }
        if let Some(&known) = self.known.get(&[one, other]) {
            return known;
        }
        let relation = match first.name.origin {
            Origin::Library(library) => match self.imported[library].next() {
                Some(b's') => Relation::Same,
                Some(b'd') => Relation::Disjoint,
                _ => Relation::Unknown,
            },
            Origin::Local => {
                let relation = self.prove(one, other);
                self.answers.push(char::from(relation as u8));
                relation
            }
        };
        self.known.insert([one, other], relation);
        relation
    }

    fn prove(&mut self, one: TestId, other: TestId) -> Relation {
        match [one, other].map(|test| self.formulas.test(test, false)) {
            [a, b] if a == b => Relation::Same,
            [a, b] if self.formulas.logic.disjoint(a, b, self.trust) == Ok(true) => {
                Relation::Disjoint
            }
            _ => Relation::Unknown,
        }
    }

    /// The answers about this system's own rules, and what rustc must confirm of them.
    pub fn finish(self) -> (String, Vec<Obligation>) {
        (self.answers, self.formulas.logic.obligations())
    }
}
