//! From flat rules to fast functions. It takes a flat [`System`] and gives a [`Plan`].
//!
//! The gain is in not building the net. The three flat rules of gcd become one loop on two numbers,
//! in which no `Pair`, `Int` or helper gets a node. Each pass leaves the same rules firing, so
//! results and counts never depend on them. Their guesses, such as which agent is the function,
//! only ever cost speed.

mod alike;
mod calls;
mod cycles;
mod fuse;
mod gathering;
mod generators;
mod inlining;
pub mod ir;
mod modes;
mod packs;
mod parity;
mod reuse;
pub mod roles;
mod shapes;
mod shortcuts;
mod tails;
mod twins;
mod unfolding;

use crate::flatten::flat::System;
use cycles::Cycles;
use ir::Function;
pub use packs::pack;
use roles::Roles;

pub struct Plan {
    pub roles: Roles,
    pub functions: Vec<Function>,
    /// For each agent, whether its rules can go on producing with nothing new to consume.
    pub generates: Vec<bool>,
}

type Pass = fn(&System, &Cycles, &mut Vec<Function>);

/// In the order that they run, on the functions that `calls` makes.
pub const PASSES: [(&str, Pass); 8] = [
    ("tails", |_, cycles, all| all.iter_mut().for_each(|it| tails::pass_destinations(it, cycles))),
    ("fuse", |system, cycles, all| *all = fuse::fuse(system, cycles, all)),
    ("alike", |system, _, all| alike::merge_arms(system, all)),
    ("shortcuts", |system, _, all| shortcuts::add(system, all)),
    ("reuse", |system, _, all| all.iter_mut().for_each(|it| reuse::reuse_nodes(system, it))),
    ("twins", |system, _, all| all.iter_mut().for_each(|it| twins::merge(system, it))),
    ("gathering", |_, _, all| all.iter_mut().for_each(gathering::mark_spines)),
    ("inlining", |_, _, all| inlining::choose(all)),
];

pub fn optimise(system: &System) -> Plan {
    with_passes(system, &PASSES)
}

pub fn with_passes(system: &System, passes: &[(&str, Pass)]) -> Plan {
    let roles = Roles::infer(system);
    let mut functions = calls::functions(system, &roles);
    let cycles = Cycles::of_calls(system.agents.len(), &functions);
    let mut generates = generators::find(system, &functions);
    unfolding::mark_generators(system, &roles, &functions, &mut generates);
    passes.iter().for_each(|(_, pass)| pass(system, &cycles, &mut functions));
    Plan { roles, functions, generates }
}

/// Every right side is built as written, and every pair goes through the agenda.
#[cfg(any(test, feature = "_test-options"))]
pub fn unoptimised(system: &System) -> Plan {
    let roles = Roles::infer(system).without_calls();
    let functions = calls::functions(system, &roles);
    Plan { roles, functions, generates: vec![false; system.agents.len()] }
}
