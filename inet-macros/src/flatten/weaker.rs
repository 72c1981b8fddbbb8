//! Falling back: the branches of a weaker rule, where the stronger ones have taken agents apart.

use super::Flattener;
use super::flat::{Branch, Call, Code, Condition, Slot, Term};
use super::frame::Frame;
use super::helpers::Waits;
use crate::base::ids::Side;
use crate::base::types::is_scalar;
use crate::check::{Back, PairRules, Prefix, Step};
use crate::resolve::{Field, Place};

/// The number of agents from one stop on the way back to the next.
const STRIDE: usize = 6;

impl<'a> Flattener<'a> {
    pub(super) fn back(&mut self, back: Back, frame: &Frame) -> Vec<Branch> {
        if let Some(stop) = self.stop_on_the_way(back, frame) {
            let (prefix, layout) = self.prefixes[&stop].clone();
            return vec![self.hand_on(Waits::Back(prefix, back), &layout, frame)];
        }
        match back {
            Back::Nowhere => Vec::new(),
            Back::Pair => self.weaker_than_written(frame),
            Back::Wildcard(id) => self.other_agents(self.prefixes[&id].0, frame),
        }
    }

    /// Each level of a deep pattern can fail, and would have code to build all the others again. So a
    /// long way back goes by helpers, which all the levels below them share.
    fn stop_on_the_way(&self, back: Back, frame: &Frame) -> Option<usize> {
        let size = |id: &usize| self.prefixes[id].1.agents.len();
        let is_stuck = |rules: &PairRules| {
            let claims_all = |agent| self.wildcards[agent].step.is_exhaustive;
            rules.derived.is_none()
                && (rules.wildcards.is_empty()
                    || rules.is_contested && claims_all(&rules.left) && claims_all(&rules.right))
        };
        let goal = match back {
            Back::Wildcard(id) => size(&id),
            Back::Pair if !self.current.is_none_or(is_stuck) => 2,
            _ => return None,
        };
        frame
            .way
            .iter()
            .copied()
            .rfind(|id| size(id).is_multiple_of(STRIDE) && size(id) >= goal + STRIDE)
    }

    /// For an agent that the steps of the prefix do not take.
    pub(super) fn other_agents(&mut self, prefix: &'a Prefix, frame: &Frame) -> Vec<Branch> {
        match prefix.wildcard() {
            Some(step) => {
                self.branches(step, &frame.back_to(&self.prefixes[&prefix.id].1, &prefix.port))
            }
            None => self.back(prefix.back, frame),
        }
    }

    fn weaker_than_written(&mut self, frame: &Frame) -> Vec<Branch> {
        let Some(rules) = self.current else {
            return Vec::new();
        };
        let mut branches: Vec<_> =
            self.derived_branches.iter().map(|it| restated(it, rules, frame)).collect();
        let claims: Vec<_> =
            rules.wildcards.iter().map(|&side| self.claim(rules, side, frame)).collect();
        for (index, (step, frame)) in claims.iter().enumerate() {
            let rival = claims.get(1 - index).filter(|_| rules.is_contested);
            if rival.is_some_and(|(rival, _)| rival.is_exhaustive) {
                continue;
            }
            let mut own = self.branches(step, frame);
            if let Some((rival, frame)) = rival {
                let conditions =
                    rival.edges.iter().map(|edge| Condition::All(self.tests(edge, frame)));
                let unclaimed: Vec<_> = conditions.map(|it| Condition::Not(Box::new(it))).collect();
                own.iter_mut().for_each(|branch| branch.require(&unclaimed));
            }
            branches.extend(own);
        }
        branches
    }

    /// The wildcard rules of the agent on `side`, which have that agent on their left.
    fn claim(&self, rules: &PairRules, side: Side, frame: &Frame) -> (&'a Step, Frame) {
        let step = &self.wildcards[&rules.agent(side)].step;
        let [owner, other] = [side, side.other()].map(|side| frame.port(&Place::root(side)));
        let frame = Frame::default()
            .with_whole(&Place::root(Side::Left), owner)
            .opened(&Place::root(Side::Left), &self.system.agents);
        (step, frame.with_wildcard(&Place::root(Side::Right), other).with_names(&step.names))
    }

    /// The derived rule of the pair, on the slots of the pair itself.
    pub(super) fn derive(&mut self, rules: &PairRules, frame: &Frame) -> Vec<Branch> {
        let mut branches = rules.derived.map_or_else(Vec::new, |it| self.derived(it, rules, frame));
        let may_lack_traits = |call: &Call| {
            let mut types = call
                .arguments
                .iter()
                .map(|slot| &self.agent(rules.agent(slot.side)).attributes[slot.index]);
            rules.is_derived_optional && !types.all(is_scalar)
        };
        let mut needs = Vec::new();
        for call in branches.iter_mut().flat_map(Branch::calls_mut).filter(|it| may_lack_traits(it))
        {
            let code = Box::new(call.code.clone());
            needs.push(Condition::Test(Call {
                code: Code::CanRun(code.clone()),
                arguments: call.arguments.clone(),
            }));
            call.code = Code::Unbounded(code);
        }
        branches.iter_mut().for_each(|branch| branch.require(&needs));
        branches
    }
}

/// A branch of the active pair, for the flat pair that `frame` describes.
fn restated(branch: &Branch, rules: &PairRules, frame: &Frame) -> Branch {
    let attribute = |&Slot { side, index }: &Slot| {
        frame.slot(&Field { place: Place::root(side), agent: rules.agent(side), index })
    };
    let port = |slot: &Slot| frame.port(&Place::root(slot.side).port(slot.index));
    let term = |term: &Term| term.substitute(&port, &attribute);
    Branch {
        condition: branch.condition.map(&attribute),
        fires: branch.fires,
        compute: branch.compute.as_ref().map(|call| call.map(&attribute)),
        links: branch.links.iter().map(|(one, other)| (term(one), term(other))).collect(),
    }
}
