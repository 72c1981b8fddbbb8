//! Random rule sets that lie close to the line between good and bad.
//!
//! A set starts as one decision tree. Each path through it becomes a rule, in its own notation and
//! spelling, and some paths are changed a little on the way.

use fastrand::Rng;
use inet_model::random::{percent, pick};

use super::conditions::{Condition, Type, Variable};
use super::rules::{Agent, Arm, Attribute, Body, Branch, Link, Place, Port, Rule, Set, Test};

const MOST_PATHS: usize = 4;

pub fn set(rng: &mut Rng) -> Set {
    use Type::{Bool, Char, F32, I8, U8};
    let scalar = rng.choice([U8, U8, U8, U8, I8, I8, I8, I8, Bool, Bool, Char, F32]).unwrap();
    let mut shape = |attributes: &[usize], ports: &[usize]| {
        let count = *rng.choice(attributes).unwrap();
        let ty = |_| match rng.u8(..10) {
            0 | 1 => Bool,
            2 => rng.choice([Type::Option, Type::Tuple]).unwrap(),
            _ => scalar,
        };
        ((0..count).map(ty).collect(), *rng.choice(ports).unwrap())
    };
    let shapes = [
        shape(&[0, 1, 1, 1, 2], &[0, 1, 1, 2]),
        shape(&[0, 0, 1], &[0, 1, 2, 2]),
        shape(&[1, 1, 1, 2], &[0]),
        shape(&[0], &[0]),
        shape(&[0, 0, 1], &[1, 1, 2]),
        shape(&[0], &[1]),
    ];
    let mut generator = Generator {
        set: Set { shapes, scalar, rules: Vec::new() },
        slips: rng.choice([0, 5, 15]).unwrap(),
        inlining: rng.choice([0, 30, 100]).unwrap(),
        rng,
    };
    let is_self_pair = percent(generator.rng, 25);
    generator.pair([Agent::A, if is_self_pair { Agent::A } else { Agent::B }], MOST_PATHS);
    if percent(generator.rng, 12) {
        generator.pair([Agent::A, Agent::Wildcard], 2);
        if !is_self_pair && percent(generator.rng, 70) {
            generator.pair([Agent::Wildcard, Agent::B], 2);
        }
    }
    generator.rng.shuffle(&mut generator.set.rules);
    generator.set
}

pub struct Generator<'a> {
    pub set: Set,
    pub rng: &'a mut Rng,
    /// The chance in a hundred of each small change.
    pub slips: u8,
    /// The chance in a hundred that a rule has inline patterns.
    pub inlining: u8,
}

/// The left agent, and then the steps. The first of those is the right agent.
#[derive(Clone)]
struct Path {
    left: Place,
    steps: Vec<(Place, Test)>,
}

impl Path {
    fn places(&self) -> Vec<Place> {
        let steps = self.steps.iter().map(|(place, _)| *place);
        [self.left].into_iter().chain(steps).collect()
    }
}

impl Generator<'_> {
    pub fn scope(&self, places: &[Place]) -> Vec<Variable> {
        places.iter().flat_map(|place| self.set.variables(*place)).collect()
    }

    /// The variables that the last of `places` binds, or the pair if that is all.
    fn newest(&self, places: &[Place]) -> Vec<Variable> {
        self.scope(&places[if places.len() == 2 { 0 } else { places.len() - 1 }..])
    }

    fn free_ports(&self, places: &[Place]) -> Vec<Port> {
        let ports = places.iter().flat_map(|place| self.set.ports(*place));
        ports.filter(|port| places.iter().all(|place| place.port() != Some(*port))).collect()
    }

    /// A port to examine, with the agents to look for there.
    fn examine(&mut self, places: &[Place]) -> Option<Vec<Place>> {
        let mut ports = self.free_ports(places);
        ports.retain(|port| port.place.agent != Agent::Wildcard);
        let port = self.rng.choice(ports).filter(|_| places.len() < 5)?;
        let mut agents = vec![Agent::Leaf, pick(self.rng, &[Agent::Nil, Agent::Wrap])];
        self.rng.shuffle(&mut agents);
        agents.truncate(pick(self.rng, &[1, 1, 2]));
        agents.extend(percent(self.rng, 12).then_some(Agent::Wildcard));
        Some(agents.into_iter().map(|agent| Place::at(port, agent)).collect())
    }

    fn pair(&mut self, [left, right]: [Agent; 2], most: usize) {
        let start = Path { left: Place::side(0, left), steps: Vec::new() };
        let mut paths = Vec::new();
        self.grow(&start, Place::side(1, right), &mut paths);
        if percent(self.rng, 2 * self.slips) {
            // Another tree from some prefix on, which may look at another port or stop short.
            let mut prefix = self.rng.choice(&paths).unwrap().clone();
            prefix.steps.truncate(self.rng.usize(1..=prefix.steps.len()));
            self.go_on(prefix, &mut paths);
        }
        self.rng.shuffle(&mut paths);
        paths.truncate(if left == right { self.rng.usize(1..=3) } else { most });
        for path in paths {
            let rule = self.rule(path);
            self.set.rules.push(rule);
        }
    }

    fn grow(&mut self, path: &Path, place: Place, paths: &mut Vec<Path>) {
        let places = [path.places(), vec![place]].concat();
        let (scope, newest) = (self.scope(&places), self.newest(&places));
        // A test of the pair alone, at a later step, is one that an inline pattern could bring forward.
        let pair = self.scope(&places[..2]);
        let scope = pick(self.rng, &[&scope, &scope, &newest, &newest, &pair]);
        for test in self.split(scope, &newest) {
            let mut path = path.clone();
            path.steps.push((place, test));
            self.go_on(path, paths);
        }
    }

    fn go_on(&mut self, path: Path, paths: &mut Vec<Path>) {
        let chance = if path.left.agent == path.steps[0].0.agent { 30 } else { 60 };
        match self.examine(&path.places()) {
            Some(places) if paths.len() < MOST_PATHS && percent(self.rng, chance) => {
                places.into_iter().for_each(|place| self.grow(&path, place, paths));
            }
            _ => paths.push(path),
        }
    }

    /// Writes the first steps inline, the next as connections, and the rest as `case`s.
    fn rule(&mut self, mut path: Path) -> Rule {
        let places = path.places();
        for (index, (_, test)) in path.steps.iter_mut().enumerate() {
            *test = self.respell(test, &self.newest(&places[..index + 2]));
        }
        let steps = path.steps;
        let is_plain =
            |(place, test): &(Place, Test)| place.agent != Agent::Wildcard && !test.is_otherwise;
        let are_bare = |(_, test): &(Place, Test)| test.patterns.len() + test.conjuncts.len() == 0;
        let (last, before) = steps.split_last().unwrap();
        let is_inline_otherwise = last.0.agent != Agent::Wildcard
            && before.iter().all(|step| is_plain(step) && are_bare(step));
        let is_inline =
            (steps.iter().all(is_plain) || is_inline_otherwise) && percent(self.rng, self.inlining);
        let inline = if is_inline { steps.len() } else { 1 };
        let otherwise = steps.iter().rposition(|(_, test)| test.is_otherwise);
        let written = self.rng.usize(inline.max(otherwise.map_or(0, |at| at + 1))..=steps.len());
        let mut test = Test::default();
        for (_, part) in &steps[..inline] {
            test.patterns.extend_from_slice(&part.patterns);
            test.conjuncts.extend_from_slice(&part.conjuncts);
            test.is_otherwise |= part.is_otherwise;
        }
        if is_inline && percent(self.rng, 50) {
            self.rng.shuffle(&mut test.conjuncts);
        }
        let last = if written > inline { &steps[written - 1].1 } else { &test };
        let may_guard = last.conjuncts.is_empty() && !last.is_otherwise;
        let chance = if inline > 1 { 50 } else { 25 };
        let mut branches = self.branches(&places, if may_guard { chance } else { 0 });
        for (index, (place, test)) in steps.iter().enumerate().skip(written).rev() {
            let mut arm = Arm { place: *place, test: test.clone(), branches };
            if index + 1 == steps.len() && !test.conjuncts.is_empty() {
                arm.branches = self.branches(&places, 0);
            } else if self.rng.bool() && arm.branches[0].guard.is_none() {
                let conjuncts = arm.test.conjuncts.drain(..);
                arm.branches[0].guard = conjuncts.reduce(|a, b| Condition::And([a, b].into()));
            }
            let body = Body::Case(vec![arm]);
            branches = vec![Branch { guard: None, body }];
        }
        Rule {
            pair: [places[0], places[1]],
            inline: places[2..=inline].to_vec(),
            test,
            connections: steps[inline..written].to_vec(),
            branches,
            is_marked_symmetric: places[0].agent == places[1].agent && percent(self.rng, 10),
        }
    }

    /// Adds a rule with one right side. The `places` after the pair are written inline.
    pub fn add_rule(&mut self, places: &[Place], test: Test, connections: Vec<(Place, Test)>) {
        let all = places.iter().chain(connections.iter().map(|(place, _)| place));
        let body = Body::Net(self.net(&Vec::from_iter(all.copied())));
        let (pair, inline) = ([places[0], places[1]], places[2..].to_vec());
        let branches = vec![Branch { guard: None, body }];
        let rule = Rule { pair, inline, test, connections, branches, is_marked_symmetric: false };
        self.set.rules.push(rule);
    }

    /// Adds a rule that follows no tree. It may leave one port of the right agent to a connection.
    pub fn add_inline_rule(&mut self, pair: [Place; 2]) {
        let (mut places, mut test, mut connections) = (pair.to_vec(), Test::default(), Vec::new());
        let (late, mut bound) = (self.rng.usize(..6), Vec::new());
        for port in self.set.ports(pair[1]) {
            let leaf = Place::at(port, Agent::Leaf);
            let variable = Variable { place: leaf, index: 0 };
            let tested = Test { patterns: vec![self.pattern(variable)], ..Test::default() };
            match self.rng.u8(..18) {
                0..3 => {}
                3..6 => places.push(Place::at(port, Agent::Nil)),
                _ if port.index == late => connections.push((leaf, tested)),
                choice => {
                    places.push(leaf);
                    bound.extend((choice >= 10).then_some(variable));
                    test.patterns.extend(tested.patterns.into_iter().filter(|_| choice < 10));
                }
            }
        }
        let conditions = (0..self.rng.usize(..4)).filter_map(|_| self.condition(&bound));
        test.conjuncts.extend(conditions.flat_map(|condition| condition.conjuncts()));
        self.add_rule(&places, test, connections);
    }

    /// `chance` is that of each guard.
    fn branches(&mut self, places: &[Place], chance: u8) -> Vec<Branch> {
        let mut guards = Vec::new();
        while guards.len() < 2 && percent(self.rng, chance) {
            let Some(guard) = self.condition(&self.scope(places)) else {
                break;
            };
            guards.push(Some(guard));
        }
        guards.extend((guards.is_empty() || self.rng.bool()).then_some(None));
        let branch = |guard| Branch { guard, body: self.body(places) };
        guards.into_iter().map(branch).collect()
    }

    fn body(&mut self, places: &[Place]) -> Body {
        let Some(mut heads) = self.examine(places).filter(|_| percent(self.rng, 8)) else {
            return Body::Net(self.net(places));
        };
        // One agent heads two arms.
        heads.splice(..0, self.rng.bool().then_some(heads[0]));
        let arm = |(index, &place): (usize, &Place)| {
            let places = [places, &[place]].concat();
            let own = self.newest(&places);
            let mut test = Test::default();
            if (heads[index + 1..].contains(&place) || percent(self.rng, 20))
                && place.agent != Agent::Wildcard
            {
                match self.rng.choice(&own) {
                    Some(variable) if self.rng.bool() => {
                        test.patterns.push(self.pattern(*variable))
                    }
                    _ => test.conjuncts.extend(self.condition(&self.scope(&places))),
                }
            }
            let branches = self.branches(&places, if test.conjuncts.is_empty() { 25 } else { 0 });
            Arm { place, test, branches }
        };
        Body::Case(heads.iter().enumerate().map(arm).collect())
    }

    /// A right side. For a self pair it is symmetric, but for a slip now and then.
    fn net(&mut self, places: &[Place]) -> Vec<Link> {
        let mut ports = self.free_ports(places);
        if places[0].agent != places[1].agent {
            return ports.into_iter().map(|port| Link::End(port, Attribute::Zero)).collect();
        }
        let is_scalar = |variable: &Variable| self.set.type_of(*variable) == self.set.scalar;
        let first = self.set.variables(places[0]).find(is_scalar);
        let both = first.map(|a| [a, Variable { place: places[1], ..a }]);
        self.rng.shuffle(&mut ports);
        let mut links = Vec::new();
        while let Some(port) = ports.pop() {
            let values = match both {
                Some(both) if percent(self.rng, 30) => both.map(Attribute::Variable),
                Some([a, b]) if self.set.scalar.is_integer() && self.rng.bool() => {
                    let operator = pick(self.rng, &['^', '+', '*', '-']);
                    let other = pick(self.rng, &[[a, b], [b, a]]);
                    [[a, b], other].map(|operands| Attribute::Binary(operator, operands))
                }
                _ => [Attribute::Zero; 2],
            };
            let (a, b) = (values[0], values[usize::from(!percent(self.rng, 15))]);
            let is_image =
                |other: &Port| other.place == port.place.mirrored() && other.index == port.index;
            let other = ports.iter().position(is_image).filter(|_| percent(self.rng, 80));
            let Some(other) = other.or(ports.len().checked_sub(1)).map(|at| ports.remove(at))
            else {
                links.push(Link::End(port, a));
                break;
            };
            match self.rng.u8(..10) {
                0..3 => links.push(Link::Wire([port, other])),
                3..6 => links.extend([Link::End(port, a), Link::End(other, b)]),
                6..9 => links.push(Link::Joined([(port, a), (other, b)])),
                _ => links.push(Link::Via([port, other], a)),
            }
        }
        links
    }
}
