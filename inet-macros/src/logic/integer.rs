//! Numbers wide enough for every integer type at once, and sets of them.

use std::fmt;

use crate::base::types::INTEGERS;

/// `high * 2^128 + low`, which spans `i128::MIN..=u128::MAX` with room to step past either end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int {
    high: i8,
    low: u128,
}

impl Int {
    pub const ZERO: Self = Self::unsigned(0);
    pub const ONE: Self = Self::unsigned(1);
    pub const MIN: Self = Self::signed(i128::MIN);
    pub const MAX: Self = Self::unsigned(u128::MAX);

    pub const fn unsigned(low: u128) -> Self {
        Self { high: 0, low }
    }

    pub const fn signed(value: i128) -> Self {
        Self { high: if value < 0 { -1 } else { 0 }, low: value as u128 }
    }

    pub fn plus(self, step: i128) -> Self {
        let step = Self::signed(step);
        let (low, carry) = self.low.overflowing_add(step.low);
        Self { high: self.high + step.high + i8::from(carry), low }
    }

    pub fn negated(self) -> Self {
        let complement = Self { high: !self.high, low: !self.low };
        complement.plus(1)
    }

    pub fn to_i128(self) -> Option<i128> {
        let value = self.low as i128;
        (Self::signed(value) == self).then_some(value)
    }

    /// Whether it is negative, and its two's complement.
    pub fn parts(self) -> (bool, u128) {
        (self.high < 0, self.low)
    }

    pub fn to_char(self) -> Option<char> {
        char::from_u32(self.to_i128()?.try_into().ok()?)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.high < 0 { write!(f, "-{}", self.negated().low) } else { write!(f, "{}", self.low) }
    }
}

/// The width of `usize`. The macro runs on the host and cannot know the target's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointerWidth {
    Narrow = 32,
    Wide = 64,
}

/// A type whose values are totally ordered and discrete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IntType {
    Fixed {
        signed: bool,
        bits: u32,
    },
    Pointer {
        signed: bool,
    },
    /// Some integer type, as for a literal without a suffix.
    Any,
    Bool,
    Char,
}

impl IntType {
    pub const U8: Self = Self::Fixed { signed: false, bits: 8 };
    pub const U32: Self = Self::Fixed { signed: false, bits: 32 };
    pub const USIZE: Self = Self::Pointer { signed: false };

    pub fn named(name: &str) -> Option<Self> {
        let signed = name.starts_with('i');
        match name {
            "bool" => Some(Self::Bool),
            "char" => Some(Self::Char),
            _ if !INTEGERS.contains(&name) => None,
            "isize" | "usize" => Some(Self::Pointer { signed }),
            _ => Some(Self::Fixed { signed, bits: name[1..].parse().ok()? }),
        }
    }

    pub fn name(self) -> Option<String> {
        let letter = |signed| if signed { 'i' } else { 'u' };
        match self {
            Self::Fixed { signed, bits } => Some(format!("{}{bits}", letter(signed))),
            Self::Pointer { signed } => Some(format!("{}size", letter(signed))),
            Self::Any => None,
            Self::Bool => Some("bool".into()),
            Self::Char => Some("char".into()),
        }
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Self::Bool | Self::Char)
    }

    /// Whether it is signed, and its width, for a number of a known type.
    pub fn layout(self, width: PointerWidth) -> Option<(bool, u32)> {
        match self {
            Self::Fixed { signed, bits } => Some((signed, bits)),
            Self::Pointer { signed } => Some((signed, width as u32)),
            _ => None,
        }
    }

    pub fn bounds(self, width: PointerWidth) -> (Int, Int) {
        match (self, self.layout(width)) {
            (_, Some((true, bits))) => {
                (Int::signed(i128::MIN >> (128 - bits)), Int::signed(i128::MAX >> (128 - bits)))
            }
            (_, Some((false, bits))) => (Int::ZERO, Int::unsigned(u128::MAX >> (128 - bits))),
            (Self::Bool, _) => (Int::ZERO, Int::ONE),
            (Self::Char, _) => (Int::ZERO, Int::unsigned(char::MAX.into())),
            _ => (Int::MIN, Int::MAX),
        }
    }

    pub fn values(self, width: PointerWidth) -> Domain {
        let mut domain = Domain(vec![self.bounds(width)]);
        if self == Self::Char {
            domain.remove(Int::unsigned(0xD800), Int::unsigned(0xDFFF));
        }
        domain
    }

    /// What `value as Self` gives.
    pub fn wrap(self, value: Int, width: PointerWidth) -> Option<Int> {
        let (signed, bits) = self.layout(width)?;
        let raised = value.low << (128 - bits);
        Some(if signed {
            Int::signed(raised as i128 >> (128 - bits))
        } else {
            Int::unsigned(raised >> (128 - bits))
        })
    }

    /// The value as Rust would spell it.
    pub fn show(self, value: Int) -> String {
        match (self, value.to_char()) {
            (Self::Bool, _) => (value == Int::ONE).to_string(),
            (Self::Char, Some(character)) => format!("{character:?}"),
            _ => value.to_string(),
        }
    }
}

/// A set of numbers, as inclusive ranges in ascending order.
#[derive(Clone, Debug)]
pub struct Domain(Vec<(Int, Int)>);

impl Domain {
    pub fn ranges(&self) -> &[(Int, Int)] {
        &self.0
    }

    /// All of them, if there are at most so many.
    pub fn members(&self, most: usize) -> Option<Vec<Int>> {
        let first = self.at_least(Int::MIN);
        let members = std::iter::successors(first, |member| self.at_least(member.plus(1)));
        // A range that is too long is quick to see, and the usual case.
        let is_short = |&(low, high): &(Int, Int)| low.plus(most as i128) > high;
        let members: Vec<_> =
            self.0.iter().all(is_short).then(|| members.take(most + 1).collect())?;
        (members.len() <= most).then_some(members)
    }

    pub fn hull(&self) -> Option<(Int, Int)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// The least member that is not below `floor`.
    pub fn at_least(&self, floor: Int) -> Option<Int> {
        let range = self.0.get(self.0.partition_point(|range| range.1 < floor))?;
        Some(range.0.max(floor))
    }

    pub fn contains(&self, value: Int) -> bool {
        self.at_least(value) == Some(value)
    }

    pub fn keep(&mut self, low: Int, high: Int) {
        self.remove(Int::MIN, low.plus(-1));
        self.remove(high.plus(1), Int::MAX);
    }

    pub fn remove(&mut self, low: Int, high: Int) {
        let start = self.0.partition_point(|range| range.1 < low);
        let end = self.0.partition_point(|range| range.0 <= high);
        if low > high || start >= end {
            return;
        }
        let (first, last) = (self.0[start].0, self.0[end - 1].1);
        let below = (first < low).then(|| (first, low.plus(-1)));
        let above = (high < last).then(|| (high.plus(1), last));
        self.0.splice(start..end, below.into_iter().chain(above));
    }
}
