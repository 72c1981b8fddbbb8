//! The ε and δ rules that `#[erase]` and `#[duplicate]` ask for.

use super::Flattener;
use crate::check::Derived;
use crate::flat::{AgentId, Branch, Condition, HostCall, RuleId, Side, Slot, Source, Term, Value};
use crate::host::Purpose;
use crate::print;

impl Flattener<'_, '_> {
    pub(super) fn derived(
        &mut self,
        derived: Derived,
        left: AgentId,
        right: AgentId,
    ) -> Vec<Branch> {
        let pair = [(Side::Left, left), (Side::Right, right)];
        match derived {
            Derived::Erase(Side::Left) | Derived::Duplicate(Side::Left) => vec![self.commute(pair)],
            Derived::Erase(Side::Right) | Derived::Duplicate(Side::Right) => {
                vec![self.commute([pair[1], pair[0]])]
            }
            Derived::Annihilate if self.agent(left).attributes.is_empty() => {
                vec![self.annihilate(left)]
            }
            Derived::Annihilate => vec![self.annihilate(left), self.commute(pair)],
        }
    }

    /// Each agent passes through the other, leaving a copy of itself at each of the other's ports.
    /// That is δ, and for an agent without ports it is ε.
    fn commute(&mut self, pair: [(Side, AgentId); 2]) -> Branch {
        let [rows, columns] = pair.map(|(_, agent)| self.agent(agent).ports.len());
        let mut arguments = Vec::new();
        let mut cloned = Vec::new();
        let mut results = 0;
        let mut links = Vec::new();
        for ((side, agent), (other_side, _), copies) in
            [(pair[1], pair[0], rows), (pair[0], pair[1], columns)]
        {
            let declared = self.agent(agent);
            let (attributes, ports) = (declared.attributes.len(), declared.ports.len());
            for copy in 0..copies {
                let value = |index| match copies {
                    1 => Value::Matched(Slot { side, index }),
                    _ => Value::Computed(results + index * copies + copy),
                };
                let wire = |port| {
                    Term::Wire(if side == pair[1].0 {
                        copy * columns + port
                    } else {
                        port * columns + copy
                    })
                };
                let term = Term::Agent {
                    agent,
                    attributes: (0..attributes).map(value).collect(),
                    ports: (0..ports).map(wire).collect(),
                };
                links.push((Term::Port(Slot { side: other_side, index: copy }), term));
            }
            if copies > 1 && attributes > 0 {
                arguments.extend((0..attributes).map(|index| Slot { side, index }));
                cloned.push((agent, copies));
                results += attributes * copies;
            }
        }
        let compute =
            (!cloned.is_empty()).then(|| self.request(Purpose::Copies(cloned), arguments));
        self.derived_branch(pair, Condition::All(Vec::new()), compute, links)
    }

    fn annihilate(&mut self, agent: AgentId) -> Branch {
        let (labels, ports) = (self.agent(agent).attributes.len(), self.agent(agent).ports.len());
        let slots = |side| (0..labels).map(move |index| Slot { side, index });
        let arguments = slots(Side::Left).chain(slots(Side::Right)).collect();
        let test = (labels > 0)
            .then(|| Condition::Test(self.request(Purpose::SameLabels(agent), arguments)));
        let link = |index| {
            (
                Term::Port(Slot { side: Side::Left, index }),
                Term::Port(Slot { side: Side::Right, index }),
            )
        };
        let pair = [(Side::Left, agent), (Side::Right, agent)];
        self.derived_branch(
            pair,
            Condition::All(test.into_iter().collect()),
            None,
            (0..ports).map(link).collect(),
        )
    }

    fn request(&mut self, purpose: Purpose, arguments: Vec<Slot>) -> HostCall {
        HostCall { function: self.host.derive(purpose, self.resolved), arguments }
    }

    fn derived_branch(
        &mut self,
        pair: [(Side, AgentId); 2],
        condition: Condition,
        compute: Option<HostCall>,
        links: Vec<(Term, Term)>,
    ) -> Branch {
        let system = &mut self.output.system;
        let branch = Branch { condition, fires: Some(RuleId(system.rules.len())), compute, links };
        let text =
            print::derived_rule(self.resolved, self.declared, self.host, system, pair, &branch);
        system
            .rules
            .push(Source { text, location: self.resolved.agent(pair[0].1).location.clone() });
        branch
    }
}
