//! Finds the rules that turn one list into another, so that the reducer can keep its cells together.
//!
//! Such a rule builds an agent with a hole, and holds the same port of an opened one of its like.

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

/// Of two lists it takes the one that is looked at next.
fn spine(body: &Block, rests: &Rests) -> Option<Spine> {
    let has_hole = |agent, port: usize| {
        body.agents().any(|new| new.agent == agent && matches!(new.ports[port], Operand::Hole(_)))
    };
    let lists = rests.iter().filter(|(agent, spine)| has_hole(*agent, spine.port));
    let is_next =
        |spine: &Spine| matches!(body.end, End::Switch { word, .. } if word == spine.word);
    lists.map(|&(_, spine)| spine).max_by_key(is_next)
}
