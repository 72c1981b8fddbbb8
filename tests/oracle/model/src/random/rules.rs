//! Random rules, pairwise distinct by construction.

use super::builder::Builder;
use super::{percent, pick, values};
use crate::{AgentId, Arm, Condition, End, Expr, Flow, Graph, Head, Next, Notation, Pair};
use crate::{LARGE, Rng, Role, Shape, System, Type, Value};

/// The highest number that a rule counts down from.
const LONGEST_COUNTDOWN: Value = 30_000;
/// Decision trees can grow exponentially, and rustc has to compile them.
const HEAVIEST: usize = 80;
const SAMPLES: usize = 64;

/// Returns whether the rules mean the same with sorts: they follow the data flow, and no two
/// wildcards can meet.
pub fn add(system: &mut System, rng: &mut Rng) -> bool {
    let style = Style {
        gaps: pick(rng, &[0, 0, 0, 10, 25]),
        nesting: pick(rng, &[10, 30, 45, 60]),
        disorder: pick(rng, &[0, 0, 0, 10, 30, 70]),
    };
    let data = system.agents_where(|role| *role == Role::Data);
    let functions = system.agents_where(|role| matches!(role, Role::Function { .. }));
    let mut with_wildcard = functions.clone();
    rng.shuffle(&mut with_wildcard);
    // Those with attributes come first, since their wildcards can have conditions.
    with_wildcard.sort_by_key(|&id| system.agents[id].attributes.is_empty());
    with_wildcard.truncate(pick(rng, &[0, 0, 0, 1, 1, 2, 2, 2]));
    let mut wanted = Vec::from_iter(with_wildcard.iter().map(|&left| (left, Head::Wildcard)));
    if let [left, right] = with_wildcard[..] {
        wanted.extend(rng.bool().then_some((left, Head::Agent(right))));
    }
    for left in system.agents_where(|role| matches!(role, Role::Eraser(_) | Role::Duplicator(_))) {
        wanted.extend(percent(rng, 20).then_some((left, Head::Agent(System::BRANCH))));
    }
    for &left in &functions {
        let gaps = if with_wildcard.contains(&left) { 40 } else { style.gaps };
        let covered = data.iter().filter(|_| !percent(rng, gaps));
        wanted.extend(covered.map(|&right| (left, Head::Agent(right))));
    }
    for _ in 0..if style.disorder > 0 { 4 } else { 0 } {
        let [left, other] = [(); 2].map(|()| rng.usize(..system.agents.len()));
        let right = if percent(rng, 30) { left } else { other };
        let ways = [(left, Head::Agent(right)), (right, Head::Agent(left))];
        if !ways.iter().any(|way| wanted.contains(way)) {
            wanted.push(ways[0]);
        }
    }
    for (left, right) in wanted {
        let takes_remainder = |id: AgentId| {
            let role = &system.agents[id].role;
            with_wildcard.contains(&id) || matches!(role, Role::Eraser(_) | Role::Duplicator(_))
        };
        // What is left to a wildcard or a derived rule would depend on the compiler's choice.
        let may_be_inline =
            !takes_remainder(left) && matches!(right, Head::Agent(id) if !takes_remainder(id));
        let notations = [Notation::Case, Notation::Connections, Notation::Inline];
        let notation = pick(rng, &notations[..if may_be_inline { 3 } else { 2 }]);
        let mut generator = Generator {
            system,
            rng,
            style,
            notation,
            sides: (left, right),
            leaves_gap: match right {
                Head::Wildcard if with_wildcard.len() > 1 => 90,
                _ if may_be_inline => style.gaps + style.disorder / 2,
                _ => 60,
            },
        };
        let mut attempts = std::iter::repeat_with(|| generator.pair());
        let arms = attempts.find(|arms| weight_of(arms) <= HEAVIEST).unwrap();
        system.pairs.push(Pair { left, arms, notation });
    }
    style.disorder == 0 && with_wildcard.len() < 2
}

fn weight_of(arms: &[Arm]) -> usize {
    arms.iter().map(|arm| weight(&arm.next)).sum()
}

/// Roughly the leaves of its decision tree: each alternative, after any level of any other.
fn weight(next: &Next) -> usize {
    let arms = match next {
        Next::Fire(_) => return 1,
        Next::Case { arms, .. } => return weight_of(arms),
        Next::Match(ordered) => &ordered.arms,
    };
    let shapes = arms.iter().flat_map(|arm| arm.alternatives.iter().flatten());
    let leaves: usize = arms.iter().map(|arm| arm.alternatives.len() * weight(&arm.next)).sum();
    leaves * shapes.map(Shape::depth).sum::<usize>()
}

/// Chances in a hundred.
#[derive(Clone, Copy)]
pub struct Style {
    /// That a case has no rule.
    gaps: u8,
    /// That a rule looks at one more port.
    nesting: u8,
    /// That a right side ignores the data flow.
    pub disorder: u8,
}

/// Where alternatives give one name to several kinds of port, the first kind holds for them all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Port {
    /// A wildcard's agent.
    Whole,
    Output,
    Input,
    /// Part of the argument, so recursion on it ends.
    Smaller,
    Examined,
}

/// What the left side has bound.
#[derive(Clone, Default)]
pub struct Scope {
    pub ports: Vec<Port>,
    pub types: Vec<Type>,
    /// Values that meet the conditions so far. They show that an arm can be reached.
    pub samples: Vec<Vec<Value>>,
    /// A variable known to be positive.
    countdown: Option<usize>,
    pub depth: usize,
    /// Whether there is a nested wildcard to fall back to.
    has_weaker_arm: bool,
    pub is_in_arm: bool,
    pub is_reached_in_several_ways: bool,
}

pub struct Generator<'a> {
    pub system: &'a System,
    pub rng: &'a mut Rng,
    pub style: Style,
    notation: Notation,
    sides: (AgentId, Head),
    /// The chance that a step's conditions do not cover all values.
    pub leaves_gap: u8,
}

impl Generator<'_> {
    fn pair(&mut self) -> Vec<Arm> {
        let (left, right) = self.sides;
        let empty = Scope { samples: vec![Vec::new(); SAMPLES], ..Scope::default() };
        let scope = self.bind(&empty, Head::Agent(left), Port::Input);
        let scope = self.bind(&scope, right, Port::Smaller);
        if right == Head::Agent(left) { self.self_pair(scope) } else { self.arms(scope, right) }
    }

    fn role(&self) -> &Role {
        &self.system.agents[self.sides.0].role
    }

    fn bind(&mut self, scope: &Scope, head: Head, inputs: Port) -> Scope {
        let mut scope = scope.clone();
        let Head::Agent(agent) = head else {
            scope.ports.push(Port::Whole);
            return scope;
        };
        let agent = &self.system.agents[agent];
        scope.ports.extend(agent.ports.iter().map(|flow| match flow {
            Flow::In => inputs,
            Flow::Out => Port::Output,
        }));
        scope.types.extend(&agent.attributes);
        for sample in &mut scope.samples {
            let types = agent.attributes.iter();
            sample.extend(types.map(|ty| ty.truncate(values::value(self.rng))));
        }
        scope
    }

    /// Anything where the first attributes are in order, and annihilation where they are equal.
    fn self_pair(&mut self, mut scope: Scope) -> Vec<Arm> {
        let (head, ports) = (self.sides.1, scope.ports.len() / 2);
        let is_reversed = self.rng.bool();
        let facing = |port| if is_reversed { ports - 1 - port } else { port };
        let link = |port| [End::Outer(port), End::Outer(ports + facing(port))];
        let mut annihilation = Arm {
            head,
            condition: Condition::Always,
            next: Next::Fire(Graph { nodes: Vec::new(), links: (0..ports).map(link).collect() }),
        };
        if !scope.types.first().is_some_and(|ty| ty.is_integer()) {
            return vec![annihilation];
        }
        let [m, n] = [0, scope.types.len() / 2].map(Expr::Variable);
        annihilation.condition = Condition::Equal(m.clone(), n.clone());
        let condition = Condition::Less(m, n);
        scope.samples.retain(|sample| condition.holds(sample));
        let next = self.next(scope);
        let ordered = Arm { head, condition, next };
        vec![ordered, annihilation]
    }

    fn arms(&mut self, mut scope: Scope, head: Head) -> Vec<Arm> {
        let mut arms = Vec::new();
        let is_number = head == Head::Agent(System::NUMBER) && scope.depth == 0;
        let is_wildcard_side = head == Head::Wildcard && scope.depth == 0;
        for chance in [if is_number || is_wildcard_side { 70 } else { 25 }, 15] {
            if scope.types.is_empty() || !percent(self.rng, chance) {
                break;
            }
            let mut taken = scope.clone();
            let counter = pick(self.rng, &[0, scope.types.len() - 1]);
            let condition = if scope.types[counter].is_integer() && percent(self.rng, chance) {
                taken.countdown = Some(counter);
                let is_byte = scope.types[counter] == Type::U8;
                Condition::Within(counter, 1, if is_byte { 255 } else { LONGEST_COUNTDOWN })
            } else {
                values::condition(self.rng, &scope.types)
            };
            taken.samples.retain(|sample| condition.holds(sample));
            if taken.samples.is_empty() || taken.samples.len() == scope.samples.len() {
                continue;
            }
            scope.samples.retain(|sample| !condition.holds(sample));
            arms.push(Arm { head, condition, next: self.next(taken) });
        }
        if arms.is_empty() || !percent(self.rng, self.leaves_gap) {
            let next = self.next(scope.clone());
            arms.extend(self.twin(&next, &scope, head));
            arms.push(Arm { head, condition: Condition::Always, next });
        }
        arms
    }

    /// Sometimes the same right side again, with ports of one kind and attributes of one type exchanged.
    fn twin(&mut self, next: &Next, scope: &Scope, head: Head) -> Option<Arm> {
        let Next::Fire(graph) = next else { return None };
        let variable = scope.types.iter().rposition(|ty| ty.is_integer())?;
        let condition = Condition::Within(variable, 0, 2);
        let taken = scope.samples.iter().filter(|sample| condition.holds(sample)).count();
        // A countdown must keep its own variable.
        if scope.countdown.is_some()
            || [0, scope.samples.len()].contains(&taken)
            || !percent(self.rng, 30)
        {
            return None;
        }
        let (ports, variables) =
            (shuffled(self.rng, &scope.ports), shuffled(self.rng, &scope.types));
        let mut graph = graph.clone();
        for end in graph.links.iter_mut().flatten() {
            if let End::Outer(port) = end {
                *port = ports[*port];
            }
        }
        for expr in graph.nodes.iter_mut().flat_map(|node| &mut node.1) {
            if let Expr::Variable(variable) = expr {
                *variable = variables[*variable];
            }
        }
        Some(Arm { head, condition, next: Next::Fire(graph) })
    }

    pub(super) fn next(&mut self, mut scope: Scope) -> Next {
        let is_orderly = !percent(self.rng, self.style.disorder);
        let may_examine = |port: &usize| match scope.ports[*port] {
            Port::Input | Port::Smaller | Port::Whole => true,
            Port::Output => !is_orderly,
            Port::Examined => false,
        };
        let mut ports: Vec<_> = (0..scope.ports.len()).filter(may_examine).collect();
        let has_whole = scope.ports.contains(&Port::Whole);
        let is_derived = matches!(self.role(), Role::Eraser(_) | Role::Duplicator(_));
        let is_self_pair = self.sides.1 == Head::Agent(self.sides.0);
        let nesting = match () {
            () if scope.has_weaker_arm && !has_whole => 150,
            () if scope.is_in_arm => 90,
            () if is_derived || is_self_pair || has_whole => 70,
            () => self.style.nesting,
        };
        let nesting = nesting / [1, 3, 10, u8::MAX][scope.depth];
        if ports.is_empty() || !percent(self.rng, nesting) {
            return Next::Fire(self.right_side(&scope, is_orderly));
        }
        let only_whole = ports.iter().all(|&port| scope.ports[port] == Port::Whole);
        if only_whole || percent(self.rng, if is_self_pair || scope.is_in_arm { 70 } else { 35 }) {
            return Next::Match(self.ordered(scope, ports));
        }
        ports.retain(|&port| scope.ports[port] != Port::Whole);
        let port = pick(self.rng, &ports);
        let inputs = match std::mem::replace(&mut scope.ports[port], Port::Examined) {
            Port::Smaller => Port::Smaller,
            _ => Port::Input,
        };
        scope.depth += 1;
        let is_expected = |role: &Role| *role == Role::Data || !is_orderly;
        let agents = self.system.agents_where(is_expected);
        let mut heads: Vec<_> = agents.into_iter().map(Head::Agent).collect();
        self.rng.shuffle(&mut heads);
        let gaps = if scope.has_weaker_arm { 70 } else { self.leaves_gap / 2 };
        if self.notation != Notation::Inline && percent(self.rng, gaps) {
            heads.truncate(1);
        } else if self.notation != Notation::Inline && percent(self.rng, 70) {
            heads.truncate(pick(self.rng, &[0, 1, 1, 1, 2]));
            heads.push(Head::Wildcard);
        } else if self.style.gaps > 0 || !is_orderly {
            heads.truncate(self.rng.usize(1..=3));
        }
        scope.has_weaker_arm |= heads.contains(&Head::Wildcard);
        let arms = heads.into_iter().flat_map(|head| {
            let scope = self.bind(&scope, head, inputs);
            self.arms(scope, head)
        });
        Next::Case { port, arms: arms.collect() }
    }

    fn right_side(&mut self, scope: &Scope, is_orderly: bool) -> Graph {
        let ends = |wanted: &[Port]| -> Vec<_> {
            let ports = (0..scope.ports.len()).filter(|&n| wanted.contains(&scope.ports[n]));
            ports.map(End::Outer).collect()
        };
        let level = match *self.role() {
            Role::Function { level } => level,
            _ => 0,
        };
        let mut builder = Builder::new(self.system, self.rng, scope.types.len());
        builder.values = ends(&[Port::Input, Port::Whole]);
        if !is_orderly && builder.rng.bool() {
            builder.values.extend(ends(&[Port::Smaller, Port::Output]));
            let agents = builder.rng.usize(..3);
            builder.tangle(agents);
            return builder.graph;
        }
        let peer = |builder: &mut Builder| builder.choose(|role| *role == Role::Function { level });
        let (recursed, kept): (Vec<_>, _) =
            (ends(&[Port::Smaller]).into_iter()).partition(|_| percent(builder.rng, 75));
        builder.values.extend(kept);
        for argument in recursed {
            embellish(&mut builder, level, 15);
            let function = peer(&mut builder).unwrap();
            builder.call(function, argument);
        }
        if let Some(counter) = scope.countdown {
            for _ in 0..pick(builder.rng, &[1, 1, 1, 1, 2]) {
                embellish(&mut builder, level, 25);
                let function = peer(&mut builder).unwrap();
                count_down(&mut builder, function, self.sides.1, counter);
            }
        }
        embellish(&mut builder, level, 45);
        if scope.is_reached_in_several_ways && scope.countdown.is_none() && percent(builder.rng, 12)
        {
            while builder.graph.nodes.len() <= LARGE {
                let node = builder.apply(System::BRANCH);
                builder.values.push(End::Principal(node));
            }
        }
        builder.finish(&ends(&[Port::Output]));
        if !is_orderly {
            builder.cross();
        }
        builder.graph
    }
}

/// A permutation of the indices that only exchanges equal items.
fn shuffled<T: PartialEq>(rng: &mut Rng, items: &[T]) -> Vec<usize> {
    let mut order: Vec<_> = (0..items.len()).collect();
    for index in 1..items.len() {
        let equal: Vec<_> = (0..=index).filter(|&it| items[it] == items[index]).collect();
        order.swap(index, pick(rng, &equal));
    }
    order
}

/// Adds constructors, duplicators and calls of lower functions, each with the given chance.
fn embellish(builder: &mut Builder, own: usize, chance: u8) {
    while percent(builder.rng, chance) {
        let callee = builder.choose(|role| match *role {
            Role::Function { level } => level < own,
            Role::Duplicator(_) => true,
            _ => false,
        });
        match callee.filter(|_| percent(builder.rng, 40)) {
            Some(callee) => {
                let argument = builder.value();
                builder.call(callee, argument);
            }
            None => builder.construct(),
        }
    }
}

/// Calls `function` on an agent like the one matched, both with a number one lower.
fn count_down(builder: &mut Builder, function: AgentId, matched: Head, counter: usize) {
    let argument = builder.apply(match matched {
        Head::Agent(agent) => agent,
        Head::Wildcard => System::NUMBER,
    });
    let call = builder.call(function, End::Principal(argument));
    let lower = Expr::Add(Expr::Variable(counter).into(), Expr::Constant(-1).into());
    if let Some(last) = builder.graph.nodes[argument].1.last_mut() {
        *last = lower.clone();
    }
    if let Some(first) = builder.graph.nodes[call].1.first_mut() {
        *first = lower;
    }
}
