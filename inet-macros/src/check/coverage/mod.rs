//! A walk over every left side that the sorts allow, to the rule that takes it or to a gap.
//!
//! A well-sorted net cannot get stuck if every such left side has a rule, and every rule turns it
//! into a well-sorted right side.

mod clash;
mod families;
mod missing;

use std::collections::{BTreeSet, HashMap};

use self::families::Families;
use self::missing::{Cause, Missing};
use super::formulas::Formulas;
use super::sorts::Sorter;
use super::{Back, Derived, Next, PairRules, Prefix, Step, Trees};
use crate::base::ids::{AgentId, Side};
use crate::base::limits::SORTED_LEFT_SIDES;
use crate::base::report::{Diagnostic, Report};
use crate::base::types::is_scalar;
use crate::logic::{Formula, Verdict};
use crate::resolve::{Field, Place, Resolved};
use crate::sorts::LeftSide;
use crate::syntax::ast::{Agent, Polarity};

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
        wildcards: trees.wildcards.iter().map(|(agent, step)| (*agent, step)).collect(),
        missing: has_all_rules.then(Missing::default),
        prefixes: HashMap::new(),
        named: HashMap::new(),
        pair: None,
        way: Vec::new(),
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
    prefixes: HashMap<usize, &'w Prefix>,
    /// The agents that some rule names at each place, with the pair turned either way. A rule that
    /// matching falls back to can tell them from the rest of their families.
    named: HashMap<Vec<usize>, BTreeSet<AgentId>>,
    /// The pair at hand, if it has rules of its own.
    pair: Option<&'w PairRules>,
    /// The steps that lead to the prefix at hand, each with the edge that was taken.
    way: Vec<(&'w Step, usize)>,
    /// Whether coverage counts on its derived rule.
    needs_derived: bool,
    /// `None` if gaps are not to be reported.
    missing: Option<Missing>,
    visited: usize,
    /// The agent to blame once there have been too many visits.
    overflow: Option<AgentId>,
    /// What steps leave of their own contexts, with their ids.
    own_gaps: HashMap<Formula, Vec<usize>>,
    total: Vec<usize>,
}

/// What the rules so far leave of a left side.
#[derive(Clone, Copy)]
struct Gap {
    formula: Formula,
    cause: Cause,
}

impl<'w> Walk<'w, '_> {
    fn active_pair(&mut self, rules: &'w PairRules) {
        let Some(left) = LeftSide::pair(self.resolved, rules.left, rules.right) else {
            return;
        };
        self.pair = Some(rules);
        self.note_names(rules.written.as_ref(), [rules.left, rules.right]);
        match &rules.written {
            Some(step) => self.step(step, &left, Formula::TRUE, Back::Pair),
            None => {
                self.weaker_rules(&left, Gap { formula: Formula::TRUE, cause: Cause::Conditions })
            }
        }
    }

    fn note_names(&mut self, written: Option<&'w Step>, agents: impl IntoIterator<Item = AgentId>) {
        let wildcards = agents.into_iter().filter_map(|agent| self.wildcards.get(&agent).copied());
        self.named.clear();
        for prefix in written.into_iter().chain(wildcards).flat_map(Step::all_prefixes) {
            self.prefixes.insert(prefix.id, prefix);
            self.named.entry(prefix.port.path.clone()).or_default().extend(prefix.agents());
        }
    }

    /// The derived rule and the wildcards of the pair at hand.
    fn weaker_rules(&mut self, left: &LeftSide, mut gap: Gap) {
        let Some(rules) = self.pair else {
            return self.gap(left, gap);
        };
        match rules.derived {
            Some(Derived::Erase(side) | Derived::Duplicate(side)) => {
                return self.sorter.derived(side, left);
            }
            Some(Derived::Annihilate) => return,
            None => {}
        }
        let claims: Vec<_> = (rules.wildcards.iter())
            .map(|&side| match side {
                Side::Left => {
                    (side, self.wildcards[&rules.left], self.wildcards[&rules.left].covered)
                }
                Side::Right => {
                    let step = self.wildcards[&rules.right];
                    (side, step, self.formulas.moved_right(step.covered, rules.right))
                }
            })
            .collect();
        if rules.is_contested {
            let both = self.formulas.logic.and(claims.iter().map(|it| it.2));
            let formula = self.formulas.logic.and([gap.formula, both]);
            self.gap(left, Gap { formula, cause: Cause::TwoWildcards });
            gap.formula = self.formulas.except(gap.formula, both);
        }
        for (side, step, claim) in claims {
            if gap.formula == Formula::FALSE {
                return;
            }
            let (left, context) = match side {
                Side::Left => (left.clone(), gap.formula),
                Side::Right => (left.turned(), self.turned(gap.formula, left)),
            };
            self.edges(step, &left.taking(&Place::root(Side::Right)), context);
            let claim = if step.is_exhaustive { Formula::TRUE } else { claim };
            gap =
                Gap { formula: self.formulas.except(gap.formula, claim), cause: Cause::Conditions };
        }
        self.gap(left, gap);
    }

    /// A formula about the left side, restated for its pair turned round.
    fn turned(&mut self, formula: Formula, left: &LeftSide) -> Formula {
        let mut renaming = Vec::new();
        for (place, placed) in &left.agents {
            for index in 0..self.resolved.agent(placed.agent).attributes.len() {
                let field = Field { place: place.clone(), agent: placed.agent, index };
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
        let Some(left) = LeftSide::default().with(self.resolved, &Place::root(Side::Left), agent)
        else {
            return;
        };
        self.pair = None;
        self.note_names(None, [agent]);
        let right = Place::root(Side::Right);
        if wildcard.is_some() || self.must_cover_at(&left, &right) {
            for left in self.others(&left, &right, known, wildcard.is_some()) {
                match wildcard {
                    Some(step) => {
                        self.step(step, &left.taking(&right), Formula::TRUE, Back::Nowhere)
                    }
                    None => self.gap(&left, Gap { formula: Formula::TRUE, cause: Cause::Agent }),
                }
            }
        }
    }

    fn edges(&mut self, step: &'w Step, left: &LeftSide, context: Formula) {
        self.visited += 1;
        if self.visited >= SORTED_LEFT_SIDES {
            self.overflow.get_or_insert_with(|| self.sorter.culprit(&left.agent_ids()));
            return;
        }
        for (index, edge) in step.edges.iter().enumerate() {
            match &edge.next {
                Next::Fire { body, turned } => self.sorter.right_side(*body, *turned, left),
                Next::Examine(prefix) => {
                    let context = self.formulas.logic.and([context, edge.formula]);
                    self.way.push((step, index));
                    self.prefix(prefix, left, context);
                    self.way.pop();
                }
            }
        }
    }

    /// `beside` is the weaker rule at the same port.
    fn step(&mut self, step: &'w Step, left: &LeftSide, context: Formula, beside: Back) {
        self.edges(step, left, context);
        if step.is_exhaustive || self.overflow.is_some() {
            return;
        }
        let formula = self.formulas.except(context, step.covered);
        if context == step.context {
            self.own_gaps.entry(formula).or_default().push(step.id);
        }
        let gap = Gap { formula, cause: Cause::Conditions };
        if step.back == beside {
            self.back(step.back, left, gap)
        } else {
            self.back_up(step.back, left, gap)
        }
    }

    fn back(&mut self, back: Back, left: &LeftSide, gap: Gap) {
        match back {
            _ if gap.formula == Formula::FALSE => {}
            Back::Nowhere => self.gap(left, gap),
            Back::Pair => self.weaker_rules(left, gap),
            Back::Wildcard(id) => {
                let prefix = self.prefixes[&id];
                if let Some(step) = prefix.wildcard() {
                    self.step(step, &left.clone().taking(&prefix.port), gap.formula, Back::Nowhere);
                }
            }
        }
    }

    /// Falls back to an earlier port. The rule there was not written for this left side, so more is
    /// asked of it only if the sorts promise a rule for a case that can arise.
    fn back_up(&mut self, back: Back, left: &LeftSide, gap: Gap) {
        if !self.must_cover(left) {
            return;
        }
        let errors = self.sorter.errors.len();
        self.back(back, left, gap);
        let is_copied = |rules: &PairRules| {
            let mut types = [rules.left, rules.right]
                .into_iter()
                .flat_map(|it| &self.resolved.agent(it).attributes);
            rules.is_derived_optional
                && !matches!(rules.derived, Some(Derived::Erase(_)))
                && !types.all(is_scalar)
        };
        let asks_for_traits =
            back == Back::Pair && !self.needs_derived && self.pair.is_some_and(is_copied);
        if self.sorter.errors.len() > errors || asks_for_traits {
            match self.is_empty(gap.formula) {
                Ok(()) => self.sorter.retract(errors),
                Err(_) => self.needs_derived |= asks_for_traits,
            }
        }
    }

    fn prefix(&mut self, prefix: &'w Prefix, left: &LeftSide, context: Formula) {
        if let Some(placed) = left.agents.get(&prefix.port) {
            return self.arrived(prefix, placed.agent, left, context);
        }
        let mut known: Vec<_> = prefix.agents().collect();
        let has_weaker = prefix.wildcard().is_some() || prefix.back != Back::Nowhere;
        let tries_others = prefix.wildcard().is_some() || self.must_cover_at(left, &prefix.port);
        if has_weaker && tries_others {
            known = self.named[&prefix.port.path].iter().copied().collect();
        }
        for &agent in &known {
            if let Some(left) = left.with(self.resolved, &prefix.port, agent) {
                self.arrived(prefix, agent, &left, context);
            }
        }
        if tries_others {
            let is_taken = prefix.wildcard().is_some() || self.is_taken_by(prefix.back);
            for left in self.others(left, &prefix.port, known, is_taken) {
                self.arrived(prefix, left.agents[&prefix.port].agent, &left, context);
            }
        }
    }

    fn is_taken_by(&self, back: Back) -> bool {
        match back {
            Back::Wildcard(_) => true,
            Back::Pair => {
                self.pair.is_some_and(|it| it.derived.is_some() || !it.wildcards.is_empty())
            }
            Back::Nowhere => false,
        }
    }

    fn arrived(&mut self, prefix: &'w Prefix, agent: AgentId, left: &LeftSide, context: Formula) {
        match (prefix.step(agent), prefix.wildcard()) {
            (Some(step), _) => self.step(step, left, context, Back::Wildcard(prefix.id)),
            (None, Some(step)) => {
                self.step(step, &left.clone().taking(&prefix.port), context, Back::Nowhere)
            }
            (None, None) => {
                self.back_up(prefix.back, left, Gap { formula: context, cause: Cause::Agent })
            }
        }
    }

    /// The left side with agents at `place` that stand for all but the `known` ones. Where no rule
    /// `is_taken` there, a few more of them make a better message.
    fn others(
        &self,
        left: &LeftSide,
        place: &Place,
        mut known: Vec<AgentId>,
        is_taken: bool,
    ) -> Vec<LeftSide> {
        known.sort_unstable();
        let (resolved, mut found) = (self.resolved, Vec::new());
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
            found.extend(longer.take(if is_taken { 1 } else { Missing::SHOWN + 1 }));
        }
        found
    }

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

    /// Fails with what is known of the gap, unless it is proved to be empty.
    fn is_empty(&mut self, gap: Formula) -> Result<(), Verdict> {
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
        if formula == Formula::FALSE || !self.must_cover(left) || is_seen() {
            return;
        }
        let Err(mut verdict) = self.is_empty(formula) else {
            return;
        };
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
