//! Which agents can go on producing with nothing new to consume. The scheduler runs the others
//! first, so a stream is eaten as it is made.

use std::collections::BTreeSet;

use super::cycles::Cycles;
use super::ir::{Arm, Block, End, Function, Operand, Statement};
use crate::base::ids::AgentId;
use crate::flatten::flat::{Part, System};

/// An agent generates if it is part of a recursion in which no call is on a smaller term.
pub fn find(system: &System, functions: &[Function]) -> Vec<bool> {
    let count = system.agents.len();
    let has_ports = |agent: AgentId| !system.agents[agent.0].ports.is_empty();
    let mut takes_structure = vec![false; count];
    for function in functions {
        takes_structure[function.parameters.agent.0] =
            arms(function).any(|(partner, _)| partner.is_some_and(has_ports));
    }

    let mut unshrinking = vec![Vec::new(); count];
    for function in functions {
        let caller = function.parameters.agent;
        let helper = system.agents[caller.0].helper.as_ref();
        let matched = helper
            .map_or(0, |helper| helper.matched.iter().map(nodes).sum::<usize>().saturating_sub(1));
        for (partner, arm) in arms(function) {
            let consumed = matched + usize::from(partner.is_some_and(has_ports));
            arm.walk(&mut |block| {
                let results: BTreeSet<_> = block.statements.iter().flat_map(results).collect();
                for meeting in block.meetings() {
                    let mut passed = 0;
                    meeting.partner.walk(&mut |operand| {
                        passed += match operand {
                            Operand::Agent(new) => usize::from(has_ports(new.agent)),
                            // What a call returns may be of any size.
                            Operand::Word(word)
                                if results.contains(word) && takes_structure[meeting.agent.0] =>
                            {
                                consumed
                            }
                            _ => 0,
                        };
                    });
                    if passed >= consumed || system.agents[meeting.agent.0].helper.is_some() {
                        unshrinking[caller.0].push(meeting.agent.0);
                    }
                }
            });
        }
    }

    let cycles = Cycles::of(&unshrinking);
    let agents = || (0..count).map(AgentId);
    let endless: BTreeSet<_> =
        agents().filter(|&it| cycles.is_head(it)).map(|it| cycles.component(it)).collect();
    let mut generates: Vec<_> =
        agents().map(|it| endless.contains(&cycles.component(it))).collect();
    // A pair keeps its place on the agenda while it is being matched.
    let mut unvisited: Vec<_> =
        (0..count).filter(|&it| system.agents[it].helper.is_none()).collect();
    let mut is_reached = vec![false; count];
    while let Some(agent) = unvisited.pop() {
        for &helper in unshrinking[agent].iter().filter(|&&it| system.agents[it].helper.is_some()) {
            if !std::mem::replace(&mut is_reached[helper], true) {
                generates[helper] = generates[agent];
                unvisited.push(helper);
            }
        }
    }
    generates
}

fn arms(function: &Function) -> impl Iterator<Item = (Option<AgentId>, &Block)> {
    let arms = match &function.body.end {
        End::Switch { arms, .. } => &arms[..],
        _ => &[],
    };
    arms.iter().map(|(arm, block)| match arm {
        Arm::Agent(partner) => (Some(*partner), block),
        Arm::Below(_) | Arm::Alike(_) => (None, block),
    })
}

fn results(statement: &Statement) -> &[super::ir::Var] {
    match statement {
        Statement::Call { results, .. } => results,
        _ => &[],
    }
}

fn nodes(part: &Part) -> usize {
    match part {
        Part::Agent { ports, .. } if !ports.is_empty() => {
            1 + ports.iter().map(nodes).sum::<usize>()
        }
        _ => 0,
    }
}
