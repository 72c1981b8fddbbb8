//! Checks that the rules are pairwise distinct (the paper's section 3), and arranges those for each
//! pair of agents in the tree of their shared prefixes.

#[cfg(test)]
mod brute_force;
mod conflict;
mod describe;
mod distinct;
mod formulas;
mod goal;
mod mirror;
mod precedence;
mod reachable;
mod sequential;
#[cfg(test)]
mod tests;
mod tree;

use std::collections::HashMap;

use self::conflict::Fault;
pub use self::formulas::Formulas;
use self::goal::Goal;
pub use self::tree::*;
use crate::flat::AgentId;
use crate::logic::Formula;
use crate::lower::Lowered;
use crate::report::Report;
use crate::resolve::{Agents, Head, Resolved};

pub fn check<'a>(
    resolved: &'a Resolved<'a>,
    lowered: &'a Lowered<'a>,
    agents: &Agents,
    report: &mut Report,
) -> (Checked, Formulas<'a>) {
    let mut checker = Checker {
        resolved,
        lowered,
        formulas: Formulas::new(resolved, lowered),
        faults: Vec::new(),
        left_comes_first: true,
        prefixes: 0,
    };
    checker.reachable(report);
    let mut written = Vec::new();
    for (left, right, goals) in by_pair(lowered) {
        written.push((left, checker.pair(left, right, goals, report)));
    }
    let checked = checker.precedence(written, agents, report);
    (checked, checker.formulas)
}

struct Checker<'a> {
    resolved: &'a Resolved<'a>,
    lowered: &'a Lowered<'a>,
    formulas: Formulas<'a>,
    /// Those of the current pair.
    faults: Vec<Fault>,
    /// Whether the pair's left agent is declared first. Its ports are then preferred, so that the
    /// choice does not depend on which rule is written first.
    left_comes_first: bool,
    prefixes: usize,
}

/// Groups the rules by their active pair, which faces as in its first rule, wildcard apart.
fn by_pair<'a>(lowered: &'a Lowered<'a>) -> Vec<(AgentId, Head, Vec<Goal<'a>>)> {
    let mut pairs: Vec<(AgentId, Head, Vec<Goal>)> = Vec::new();
    let mut positions = HashMap::new();
    for rule in &lowered.rules {
        let agents = &lowered.stage(rule.stages[0]).pattern.agents;
        let (one, other) = (agents[0].head, agents[1].head);
        let ((Head::Agent(left), right) | (right, Head::Agent(left))) = (one, other) else {
            continue;
        };
        let position = *positions.entry((one.min(other), one.max(other))).or_insert_with(|| {
            pairs.push((left, right, Vec::new()));
            pairs.len() - 1
        });
        let (left, _, goals) = &mut pairs[position];
        goals.push(Goal::new(lowered, rule, goals.len(), one != Head::Agent(*left)));
    }
    pairs
}

impl<'a> Checker<'a> {
    fn pair(
        &mut self,
        left: AgentId,
        right: Head,
        mut goals: Vec<Goal<'a>>,
        report: &mut Report,
    ) -> Step {
        self.left_comes_first = Head::Agent(left) <= right;
        self.formulas.too_hard = None;
        let mut names = Vec::new();
        for goal in &goals {
            goal.agents()
                .take(2)
                .for_each(|agent| sequential::add_names(agent, goal.turned, &mut names));
        }
        let mut step = self.step(right, names.clone(), goals.clone(), Formula::TRUE);
        // Mirror images come second, so that a plain conflict is not blamed on symmetry.
        if right == Head::Agent(left) && self.faults.is_empty() {
            mirror::add_images(&mut goals);
            step = self.step(right, names, goals.clone(), Formula::TRUE);
        }
        self.faults.drain(..).for_each(|fault| report.push(fault.diagnostic));
        step
    }
}
