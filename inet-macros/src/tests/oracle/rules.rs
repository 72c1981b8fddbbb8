//! Rule sets as they are written.

use super::conditions::{Condition, Type, Variable};

/// `A` and `B` make the active pair, and the others are nested in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agent {
    A,
    B,
    Leaf,
    Nil,
    Wrap,
    Wildcard,
}

impl Agent {
    pub const DECLARED: [Self; 5] = [Self::A, Self::B, Self::Leaf, Self::Nil, Self::Wrap];
}

/// An agent of a left side, named by the way to it from the active pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub side: u8,
    /// Two octal digits for each step down: the agent passed, and its port.
    path: u32,
    pub agent: Agent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Port {
    pub place: Place,
    pub index: usize,
}

impl Place {
    pub const fn side(side: u8, agent: Agent) -> Self {
        Self { side, path: 0, agent }
    }

    pub fn at(Port { place, index }: Port, agent: Agent) -> Self {
        let (side, path) = (place.side, place.path << 6 | (place.agent as u32) << 3);
        let path = path | (index as u32 + 1);
        Self { side, path, agent }
    }

    /// The port that the agent is at, unless it is one of the active pair.
    pub fn port(self) -> Option<Port> {
        let index = (self.path as usize & 7).checked_sub(1)?;
        let place = Self {
            side: self.side,
            path: self.path >> 6,
            agent: Agent::DECLARED[self.path as usize >> 3 & 7],
        };
        Some(Port { place, index })
    }

    pub fn mirrored(self) -> Self {
        Self { side: 1 - self.side, ..self }
    }

    /// Digits that no other place has.
    pub fn code(self) -> String {
        format!("{}{:o}{}", self.side, self.path, self.agent as u8)
    }
}

pub struct Set {
    /// The attributes and the number of ports of each [`Agent`]. A wildcard's port is the agent.
    pub shapes: [(Vec<Type>, usize); 6],
    /// The type of the attributes on right sides.
    pub scalar: Type,
    pub rules: Vec<Rule>,
}

impl Set {
    pub fn variables(&self, place: Place) -> impl Iterator<Item = Variable> + use<> {
        (0..self.shapes[place.agent as usize].0.len()).map(move |index| Variable { place, index })
    }

    pub fn ports(&self, place: Place) -> impl Iterator<Item = Port> + use<> {
        (0..self.shapes[place.agent as usize].1).map(move |index| Port { place, index })
    }

    pub fn type_of(&self, variable: Variable) -> Type {
        self.shapes[variable.place.agent as usize].0[variable.index]
    }
}

pub struct Rule {
    pub pair: [Place; 2],
    /// The agents written inside those of the pair.
    pub inline: Vec<Place>,
    pub test: Test,
    pub connections: Vec<(Place, Test)>,
    pub branches: Vec<Branch>,
    pub is_marked_symmetric: bool,
}

/// What a pattern demands of attributes.
#[derive(Clone, Default)]
pub struct Test {
    /// Each is a [`Condition::Matches`] on another attribute of the pattern's agents.
    pub patterns: Vec<Condition>,
    pub conjuncts: Vec<Condition>,
    pub is_otherwise: bool,
}

impl Test {
    pub fn all(conjuncts: impl IntoIterator<Item = Condition>) -> Self {
        Self { conjuncts: Vec::from_iter(conjuncts), ..Self::default() }
    }
}

pub struct Branch {
    /// `None` for `otherwise`, or where there is no chain.
    pub guard: Option<Condition>,
    pub body: Body,
}

pub enum Body {
    Net(Vec<Link>),
    Case(Vec<Arm>),
}

pub struct Arm {
    pub place: Place,
    pub test: Test,
    pub branches: Vec<Branch>,
}

/// A connected part of a right side, with attributes of type `A`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link<A = Attribute> {
    /// `p ~ q`
    Wire([Port; 2]),
    /// `p ~ End[a]`
    End(Port, A),
    /// `p ~ Via[a](q)`
    Via([Port; 2], A),
    /// `p ~ Via[a](w), q ~ Via[b](w)`
    Joined([(Port, A); 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attribute {
    Zero,
    Variable(Variable),
    /// `^`, `+` or `*`, which commute, or `-`, which does not.
    Binary(char, [Variable; 2]),
}

impl<A: Ord> Link<A> {
    /// Maps the ports and attributes, and sorts the ends where their order means nothing.
    pub fn map<B: Ord>(&self, port: impl Fn(Port) -> Port, value: impl Fn(&A) -> B) -> Link<B> {
        let mut link = match self {
            Self::Wire(ends) => Link::Wire(ends.map(port)),
            Self::End(end, a) => Link::End(port(*end), value(a)),
            Self::Via(ends, a) => Link::Via(ends.map(port), value(a)),
            Self::Joined(ends) => Link::Joined(ends.each_ref().map(|(p, a)| (port(*p), value(a)))),
        };
        match &mut link {
            Link::Wire(ends) => ends.sort(),
            Link::Joined(ends) => ends.sort(),
            Link::End(..) | Link::Via(..) => {}
        }
        link
    }
}

/// Everything in a rule that names an attribute variable.
#[derive(Default)]
pub struct Mentions<'a> {
    pub patterns: Vec<&'a Condition>,
    pub conditions: Vec<&'a Condition>,
    pub on_the_right: Vec<Variable>,
}

impl Rule {
    pub fn is_self_pair(&self) -> bool {
        self.pair[0].agent == self.pair[1].agent
    }

    pub fn mentions(&self) -> Mentions<'_> {
        let mut mentions = Mentions::default();
        let mut tests = vec![&self.test];
        tests.extend(self.connections.iter().map(|(_, test)| test));
        let mut branches: Vec<_> = self.branches.iter().collect();
        while let Some(Branch { guard, body }) = branches.pop() {
            mentions.conditions.extend(guard);
            let links = match body {
                Body::Net(links) => links,
                Body::Case(arms) => {
                    tests.extend(arms.iter().map(|arm| &arm.test));
                    branches.extend(arms.iter().flat_map(|arm| &arm.branches));
                    continue;
                }
            };
            let attributes = links.iter().flat_map(|link| match *link {
                Link::Wire(_) => vec![],
                Link::End(_, a) | Link::Via(_, a) => vec![a],
                Link::Joined([(_, a), (_, b)]) => vec![a, b],
            });
            mentions.on_the_right.extend(attributes.flat_map(|a| match a {
                Attribute::Zero => vec![],
                Attribute::Variable(variable) => vec![variable],
                Attribute::Binary(_, operands) => operands.to_vec(),
            }));
        }
        for test in tests {
            mentions.patterns.extend(&test.patterns);
            mentions.conditions.extend(&test.conjuncts);
        }
        mentions
    }
}
