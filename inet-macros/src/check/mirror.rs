//! Self pairs. A rule for `A >< A` matches either way round, so its mirror image joins the set, and
//! must be disjoint from the rest or be the same as one of them.

use std::collections::{BTreeMap, HashMap};

use super::Checker;
use super::goal::Goal;
use crate::flat::AgentId;
use crate::logic;
use crate::resolve::rust::Survey;
use crate::resolve::{Body, Place, Statement, Term, Value};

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
                || self.shape(one) == self.shape(other))
    }

    fn is_marked(&self, goal: &Goal) -> bool {
        self.resolved.rules[goal.rule.written].source.symmetric
    }

    /// The net that the right side builds, and what else it evaluates.
    fn shape(&mut self, goal: &Goal) -> (Shape, Vec<logic::Term>) {
        let body: &Body = self.resolved.body(goal.rule.body);
        let origin = body.function.origin;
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
        let mut value = |value: &Value| match value {
            Value::Computed(index) => results[*index],
            Value::Passed(field) => {
                let variable = self.formulas.variable(field.turned(goal.turned));
                self.formulas.logic.variable_value(variable)
            }
        };
        let mut graph = Graph::default();
        for (one, other) in &body.links {
            let one = graph.add(one, goal.turned, &mut value);
            let other = graph.add(other, goal.turned, &mut value);
            graph.connect(one, other);
        }
        (graph.shape(), if has_effects(body) { sequence } else { lets })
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
                is_mutable(pattern) || logic::bound_names(pattern).is_empty()
            }
            Statement::Result { .. } => false,
        })
}

fn are_opposite_ends(one: &Goal, other: &Goal) -> bool {
    one.is_mirror != other.is_mirror && one.ends_rule() && other.ends_rule()
}

/// A right side as a graph, which forgets wire names and the order and direction of equations.
#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    /// What each end is attached to.
    neighbours: BTreeMap<End, End>,
    wire_ends: HashMap<usize, usize>,
}

struct Node {
    agent: AgentId,
    attributes: Vec<logic::Term>,
    arity: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Free(Place),
    /// Port 0 is the principal one.
    Port {
        node: usize,
        port: usize,
    },
    Wire {
        wire: usize,
        end: usize,
    },
}

/// Equal for equal graphs: a listing of what the free ports reach, then one of each closed part.
#[derive(PartialEq)]
struct Shape(Vec<Entry>, Vec<Vec<Entry>>);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Agent(AgentId, Vec<logic::Term>),
    /// With nodes numbered as they were first reached.
    Reaches(Option<End>),
}

impl Graph {
    fn add(
        &mut self,
        term: &Term,
        turned: bool,
        value: &mut impl FnMut(&Value) -> logic::Term,
    ) -> End {
        match term {
            Term::Port(place) => End::Free(place.turned(turned)),
            Term::Wire(wire) => {
                let ends = self.wire_ends.entry(*wire).or_default();
                *ends += 1;
                End::Wire { wire: *wire, end: *ends - 1 }
            }
            Term::Agent { agent, attributes, ports } => {
                let node = self.nodes.len();
                let attributes = attributes.iter().map(&mut *value).collect();
                self.nodes.push(Node { agent: *agent, attributes, arity: ports.len() });
                for (index, inner) in ports.iter().enumerate() {
                    let inner = self.add(inner, turned, value);
                    self.connect(End::Port { node, port: index + 1 }, inner);
                }
                End::Port { node, port: 0 }
            }
        }
    }

    fn connect(&mut self, one: End, other: End) {
        self.neighbours.insert(one.clone(), other.clone());
        self.neighbours.insert(other, one);
    }

    /// The port at the far end of any wires.
    fn follow(&self, from: &End) -> Option<&End> {
        let mut reached = self.neighbours.get(from)?;
        while let End::Wire { wire, end } = *reached {
            reached = self.neighbours.get(&End::Wire { wire, end: end ^ 1 })?;
        }
        Some(reached)
    }

    /// Ports are ordered, so a walk from fixed ends numbers the nodes in one way only.
    fn walk(&self, mut pending: Vec<End>) -> (Vec<Entry>, HashMap<usize, usize>) {
        let mut listing = Vec::new();
        let mut numbers = HashMap::new();
        while let Some(from) = pending.pop() {
            let mut reached = self.follow(&from).cloned();
            if let Some(End::Port { node, .. }) = &mut reached {
                let (found, next) = (*node, numbers.len());
                *node = *numbers.entry(found).or_insert_with(|| {
                    let Node { agent, attributes, arity } = &self.nodes[found];
                    listing.push(Entry::Agent(*agent, attributes.clone()));
                    pending.extend((0..=*arity).map(|port| End::Port { node: found, port }));
                    next
                });
            }
            listing.push(Entry::Reaches(reached));
        }
        (listing, numbers)
    }

    fn shape(&self) -> Shape {
        let free = self.neighbours.keys().filter(|end| matches!(end, End::Free(_)));
        let (open, mut seen) = self.walk(free.cloned().collect());
        let from = |node| self.walk(vec![End::Port { node, port: 0 }]);
        let mut closed = Vec::new();
        for node in 0..self.nodes.len() {
            if !seen.contains_key(&node) {
                let (_, part) = from(node);
                closed.extend(part.keys().map(|&start| from(start).0).min());
                seen.extend(part);
            }
        }
        closed.sort();
        Shape(open, closed)
    }
}
