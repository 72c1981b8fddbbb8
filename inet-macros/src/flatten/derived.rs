//! The ε and δ rules that `#[erase]` and `#[duplicate]` ask for.

use super::flat::{Branch, Call, Code, Condition, RuleId, Slot, Source};
use super::frame::Frame;
use super::{Flattener, links, text};
use crate::base::ids::{AgentId, Side};
use crate::check::{Derived, PairRules};
use crate::resolve::{Field, Place, derived};

type Sides = [(Side, AgentId); 2];

impl Flattener<'_> {
    pub(super) fn derived(&mut self, rule: Derived, of: &PairRules, frame: &Frame) -> Vec<Branch> {
        let pair = [(Side::Left, of.left), (Side::Right, of.right)];
        match rule {
            Derived::Erase(actor) | Derived::Duplicate(actor) => {
                let pair = if actor == Side::Left { pair } else { [pair[1], pair[0]] };
                vec![self.commute(pair, frame)]
            }
            Derived::Annihilate if self.agent(of.left).attributes.is_empty() => {
                vec![self.annihilate(pair, frame)]
            }
            Derived::Annihilate => vec![self.annihilate(pair, frame), self.commute(pair, frame)],
        }
    }

    fn attributes(&self, (side, agent): (Side, AgentId), frame: &Frame) -> Vec<Slot> {
        let slot = |index| frame.slot(&Field { place: Place::root(side), agent, index });
        (0..self.agent(agent).attributes.len()).map(slot).collect()
    }

    fn commute(&mut self, pair: Sides, frame: &Frame) -> Branch {
        let (mut cloned, mut arguments) = (Vec::new(), Vec::new());
        for (copied, (_, other)) in [(pair[1], pair[0]), (pair[0], pair[1])] {
            let (copies, attributes) =
                (self.agent(other).ports.len(), self.attributes(copied, frame));
            if copies > 1 && !attributes.is_empty() {
                cloned.push((copied.1, copies));
                arguments.extend(attributes);
            }
        }
        let compute =
            (!cloned.is_empty()).then_some(Call { code: Code::Copies(cloned), arguments });
        let links = links(&derived::commutation(self.resolved, pair), false, frame);
        self.numbered(
            pair,
            Branch { condition: Condition::All(Vec::new()), fires: None, compute, links },
        )
    }

    fn annihilate(&mut self, pair: Sides, frame: &Frame) -> Branch {
        let (code, labels) =
            (Code::SameLabels(pair[0].1), pair.map(|it| self.attributes(it, frame)));
        let test = (!labels[0].is_empty())
            .then(|| Condition::Test(Call { code, arguments: labels.concat() }));
        let condition = Condition::All(test.into_iter().collect());
        let links = links(&derived::annihilation(self.resolved, pair[0].1), false, frame);
        self.numbered(pair, Branch { condition, fires: None, compute: None, links })
    }

    /// Makes the branch a rule of the system, which belongs to the first agent of `pair`.
    fn numbered(&mut self, pair: Sides, branch: Branch) -> Branch {
        let text = text::derived_rule(self.resolved, &self.system, pair, &branch);
        let location = self.resolved.agent(pair[0].1).location.clone();
        self.system.rules.push(Source { text, location });
        Branch { fires: Some(RuleId(self.system.rules.len() - 1)), ..branch }
    }
}
