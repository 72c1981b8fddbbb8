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
mod numbers;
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

/// What every pass may look at.
pub struct Facts<'a> {
    system: &'a System,
    roles: &'a Roles,
    cycles: Cycles,
}

type Pass = fn(&Facts, &mut Vec<Function>);

/// In the order that they run, on the functions that `calls` makes.
pub const PASSES: [(&str, Pass); 9] = [
    ("tails", |it, all| all.iter_mut().for_each(|each| tails::pass_destinations(each, &it.cycles))),
    ("fuse", |it, all| *all = fuse::fuse(it.system, &it.cycles, all)),
    ("alike", |it, all| alike::merge_arms(it.system, all)),
    ("shortcuts", |it, all| shortcuts::add(it.system, all)),
    ("reuse", |it, all| all.iter_mut().for_each(|each| reuse::reuse_nodes(it.system, each))),
    ("twins", |it, all| all.iter_mut().for_each(|each| twins::merge(it.system, each))),
    ("gathering", |_, all| all.iter_mut().for_each(gathering::mark_spines)),
    ("inlining", |_, all| inlining::choose(all)),
    ("numbers", |it, all| numbers::find(it, all)),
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
    let facts = Facts { system, roles: &roles, cycles };
    passes.iter().for_each(|(_, pass)| pass(&facts, &mut functions));
    Plan { roles, functions, generates }
}

/// Every right side is built as written, and every pair goes through the agenda.
#[cfg(any(test, feature = "_test-options"))]
pub fn unoptimised(system: &System) -> Plan {
    let roles = Roles::infer(system).without_calls();
    let functions = calls::functions(system, &roles);
    Plan { roles, functions, generates: vec![false; system.agents.len()] }
}
