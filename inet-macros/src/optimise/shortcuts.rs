//! Most calls end at once: on a leaf, a number or a pair. Callers try those cases in place.
//!
//! A shortcut has one check of the fuel for all its rules, and no slow paths of its own. If a wire
//! is in the way, a number is boxed or the case is another, it leaves everything to its function.

use std::collections::BTreeSet;

use super::ir::{Block, End, Function, Shortcut, Statement};
use crate::base::ids::AgentId;
use crate::base::types::is_scalar;
use crate::flatten::flat::System;

/// The most code that each caller gets. It is about two rules with a guard.
const MAX_SIZE: usize = 14;

pub fn add(system: &System, functions: &mut [Function]) {
    let mut called = BTreeSet::new();
    for function in functions.iter().filter(|it| it.is_hot) {
        function.body.walk(&mut |block| {
            called.extend(block.calls().map(|(meeting, version)| (meeting.agent, version)));
        });
    }
    if functions.iter().any(super::unfolding::copies) {
        called.extend(functions.iter().map(|it| (it.parameters.agent, it.version)));
    }
    for function in functions {
        let parameters = &function.parameters;
        let mut agents =
            parameters.known().into_iter().map(|it| it.agent).chain([parameters.agent]);
        // A call of a mere loop is small beside its rounds.
        let is_loop = matches!(function.body.end, End::Loop { .. }) && !function.body.makes_calls();
        if called.contains(&(parameters.agent, function.version))
            && !is_loop
            && agents.all(|agent| has_scalars(system, agent))
        {
            function.shortcut = of(system, &function.body, 0, MAX_SIZE).map(|(it, _)| it);
        }
    }
}

/// Only these can be read without being taken.
fn has_scalars(system: &System, agent: AgentId) -> bool {
    system.agents[agent.0].attributes.iter().all(is_scalar)
}

/// The cases of a block that fit in `room`, and their size. `rules` have fired on the way to it.
fn of(system: &System, block: &Block, rules: usize, room: usize) -> Option<(Shortcut, usize)> {
    let is_simple = |statement: &Statement| match statement {
        Statement::Compute { call, .. } => system.brief.contains(&call.code),
        _ => matches!(statement, Statement::Build(..) | Statement::Fill(..)),
    };
    match &block.end {
        End::Return if block.size() <= room && block.statements.iter().all(is_simple) => {
            Some((Shortcut::Finish { rules, statements: block.statements.clone() }, block.size()))
        }
        end if block.statements.is_empty() => of_end(system, end, rules, room),
        _ => None,
    }
}

fn of_end(system: &System, end: &End, rules: usize, room: usize) -> Option<(Shortcut, usize)> {
    let mut size = 0;
    let shortcut = match end {
        End::Loop { body, .. } => return of(system, body, rules, room),
        End::Choose { branches, .. } => {
            let mut cases = Vec::new();
            for branch in branches {
                let tests = branch.condition.calls();
                if size + tests.len() > room
                    || !tests.iter().all(|it| system.brief.contains(&it.code))
                {
                    break;
                }
                size += tests.len();
                let rules = rules + usize::from(branch.fires.is_some());
                let case = of(system, &branch.body, rules, room - size);
                size += case.as_ref().map_or(0, |(_, used)| *used);
                cases.push((branch.condition.clone(), case.map(|(it, _)| it)));
            }
            cases.truncate(cases.iter().rposition(|(_, case)| case.is_some())? + 1);
            Shortcut::Choose(cases)
        }
        End::Switch { word, arms, .. } => {
            let mut cases = Vec::new();
            let opened = arms.iter().filter_map(|(arm, block)| match &block.statements[..] {
                [open @ Statement::Open { agent, .. }] => Some((arm, open, agent, block)),
                _ => None,
            });
            // Leaves come first. Erasers and duplicators seldom come at all.
            let mut opened: Vec<_> =
                opened.filter(|it| system.agents[it.2.0].derives.is_none()).collect();
            opened.sort_by_key(|it| system.agents[it.2.0].ports.len());
            for (arm, open, agent, block) in opened {
                let room = room.checked_sub(size + 1).filter(|_| has_scalars(system, *agent));
                let case = room.and_then(|room| of_end(system, &block.end, rules, room));
                if let Some((case, used)) = case {
                    size += used + 1;
                    cases.push((arm.clone(), open.clone(), case));
                }
            }
            (!cases.is_empty()).then_some(Shortcut::Switch { word: *word, arms: cases })?
        }
        End::Return | End::Hold { .. } | End::Jump { .. } | End::Continue { .. } => return None,
    };
    Some((shortcut, size))
}
