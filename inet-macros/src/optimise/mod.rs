//! From flat rules to fast functions. The gain is in not building the net.
//!
//! Each pass leaves the same rules firing, so results and counts never depend on them. Their
//! guesses, such as which agent is the function, only ever cost speed.

mod calls;
mod cycles;
mod fuse;
mod generators;
mod inlining;
pub mod ir;
mod modes;
mod parity;
#[cfg(test)]
mod print;
mod reuse;
pub mod roles;
mod shapes;
mod tails;
#[cfg(test)]
mod tests;
pub mod wiring;

use crate::flat::System;
use ir::Function;
use roles::Roles;

pub struct Plan {
    pub roles: Roles,
    pub functions: Vec<Function>,
    /// For each agent, whether its rules can go on producing with nothing new to consume.
    pub generates: Vec<bool>,
}

pub fn optimised(system: &System) -> Plan {
    let roles = Roles::infer(system);
    let mut functions = calls::functions(system, &roles);
    let cycles = cycles::Cycles::of_calls(system.agents.len(), &functions);
    let generates = generators::find(system, &functions);
    functions.iter_mut().for_each(|function| tails::pass_destinations(function, &cycles));
    let mut functions = fuse::fuse(system, &cycles, &functions);
    functions.iter_mut().for_each(|function| reuse::reuse_nodes(system, function));
    inlining::choose(&mut functions);
    Plan { roles, functions, generates }
}

/// Every right side is built as written, and every pair goes through the agenda.
pub fn unoptimised(system: &System) -> Plan {
    let roles = Roles::infer(system).without_calls();
    let functions = calls::functions(system, &roles);
    Plan { roles, functions, generates: vec![false; system.agents.len()] }
}
