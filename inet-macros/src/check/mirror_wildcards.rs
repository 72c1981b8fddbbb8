//! Wildcards in a self pair. A wildcard yields to a named agent at the first port where two rules
//! part, and with the pair linked the other way round, that can be another port. Where two rules both
//! match and each wins one way round, they must do the same.

use std::collections::BTreeMap;

use super::goal::Goal;
use super::{Checker, Next, Step};
use crate::base::ids::{AgentId, Side};
use crate::base::report::Report;
use crate::logic::{Formula, Trust};
use crate::resolve::{BodyId, Head, Place};

/// The agents that a left side names.
pub type Named = BTreeMap<Place, AgentId>;

/// A rule or a mirror image, at the end of its way through the tree.
#[derive(Clone)]
struct Leaf {
    /// The id of its last step, and its edge there.
    end: (usize, usize),
    body: BodyId,
    turned: bool,
    named: Named,
    /// The ports that it has examined, with each edge that it has taken.
    way: Vec<(Place, Head, usize)>,
    condition: Formula,
}

impl Leaf {
    /// Whether the two part where this names an agent and the other has a wildcard.
    fn beats(&self, other: &Self) -> bool {
        let parting = self.way.iter().zip(&other.way).find(|(ours, theirs)| ours != theirs);
        parting.is_some_and(|(ours, theirs)| ours.1 != Head::Wildcard && theirs.1 == Head::Wildcard)
    }

    /// The agents of a left side that both match.
    fn common(&self, other: &Self) -> Option<Named> {
        let agrees = self
            .named
            .iter()
            .all(|(place, agent)| other.named.get(place).is_none_or(|it| it == agent));
        agrees.then(|| self.named.clone().into_iter().chain(other.named.clone()).collect())
    }
}

impl Checker<'_> {
    pub(super) fn wildcards_are_symmetric(
        &mut self,
        root: &Step,
        goals: &[Goal],
        report: &mut Report,
    ) {
        if root.all_prefixes().iter().all(|prefix| prefix.wildcard().is_none()) {
            return;
        }
        let mut leaves = Vec::new();
        self.leaves(root, &Place::root(Side::Right), &Named::new(), &[], &mut leaves);
        let mut images = BTreeMap::new();
        for goal in goals {
            let leaf = |is_mirror| {
                let last = self.routes.routes.get(&(goal.id().0, is_mirror))?.last()?;
                leaves.iter().find(|leaf| leaf.end == (last.step, last.class))
            };
            if let (Some(rule), Some(image)) = (leaf(false), leaf(true)) {
                images.extend([(rule.end, image), (image.end, rule)]);
            }
        }
        for (one, other) in
            leaves.iter().flat_map(|one| leaves.iter().map(move |other| (one, other)))
        {
            let turned = images.get(&one.end).zip(images.get(&other.end));
            if let Some(named) = one.beats(other).then(|| one.common(other)).flatten()
                && turned.is_some_and(|(one, other)| other.beats(one))
                && !self.is_harmless([one, other], &named, &leaves)
            {
                return self.report_asymmetry([one.body, other.body], report);
            }
        }
    }

    fn leaves(
        &mut self,
        step: &Step,
        place: &Place,
        named: &Named,
        way: &[(Place, Head, usize)],
        all: &mut Vec<Leaf>,
    ) {
        let mut named = named.clone();
        if let (Head::Agent(agent), false) = (step.head, place.path.is_empty()) {
            named.insert(place.clone(), agent);
        }
        for (index, edge) in step.edges.iter().enumerate() {
            let way = [way, &[(place.clone(), step.head, index)]].concat();
            match &edge.next {
                &Next::Fire { body, turned } => {
                    let condition = self.formulas.logic.and([step.context, edge.formula]);
                    all.push(Leaf {
                        end: (step.id, index),
                        body,
                        turned,
                        named: named.clone(),
                        way,
                        condition,
                    });
                }
                Next::Examine(prefix) => prefix
                    .steps
                    .iter()
                    .for_each(|step| self.leaves(step, &prefix.port, &named, &way, all)),
            }
        }
    }

    /// Whether it cannot matter which of the two wins a left side with the `named` agents.
    fn is_harmless(&mut self, [one, other]: [&Leaf; 2], named: &Named, all: &[Leaf]) -> bool {
        let is_marked = |leaf: &Leaf| self.resolved.body(leaf.body).rule.symmetric;
        if is_marked(one) && is_marked(other) {
            return true;
        }
        let is_within =
            |leaf: &&Leaf| leaf.named.iter().all(|(place, agent)| named.get(place) == Some(agent));
        let stronger = all.iter().filter(|leaf| leaf.beats(one)).filter(is_within);
        let taken = self.formulas.logic.or(stronger.map(|leaf| leaf.condition));
        let left = self.formulas.except(one.condition, taken);
        self.do_the_same([one, other].map(|leaf| (leaf.body, leaf.turned)), named)
            || self.formulas.logic.disjoint(left, other.condition, Trust::Anything) == Ok(true)
    }

    fn report_asymmetry(&self, bodies: [BodyId; 2], report: &mut Report) {
        let party = |body| (body, self.resolved.body(body).rule.head);
        let (earlier, later) = (bodies[0].min(bodies[1]), bodies[0].max(bodies[1]));
        let message = "not symmetric: an agent that is named on one side can meet a wildcard on the other, \
                       and then the way round that the pair is linked decides the result";
        let help = "add a rule that names the agents on both sides, or tell the two apart by a condition such as \
                    `m < n`; if the results are the same anyway, mark the rule `#[symmetric]`";
        let mut diagnostic = self.conflict_at(message.to_owned(), help.to_owned(), party(later));
        if !std::ptr::eq(self.resolved.body(earlier).rule, self.resolved.body(later).rule) {
            diagnostic = self.with_party(diagnostic, party(earlier), "the other rule");
        }
        report.push(diagnostic);
    }
}
