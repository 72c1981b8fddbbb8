//! What a function holds at each point, so that a rule which fails can leave it in the net.
//!
//! Rust drops the attributes by itself. Words, holes and vacant nodes are plain copies to it.

use std::collections::{BTreeMap, BTreeSet};

use crate::optimise::ir::{Function, Operand, Statement, Var};

#[derive(Clone)]
pub struct Held {
    /// With the uses that each has left: two for a new wire, and otherwise one.
    pub words: BTreeMap<Var, usize>,
    pub holes: BTreeSet<Var>,
    pub vacant: BTreeSet<Var>,
}

impl Held {
    pub fn at_start(function: &Function) -> Self {
        let mut words = BTreeMap::new();
        for operand in function.parameters.operands() {
            operand.walk(&mut |operand| {
                if let Operand::Word(word) = operand {
                    words.insert(*word, 1);
                }
            });
        }
        Self { words, holes: function.holes.iter().copied().collect(), vacant: BTreeSet::new() }
    }

    /// A loop needs nothing like this, since each round has its variables under the same names.
    pub fn pass(&mut self, statement: &Statement) {
        for operand in statement.operands() {
            operand.walk(&mut |operand| match operand {
                Operand::Word(word) => self.consume(*word),
                Operand::Hole(hole) => _ = self.holes.insert(*hole),
                Operand::Agent(new) => self.vacant.retain(|&it| Some(it) != new.reuses),
            });
        }
        match statement {
            Statement::Open { word, ports, vacant, .. } => {
                self.consume(*word);
                self.words.extend(ports.iter().map(|&port| (port, 1)));
                self.vacant.extend(vacant);
            }
            Statement::Release(vacant) => _ = self.vacant.remove(vacant),
            Statement::Wire(wire) => _ = self.words.insert(*wire, 2),
            Statement::Build(word, _) => _ = self.words.insert(*word, 1),
            Statement::Fill(hole, _) => _ = self.holes.remove(hole),
            Statement::Call { results: words, .. } | Statement::Compute { copied: words, .. } => {
                self.words.extend(words.iter().map(|&it| (it, 1)))
            }
            Statement::ComputeEither { .. }
            | Statement::Swap { .. }
            | Statement::Drop(_)
            | Statement::Link(..) => {}
        }
    }

    fn consume(&mut self, word: Var) {
        if let Some(uses @ 2..) = self.words.remove(&word) {
            self.words.insert(word, uses - 1);
        }
    }
}
