//! A walk over every left side that the sorts allow, to the rule that takes it or to a gap.
//!
//! A well-sorted net cannot get stuck if every such left side has a rule, and every rule turns it
//! into a well-sorted right side.

mod clash;
mod families;
mod missing;

use std::collections::HashMap;

use self::families::Families;
use self::missing::Missing;
use super::formulas::Formulas;
use super::sorts::Sorter;
use super::{Derived, Next, PairRules, Prefix, Step, Trees};
use crate::base::ids::{AgentId, Side};
use crate::base::limits::SORTED_LEFT_SIDES;
use crate::base::report::{Diagnostic, Report};
use crate::logic::{Formula, Verdict};
use crate::resolve::{Field, Head, Place, Resolved};
use crate::sorts::LeftSide;
use crate::syntax::ast::{Agent, Polarity};

/// Reports `mismatched sorts` and `missing rule`. With `has_conflicts`, `trees` lacks some rules.
/// Returns the steps whose conditions were shown to leave no case out.
pub fn check<'a>(
    resolved: &'a Resolved<'a>,
    trees: &Trees,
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
    trees: &Trees,
    formulas: &mut Formulas<'a>,
    has_all_rules: bool,
) -> Vec<usize> {
    let resolved = sorter.resolved;
    let mut walk = Walk {
        resolved,
        sorter,
        formulas,
        families: &Families::new(resolved),
        wildcards: trees.wildcards.iter().map(|(agent, step)| (*agent, step)).collect(),
        missing: has_all_rules.then(Missing::default),
        visited: 0,
        own_gaps: HashMap::new(),
        total: Vec::new(),
    };
    let mut partners: HashMap<AgentId, Vec<AgentId>> = HashMap::new();
    for rules in &trees.pairs {
        partners.entry(rules.left).or_default().push(rules.right);
        partners.entry(rules.right).or_default().push(rules.left);
        walk.active_pair(rules);
    }
    for agent in (0..resolved.program.agents.len()).map(AgentId) {
        walk.other_pairs(agent, partners.remove(&agent).unwrap_or_default());
    }
    let Walk { missing, total, .. } = walk;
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
    /// `None` if gaps are not to be reported.
    missing: Option<Missing>,
    visited: usize,
    /// What steps leave of their own contexts, with their ids.
    own_gaps: HashMap<Formula, Vec<usize>>,
    total: Vec<usize>,
}

impl Walk<'_, '_> {
    fn active_pair(&mut self, rules: &PairRules) {
        let Some(left) = LeftSide::pair(self.resolved, rules.left, rules.right) else {
            return;
        };
        let mut gap = Formula::TRUE;
        if let Some(step) = &rules.written {
            gap = self.step(step, &left, gap);
        }
        match rules.derived {
            Some(Derived::Erase(side) | Derived::Duplicate(side)) => {
                return self.sorter.derived(side, &left);
            }
            Some(Derived::Annihilate) => return,
            None => {}
        }
        let right = Place::root(Side::Right);
        for &side in &rules.wildcards {
            match side {
                Side::Left => {
                    gap = self.step(self.wildcards[&rules.left], &left.clone().taking(&right), gap)
                }
                Side::Right => {
                    let step = self.wildcards[&rules.right];
                    if let Some(turned) = LeftSide::pair(self.resolved, rules.right, rules.left) {
                        let context = self.turned(gap, rules);
                        self.step(step, &turned.taking(&right), context);
                    }
                    let covered = self.formulas.moved_right(step.covered, rules.right);
                    gap = self.formulas.except(gap, covered);
                }
            }
        }
        self.gap(&left, gap, true);
    }

    /// A formula about the pair, restated for the pair turned round.
    fn turned(&mut self, formula: Formula, rules: &PairRules) -> Formula {
        let mut renaming = Vec::new();
        for (side, agent) in [(Side::Left, rules.left), (Side::Right, rules.right)] {
            for index in 0..self.resolved.agent(agent).attributes.len() {
                let field = Field { place: Place::root(side), agent, index };
                let to = self.formulas.variable(field.turned(true));
                renaming.push((self.formulas.variable(field), to));
            }
        }
        self.formulas.logic.rename(formula, &renaming)
    }

    /// The pairs that `agent` forms with those that it has no [`PairRules`] with.
    fn other_pairs(&mut self, agent: AgentId, mut known: Vec<AgentId>) {
        let wildcard = self.wildcards.get(&agent).copied();
        let polarity = self.resolved.agent(agent).sort.as_ref().map(|sort| sort.polarity);
        if wildcard.is_none() && polarity != Some(Polarity::Takes) {
            return;
        }
        known.push(agent);
        if wildcard.is_none() {
            known.extend(self.wildcards.keys());
        }
        if let Some(left) = LeftSide::default().with(self.resolved, &Place::root(Side::Left), agent)
        {
            self.others(&left, &Place::root(Side::Right), known, wildcard, Formula::TRUE);
        }
    }

    /// Goes down each edge, and returns what they leave of `context`.
    fn step(&mut self, step: &Step, left: &LeftSide, context: Formula) -> Formula {
        self.visited += 1;
        if self.visited == SORTED_LEFT_SIDES {
            self.sorter.errors.push(Diagnostic::new(
                self.sorter.extent(self.sorter.culprit(&left.agent_ids())),
                format!("limit exceeded: sorts are trees for at most {SORTED_LEFT_SIDES} left sides"),
                "use fewer wildcards in one rule, or give their ports a sort that is not a variable",
            ));
        }
        if self.visited >= SORTED_LEFT_SIDES {
            return Formula::FALSE;
        }
        for edge in &step.edges {
            match &edge.next {
                Next::Fire { body, turned } => self.sorter.right_side(*body, *turned, left),
                Next::Examine(prefix) => {
                    let context = self.formulas.logic.and([context, edge.formula]);
                    self.prefix(prefix, left, context);
                }
            }
        }
        if step.is_exhaustive {
            return Formula::FALSE;
        }
        let gap = self.formulas.except(context, step.covered);
        if context == step.context {
            self.own_gaps.entry(gap).or_default().push(step.id);
        }
        gap
    }

    fn prefix(&mut self, prefix: &Prefix, left: &LeftSide, context: Formula) {
        let wildcard = prefix.steps.iter().find(|step| step.head == Head::Wildcard);
        let mut known = Vec::new();
        for step in &prefix.steps {
            let Head::Agent(agent) = step.head else {
                continue;
            };
            known.push(agent);
            if let Some(left) = left.with(self.resolved, &prefix.port, agent) {
                let mut gap = self.step(step, &left, context);
                if let Some(wildcard) = wildcard.filter(|_| gap != Formula::FALSE) {
                    gap = self.step(wildcard, &left.clone().taking(&prefix.port), gap);
                }
                self.gap(&left, gap, true);
            }
        }
        self.others(left, &prefix.port, known, wildcard, context);
    }

    /// Tries at `place` the agents that no rule names there.
    fn others(
        &mut self,
        left: &LeftSide,
        place: &Place,
        mut known: Vec<AgentId>,
        wildcard: Option<&Step>,
        context: Formula,
    ) {
        if wildcard.is_none() && !(self.must_cover(left) && left.facing(place).is_some()) {
            return;
        }
        known.sort_unstable();
        let resolved = self.resolved;
        let name = left.facing(place).and_then(|sort| left.unifier.name(sort));
        for family in self.families.candidates(name) {
            if left.with(resolved, place, family[0]).is_none() {
                continue;
            }
            let mut others: Vec<_> =
                family.iter().filter(|it| known.binary_search(it).is_err()).collect();
            others.sort_by_key(|&&agent| {
                (resolved.agent(agent).partial, resolved.agent(agent).origin)
            });
            // One agent stands for its family, but what a library has seen says nothing of the rest.
            let is_seen = |agent: AgentId| {
                resolved.is_from_one_library(left.agent_ids().into_iter().chain([agent]))
            };
            let (seen, new): (Vec<_>, Vec<_>) =
                others.into_iter().partition(|&&agent| is_seen(agent));
            let longer =
                new.into_iter().chain(seen).filter_map(|&agent| left.with(resolved, place, agent));
            for left in longer.take(if wildcard.is_some() { 1 } else { Missing::SHOWN + 1 }) {
                let gap = match wildcard {
                    Some(wildcard) => self.step(wildcard, &left.clone().taking(place), context),
                    None => context,
                };
                self.gap(&left, gap, wildcard.is_some());
            }
        }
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

    fn gap(&mut self, left: &LeftSide, gap: Formula, has_conditions: bool) {
        // A library has covered its own left sides, and further rules take nothing away from that.
        if gap == Formula::FALSE
            || !self.must_cover(left)
            || self.resolved.is_from_one_library(left.agent_ids())
        {
            return;
        }
        match (self.formulas.logic.uncovered(gap), &mut self.missing) {
            (Verdict::Disjoint, _) => {
                self.total.extend(self.own_gaps.remove(&gap).unwrap_or_default())
            }
            (verdict, Some(missing)) => {
                missing.add(self.sorter, self.formulas, left, &verdict, has_conditions)
            }
            (_, None) => {}
        }
    }
}
