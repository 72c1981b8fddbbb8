//! The tree of one pair of agents. It is tried with more and more trust, until it has no conflict.

use super::goal::Goal;
use super::weaker::Weaker;
use super::{Back, Checker, Step, mirror, sequential};
use crate::base::ids::AgentId;
use crate::base::report::Report;
use crate::logic::{Formula, Trust};
use crate::resolve::Head;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    /// Another can follow, and this one has had no fault so far.
    Going,
    /// It has had one, so the rest of it is skipped.
    Lost,
    /// Its faults are reported.
    Last,
}

impl<'a> Checker<'a> {
    pub(super) fn pair(
        &mut self,
        left: AgentId,
        right: Head,
        goals: Vec<Goal<'a>>,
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
        let is_inline =
            |goal: &Goal| goal.rule.stages.iter().any(|&it| self.lowered.stage(it).is_inline());
        let levels: &[_] = match goals.iter().any(is_inline) {
            false => &[Trust::Anything],
            true if self.has_weaker_rules(left, right, &goals) => {
                &[Trust::Constants, Trust::Anything]
            }
            true => &[Trust::Variants, Trust::Constants, Trust::Anything],
        };
        let (mark, seen) = (self.formulas.logic.mark(), self.decisions.has_seen(&goals));
        let weaker = Weaker::only(if right == Head::Wildcard { Back::Nowhere } else { Back::Pair });
        let attempt = |checker: &mut Self, trust, attempt| {
            checker.formulas.logic.rewind(mark);
            (checker.early_trust, checker.attempt) = (trust, attempt);
            let mut step =
                checker.step(right, names.clone(), goals.clone(), Formula::TRUE, &weaker);
            // Mirror images come second, so that a plain conflict is not blamed on symmetry.
            if right == Head::Agent(left) && checker.faults.is_empty() && !checker.is_attempt_lost()
            {
                step = checker.step(
                    right,
                    names.clone(),
                    mirror::with_images(&goals),
                    Formula::TRUE,
                    &weaker,
                );
            }
            step
        };
        let tried = levels.iter().filter(|_| levels.len() > 1).find_map(|&trust| {
            Some(attempt(self, trust, Attempt::Going)).filter(|_| !self.is_attempt_lost())
        });
        // The last attempt is the one whose faults are easiest to understand.
        let step = tried.unwrap_or_else(|| attempt(self, Trust::Constants, Attempt::Last));
        if right == Head::Agent(left) && self.faults.is_empty() && !seen {
            self.wildcards_are_symmetric(&step, &goals, report);
        }
        self.faults.drain(..).for_each(|fault| report.push(fault.diagnostic));
        if seen {
            mirror::with_images(&goals)
                .iter()
                .for_each(|goal| drop(self.routes.routes.remove(&goal.id())));
        }
        step
    }

    /// Whether a wildcard or a derived rule may take what these goals leave. It would show at which
    /// step they fail, so their tests are then made as soon as they can be.
    fn has_weaker_rules(&self, left: AgentId, right: Head, goals: &[Goal<'a>]) -> bool {
        let Head::Agent(right) = right else {
            return true;
        };
        let agents = |goal: &Goal<'a>| {
            goal.rule.stages.iter().flat_map(|&it| &*self.lowered.stage(it).agents)
        };
        [left, right].iter().any(|it| {
            self.resolved.agent(*it).derives.is_some() || self.wildcard_owners.contains(it)
        }) || goals.iter().flat_map(agents).any(|agent| agent.head == Head::Wildcard)
    }

    /// Notes a fault, and tells whether that is all there is to do about it.
    pub(super) fn give_up_attempt(&mut self) -> bool {
        if self.attempt == Attempt::Going {
            self.attempt = Attempt::Lost;
        }
        self.is_attempt_lost()
    }

    pub(super) fn is_attempt_lost(&self) -> bool {
        self.attempt == Attempt::Lost
    }
}
