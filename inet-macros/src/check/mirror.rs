//! Self pairs. A rule for `A >< A` matches either way round, so its mirror image joins the set, and
//! must be disjoint from the rest or be the same as one of them.

use std::collections::{BTreeMap, HashMap};

use super::Checker;
use super::goal::Goal;
use crate::base::ids::AgentId;
use crate::base::patterns::{Survey, bound_names};
use crate::logic;
use crate::resolve::graph::{Endpoint, Graph, Node};
use crate::resolve::{Body, Field, Place, Statement, Value};

pub fn add_images(goals: &mut Vec<Goal>) {
    let count = goals.len();
    goals.extend_from_within(..);
    for image in &mut goals[count..] {
        image.order += count;
        image.turned = !image.turned;
        image.is_mirror = true;
    }
}

impl Checker<'_> {
    /// Whether `#[symmetric]` says that it does not matter which of the two fires.
    pub(super) fn is_vouched_for(&self, one: &Goal, other: &Goal) -> bool {
        are_opposite_ends(one, other)
            && one.rule.written == other.rule.written
            && self.is_marked(one)
    }

    /// Whether goals with the same left side are a rule and a mirror image that do the same.
    pub(super) fn is_same_rule(&mut self, one: &Goal, other: &Goal) -> bool {
        are_opposite_ends(one, other)
            && (self.is_marked(one) && self.is_marked(other)
                || self.right_side(one) == self.right_side(other))
    }

    fn is_marked(&self, goal: &Goal) -> bool {
        self.resolved.rules[goal.rule.written].source.symmetric
    }

    /// The net that the right side builds, and what else it evaluates.
    fn right_side(&mut self, goal: &Goal) -> (Listing, Vec<logic::Term>) {
        let body: &Body = self.resolved.body(goal.rule.body);
        let origin = body.name.origin;
        let (_, mut bindings) = self.formulas.bind(&body.binders, origin, goal.turned);
        let (mut results, mut lets, mut sequence) = (Vec::new(), Vec::new(), Vec::new());
        for statement in &body.statements {
            let logic = &mut self.formulas.logic;
            let (Statement::Let { value, .. } | Statement::Result { value, .. }) = *statement;
            let computed = logic.value(value, origin, &bindings);
            sequence.push(computed);
            if let Statement::Let { pattern, ty, .. } = *statement {
                logic.bind_let(pattern, ty, value, origin, &mut bindings);
                lets.push(computed);
            } else {
                results.push(computed);
            }
        }
        lets.sort();
        let graph = Graph::of(&body.links);
        let mut value = |value: &Value| match value {
            Value::Computed(index) => results[*index],
            Value::Matched(field) => {
                let variable = self.formulas.variable(field.turned(goal.turned));
                self.formulas.logic.variable_value(variable)
            }
        };
        let values =
            graph.nodes.iter().map(|node| node.attributes.iter().map(&mut value).collect());
        let lister = Lister { graph: &graph, values: values.collect(), turned: goal.turned };
        (lister.listing(), if has_effects(body) { sequence } else { lets })
    }
}

/// Whether the order of the expressions shows: a variable can change, or a `let` binds nothing.
fn has_effects(body: &Body) -> bool {
    let is_mutable = |pattern| {
        let survey = Survey::of(pattern);
        survey.borrows_mutably || !survey.mutable.is_empty()
    };
    body.binders.iter().any(|binder| is_mutable(binder.pattern))
        || body.statements.iter().any(|statement| match *statement {
            Statement::Let { pattern, .. } => {
                is_mutable(pattern) || bound_names(pattern).is_empty()
            }
            Statement::Result { .. } => false,
        })
}

fn are_opposite_ends(one: &Goal, other: &Goal) -> bool {
    one.is_mirror != other.is_mirror && one.ends_rule() && other.ends_rule()
}

/// Equal for equal graphs: a list of what the free ports reach, then one for each closed part.
#[derive(PartialEq)]
struct Listing(Vec<Entry>, Vec<Vec<Entry>>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Agent(AgentId, Vec<logic::Term>),
    /// With nodes numbered as they were first reached.
    Reaches(Option<Endpoint<Place>>),
}

struct Lister<'a> {
    graph: &'a Graph<'a, Place, Field>,
    /// The attributes of each node.
    values: Vec<Vec<logic::Term>>,
    turned: bool,
}

impl Lister<'_> {
    /// Ports are ordered, so a walk from fixed ends numbers the nodes in one way only.
    fn walk(&self, mut pending: Vec<Endpoint<Place>>) -> (Vec<Entry>, HashMap<usize, usize>) {
        let (mut entries, mut numbers) = (Vec::new(), HashMap::new());
        while let Some(from) = pending.pop() {
            let mut reached = self.graph.mate(&from).cloned();
            match &mut reached {
                Some(Endpoint::Principal(node) | Endpoint::Auxiliary(node, _)) => {
                    let (found, next) = (*node, numbers.len());
                    *node = *numbers.entry(found).or_insert_with(|| {
                        let Node { agent, ports, .. } = self.graph.nodes[found];
                        entries.push(Entry::Agent(agent, self.values[found].clone()));
                        pending.push(Endpoint::Principal(found));
                        pending.extend((0..ports).map(|port| Endpoint::Auxiliary(found, port)));
                        next
                    });
                }
                Some(Endpoint::Outer(place)) => *place = place.turned(self.turned),
                None => {}
            }
            entries.push(Entry::Reaches(reached));
        }
        (entries, numbers)
    }

    fn listing(&self) -> Listing {
        let ends = self.graph.connections().flat_map(|(one, other)| [one, other]);
        let free = ends.filter_map(|end| match end {
            Endpoint::Outer(place) => Some((place.turned(self.turned), end.clone())),
            _ => None,
        });
        let (open, mut seen) = self.walk(BTreeMap::from_iter(free).into_values().collect());
        let from = |node| self.walk(vec![Endpoint::Principal(node)]);
        let mut closed = Vec::new();
        for node in 0..self.values.len() {
            if !seen.contains_key(&node) {
                let (_, part) = from(node);
                closed.extend(part.keys().map(|&start| from(start).0).min());
                seen.extend(part);
            }
        }
        closed.sort();
        Listing(open, closed)
    }
}
