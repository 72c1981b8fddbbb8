//! Guards, arms, alternatives and rules that provably never fire.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use proc_macro2::LineColumn;

use super::{Checker, PairRules, Trees};
use crate::base::ids::AgentId;
use crate::base::report::Extent;
use crate::logic::{Formula, TooHard};
use crate::lower::{NestedRule, StageId};
use crate::resolve::{Guard, Head, Match, Spray, Warning};
use crate::syntax::ast::Origin;

/// Of the guards that may overlap a later one, so many of the first and of the last are set against it.
/// With all of them, a long chain would cost seconds for the sake of a warning.
const RIVALS: usize = 8;

pub struct Dead {
    pub at: Extent,
    /// What comes before it and leaves it nothing.
    pub after: Extent,
}

/// By where they are. An arm within alternatives is there once for each, and is dead only if all are.
type Verdicts = BTreeMap<(LineColumn, Reverse<LineColumn>), Option<Warning<Dead>>>;

impl Checker<'_> {
    pub(super) fn dead(&mut self, trees: &Trees) -> Vec<Warning<Dead>> {
        // Flat text has had its warnings where it was written.
        if self.resolved.program.agents.iter().any(|agent| agent.is_helper()) {
            return Vec::new();
        }
        let pairs = trees
            .pairs
            .iter()
            .flat_map(|it| [((it.left, it.right), it), ((it.right, it.left), it)])
            .collect();
        let is_local = |written: usize| self.resolved.rules[written].source.origin == Origin::Local;
        let (mut is_live, mut stages) = (vec![false; self.resolved.bodies.len()], HashMap::new());
        let mut too_hard = false;
        for rule in self.lowered.rules.iter().filter(|rule| is_local(rule.written)) {
            if !is_live[rule.body.0] && !self.is_left_nothing(rule, &pairs) {
                let conditions: Vec<_> = rule
                    .stages
                    .iter()
                    .map(|&it| *stages.entry(it).or_insert_with(|| self.condition(it)))
                    .collect();
                let all = self.formulas.logic.and(conditions);
                let verdict =
                    if too_hard { Err(TooHard) } else { self.formulas.logic.is_impossible(all) };
                too_hard = verdict.is_err();
                is_live[rule.body.0] = verdict != Ok(true);
            }
        }
        let mut search = Search { is_live, verdicts: Verdicts::new() };
        for rule in self.resolved.rules.iter().filter(|rule| rule.source.origin == Origin::Local) {
            let pair = rule.pair.agents[0].extent.to(rule.pair.agents[1].extent);
            search.guards(&rule.pair, pair);
        }
        // A dead arm comes before its alternatives, and speaks for them.
        let mut dead: Vec<_> = search.verdicts.into_values().flatten().collect();
        dead.dedup_by(|inner, outer| inner.about.at.last.end() <= outer.about.at.last.end());
        dead
    }

    /// When the stage holds. Earlier guards that plainly differ from it are left out, which keeps a
    /// long chain cheap.
    fn condition(&mut self, id: StageId) -> Formula {
        if let Some(&left) = self.left_to_otherwise.get(&id)
            && self.formulas.logic.is_impossible(left) == Ok(true)
        {
            return Formula::FALSE;
        }
        let own = self.formulas.all(self.lowered.stage(id).tests(), false);
        let mut rivals = Vec::new();
        for earlier in self.lowered.tried_before(id) {
            let earlier = self.formulas.all(self.lowered.stage(earlier).tests(), false);
            rivals.extend((!self.formulas.logic.plainly_differ(own, earlier)).then_some(earlier));
        }
        if rivals.len() > 2 * RIVALS && !rivals.contains(&own) {
            rivals.drain(RIVALS..rivals.len() - RIVALS);
        }
        let taken = self.formulas.logic.or(rivals);
        self.formulas.except(own, taken)
    }

    /// Whether it is a wildcard that goes on to name an agent which stronger rules always take.
    fn is_left_nothing(
        &self,
        rule: &NestedRule,
        pairs: &HashMap<(AgentId, AgentId), &PairRules>,
    ) -> bool {
        let agents = rule.stages.iter().flat_map(|&it| &*self.lowered.stage(it).agents);
        let sides: Vec<_> = agents.filter(|agent| agent.place.path.is_empty()).collect();
        let named: Vec<_> = sides
            .iter()
            .filter_map(|it| if let Head::Agent(agent) = it.head { Some(agent) } else { None })
            .collect();
        match named[..] {
            [one, other] if sides[..2].iter().any(|it| it.head == Head::Wildcard) => {
                one == other || pairs.get(&(one, other)).is_some_and(|rules| rules.is_covered())
            }
            _ => false,
        }
    }
}

struct Search {
    is_live: Vec<bool>,
    verdicts: Verdicts,
}

impl Search {
    fn fires(&self, guard: &Guard) -> bool {
        match &guard.spray {
            Spray::Net(body) => self.is_live[body.0],
            spray => spray.patterns().into_iter().any(|it| self.some_guard_fires(it)),
        }
    }

    fn some_guard_fires(&self, pattern: &Match) -> bool {
        pattern.guards.iter().any(|guard| self.fires(guard))
    }

    fn judge(&mut self, fires: bool, dead: Dead, guard: &Guard) {
        let key = (dead.at.first.start(), Reverse(dead.at.last.end()));
        let verdict = self
            .verdicts
            .entry(key)
            .or_insert_with(|| Some(Warning { about: dead, lints: guard.lints.clone() }));
        verdict.take_if(|_| fires);
    }

    /// Only the outermost part that never fires is reported. `outer` stands for what comes before.
    fn guards(&mut self, pattern: &Match, outer: Extent) {
        for (index, guard) in pattern.guards.iter().enumerate() {
            let earlier = pattern.guards[..index].last();
            let after = earlier.map_or(outer, |last| pattern.guards[0].extent.to(last.extent));
            let fires = self.fires(guard);
            self.judge(fires, Dead { at: guard.condition.unwrap_or(guard.extent), after }, guard);
            if fires {
                self.arms(&guard.spray, guard.extent);
            }
        }
    }

    fn arms(&mut self, spray: &Spray, outer: Extent) {
        let mut earlier: Option<Extent> = None;
        let arms: Vec<Vec<_>> = match spray {
            Spray::Net(_) => Vec::new(),
            Spray::Case(arms) => arms.iter().map(|arm| vec![(arm.agents[0].extent, arm)]).collect(),
            Spray::Ordered(ordered) => ordered
                .arms
                .iter()
                .map(|arm| arm.alternatives.iter().map(|it| (it.0, &it.1)).collect())
                .collect(),
        };
        for alternatives in arms {
            let (first, last) = (alternatives[0], alternatives[alternatives.len() - 1]);
            let whole = Dead { at: first.0.to(last.0), after: earlier.unwrap_or(outer) };
            self.judge(
                alternatives.iter().any(|it| self.some_guard_fires(it.1)),
                whole,
                &first.1.guards[0],
            );
            for (at, pattern) in alternatives {
                let (fires, after) = (self.some_guard_fires(pattern), earlier.unwrap_or(outer));
                self.judge(fires, Dead { at, after }, &pattern.guards[0]);
                match &pattern.guards[..] {
                    _ if !fires => {}
                    [only] => self.arms(&only.spray, only.extent),
                    _ => self.guards(pattern, at),
                }
                earlier = Some(earlier.unwrap_or(at).to(at));
            }
        }
    }
}
