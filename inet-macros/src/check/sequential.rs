//! Local sequentiality (definition 3.4): after each prefix, all rules examine one port.

use std::collections::BTreeMap;

use syn::Ident;

use super::distinct::Class;
use super::goal::{Clause, Goal};
use super::weaker::Weaker;
use super::{Checker, Edge, Next, Prefix, Step};
use crate::base::ids::Side;
use crate::logic::{Formula, Trust};
use crate::resolve::{Field, Head, Matched, Place, TestId};

impl<'a> Checker<'a> {
    /// Builds the step for goals that have just received the same agent.
    pub(super) fn step(
        &mut self,
        head: Head,
        names: Vec<(Field, Ident)>,
        goals: Vec<Goal<'a>>,
        context: Formula,
        weaker: &Weaker,
    ) -> Step {
        let back = weaker.kept(&goals, |it| it.for_no_condition).nearest();
        let mut classes = self.distinguish(goals, context);
        let id = self.next_id();
        for (index, class) in classes.iter_mut().enumerate() {
            for offer in class.offers.iter_mut().chain(&mut class.images) {
                offer.goal.record(id, index, offer.progress.clone());
                if offer.goal.ends_rule() {
                    self.routes.routes.insert(offer.goal.id(), offer.goal.route.clone());
                }
            }
        }
        let conditions: Vec<_> = classes.iter().map(|class| class.own).collect();
        let covered = self.formulas.logic.or(conditions.iter().copied());
        let missed = self.formulas.except(context, covered);
        let goals = classes.iter().flat_map(|class| class.offers.iter().chain(&class.images));
        let is_exhaustive = self.decisions.is_total(goals.map(|offer| &offer.goal))
            || self.formulas.too_hard.is_none()
                && self.formulas.never_holds(missed, Trust::Arithmetic);
        self.routes.total.extend(is_exhaustive.then_some(id));
        let mut edges: Vec<_> = classes.into_iter().map(|class| self.edge(class, weaker)).collect();
        if is_exhaustive {
            let total = conditions
                .iter()
                .position(|&condition| self.formulas.always_holds(condition, Trust::Arithmetic));
            edges.truncate(total.map_or(edges.len(), |total| total + 1));
            if let Some(last) = edges.last_mut() {
                last.checks.clear();
            }
        }
        Step { id, context, head, names, edges, covered, is_exhaustive, back }
    }

    fn edge(&mut self, class: Class<'a>, weaker: &Weaker) -> Edge {
        let first = class.first();
        let (formula, turned) = (first.formula, first.goal.turned);
        // A conjunct matches the patterns that it reads, so the first one may as well stand for them.
        let binders = |test: &TestId| &self.resolved.test(*test).binders[..];
        let leading =
            match class.clauses.iter().find(|clause| !matches!(clause, Clause::Pattern(_))) {
                Some(Clause::Conjunct(test)) => binders(test),
                _ => &[],
            };
        let is_repeated = |clause: &Clause| matches!(clause, Clause::Pattern(test) if leading.iter().any(|binder| binder.field == binders(test)[0].field));
        let checks = class
            .clauses
            .iter()
            .filter(|clause| !is_repeated(clause))
            .map(|&clause| first.goal.check(clause))
            .collect();
        let next = if first.goal.ends_rule() {
            Next::Fire { body: first.goal.rule.body, turned }
        } else {
            let weaker =
                weaker.kept(class.offers.iter().map(|it| &it.goal), |it| it.for_later_steps);
            let goals = class.offers.into_iter().map(|mut offer| {
                offer.goal.pass();
                offer.goal
            });
            Next::Examine(self.prefix(goals.collect(), class.context, &weaker))
        };
        Edge { formula, checks, turned, next }
    }

    /// Examines the leftmost port that every goal may examine next. Any of them would do: to learn
    /// sooner what every rule is going to ask only makes more tests possible at each later step.
    fn prefix(&mut self, mut goals: Vec<Goal<'a>>, context: Formula, weaker: &Weaker) -> Prefix {
        let mut ports = self.common_ports(&mut goals);
        // A library's rules keep their order, however the importer has ordered their agents.
        let kept = goals.iter().find_map(|goal| {
            let (_, passage) = self.decisions.next_passages(goal).next()?;
            Some(passage.port.as_ref()?.turned(goal.turned))
        });
        // Mirror images examine the mirrored ports, since wildcards make the order show.
        let left_comes_first = self.left_comes_first != goals.iter().all(|goal| goal.is_mirror);
        ports.sort_by_key(|port| {
            (
                Some(port) != kept.as_ref(),
                (port.side == Side::Left) != left_comes_first,
                port.path.clone(),
            )
        });
        self.examine(&ports[0], goals, context, weaker)
    }

    /// Never empty: a goal that shares no port with those before it is reported and left out.
    fn common_ports(&mut self, goals: &mut Vec<Goal<'a>>) -> Vec<Place> {
        let ports = |goal: &Goal| -> Vec<Place> {
            goal.candidates().iter().map(|agent| goal.place_of(agent)).collect()
        };
        let mut common = ports(&goals[0]);
        let mut deciding = vec![goals[0].clone()];
        goals.retain(|goal| {
            let shared: Vec<_> =
                ports(goal).into_iter().filter(|port| common.contains(port)).collect();
            if shared.is_empty() {
                let own = ports(goal);
                let alone = deciding
                    .iter()
                    .position(|other| ports(other).iter().all(|port| !own.contains(port)));
                self.not_sequential(
                    alone.map_or(&deciding[..], |index| &deciding[index..=index]),
                    goal,
                );
                return false;
            }
            if shared.len() < common.len() {
                common = shared;
                deciding.push(goal.clone());
            }
            true
        });
        common
    }

    fn examine(
        &mut self,
        port: &Place,
        goals: Vec<Goal<'a>>,
        context: Formula,
        weaker: &Weaker,
    ) -> Prefix {
        let mut bodies: Vec<_> = goals.iter().map(|goal| goal.rule.body).collect();
        bodies.sort();
        bodies.dedup();
        let mut groups = BTreeMap::<Head, (Vec<_>, Vec<_>)>::new();
        for mut goal in goals {
            let Some(agent) = goal.receive(port) else {
                continue;
            };
            let (names, group) = groups.entry(agent.head).or_default();
            add_names(agent, goal.turned, names);
            group.push(goal);
        }

        let id = self.next_id();
        let all = groups.values().flat_map(|(_, group)| group);
        let back = weaker.kept(all, |it| it.for_other_agents).nearest();
        let with_wildcard = groups.get(&Head::Wildcard).map(|(_, group)| weaker.with(id, group));
        let steps = groups.into_iter().map(|(head, (names, group))| {
            let weaker =
                with_wildcard.as_ref().filter(|_| head != Head::Wildcard).unwrap_or(weaker);
            self.step(head, names, group, context, weaker)
        });
        Prefix { id, port: port.clone(), steps: steps.collect(), bodies, back }
    }
}

/// Adds the names of the agent's attributes, where they have none yet.
pub(super) fn add_names(matched: &Matched, turned: bool, names: &mut Vec<(Field, Ident)>) {
    let Head::Agent(agent) = matched.head else {
        return;
    };
    for (index, variable) in matched.variables.iter().enumerate() {
        let field = Field { place: matched.place.turned(turned), agent, index };
        if let Some(variable) = variable
            && names.iter().all(|(named, _)| *named != field)
        {
            names.push((field, variable.clone()));
        }
    }
}
