//! No guard or arm follows one that always holds.

use std::collections::HashMap;

use super::Checker;
use crate::base::report::{Diagnostic, Extent, Report};
use crate::logic::{Formula, Trust};
use crate::resolve::{Head, Match, Place, Spray, TestId};
use crate::syntax::ast::Origin;

impl Checker<'_> {
    pub(super) fn reachable(&mut self, report: &mut Report) {
        // A library was checked when it compiled. Its type parameters may since have become types
        // that leave a guard with nothing to do, which is no fault of anyone's.
        for rule in self.resolved.rules.iter().filter(|rule| rule.source.origin == Origin::Local) {
            self.guards(&rule.pair, report);
        }
    }

    /// Returns the condition under which some guard is taken.
    fn guards(&mut self, pattern: &Match, report: &mut Report) -> Formula {
        let mut conditions = Vec::new();
        for (index, guard) in pattern.guards.iter().enumerate() {
            match &guard.spray {
                Spray::Case(arms) => self.arms(arms, report),
                spray => spray.patterns().into_iter().for_each(|it| _ = self.guards(it, report)),
            }
            if pattern.guards.len() == 1
                && pattern.agents.first().is_none_or(|it| it.place.path.is_empty())
            {
                break;
            }
            let condition = self.formulas.all(&guard.conjuncts, false);
            conditions.push(condition);
            if let Some(next) = pattern.guards.get(index + 1)
                && self.is_total(condition, &guard.conjuncts, None)
            {
                report.push(unreachable("guard", next.extent, guard.extent));
                break;
            }
        }
        self.formulas.logic.or(conditions)
    }

    /// Whether the condition always holds, given that the patterns which bind its variables have
    /// matched. Those of the agent at `open` are still part of the question.
    fn is_total<'t>(
        &mut self,
        condition: Formula,
        conjuncts: impl IntoIterator<Item = &'t TestId>,
        open: Option<&Place>,
    ) -> bool {
        let binders = conjuncts.into_iter().flat_map(|&test| &self.resolved.test(test).binders);
        let settled: Vec<_> =
            binders.filter(|binder| Some(&binder.field.place) != open).cloned().collect();
        let (patterns, _) = self.formulas.bind(&settled, Origin::Local, false);
        let matched = self.formulas.logic.and(patterns);
        let fails = self.formulas.except(matched, condition);
        self.formulas.never_holds(fails, Trust::Comparisons)
    }

    fn arms(&mut self, arms: &[Match], report: &mut Report) {
        let mut total = HashMap::<Head, Extent>::new();
        for (index, arm) in arms.iter().enumerate() {
            let (head, extent) = (arm.agents[0].head, arm.agents[0].extent);
            if let Some(&earlier) = total.get(&head) {
                report.push(unreachable("arm", extent, earlier));
                continue;
            }
            let guards = self.guards(arm, report);
            let Some(next) = arms.get(index + 1) else {
                break;
            };
            let patterns = self.formulas.all(&arm.patterns, false);
            let taken = self.formulas.logic.and([patterns, guards]);
            let conjuncts = arm.guards.iter().flat_map(|guard| &guard.conjuncts);
            let is_total = self.is_total(taken, conjuncts, Some(&arm.agents[0].place));
            if head == Head::Wildcard && is_total {
                return report.push(unreachable("arm", next.agents[0].extent, extent));
            }
            if head == Head::Wildcard && next.agents[0].head != Head::Wildcard {
                let message = "misplaced wildcard: it takes only what no other arm takes, so it must come last";
                return report.error(extent, message, "move this arm to the end of the `case`, or write `match`, whose arms are tried in order");
            }
            if is_total {
                total.insert(head, extent);
            }
        }
    }
}

fn unreachable(what: &str, at: Extent, total: Extent) -> Diagnostic {
    Diagnostic::new(
        at,
        format!("unreachable {what}: it follows one that always holds"),
        format!("remove this {what}, or move it before that one"),
    )
    .with(total, format!("this {what} always holds"))
}
