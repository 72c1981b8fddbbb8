//! Replaces the variables that a block uses but does not define.

use std::collections::BTreeMap;

use crate::optimise::ir::{Block, Condition, End, Meeting, Operand, Statement, Var};

pub struct Rename(pub BTreeMap<Var, Var>);

impl Rename {
    pub fn block(&self, block: &mut Block) {
        block.walk_mut(&mut |block| {
            block.statements.iter_mut().for_each(|statement| self.statement(statement));
            self.end(&mut block.end);
        });
    }

    fn vars<'a>(&self, vars: impl IntoIterator<Item = &'a mut Var>) {
        for var in vars {
            *var = self.0.get(var).copied().unwrap_or(*var);
        }
    }

    fn operand(&self, operand: &mut Operand) {
        operand.walk_mut(&mut |operand| match operand {
            Operand::Word(var) | Operand::Hole(var) => self.vars([var]),
            Operand::Agent(new) => self.vars(&mut new.attributes),
        });
    }

    fn meeting(&self, meeting: &mut Meeting) {
        self.vars(&mut meeting.attributes);
        meeting.operands_mut().for_each(|operand| self.operand(operand));
    }

    fn condition(&self, condition: &mut Condition) {
        match condition {
            Condition::Test(_, arguments) => self.vars(arguments),
            Condition::Not(inner) => self.condition(inner),
            Condition::All(parts) => parts.iter_mut().for_each(|part| self.condition(part)),
        }
    }

    fn statement(&self, statement: &mut Statement) {
        statement.operands_mut().into_iter().for_each(|operand| self.operand(operand));
        match statement {
            Statement::Open { word: var, .. }
            | Statement::Release(var)
            | Statement::Drop(var)
            | Statement::Fill(var, _) => self.vars([var]),
            Statement::Compute { arguments, .. } => self.vars(arguments),
            Statement::Call { meeting, .. } => self.vars(&mut meeting.attributes),
            Statement::Wire(_) | Statement::Build(..) | Statement::Link(..) => {}
        }
    }

    fn end(&self, end: &mut End) {
        match end {
            End::Return => {}
            End::Switch { word, .. } => self.vars([word]),
            End::Choose { branches, .. } => {
                branches.iter_mut().for_each(|branch| self.condition(&mut branch.condition))
            }
            End::Hold { meeting, holes } | End::Jump { meeting, holes } => {
                self.meeting(meeting);
                self.vars(holes);
            }
            End::Loop { arguments, .. } | End::Continue { arguments, .. } => self.vars(arguments),
        }
    }
}
