//! A walk over every left side that the sorts allow, to the rule that takes it or to a gap.

use std::collections::HashMap;

use super::Sorter;
use super::families::Families;
use super::left_side::LeftSide;
use super::missing::Missing;
use crate::check::{Checked, Derived, Formulas, Meeting, Next, Prefix, Step};
use crate::flat::{AgentId, Side};
use crate::logic::{Formula, Verdict};
use crate::report::Diagnostic;
use crate::resolve::{Field, Head, Place, Resolved};
use crate::syntax::ast::{Origin, Polarity};

/// How many left sides are looked at. Each nested wildcard multiplies them by the number of sorts.
const LEFT_SIDES: usize = 200_000;

pub fn walk<'a>(
    sorter: &mut Sorter<'a>,
    checked: &'a Checked,
    formulas: &mut Formulas<'a>,
    has_all_rules: bool,
) {
    let resolved = sorter.resolved;
    let mut walk = Walk {
        resolved,
        sorter,
        formulas,
        families: &Families::new(resolved),
        wildcards: checked.wildcards.iter().map(|(agent, step)| (*agent, step)).collect(),
        missing: has_all_rules.then(Missing::default),
        visited: 0,
    };
    let mut partners: HashMap<AgentId, Vec<AgentId>> = HashMap::new();
    for meeting in &checked.meetings {
        partners.entry(meeting.left).or_default().push(meeting.right);
        partners.entry(meeting.right).or_default().push(meeting.left);
        walk.meeting(meeting);
    }
    for agent in (0..resolved.program.agents.len()).map(AgentId) {
        walk.other_pairs(agent, partners.remove(&agent).unwrap_or_default());
    }
    if let Some(missing) = walk.missing {
        missing.report(sorter);
    }
}

struct Walk<'w, 'a> {
    resolved: &'a Resolved<'a>,
    sorter: &'w mut Sorter<'a>,
    formulas: &'w mut Formulas<'a>,
    families: &'w Families,
    wildcards: HashMap<AgentId, &'a Step>,
    /// `None` if gaps are not to be reported.
    missing: Option<Missing>,
    visited: usize,
}

impl Walk<'_, '_> {
    fn meeting(&mut self, meeting: &Meeting) {
        let Some(left) = LeftSide::pair(self.resolved, meeting.left, meeting.right) else {
            return;
        };
        let mut gap = Formula::TRUE;
        if let Some(step) = &meeting.written {
            gap = self.step(step, &left, gap);
        }
        match meeting.derived {
            Some(Derived::Erase(side) | Derived::Duplicate(side)) => {
                return self.sorter.derived(side, &left);
            }
            Some(Derived::Annihilate) => return,
            None => {}
        }
        let right = Place::root(Side::Right);
        for &side in &meeting.wildcards {
            match side {
                Side::Left => {
                    gap =
                        self.step(self.wildcards[&meeting.left], &left.clone().taking(&right), gap)
                }
                Side::Right => {
                    let step = self.wildcards[&meeting.right];
                    if let Some(turned) = LeftSide::pair(self.resolved, meeting.right, meeting.left)
                    {
                        let context = self.turned(gap, meeting);
                        self.step(step, &turned.taking(&right), context);
                    }
                    let covered = self.formulas.moved_right(step.covered, meeting.right);
                    gap = self.formulas.except(gap, covered);
                }
            }
        }
        self.gap(&left, gap);
    }

    /// A formula about the pair, restated for the pair turned round.
    fn turned(&mut self, formula: Formula, meeting: &Meeting) -> Formula {
        let mut renaming = Vec::new();
        for (side, agent) in [(Side::Left, meeting.left), (Side::Right, meeting.right)] {
            for index in 0..self.resolved.agent(agent).attributes.len() {
                let field = Field { place: Place::root(side), agent, index };
                let to = self.formulas.variable(field.turned(true));
                renaming.push((self.formulas.variable(field), to));
            }
        }
        self.formulas.logic.rename(formula, &renaming)
    }

    /// The pairs that `agent` forms with those that it has no [`Meeting`] with.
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
        if self.visited == LEFT_SIDES {
            self.sorter.errors.push(Diagnostic::new(
                self.sorter.extent(self.sorter.culprit(&left.agent_ids())),
                format!("limit exceeded: sorts are checked for at most {LEFT_SIDES} left sides"),
                "use fewer wildcards in one rule, or give their ports a sort that is not a variable",
            ));
        }
        if self.visited >= LEFT_SIDES {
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
        match step.is_exhaustive {
            true => Formula::FALSE,
            false => self.formulas.except(context, step.covered),
        }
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
                self.gap(&left, gap);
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
            let longer = others.iter().filter_map(|&&agent| left.with(resolved, place, agent));
            for left in longer.take(if wildcard.is_some() { 1 } else { Missing::SHOWN + 1 }) {
                let gap = match wildcard {
                    Some(wildcard) => self.step(wildcard, &left.clone().taking(place), context),
                    None => context,
                };
                self.gap(&left, gap);
            }
        }
    }

    /// Coverage is promised where all that meets is sorted, and no agent opts out.
    fn must_cover(&self, left: &LeftSide) -> bool {
        self.missing.is_some()
            && left.agents.iter().all(|(place, placed)| {
                let faces_sort = place.path.is_empty() || left.facing(place).is_some();
                faces_sort
                    && placed.sorts.principal.is_some()
                    && !self.resolved.agent(placed.agent).partial
            })
    }

    fn gap(&mut self, left: &LeftSide, gap: Formula) {
        if gap == Formula::FALSE || !self.must_cover(left) {
            return;
        }
        let verdict = self.formulas.logic.uncovered(gap);
        let is_imported = |agent: &AgentId| self.resolved.agent(*agent).origin != Origin::Local;
        // Only the library could have rustc confirm that its patterns name every variant, and it did.
        let is_vouched_for = verdict == Verdict::Unknown
            && self.formulas.logic.is_imported(gap)
            && left.agent_ids().iter().all(is_imported);
        if let Some(missing) =
            self.missing.as_mut().filter(|_| verdict != Verdict::Disjoint && !is_vouched_for)
        {
            missing.add(self.sorter, self.formulas, left, &verdict);
        }
    }
}
