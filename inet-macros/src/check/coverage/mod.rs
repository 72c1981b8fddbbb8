//! A walk over every left side that the sorts allow, to the rule that takes it or to a gap.
//!
//! A well-sorted net cannot get stuck if every such left side has a rule, and every rule turns it
//! into a well-sorted right side.

mod clash;
mod families;
mod missing;
mod named;
mod pairs;
mod steps;

use std::collections::{BTreeSet, HashMap};

use self::families::Families;
use self::missing::{Cause, Missing};
use self::named::Named;
use super::sorts::Sorter;
use super::{PairRules, Prefix, Step, Trees};
use crate::base::ids::AgentId;
use crate::base::limits::SORTED_LEFT_SIDES;
use crate::base::report::{Diagnostic, Report};
use crate::logic::{Formula, Verdict};
use crate::lower::Formulas;
use crate::resolve::{Place, Resolved};
use crate::sorts::LeftSide;
use crate::syntax::ast::Agent;

/// Reports `mismatched sorts` and `missing rule`. With `has_conflicts`, `trees` lacks some rules.
/// Returns the steps whose conditions were shown to leave no case out.
pub fn check<'a>(
    resolved: &'a Resolved<'a>,
    trees: &mut Trees,
    formulas: &mut Formulas<'a>,
    has_conflicts: bool,
    report: &mut Report,
) -> Vec<usize> {
    let is_sorted =
        |agent: &Agent| agent.sort.is_some() || agent.ports.iter().any(|port| port.sort.is_some());
    if !resolved.program.agents.iter().any(is_sorted) {
        return Vec::new();
    }
    let mut sorter = Sorter::new(resolved);
    let mut total = Vec::new();
    sorter.declarations();
    if sorter.errors.is_empty() {
        sorter.left_sides();
        let has_all_rules = !has_conflicts
            && resolved.has_all_rules()
            && !resolved.agents.has_duplicates()
            && sorter.errors.is_empty();
        total = walk(&mut sorter, trees, formulas, has_all_rules);
    }
    report.diagnostics.append(&mut sorter.errors);
    total
}

fn walk<'a>(
    sorter: &mut Sorter<'a>,
    trees: &mut Trees,
    formulas: &mut Formulas<'a>,
    has_all_rules: bool,
) -> Vec<usize> {
    let resolved = sorter.resolved;
    let mut walk = Walk {
        resolved,
        sorter,
        formulas,
        families: &Families::new(resolved),
        wildcards: trees.wildcards.iter().map(|it| (it.owner, &it.step)).collect(),
        missing: has_all_rules.then(Missing::default),
        prefixes: trees.roots().flat_map(Step::all_prefixes).map(|it| (it.id, it)).collect(),
        named: Named::new(&trees.wildcards),
        pair: None,
        way: Vec::new(),
        settled: BTreeSet::new(),
        particulars: 0,
        gaps: 0,
        needs_derived: false,
        visited: 0,
        overflow: None,
        own_gaps: HashMap::new(),
        total: Vec::new(),
    };
    let mut partners: HashMap<AgentId, Vec<AgentId>> = HashMap::new();
    let mut need_derived = Vec::new();
    for rules in &trees.pairs {
        partners.entry(rules.left).or_default().push(rules.right);
        partners.entry(rules.right).or_default().push(rules.left);
        walk.active_pair(rules);
        need_derived.push(std::mem::take(&mut walk.needs_derived));
    }
    for agent in (0..resolved.program.agents.len()).map(AgentId) {
        walk.other_pairs(agent, partners.remove(&agent).unwrap_or_default());
    }
    let Walk { missing, total, overflow, .. } = walk;
    for (rules, needs_derived) in trees.pairs.iter_mut().zip(need_derived) {
        rules.is_derived_optional &= !needs_derived;
    }
    if let Some(agent) = overflow {
        sorter.errors.push(Diagnostic::new(
            sorter.extent(agent),
            format!("limit exceeded: sorts are checked for at most {SORTED_LEFT_SIDES} left sides"),
            "use fewer wildcards in one rule, or give their ports a sort that is not a variable",
        ));
    }
    if let Some(missing) = missing {
        missing.report(sorter);
    }
    total
}

struct Walk<'w, 'a> {
    resolved: &'a Resolved<'a>,
    sorter: &'w mut Sorter<'a>,
    formulas: &'w mut Formulas<'a>,
    families: &'w Families,
    wildcards: HashMap<AgentId, &'w Step>,
    /// By id.
    prefixes: HashMap<usize, &'w Prefix>,
    named: Named<'w>,
    /// The pair at hand, if it has rules of its own.
    pair: Option<&'w PairRules>,
    /// The steps that lead to the prefix at hand, each with the edge that was taken.
    way: Vec<(&'w Step, usize)>,
    /// The wildcards on that way, by the ids of their prefixes, and the families that each is known
    /// to take whatever else the left side has. What falls back to one of these needs no walk.
    settled: BTreeSet<(usize, AgentId)>,
    /// Counts the times that the walk's outcome may have hung on which agent a wildcard took.
    particulars: usize,
    /// How many gaps have been found.
    gaps: usize,
    /// Whether coverage counts on the derived rule of the pair at hand.
    needs_derived: bool,
    /// `None` if gaps are not to be reported.
    missing: Option<Missing>,
    visited: usize,
    /// The agent to blame once there have been too many visits.
    overflow: Option<AgentId>,
    /// The ids of the steps that leave no case out if the formula never holds.
    own_gaps: HashMap<Formula, Vec<usize>>,
    /// The ids of the steps that have been shown to leave no case out.
    total: Vec<usize>,
}

/// What the rules so far leave of a left side.
#[derive(Clone, Copy)]
struct Gap {
    formula: Formula,
    cause: Cause,
}

impl Walk<'_, '_> {
    fn must_cover_at(&self, left: &LeftSide, place: &Place) -> bool {
        self.must_cover(left) && left.facing(place).is_some()
    }

    /// Coverage is promised where all that meets is sorted, and no agent opts out.
    fn must_cover(&self, left: &LeftSide) -> bool {
        self.missing.is_some()
            && !left.refuses_duplicator(self.resolved)
            && left.agents.iter().all(|(place, placed)| {
                let faces_sort = place.path.is_empty() || left.facing(place).is_some();
                faces_sort
                    && placed.sorts.principal.is_some()
                    && !self.resolved.agent(placed.agent).partial
            })
    }

    /// Fails with what is known of the gap.
    fn prove_empty(&mut self, gap: Formula) -> Result<(), Verdict> {
        match self.formulas.logic.uncovered(gap) {
            Verdict::Disjoint => self.total.extend(self.own_gaps.remove(&gap).unwrap_or_default()),
            verdict => return Err(verdict),
        }
        Ok(())
    }

    fn gap(&mut self, left: &LeftSide, Gap { formula, cause }: Gap) {
        // A library has covered its own left sides. Only a rival wildcard takes away from that.
        let wildcard_origins = || {
            let steps = left
                .agents
                .iter()
                .filter(|it| it.0.path.is_empty())
                .filter_map(|it| self.wildcards.get(&it.1.agent));
            steps.flat_map(|step| step.bodies()).map(|body| self.resolved.body(body).name.origin)
        };
        let is_seen = || {
            self.resolved.is_from_one_library(left.agent_ids())
                && (cause != Cause::TwoWildcards
                    || self.resolved.is_within_one_library(wildcard_origins()))
        };
        self.particulars += usize::from(formula != Formula::FALSE);
        if formula == Formula::FALSE || !self.must_cover(left) || is_seen() {
            return;
        }
        let Err(mut verdict) = self.prove_empty(formula) else {
            return;
        };
        self.gaps += 1;
        // That the other edges fail may rest on constants which rustc will now never compare.
        if let Verdict::Witness(_) = verdict {
            let others = self.way.iter().flat_map(|&(step, taken)| {
                step.edges.iter().enumerate().filter(move |it| it.0 != taken)
            });
            let mut others: Vec<_> = others.map(|(_, edge)| edge.formula).collect();
            others.retain(|&other| !self.formulas.logic.plainly_differ(formula, other));
            let others = self.formulas.logic.or(others);
            let alone = self.formulas.except(formula, others);
            verdict = self.formulas.logic.example(alone).map_or(Verdict::Unknown, Verdict::Witness);
        }
        if let Some(missing) = &mut self.missing {
            missing.add(self.sorter, self.formulas, left, &verdict, cause);
        }
    }
}
