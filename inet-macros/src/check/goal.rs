//! A rule's left side, part of the way through being matched.

use std::collections::BTreeSet;

use super::Check;
use super::decisions::Passage;
use crate::lower::{Lowered, NestedRule, Stage, StageId};
use crate::resolve::{Matched, Place, Resolved, TestId};

#[derive(Clone)]
pub struct Goal<'a> {
    pub rule: &'a NestedRule,
    /// Its position among the rules for the pair. Mirror images come last.
    pub order: usize,
    /// Whether the rule has the pair the other way round.
    pub turned: bool,
    /// Whether it is the image of a rule for a self pair.
    pub is_mirror: bool,
    /// The goals that made it put off a test.
    pub held_back_by: Vec<(&'a NestedRule, StageId)>,
    lowered: &'a Lowered<'a>,
    /// An index into the lowered rules.
    index: usize,
    /// The steps that it has passed.
    pub route: Vec<Passage>,
    /// Where the last agent arrived, as its rule has the pair.
    pub port: Option<Place>,
    /// The agents of this stage that have not arrived.
    awaited: Vec<&'a Matched>,
    /// An index into the rule's stages.
    position: usize,
    progress: Progress,
}

/// How much of a rule's conditions has been tested.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Progress {
    /// The stages that are done with.
    pub stages: usize,
    /// The attribute patterns of the next stage that are, by their indices.
    pub patterns: BTreeSet<usize>,
    /// How many of that stage's other clauses are.
    pub sequence: usize,
}

impl Progress {
    pub fn includes(&self, other: &Self) -> bool {
        self.stages > other.stages
            || self.stages == other.stages
                && self.sequence >= other.sequence
                && self.patterns.is_superset(&other.patterns)
    }
}

/// A part of a stage's condition that the checker may place at a step of its choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clause {
    /// May be tested in any order.
    Pattern(TestId),
    /// A guard earlier in the chain fails, as those before it have. These precede the conjuncts.
    Unless(StageId),
    /// Never tested before one to its left.
    Conjunct(TestId),
}

impl<'a> Goal<'a> {
    /// The rule with its active pair matched.
    pub fn new(lowered: &'a Lowered<'a>, index: usize, order: usize, turned: bool) -> Self {
        let rule = &lowered.rules[index];
        let awaited = lowered.stage(rule.stages[0]).agents[2..].iter().collect();
        Self {
            rule,
            order,
            turned,
            is_mirror: false,
            held_back_by: Vec::new(),
            lowered,
            position: 0,
            awaited,
            index,
            route: Vec::new(),
            port: None,
            progress: Progress::default(),
        }
    }

    pub fn id(&self) -> (usize, bool) {
        (self.index, self.is_mirror)
    }

    pub fn stage_id(&self) -> StageId {
        self.rule.stages[self.position]
    }

    pub fn stage(&self) -> &'a Stage<'a> {
        self.lowered.stage(self.stage_id())
    }

    /// Whether this is the stage's last step, so that no test can be put off.
    pub fn ends_stage(&self) -> bool {
        self.awaited.is_empty()
    }

    pub fn ends_rule(&self) -> bool {
        self.ends_stage() && self.position + 1 == self.rule.stages.len()
    }

    /// Whether its condition at this step is `otherwise`.
    pub fn yields(&self) -> bool {
        self.ends_stage() && self.stage().yields
    }

    /// The agents of this stage and those before it.
    pub fn agents(&self) -> impl Iterator<Item = &'a Matched> + use<'a> {
        let lowered = self.lowered;
        self.rule.stages[..=self.position].iter().flat_map(|&stage| &*lowered.stage(stage).agents)
    }

    /// The agent that it has or wants at `place`, up to this stage.
    pub fn agent_at(&self, place: &Place) -> Option<&'a Matched> {
        let place = place.turned(self.turned);
        self.agents().find(|agent| agent.place == place)
    }

    pub fn place_of(&self, agent: &Matched) -> Place {
        agent.place.turned(self.turned)
    }

    /// The agents that it may wait for next: one, unless the patterns are inline.
    pub fn candidates(&self) -> Vec<&'a Matched> {
        let mut found: Vec<&Matched> = Vec::new();
        for agent in &self.awaited {
            if !found.last().is_some_and(|outer| outer.place.contains(&agent.place)) {
                found.push(agent);
            }
        }
        found
    }

    /// Takes the agent that it wants at `port`, if it may examine that port now.
    pub fn receive(&mut self, port: &Place) -> Option<&'a Matched> {
        let port = port.turned(self.turned);
        let index = self.awaited.iter().position(|agent| agent.place == port)?;
        self.port = Some(port);
        Some(self.awaited.remove(index))
    }

    /// All that it could test at this step. At a stage's last step the failure of earlier guards
    /// needs no test: their edges come first.
    pub fn ready(&self, resolved: &Resolved) -> Vec<Clause> {
        let stage = self.stage();
        let has_arrived = |test: &TestId| {
            let binders = &resolved.test(*test).binders;
            binders
                .iter()
                .all(|binder| self.awaited.iter().all(|agent| agent.place != binder.field.place))
        };
        let is_ready = |clause: &Clause| match clause {
            Clause::Pattern(test) | Clause::Conjunct(test) => has_arrived(test),
            Clause::Unless(earlier) => {
                self.lowered.stage(*earlier).conjuncts.iter().all(has_arrived)
            }
        };
        let mut sequence: Vec<_> =
            self.lowered.tried_before(self.stage_id()).map(Clause::Unless).collect();
        sequence.reverse();
        let start = self.progress.sequence.max(if self.ends_stage() { sequence.len() } else { 0 });
        sequence.extend(stage.conjuncts.iter().copied().map(Clause::Conjunct));
        let patterns = stage.patterns.iter().enumerate();
        let untested = patterns.filter(|(index, _)| !self.progress.patterns.contains(index));
        let patterns = untested.map(|(_, &test)| Clause::Pattern(test)).filter(is_ready);
        patterns.chain(sequence.drain(start..).take_while(is_ready)).collect()
    }

    /// How far it is once `clauses` are tested.
    pub fn progress_after(&self, clauses: &[Clause]) -> Progress {
        if self.ends_stage() {
            return Progress { stages: self.position + 1, ..Progress::default() };
        }
        let mut progress = self.progress.clone();
        for clause in clauses {
            match clause {
                Clause::Pattern(test) => progress.patterns.extend(self.pattern_index(*test)),
                Clause::Unless(_) | Clause::Conjunct(_) => progress.sequence += 1,
            }
        }
        progress
    }

    fn pattern_index(&self, test: TestId) -> Option<usize> {
        self.stage().patterns.iter().position(|&pattern| pattern == test)
    }

    /// Drops the clauses that would take it beyond `limit`.
    pub fn hold_back(&self, clauses: &mut Vec<Clause>, limit: &Progress) {
        if self.ends_stage() || limit.stages != self.position {
            return;
        }
        let mut sequence = self.progress.sequence;
        clauses.retain(|clause| match clause {
            Clause::Pattern(test) => {
                self.pattern_index(*test).is_some_and(|it| limit.patterns.contains(&it))
            }
            Clause::Unless(_) | Clause::Conjunct(_) => {
                sequence += 1;
                sequence <= limit.sequence
            }
        });
    }

    /// Notes that it has passed a step.
    pub fn record(&mut self, step: usize, class: usize, progress: Progress) {
        self.route.push(Passage { port: self.port.clone(), step, class, progress });
    }

    /// Moves past the step that was recorded last.
    pub fn pass(&mut self) {
        self.progress = self.route.last().map(|last| last.progress.clone()).unwrap_or_default();
        if self.ends_stage() && !self.ends_rule() {
            self.position += 1;
            self.awaited = self.stage().agents.iter().collect();
        }
    }

    pub fn check(&self, clause: Clause) -> Check {
        match clause {
            Clause::Pattern(test) | Clause::Conjunct(test) => Check::Holds(test),
            Clause::Unless(earlier) => {
                Check::NotAll(self.lowered.stage(earlier).conjuncts.to_vec())
            }
        }
    }
}
