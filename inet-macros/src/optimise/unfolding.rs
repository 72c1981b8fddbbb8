//! A template can hold any pairs, so a rule that copies one may be a recursion that the compiler
//! cannot see. Its owner counts as a generator: all that is already there is worked through first.
//! The time may then go to any function, so `fuse` and `shortcuts` treat them all as hot.

use super::ir::{Function, Statement};
use crate::flatten::flat::{Part, System};
use crate::optimise::roles::Roles;

pub fn copies(function: &Function) -> bool {
    let is_copy = |it: &_| matches!(it, Statement::Compute { copied, .. } if !copied.is_empty());
    let mut copies = false;
    function.body.walk(&mut |block| copies |= block.statements.iter().any(is_copy));
    copies
}

pub fn mark_generators(
    system: &System,
    roles: &Roles,
    functions: &[Function],
    generates: &mut [bool],
) {
    for function in functions.iter().filter(|it| copies(it)) {
        let agent = function.parameters.agent;
        // A nested rule begins with the owner of its active pair.
        let sides = system.agents[agent.0].helper.iter().flat_map(|helper| &helper.matched);
        let sides = sides.filter_map(|side| {
            if let Part::Agent { agent, .. } = *side { Some(agent) } else { None }
        });
        for agent in sides.max_by_key(|&side| roles.tag(side)).into_iter().chain([agent]) {
            generates[agent.0] = true;
        }
    }
}
