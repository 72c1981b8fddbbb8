//! An eraser or a duplicator does the same to all agents that have no attributes and as many ports.
//! One arm serves them all, so its code stays small and its dispatch easy to predict, however many
//! agents there are.

use std::collections::BTreeMap;

use super::ir::{Arm, Block, End, Function};
use crate::base::ids::AgentId;
use crate::flatten::flat::{Partner, RuleId, System};

pub fn merge_arms(system: &System, functions: &mut [Function]) {
    let derived = derived_rules(system);
    for function in functions {
        function.body.walk_mut(&mut |block| {
            let End::Switch { arms, .. } = &mut block.end else { return };
            let (mut merged, mut places) = (Vec::new(), BTreeMap::new());
            for (arm, block) in std::mem::take(arms) {
                let rule = only_rule(&block).and_then(|rule| Some((rule, *derived.get(&rule)?)));
                match (arm, rule) {
                    (Arm::Agent(agent), Some((rule, actor))) if only_calls(&block, actor) => {
                        let ports = system.agents[agent.0].ports.len();
                        let place = *places.entry((actor, ports)).or_insert_with(|| {
                            merged.push((Arm::Alike(Vec::new()), block));
                            merged.len() - 1
                        });
                        if let (Arm::Alike(agents), _) = &mut merged[place] {
                            agents.push((agent, rule));
                        }
                    }
                    (arm, _) => merged.push((arm, block)),
                }
            }
            for (arm, _) in &mut merged {
                if let Arm::Alike(agents) = arm
                    && let [(only, _)] = agents[..]
                {
                    *arm = Arm::Agent(only);
                }
            }
            *arms = merged;
        });
    }
}

/// The rules in which an eraser or a duplicator meets a plain agent, each with the former.
fn derived_rules(system: &System) -> BTreeMap<RuleId, AgentId> {
    let derives = |agent: AgentId| system.agents[agent.0].derives.is_some();
    let mut rules = BTreeMap::new();
    for pair in system.pairs.iter().filter(|pair| pair.written == 0) {
        let (Partner::Agent(right), [branch]) = (pair.right, &pair.branches[..]) else { continue };
        let (actor, other) = if derives(right) { (right, pair.left) } else { (pair.left, right) };
        let is_plain = !derives(other) && system.agents[other.0].attributes.is_empty();
        if derives(actor) && is_plain && branch.condition.always_holds() {
            rules.extend(
                branch
                    .fires
                    .filter(|rule| rule.0 >= system.active_pairs.len())
                    .map(|it| (it, actor)),
            );
        }
    }
    rules
}

fn only_rule(block: &Block) -> Option<RuleId> {
    match &block.end {
        End::Choose { branches, .. } if branches.len() == 1 => branches[0].fires,
        _ => None,
    }
}

/// Whether nothing in the arm depends on the other agent's own rules.
fn only_calls(block: &Block, actor: AgentId) -> bool {
    let (mut choices, mut is_free) = (0, true);
    block.walk(&mut |block| {
        choices += usize::from(matches!(block.end, End::Choose { .. } | End::Switch { .. }));
        is_free &= block.meetings().all(|meeting| meeting.agent == actor);
        is_free &= !matches!(&block.end, End::Hold { meeting, .. } if meeting.agent != actor);
    });
    is_free && choices == 1
}
