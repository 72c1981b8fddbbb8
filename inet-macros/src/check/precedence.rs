//! A written rule beats a derived one, which beats a wildcard. Each takes what the stronger leave,
//! at any depth.

use std::collections::HashMap;

use super::{Checker, Derived, PairRules, Step, Trees, Wildcard};
use crate::base::ids::{AgentId, Side};
use crate::base::limits;
use crate::base::report::Report;
use crate::base::types::is_scalar;
use crate::logic::Trust;
use crate::resolve::{Head, Place};
use crate::sorts;
use crate::syntax::ast::DerivationKind;

/// The pairs that have a rule so far.
#[derive(Default)]
struct Pairs {
    all: Vec<PairRules>,
    positions: HashMap<(AgentId, AgentId), usize>,
}

impl Pairs {
    fn of(&mut self, left: AgentId, right: AgentId) -> &mut PairRules {
        let position =
            *self.positions.entry((left.min(right), left.max(right))).or_insert(self.all.len());
        if position == self.all.len() {
            self.all.push(PairRules {
                left,
                right,
                written: None,
                derived: None,
                wildcards: Vec::new(),
                is_contested: false,
                is_derived_optional: false,
            });
        }
        &mut self.all[position]
    }
}

impl PairRules {
    /// Whether its written or derived rules leave nothing for weaker ones.
    pub(super) fn is_covered(&self) -> bool {
        self.derived.is_some() || self.written.as_ref().is_some_and(|step| !step.reaches_pair())
    }
}

impl Checker<'_> {
    pub(super) fn precedence(
        &mut self,
        written: Vec<(AgentId, Step)>,
        report: &mut Report,
    ) -> Trees {
        let mut pairs = Pairs::default();
        let mut wildcards = Vec::new();
        for (left, step) in written {
            match step.head {
                Head::Agent(right) => pairs.of(left, right).written = Some(step),
                Head::Wildcard => {
                    let named = step.named_at(&Place::root(Side::Right));
                    wildcards.push(Wildcard { owner: left, step, named });
                }
            }
        }
        let allowance = pairs.all.len() + limits::IMPLIED_PAIRS;
        let outcome = self.derive(&mut pairs, allowance).and_then(|()| {
            for (index, Wildcard { owner: later, named, .. }) in wildcards.iter().enumerate() {
                // A `match` on the agent that a wildcard took then needs no step of its own.
                for &named in named {
                    if named != *later && !self.is_helper(named) {
                        pairs.of(*later, named);
                    }
                }
                for Wildcard { owner: earlier, .. } in &wildcards[..index] {
                    if !self.is_helper(*earlier) && !self.is_helper(*later) {
                        pairs.of(*earlier, *later);
                    }
                }
                if pairs.all.len() > allowance {
                    return Err(*later);
                }
            }
            Ok(())
        });
        match outcome {
            Ok(()) => self.hand_to_wildcards(&mut pairs.all, &wildcards),
            Err(agent) => report.error(
                self.resolved.agents.extent(self.resolved.agent(agent)),
                format!("limit exceeded: erasers, duplicators and wildcards may add at most {} pairs", limits::IMPLIED_PAIRS),
                "list the agents that each applies to, as in `#[duplicate(Z, S)]`, or tell duplicators apart by a label",
            ),
        }
        Trees { pairs: pairs.all, wildcards }
    }

    fn is_helper(&self, agent: AgentId) -> bool {
        self.resolved.agent(agent).is_helper()
    }

    fn may_meet(&self, one: AgentId, other: AgentId) -> bool {
        sorts::may_meet(self.resolved.agent(one), self.resolved.agent(other))
    }

    /// Fails with the agent that takes the number of pairs past `allowance`.
    fn derive(&self, pairs: &mut Pairs, allowance: usize) -> Result<(), AgentId> {
        let declared = &self.resolved.program.agents;
        for kind in [DerivationKind::Erase, DerivationKind::Duplicate] {
            for (index, agent) in declared.iter().enumerate() {
                let Some(derivation) =
                    agent.derives.as_ref().filter(|derivation| derivation.kind == kind)
                else {
                    continue;
                };
                let actor = AgentId(index);
                let partners: Vec<_> = match &derivation.against {
                    Some(listed) => listed
                        .iter()
                        .filter_map(|name| self.resolved.agents.find(name, agent.origin))
                        .collect(),
                    None => (0..declared.len()).map(AgentId).collect(),
                };
                // Unsorted ports can bring together agents that the sorts keep apart, so they get
                // their rule too, unless it would ask for a `Clone` that nothing else needs.
                let applies = |&partner: &AgentId| {
                    kind == DerivationKind::Erase
                        || !declared[partner.0].no_duplicate
                            && (self.may_meet(actor, partner)
                                || partner == actor
                                || declared[partner.0].attributes.iter().all(is_scalar))
                };
                for partner in
                    partners.into_iter().filter(|&it| !self.is_helper(it)).filter(applies)
                {
                    let rules = pairs.of(actor, partner);
                    let side = if rules.left == actor { Side::Left } else { Side::Right };
                    if !rules.is_covered() {
                        rules.is_derived_optional =
                            rules.written.as_ref().is_some_and(|it| it.is_exhaustive);
                        rules.derived = Some(match kind {
                            DerivationKind::Erase => Derived::Erase(side),
                            DerivationKind::Duplicate if partner == actor => Derived::Annihilate,
                            DerivationKind::Duplicate => Derived::Duplicate(side),
                        });
                    }
                }
                if pairs.all.len() > allowance {
                    return Err(actor);
                }
            }
        }
        Ok(())
    }

    fn hand_to_wildcards(&mut self, pairs: &mut [PairRules], wildcards: &[Wildcard]) {
        let wildcards: HashMap<_, _> = wildcards.iter().map(|it| (it.owner, &it.step)).collect();
        for rules in
            pairs.iter_mut().filter(|rules| rules.left != rules.right && !rules.is_covered())
        {
            let of_right = wildcards.get(&rules.right).filter(|_| !self.is_helper(rules.left));
            match (wildcards.get(&rules.left), of_right) {
                (None, None) => {}
                (Some(_), None) => rules.wildcards = vec![Side::Left],
                (None, Some(_)) => rules.wildcards = vec![Side::Right],
                (Some(_), Some(_)) if !self.may_meet(rules.left, rules.right) => {}
                (Some(left), Some(right)) => {
                    rules.wildcards = vec![Side::Left, Side::Right];
                    rules.is_contested = self.may_both_claim(rules, left, right);
                }
            }
        }
    }

    /// Whether the conditions of both wildcards may hold at once. That is tested at run time, so
    /// nothing is assumed about it.
    fn may_both_claim(&mut self, rules: &PairRules, left: &Step, right: &Step) -> bool {
        let right_claim = self.formulas.moved_right(right.covered, rules.right);
        self.formulas.logic.disjoint(left.covered, right_claim, Trust::Arithmetic) != Ok(true)
    }
}
