//! Finds the rules that turn one list into another, so that the reducer can keep its cells together.
//!
//! Such a rule is in a loop, builds an agent, and holds a port of an opened one of its like. A wrong
//! guess at the port only finds no list there.

use super::ir::{Block, End, Function, Operand, Spine, Statement, Var};
use crate::base::ids::AgentId;

/// The ports of opened agents that are still whole, the latest last.
type Rests = Vec<(AgentId, Spine)>;

pub fn mark_spines(function: &mut Function) {
    let mut rests = Rests::new();
    for known in function.parameters.known() {
        add(&mut rests, known.agent, known.ports.iter().map(Operand::word));
    }
    mark(&mut function.body, rests, false);
}

fn add(rests: &mut Rests, agent: AgentId, ports: impl Iterator<Item = Option<Var>>) {
    let spine = |(port, word): (usize, Option<Var>)| Some((agent, Spine { word: word?, port }));
    rests.extend(ports.enumerate().filter_map(spine));
}

fn mark(block: &mut Block, mut rests: Rests, is_in_loop: bool) {
    for statement in &block.statements {
        let mut gone = Vec::new();
        for operand in statement.operands() {
            operand.walk(&mut |it| gone.extend(it.word()));
        }
        match statement {
            Statement::Open { word, agent, ports, .. } => {
                gone.push(*word);
                add(&mut rests, *agent, ports.iter().copied().map(Some));
            }
            Statement::Swap { pair, .. } => gone.extend(pair),
            _ => {}
        }
        rests.retain(|(_, spine)| !gone.contains(&spine.word));
    }
    if let (End::Choose { branches, .. }, true) = (&mut block.end, is_in_loop) {
        for branch in branches.iter_mut().filter(|it| it.fires.is_some()) {
            branch.gathers = spine(&branch.body, &rests);
        }
    }
    let is_in_loop = is_in_loop || matches!(block.end, End::Loop { .. });
    block.end.blocks_mut().into_iter().for_each(|inner| mark(inner, rests.clone(), is_in_loop));
}

/// The port where the new agent has a hole, or else the last. Of two lists, the one looked at next.
fn spine(body: &Block, rests: &Rests) -> Option<Spine> {
    let rank = |&(agent, spine): &(AgentId, Spine)| {
        let built = body.agents().filter(|new| new.agent == agent);
        let has_hole = built.map(|new| matches!(new.ports[spine.port], Operand::Hole(_))).max()?;
        let is_next = matches!(body.end, End::Switch { word, .. } if word == spine.word);
        Some(((has_hole, is_next), spine))
    };
    rests.iter().filter_map(rank).max_by_key(|(rank, _)| *rank).map(|(_, spine)| spine)
}
