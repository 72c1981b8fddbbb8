//! The checks across rules: local sequentiality and pairwise distinctness (the paper's section 3),
//! symmetry, sorts and coverage. It takes the lowered rules and gives, for each pair of agents, the
//! tree of their shared prefixes. For gcd:
//!
//! ```text
//! Gcd >< Pair, examine p2
//! └ Int[b] ┬ b == 0: fire N1
//!          └ b != 0: examine p1
//!                    └ Int[a]: fire N2
//! ```
//!
//! Rules fit one tree exactly when they pass the first two checks, so building it is checking them.

mod conflict;
mod coverage;
mod describe;
mod distinct;
mod formulas;
mod goal;
mod mirror;
mod precedence;
mod reachable;
mod sequential;
mod sorts;
mod tree;

use std::collections::HashMap;

use self::conflict::Fault;
use self::formulas::Formulas;
use self::goal::Goal;
pub use self::tree::*;
use crate::base::ids::AgentId;
use crate::base::report::Report;
use crate::logic::{Formula, Obligation};
use crate::lower::Lowered;
use crate::resolve::{Head, Resolved};

pub struct Checked {
    pub trees: Trees,
    /// What the proofs took for granted, for rustc to confirm.
    pub obligations: Vec<Obligation>,
}

pub fn check(resolved: &Resolved, lowered: &Lowered, report: &mut Report) -> Checked {
    let earlier_errors = report.len();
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
    let trees = checker.precedence(written, report);
    let has_conflicts = report.len() > earlier_errors;
    coverage::check(resolved, &trees, &mut checker.formulas, has_conflicts, report);
    Checked { trees, obligations: checker.formulas.logic.obligations() }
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
