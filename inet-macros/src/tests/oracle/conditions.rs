//! Attribute types, and conditions on them.

use super::rules::Place;

/// Holds a value of any [`Type`].
pub type Value = f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bool,
    U8,
    I8,
    Char,
    F32,
    /// `Option<bool>`, numbered from `None`.
    Option,
    /// `(bool, bool)`, numbered in order.
    Tuple,
}

impl Type {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::U8 | Self::I8)
    }

    /// Whether only patterns look at it.
    pub fn is_structured(self) -> bool {
        matches!(self, Self::Option | Self::Tuple)
    }

    /// The least and the greatest value.
    pub fn bounds(self) -> [i32; 2] {
        match self {
            Self::Bool => [0, 1],
            Self::U8 => [0, 255],
            Self::I8 => [-128, 127],
            Self::Char => [0, char::MAX as i32],
            Self::F32 => [i32::MIN, i32::MAX],
            Self::Option => [0, 2],
            Self::Tuple => [0, 3],
        }
    }

    pub fn contains(self, value: i32) -> bool {
        let [least, greatest] = self.bounds();
        let is_surrogate = self == Self::Char && (0xd800..0xe000).contains(&value);
        (least..=greatest).contains(&value) && !is_surrogate
    }
}

/// An attribute of an agent of the left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub place: Place,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Variable(Variable),
    Opaque(Function, Variable),
}

/// What the checker is not expected to see through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    Parity,
    Successor,
}

impl Term {
    pub fn variable(self) -> Variable {
        let (Self::Variable(variable) | Self::Opaque(_, variable)) = self;
        variable
    }

    pub fn is_opaque(self) -> bool {
        matches!(self, Self::Opaque(..))
    }

    pub fn mirrored(mut self) -> Self {
        let (Self::Variable(variable) | Self::Opaque(_, variable)) = &mut self;
        variable.place = variable.place.mirrored();
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Operator {
    pub const ALL: [Self; 6] =
        [Self::Less, Self::AtMost, Self::Equal, Self::Unequal, Self::AtLeast, Self::Greater];

    pub fn apply(self, a: Value, b: Value) -> bool {
        match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Equal => a == b,
            Self::Unequal => a != b,
            Self::AtLeast => a >= b,
            Self::Greater => a > b,
        }
    }

    /// The same comparison with its sides exchanged.
    pub fn swapped(self) -> Self {
        Self::ALL[[5, 4, 2, 3, 1, 0][self as usize]]
    }

    /// The negation, in a total order.
    pub fn opposite(self) -> Self {
        Self::ALL[[4, 5, 3, 2, 0, 1][self as usize]]
    }
}

#[derive(Clone, Debug)]
pub enum Condition {
    Literal(bool),
    Constant(Term, Operator, i32),
    Compare(Variable, Operator, Variable),
    /// Inclusive ranges, of which one holds the variable.
    Matches(Variable, Vec<[i32; 2]>),
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
    /// Both hold, or neither.
    Same(Box<[Condition; 2]>),
}

impl Condition {
    /// Calls `visit` on the parts that have no connective.
    pub fn atoms<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::Not(inner) => inner.atoms(visit),
            Self::And(two) | Self::Or(two) | Self::Same(two) => {
                two.iter().for_each(|it| it.atoms(visit))
            }
            atom => visit(atom),
        }
    }

    pub fn conjuncts(&self) -> Vec<Self> {
        match self {
            Self::And(both) => both.iter().flat_map(Self::conjuncts).collect(),
            other => vec![other.clone()],
        }
    }

    pub fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        self.atoms(&mut |atom| match *atom {
            Self::Constant(term, ..) => terms.push(term),
            Self::Compare(a, _, b) => terms.extend([a, b].map(Term::Variable)),
            Self::Matches(variable, _) => terms.push(Term::Variable(variable)),
            _ => {}
        });
        terms
    }
}
