//! Node reuse: a new agent is built in the node of one that the rule has just taken apart.
//! A leaf that is built again as it was, such as `Int[x]`, keeps its word.

use super::ir::{Block, End, Function, NewAgent, Operand, Statement, Var, Vars};
use crate::base::ids::AgentId;
use crate::base::types::is_scalar;
use crate::flatten::flat::System;

/// Holding more nodes than this would cost more in registers than it saves.
const MAX_VACANT: usize = 8;

pub fn reuse_nodes(system: &System, function: &mut Function) {
    Reuser { system, vars: &mut function.vars }.block(&mut function.body, Vec::new());
}

struct Reuser<'a> {
    system: &'a System,
    vars: &'a mut Vars,
}

#[derive(Clone)]
struct Vacant {
    node: Var,
    agent: AgentId,
    attributes: Vec<Var>,
}

impl Reuser<'_> {
    /// Sizes are only known to rustc, so this goes by fields. A wrong guess frees and allocates.
    fn fits(&self, old: &Vacant, new: &NewAgent) -> bool {
        let declared = &self.system.agents[old.agent.0];
        if declared.ports.is_empty() {
            let is_same = (old.agent, &old.attributes) == (new.agent, &new.attributes);
            return is_same && matches!(&declared.attributes[..], [only] if is_scalar(only));
        }
        let fields = new.attributes.len() + new.ports.len();
        !new.ports.is_empty() && old.attributes.len() + declared.ports.len() == fields
    }

    /// Whether some path builds an agent that fits, before it loops or holds.
    fn is_wanted(&self, old: &Vacant, statements: &[Statement], end: &End) -> bool {
        statements.iter().flat_map(built).flat_map(Operand::agents).any(|new| self.fits(old, new))
            || !matches!(end, End::Loop { .. })
                && end
                    .blocks()
                    .iter()
                    .any(|block| self.is_wanted(old, &block.statements, &block.end))
    }

    fn block(&mut self, block: &mut Block, mut vacant: Vec<Vacant>) {
        let mut rest = std::mem::take(&mut block.statements);
        // What this path has no use for is freed at once, so that callees can have it.
        vacant.retain(|it| {
            let is_wanted = self.is_wanted(it, &rest, &block.end);
            block.statements.extend((!is_wanted).then_some(Statement::Release(it.node)));
            is_wanted
        });
        for index in 0..rest.len() {
            let (statement, later) = rest[index..].split_at_mut(1);
            match &mut statement[0] {
                Statement::Open { agent, attributes, vacant: kept, .. } => {
                    let mut old = Vacant {
                        node: Var::default(),
                        agent: *agent,
                        attributes: attributes.clone(),
                    };
                    if vacant.len() < MAX_VACANT && self.is_wanted(&old, later, &block.end) {
                        old.node = *kept.insert(self.vars.fresh());
                        vacant.push(old);
                    }
                }
                Statement::Call { .. } => {}
                statement => {
                    statement.operands_mut().into_iter().for_each(|it| self.place(it, &mut vacant))
                }
            }
        }
        block.statements.append(&mut rest);
        if matches!(block.end, End::Switch { .. } | End::Choose { .. }) {
            return block
                .end
                .blocks_mut()
                .into_iter()
                .for_each(|inner| self.block(inner, vacant.clone()));
        }
        block.statements.extend(vacant.iter().map(|it| Statement::Release(it.node)));
        block.end.blocks_mut().into_iter().for_each(|inner| self.block(inner, Vec::new()));
    }

    /// A node of the same agent is best, since its unchanged fields need no store.
    fn place(&self, operand: &mut Operand, vacant: &mut Vec<Vacant>) {
        operand.walk_mut(&mut |operand| {
            let Operand::Agent(new) = operand else { return };
            let same = vacant.iter().rposition(|it| it.agent == new.agent && self.fits(it, new));
            let best = same.or_else(|| vacant.iter().rposition(|it| self.fits(it, new)));
            new.reuses = best.map(|index| vacant.remove(index).node);
        });
    }
}

/// The agents in a call's operands are passed as their fields, not built.
fn built(statement: &Statement) -> Vec<&Operand> {
    if matches!(statement, Statement::Call { .. }) { Vec::new() } else { statement.operands() }
}
