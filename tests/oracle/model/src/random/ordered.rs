//! Random `match` bodies. Their arms may overlap, and need not cover every case.

use super::rules::{Generator, Port, Scope};
use super::{percent, pick, values};
use crate::{Binding, Condition, Match, MatchArm, Rng, Role, Shape, Type};

/// Attempts at an alternative that has as many names as the first.
const ATTEMPTS: usize = 20;

/// An alternative whose names and variables are numbered from left to right.
#[derive(Default)]
struct Draft {
    shapes: Vec<Shape>,
    names: Vec<Port>,
    attributes: Vec<(Type, Binding)>,
}

impl Generator<'_> {
    /// A `match` on some of `ports`.
    pub(super) fn ordered(&mut self, mut scope: Scope, mut ports: Vec<usize>) -> Match {
        self.rng.shuffle(&mut ports);
        ports.sort_by_key(|&port| scope.ports[port] != Port::Whole);
        ports.truncate(pick(self.rng, &[1, 1, 2, 2, 2, 3]));
        self.rng.shuffle(&mut ports);
        let consume = |&port: &usize| std::mem::replace(&mut scope.ports[port], Port::Examined);
        let roots: Vec<_> = ports.iter().map(consume).collect();
        scope.depth += 1;
        scope.is_in_arm = true;
        let mut arms = Vec::new();
        if !scope.types.is_empty() && percent(self.rng, 20) {
            arms.push(self.arm(scope.clone(), &roots, 0, 100));
        }
        for _ in 0..pick(self.rng, &[1, 2, 2, 3]) {
            arms.push(self.arm(scope.clone(), &roots, 75, 35));
        }
        if !percent(self.rng, self.leaves_gap.max(30)) {
            scope.is_reached_in_several_ways = true;
            arms.push(self.arm(scope, &roots, 0, 0));
        }
        Match { ports, arms }
    }

    /// With the chances that a port has a pattern, and that the arm has a condition.
    fn arm(&mut self, mut scope: Scope, roots: &[Port], pattern: u8, condition: u8) -> MatchArm {
        let mut drafts = vec![self.draft(roots, pattern)];
        for _ in 0..if pattern > 0 { pick(self.rng, &[0, 0, 1, 1, 2]) } else { 0 } {
            let mut attempts = (0..ATTEMPTS).map(|_| self.draft(roots, pattern));
            let alternative = attempts.find(|it| it.names.len() == drafts[0].names.len());
            drafts.extend(alternative);
        }
        let types = share_variables(&mut drafts, self.rng);
        let mut names = vec![Port::Smaller; drafts[0].names.len()];
        let mut alternatives = Vec::new();
        for draft in &drafts {
            let mut numbers: Vec<_> = (0..names.len()).collect();
            self.rng.shuffle(&mut numbers);
            for (&number, &port) in numbers.iter().zip(&draft.names) {
                names[number] = names[number].min(port);
            }
            let renumber = |shape| renumbered(shape, &numbers, &draft.attributes);
            alternatives.push(draft.shapes.iter().map(renumber).collect());
        }
        scope.ports.extend(&names);
        scope.types.extend(&types);
        scope.is_reached_in_several_ways |= drafts.len() > 1;
        for sample in &mut scope.samples {
            let attributes = &drafts[self.rng.usize(..drafts.len())].attributes;
            for variable in 0..types.len() {
                let bound = attributes.iter().find(|it| it.1.variable == Some(variable));
                sample.push(match *bound.unwrap() {
                    (_, Binding { range: Some([low, high]), .. }) => self.rng.i128(low..=high),
                    (ty, _) => ty.truncate(values::value(self.rng)),
                });
            }
        }
        let condition = (!scope.types.is_empty() && percent(self.rng, condition))
            .then(|| values::condition(self.rng, &scope.types))
            .filter(|it| scope.samples.iter().any(|sample| it.holds(sample)))
            .unwrap_or(Condition::Always);
        scope.samples.retain(|sample| condition.holds(sample));
        MatchArm { alternatives, names: names.len(), types, condition, next: self.next(scope) }
    }

    fn draft(&mut self, roots: &[Port], pattern: u8) -> Draft {
        loop {
            let mut draft = Draft::default();
            draft.shapes = roots.iter().map(|&at| self.shape(at, pattern, &mut draft)).collect();
            if pattern == 0 || draft.shapes.iter().any(|shape| shape.depth() > 0) {
                return draft;
            }
        }
    }

    fn shape(&mut self, at: Port, pattern: u8, draft: &mut Draft) -> Shape {
        if !percent(self.rng, pattern) {
            let waits = pattern > 0 && percent(self.rng, 15);
            draft.names.push(if waits { Port::Whole } else { at });
            let name = draft.names.len() - 1;
            return if waits { Shape::Wildcard(name) } else { Shape::Name(name) };
        }
        let is_orderly = !percent(self.rng, self.style.disorder / 2);
        let agents = self.system.agents_where(|role| *role == Role::Data || !is_orderly);
        let agent = pick(self.rng, &agents);
        let declared = &self.system.agents[agent];
        let binding = |&ty: &Type| {
            let low = self.rng.i128(0..2);
            let width = if ty == Type::Bool { 0 } else { pick(self.rng, &[0, 2, 100]) };
            let range = (ty != Type::Owned && percent(self.rng, 30)).then_some([low, low + width]);
            draft.attributes.push((ty, Binding { variable: None, range }));
            Binding { variable: Some(draft.attributes.len() - 1), range }
        };
        let attributes = declared.attributes.iter().map(binding).collect();
        let inner = if at == Port::Smaller { at } else { Port::Input };
        let ports = declared.ports.iter().map(|_| self.shape(inner, pattern / 2, draft));
        Shape::Agent { agent, attributes, ports: ports.collect() }
    }
}

/// Gives a variable to attributes of one type, one in each alternative, while there are any.
fn share_variables(drafts: &mut [Draft], rng: &mut Rng) -> Vec<Type> {
    let mut types = Vec::new();
    for (ty, _) in drafts[0].attributes.clone() {
        let unnamed = |draft: &Draft| {
            let all = draft.attributes.iter().enumerate();
            let fitting = all.filter(|(_, it)| it.0 == ty && it.1.variable.is_none());
            rng.choice(Vec::from_iter(fitting.map(|(index, _)| index)))
        };
        if let Some(chosen) = drafts.iter().map(unnamed).collect::<Option<Vec<_>>>() {
            for (draft, index) in drafts.iter_mut().zip(chosen) {
                draft.attributes[index].1.variable = Some(types.len());
            }
            types.push(ty);
        }
    }
    types
}

fn renumbered(shape: &Shape, names: &[usize], bindings: &[(Type, Binding)]) -> Shape {
    match shape {
        Shape::Name(name) => Shape::Name(names[*name]),
        Shape::Wildcard(name) => Shape::Wildcard(names[*name]),
        Shape::Agent { agent, attributes, ports } => Shape::Agent {
            agent: *agent,
            attributes: attributes.iter().map(|it| bindings[it.variable.unwrap()].1).collect(),
            ports: ports.iter().map(|port| renumbered(port, names, bindings)).collect(),
        },
    }
}
