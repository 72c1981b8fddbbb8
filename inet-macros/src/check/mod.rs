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

mod attempts;
mod conflict;
mod coverage;
mod dead;
mod decisions;
mod describe;
mod distinct;
mod goal;
mod listing;
mod mirror;
mod mirror_wildcards;
mod precedence;
mod reachable;
mod sequential;
mod sorts;
mod tree;
mod weaker;

use std::collections::{HashMap, HashSet};

use self::attempts::Attempt;
use self::conflict::Fault;
pub use self::dead::Dead;
use self::decisions::{Decisions, Routes};
use self::goal::Goal;
pub use self::tree::*;
use crate::base::ids::AgentId;
use crate::base::report::Report;
use crate::logic::{Formula, Obligation, Trust};
use crate::lower::{Formulas, Lowered, StageId};
use crate::resolve::{Head, Resolved, TestId, Warning};
use crate::syntax::ast::{Findings, Origin};

pub struct Checked {
    pub trees: Trees,
    /// What the proofs took for granted, for rustc to confirm.
    pub obligations: Vec<Obligation>,
    pub dead: Vec<Warning<Dead>>,
    /// For an `#[export]` system, what importers build on, with the paths of its constants.
    pub exported: (Findings, Vec<syn::ExprPath>),
}

pub fn check(resolved: &Resolved, lowered: &Lowered, report: &mut Report) -> Checked {
    let (earlier_errors, pairs) = (report.len(), by_pair(lowered));
    let wildcards = pairs.iter().filter(|(_, right, _)| *right == Head::Wildcard);
    let mut checker = Checker {
        resolved,
        lowered,
        formulas: Formulas::new(resolved),
        faults: Vec::new(),
        left_comes_first: true,
        decisions: Decisions::read(resolved, lowered),
        routes: Routes::default(),
        early_trust: Trust::Variants,
        attempt: Attempt::Last,
        wildcard_owners: wildcards.map(|(left, ..)| *left).collect(),
        left_to_otherwise: HashMap::new(),
        ids: 0,
    };
    checker.reachable(report);
    let mut written = Vec::new();
    for (left, right, goals) in pairs {
        written.push((left, checker.pair(left, right, goals, report)));
    }
    let mut trees = checker.precedence(written, report);
    let has_conflicts = report.len() > earlier_errors || lowered.lacks_rules;
    let total = coverage::check(resolved, &mut trees, &mut checker.formulas, has_conflicts, report);
    checker.routes.total.extend(total);
    let obligations = checker.formulas.logic.obligations();
    let dead = if report.is_empty() { checker.dead(&trees) } else { Vec::new() };
    let exported = resolved.program.declaration.exported.then(|| checker.exported());
    Checked { trees, obligations, dead, exported: exported.unwrap_or_default() }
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
    decisions: Decisions,
    /// The decisions made here.
    routes: Routes,
    /// What may be assumed in order to make a test sooner than it has to be made.
    early_trust: Trust,
    attempt: Attempt,
    /// The agents that have a rule with a wildcard for its other side.
    wildcard_owners: HashSet<AgentId>,
    /// When each stage with `if otherwise` holds.
    left_to_otherwise: HashMap<StageId, Formula>,
    /// How many steps and prefixes there are.
    ids: usize,
}

/// Groups the rules by their active pair. A pair faces as its first rule has it, except that a
/// wildcard is always on the right.
fn by_pair<'a>(lowered: &'a Lowered<'a>) -> Vec<(AgentId, Head, Vec<Goal<'a>>)> {
    let mut pairs: Vec<(AgentId, Head, Vec<Goal>)> = Vec::new();
    let mut positions = HashMap::new();
    for (index, rule) in lowered.rules.iter().enumerate() {
        let agents = &lowered.stage(rule.stages[0]).agents;
        let (one, other) = (agents[0].head, agents[1].head);
        let ((Head::Agent(left), right) | (right, Head::Agent(left))) = (one, other) else {
            continue;
        };
        let position = *positions.entry((one.min(other), one.max(other))).or_insert_with(|| {
            pairs.push((left, right, Vec::new()));
            pairs.len() - 1
        });
        let (left, _, goals) = &mut pairs[position];
        goals.push(Goal::new(lowered, index, goals.len(), one != Head::Agent(*left)));
    }
    pairs
}

impl Checker<'_> {
    fn next_id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }

    fn exported(&mut self) -> (Findings, Vec<syn::ExprPath>) {
        let is_local = |test: &TestId| self.resolved.test(*test).name.origin == Origin::Local;
        let tests: Vec<_> = (0..self.resolved.tests.len()).map(TestId).filter(is_local).collect();
        self.formulas.all(&tests, false);
        let (constants, variants) = self.formulas.logic.exported_names();
        let (constants, paths) = constants.into_iter().unzip();
        let relations = self.lowered.relations.clone();
        let routes = self.routes.text(self.resolved, self.lowered);
        (Findings { constants, variants, relations, routes }, paths)
    }
}
