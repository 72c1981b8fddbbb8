//! Terms of the form `S(S(…(leaf)))`, and patterns for them.

use fastrand::Rng;

/// No pattern names an agent under this many others.
pub const DEPTH: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agent {
    Z,
    S,
    Int,
    /// Any agent that no pattern names.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// How many `S` are above the leaf.
    pub depth: usize,
    pub leaf: Agent,
    pub value: u8,
}

impl Term {
    /// One term for each class that patterns can tell apart.
    pub fn all() -> Vec<Self> {
        let numbers = Values::CLASSES.map(|value| (Agent::Int, value));
        let leaves = [(Agent::Z, 0), (Agent::Other, 0)].into_iter().chain(numbers);
        let above = |(leaf, value)| (0..=DEPTH).map(move |depth| Self { depth, leaf, value });
        leaves.flat_map(above).collect()
    }

    pub fn agent_at(self, depth: usize) -> Agent {
        if depth < self.depth { Agent::S } else { self.leaf }
    }
}

/// A set of `u8`s, with one bit for each class.
#[derive(Clone, Copy, PartialEq)]
pub struct Values(usize);

impl Values {
    /// The last stands for all that are greater too.
    pub const CLASSES: [u8; 3] = [0, 1, 2];
    pub const ALL: Self = Self(7);

    /// Neither empty nor full.
    pub fn random(rng: &mut Rng) -> Self {
        Self(rng.usize(1..7))
    }

    pub fn contains(self, value: u8) -> bool {
        self.0 >> value & 1 == 1
    }

    pub fn pattern(self) -> &'static str {
        ["0", "1", "0..=1", "2..", "0 | 2..", "1..", "_"][self.0 - 1]
    }

    pub fn comparison(self) -> &'static str {
        ["== 0", "== 1", "< 2", ">= 2", "!= 1", "> 0"][self.0 - 1]
    }
}

#[derive(Clone, Copy)]
pub struct Pattern {
    /// How many `S` are above the end.
    pub depth: usize,
    pub end: End,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Name,
    Wildcard,
    Z,
    Int(Values),
}

impl Pattern {
    pub fn is_open(self) -> bool {
        matches!(self.end, End::Name | End::Wildcard)
    }

    /// What is at its end, if it matches.
    pub fn rest(self, term: Term) -> Option<Term> {
        let rest = Term { depth: term.depth.checked_sub(self.depth)?, ..term };
        let fits = match self.end {
            End::Name | End::Wildcard => true,
            End::Z => rest.agent_at(0) == Agent::Z,
            End::Int(values) => rest.agent_at(0) == Agent::Int && values.contains(rest.value),
        };
        fits.then_some(rest)
    }

    /// `None` if it does not look there, and [`Agent::Other`] for a wildcard.
    pub fn agent_at(self, depth: usize) -> Option<Agent> {
        match self.end {
            _ if depth < self.depth => Some(Agent::S),
            _ if depth > self.depth => None,
            End::Name => None,
            End::Wildcard => Some(Agent::Other),
            End::Z => Some(Agent::Z),
            End::Int(_) => Some(Agent::Int),
        }
    }

    /// With a name for its end, which for an `Int` is that of the attribute.
    pub fn text(self, name: Option<&str>) -> String {
        let end = match (self.end, name) {
            (End::Z, _) => "Z".to_owned(),
            (End::Int(Values::ALL), Some(name)) => format!("Int[{name}]"),
            (End::Int(values), Some(name)) => format!("Int[{name} @ ({})]", values.pattern()),
            (End::Int(values), None) => format!("Int[{}]", values.pattern()),
            (End::Name, name) => name.unwrap().to_owned(),
            (End::Wildcard, name) => format!("{} @ _", name.unwrap()),
        };
        "S(".repeat(self.depth) + &end + &")".repeat(self.depth)
    }
}
