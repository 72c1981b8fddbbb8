//! Self pairs. A rule for `A >< A` matches either way round, so its mirror image joins the set, and
//! must be disjoint from the rest or be the same as one of them.

use super::Checker;
use super::goal::Goal;
use super::listing::Listing;
use super::mirror_wildcards::Named;
use crate::base::names::{identifiers, key, variables};
use crate::base::patterns::{Survey, bound_names};
use crate::base::types::is_scalar;
use crate::logic;
use crate::resolve::graph::Graph;
use crate::resolve::{Body, BodyId, Field, Place, Statement, Term, Value};

pub fn with_images<'a>(goals: &[Goal<'a>]) -> Vec<Goal<'a>> {
    let mut all = [goals, goals].concat();
    for image in &mut all[goals.len()..] {
        image.order += goals.len();
        image.turned = !image.turned;
        image.is_mirror = true;
    }
    all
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
        if !are_opposite_ends(one, other) {
            return false;
        }
        if self.is_marked(one) && self.is_marked(other) {
            return true;
        }
        self.do_the_same([one, other].map(|goal| (goal.rule.body, goal.turned)), &Named::new())
    }

    /// Whether two right sides, each perhaps for the pair turned round, build the same net. The
    /// `named` agents are known to be there, even where a right side has them whole.
    pub(super) fn do_the_same(&mut self, [one, other]: [(BodyId, bool); 2], named: &Named) -> bool {
        let [ours, theirs] = [one, other].map(|side| self.right_side(side, named));
        ours.net == theirs.net
            && (ours.sequence == theirs.sequence
                || ours.lets == theirs.lets
                    && self.may_be_reordered(one)
                    && self.may_be_reordered(other))
    }

    /// Whether the order of a right side's expressions does not show. It does if one can change an
    /// attribute that another reads, or if a `let` binds nothing and so is there for its effect.
    fn may_be_reordered(&mut self, (body, turned): (BodyId, bool)) -> bool {
        let body = self.resolved.body(body);
        let is_mutable = |pattern: &syn::Pat| {
            let survey = Survey::of(pattern);
            survey.borrows_mutably || !survey.mutable.is_empty()
        };
        let has_effect = |statement: &Statement| match *statement {
            Statement::Let { pattern, .. } => {
                is_mutable(pattern) || bound_names(pattern).is_empty()
            }
            _ => false,
        };
        if body.statements.iter().any(has_effect) {
            return false;
        }
        for binder in &body.binders {
            let ty = self.resolved.type_of(&binder.field);
            let words = identifiers(ty);
            let has = |keyword| words.iter().any(|word| word == keyword);
            let (users, is_only_copied) = uses(body, &binder.names);
            if is_mutable(binder.pattern)
                || !is_only_copied
                    && (words.iter().any(|it| is_shared_and_mutable(it)) || users > 1 && has("mut"))
            {
                return false;
            }
            // What a `dyn` does is the user's word, as it is for any function.
            if !is_only_copied && users > 1 && !is_scalar(ty) && !has("dyn") {
                let variable = self.formulas.variable(binder.field.turned(turned));
                self.formulas.logic.assume_unchanging(variable);
            }
        }
        true
    }

    fn is_marked(&self, goal: &Goal) -> bool {
        self.resolved.rules[goal.rule.written].source.symmetric
    }

    fn spelled_out(&self, place: &Place, turned: bool, named: &Named) -> Term {
        let Some(&agent) = named.get(&place.turned(turned)) else {
            return Term::Port(place.clone());
        };
        let declared = self.resolved.agent(agent);
        let field = |index| Value::Matched(Field { place: place.clone(), agent, index });
        let port = |index| self.spelled_out(&place.port(index), turned, named);
        Term::Agent {
            agent,
            attributes: (0..declared.attributes.len()).map(field).collect(),
            ports: (0..declared.ports.len()).map(port).collect(),
        }
    }

    /// The net that the right side builds, and what else it evaluates.
    fn right_side(&mut self, (body, turned): (BodyId, bool), named: &Named) -> RightSide {
        let body: &Body = self.resolved.body(body);
        let origin = body.name.origin;
        let (_, mut bindings) = self.formulas.bind(&body.binders, origin, turned);
        let (mut results, mut lets, mut sequence) = (Vec::new(), Vec::new(), Vec::new());
        for statement in &body.statements {
            let logic = &mut self.formulas.logic;
            let value = statement.value();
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
        let term = |term: &Term| {
            term.substitute(&|place| self.spelled_out(place, turned, named), &Field::clone)
        };
        let links: Vec<_> =
            body.links.iter().map(|(one, other)| (term(one), term(other))).collect();
        let graph = Graph::of(&links);
        let mut value = |value: &Value| match value {
            Value::Computed(index) => results[*index],
            Value::Matched(field) => {
                let variable = self.formulas.variable(field.turned(turned));
                self.formulas.logic.variable_value(variable)
            }
        };
        let values =
            graph.nodes.iter().map(|node| node.attributes.iter().map(&mut value).collect());
        RightSide { net: Listing::of(&graph, values.collect(), turned), sequence, lets }
    }
}

struct RightSide {
    net: Listing,
    /// Every expression in the order written, and those of the `let`s in no order.
    sequence: Vec<logic::Term>,
    lets: Vec<logic::Term>,
}

/// How many expressions mention the variables or a `let` that does, and whether all of those only
/// move or clone them.
fn uses(body: &Body, names: &[syn::Ident]) -> (usize, bool) {
    let mut names: Vec<_> = names.iter().map(key).collect();
    let (mut users, mut is_only_copied) = (0, true);
    for statement in &body.statements {
        let value = statement.value();
        if variables(value).iter().any(|name| names.contains(name)) {
            users += 1;
            is_only_copied &=
                identifiers(value).iter().all(|word| word == "clone" || names.contains(word));
            if let Statement::Let { pattern, .. } = *statement {
                names.extend(bound_names(pattern).iter().map(key));
            }
        }
    }
    (users, is_only_copied)
}

/// The standard types through which one value can be changed from two places.
fn is_shared_and_mutable(name: &str) -> bool {
    let names = [
        "Cell",
        "RefCell",
        "OnceCell",
        "UnsafeCell",
        "Mutex",
        "RwLock",
        "OnceLock",
        "Sender",
        "SyncSender",
        "Receiver",
    ];
    names.contains(&name) || name.starts_with("Atomic")
}

fn are_opposite_ends(one: &Goal, other: &Goal) -> bool {
    one.is_mirror != other.is_mirror && one.ends_rule() && other.ends_rule()
}
