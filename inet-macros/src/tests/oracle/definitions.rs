//! Local sequentiality and pairwise distinctness, evaluated on truth tables.

use std::cell::Cell;

use super::conditions::{Term, Variable};
use super::naps::{Choice, Lowering, Nap, Reading};
use super::rules::{Agent, Attribute, Body, Link, Place, Port};
use super::world::{Table, World, without};

pub struct Judge<'a, 'w> {
    world: &'w World<'a>,
    reading: Reading,
    /// The choices for each rule, and for each mirror image.
    pub choices: Vec<Vec<Choice<'a>>>,
    pub has_unreachable: bool,
}

/// What is left of a conditional nested active pair after a prefix, with the condition of its next
/// step.
pub type Next<'n, 'a> = (&'n Nap<'a>, Table);

impl<'a, 'w> Judge<'a, 'w> {
    pub fn new(world: &'w World<'a>, reading: Reading) -> Self {
        let (mut choices, has_unreachable) = (Vec::new(), Cell::new(false));
        for (index, rule) in world.set.rules.iter().enumerate() {
            for is_mirrored in [false, true] {
                let lowering = Lowering {
                    world,
                    reading,
                    rule: index,
                    is_mirrored,
                    has_unreachable: &has_unreachable,
                };
                if !is_mirrored || rule.is_self_pair() {
                    choices.extend(lowering.choices());
                }
            }
        }
        choices.sort_by_key(|choices| (has_otherwise(&choices[0]), choices.len()));
        Self { world, reading, choices, has_unreachable: has_unreachable.get() }
    }

    /// Whether some choice for the inline patterns makes the rules pairwise distinct.
    pub fn is_good(&self) -> bool {
        self.search(&[], &self.choices)
    }

    fn search(&self, chosen: &[&Nap<'a>], open: &[Vec<Choice<'a>>]) -> bool {
        let Some((choices, open)) = open.split_first() else {
            return self.are_distinct(chosen);
        };
        // A conflict stays as rules are added, unless it rests on the meaning of `otherwise`.
        let certain: Vec<_> = chosen
            .iter()
            .copied()
            .filter(|nap| !has_otherwise(std::slice::from_ref(nap)))
            .collect();
        if choices.len() > 1 && !self.are_distinct(&certain) {
            return false;
        }
        choices.iter().any(|choice| {
            let chosen: Vec<_> = chosen.iter().copied().chain(choice.iter()).collect();
            self.search(&chosen, open)
        })
    }

    fn pair(&self, nap: &Nap) -> [Agent; 2] {
        self.world.set.rules[nap.rule].pair.map(|place| place.agent)
    }

    fn are_distinct(&self, naps: &[&Nap<'a>]) -> bool {
        let pairs = group(naps.iter().copied(), |nap| self.pair(nap));
        (pairs.iter()).all(|naps| self.after_prefix(naps, 0, &self.world.everywhere))
    }

    /// `naps` share their first `depth` steps, whose conditions hold in `prefix`.
    fn after_prefix(&self, naps: &[&Nap<'a>], depth: usize, prefix: &Table) -> bool {
        if naps.iter().any(|nap| nap.steps.len() == depth) {
            // One left side is a subnet of the others, unless all are one rule.
            let mut pairs = (0..naps.len()).flat_map(|a| (0..a).map(move |b| (naps[a], naps[b])));
            return pairs.all(|(a, b)| a.steps.len() == b.steps.len() && self.merge(a, b, prefix));
        }
        let port = |nap: &&Nap| nap.steps[depth].place.port();
        let mut next = self.conditions(naps, depth);
        let never_holds = |(nap, condition): &Next| {
            let branches = &self.world.set.rules[nap.rule].branches;
            let has_chains = branches.len() > 1 || matches!(branches[0].body, Body::Case(_));
            let takes_the_rest = has_chains || nap.steps[depth].condition.is_none();
            condition.is_clear() || takes_the_rest && condition.is_disjoint(prefix)
        };
        match self.reading {
            // A condition that never holds may be refused, as `unreachable` for instance.
            Reading::Narrow if next.iter().any(never_holds) => return false,
            Reading::Narrow => {}
            Reading::Broad => {
                next.retain(|(_, condition)| !condition.is_disjoint(prefix));
                next.iter_mut().for_each(|(_, condition)| *condition = &*condition & prefix);
            }
        }
        // Definition 3.4, 2c.
        if next.iter().any(|(nap, _)| port(nap) != port(&next[0].0)) {
            return false;
        }
        let prefixes = group(&next, |(nap, condition)| (nap.steps[depth].place, condition));
        prefixes.iter().enumerate().all(|(index, members)| {
            let (nap, condition) = members[0];
            // Definition 3.4, 1a and 2a.
            let is_disjoint = prefixes[..index].iter().map(|other| other[0]).all(|other| {
                other.0.steps[depth].place != nap.steps[depth].place
                    || other.1.is_disjoint(condition)
                    || self.may_overlap(nap, other.0, depth)
            });
            let naps: Vec<_> = members.iter().map(|(nap, _)| *nap).collect();
            is_disjoint && self.after_prefix(&naps, depth + 1, &(prefix & condition))
        })
    }

    /// The condition of each at step `depth`, with `otherwise` spelled out.
    pub fn conditions<'n>(&self, naps: &[&'n Nap<'a>], depth: usize) -> Vec<Next<'n, 'a>> {
        let otherwise = |place: Place| {
            let steps = naps.iter().map(|nap| &nap.steps[depth]);
            let others = steps.filter(|step| step.place == place).flat_map(|step| &step.condition);
            others.fold(self.world.everywhere.clone(), |left, other| without(&left, other))
        };
        let next = |nap: &&'n Nap<'a>| {
            let step = &nap.steps[depth];
            (*nap, step.condition.clone().unwrap_or_else(|| otherwise(step.place)))
        };
        naps.iter().map(next).collect()
    }

    /// Whether the user has promised that it is all the same which of the two fires at this step.
    fn may_overlap(&self, a: &Nap, b: &Nap, depth: usize) -> bool {
        let is_own_image = a.rule == b.rule && a.is_mirrored != b.is_mirrored;
        let both_end = a.steps.len() == depth + 1 && b.steps.len() == depth + 1;
        let is_vouched_for = self.world.set.rules[a.rule].is_marked_symmetric;
        self.reading == Reading::Broad && is_own_image && both_end && is_vouched_for
    }

    /// Whether two rules with one left side count as one, which happens only for a self pair.
    fn merge(&self, a: &Nap, b: &Nap, available: &Table) -> bool {
        let rules = [a, b].map(|nap| &self.world.set.rules[nap.rule]);
        let is_vouched_for = rules.iter().any(|rule| rule.is_marked_symmetric);
        match self.reading {
            _ if !rules[0].is_self_pair() => false,
            Reading::Narrow => {
                let is_own_image = std::ptr::eq(a.links, b.links) && !a.links.is_empty();
                let are_alike = right_side(a, as_written) == right_side(b, as_written);
                a.is_mirrored != b.is_mirrored && (are_alike || is_vouched_for && is_own_image)
            }
            Reading::Broad => {
                is_vouched_for
                    || right_side(a, as_written) == right_side(b, as_written)
                    || available.ones().all(|point| {
                        let evaluate = |attribute| self.evaluate(attribute, point);
                        right_side(a, evaluate) == right_side(b, evaluate)
                    })
            }
        }
    }

    fn evaluate(&self, attribute: Attribute, point: usize) -> i64 {
        let value = |variable| self.world.column(Term::Variable(variable)).unwrap()[point];
        match attribute {
            Attribute::Zero => 0,
            Attribute::Variable(variable) => (value(variable) * 32.0) as i64,
            Attribute::Binary(operator, operands) => {
                let [a, b] = operands.map(|operand| value(operand) as i64);
                32 * match operator {
                    '^' => a ^ b,
                    '+' => a + b,
                    '*' => a * b,
                    _ => a - b,
                }
            }
        }
    }
}

fn has_otherwise(naps: &[Nap]) -> bool {
    let mut steps = naps.iter().flat_map(|nap| &nap.steps);
    steps.any(|step| step.condition.is_none())
}

/// A right side with no names for wires, and its equations in a fixed order and direction.
fn right_side<A: Ord>(nap: &Nap, value: impl Fn(Attribute) -> A) -> Vec<Link<A>> {
    let place = |place: Place| if nap.is_mirrored { place.mirrored() } else { place };
    let port = |port: Port| Port { place: place(port.place), ..port };
    let variable = |variable: Variable| Variable { place: place(variable.place), ..variable };
    let attribute = |attribute: &Attribute| {
        value(match *attribute {
            Attribute::Zero => Attribute::Zero,
            Attribute::Variable(v) => Attribute::Variable(variable(v)),
            Attribute::Binary(operator, operands) => {
                Attribute::Binary(operator, operands.map(variable))
            }
        })
    };
    let mut links: Vec<_> = nap.links.iter().map(|link| link.map(port, attribute)).collect();
    links.sort();
    links
}

/// Up to the order of the operands of a commutative operator.
fn as_written(mut attribute: Attribute) -> Attribute {
    if let Attribute::Binary('^' | '+' | '*', operands) = &mut attribute {
        operands.sort();
    }
    attribute
}

fn group<T, K: PartialEq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.iter_mut().find(|group| key(&group[0]) == key(&item)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}
