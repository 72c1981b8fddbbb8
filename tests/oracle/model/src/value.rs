//! Attributes, and the expressions and conditions on them.

/// Holds a value of any [`Type`].
pub type Value = i128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Bool,
    U8,
    I32,
    I64,
    U64,
    /// An `i64` on the heap, whose drops are counted.
    Owned,
}

impl Type {
    pub fn is_integer(self) -> bool {
        !matches!(self, Self::Bool | Self::Owned)
    }

    /// The type in Rust.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::U8 => "u8",
            Self::I32 => "i32",
            Self::I64 => "i64",
            Self::U64 => "u64",
            Self::Owned => "Owned",
        }
    }

    pub fn literal(self, value: Value) -> String {
        match self {
            Self::Bool => (value == 1).to_string(),
            _ => value.to_string(),
        }
    }

    /// Keeps the low bits, as `as` does.
    pub fn truncate(self, value: Value) -> Value {
        match self {
            Self::Bool => value & 1,
            Self::U8 => (value as u8).into(),
            Self::I32 => (value as i32).into(),
            Self::I64 | Self::Owned => (value as i64).into(),
            Self::U64 => (value as u64).into(),
        }
    }
}

/// Variables are numbered in the order in which the left side binds them. Arithmetic wraps.
#[derive(Clone, Debug)]
pub enum Expr {
    Variable(usize),
    Constant(Value),
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
    Remainder(Box<Expr>, Value),
}

impl Expr {
    pub fn evaluate(&self, values: &[Value]) -> Value {
        match self {
            Self::Variable(variable) => values[*variable],
            Self::Constant(value) => *value,
            Self::Add(a, b) => a.evaluate(values).wrapping_add(b.evaluate(values)),
            Self::Multiply(a, b) => a.evaluate(values).wrapping_mul(b.evaluate(values)),
            Self::Remainder(a, divisor) => a.evaluate(values) % divisor,
        }
    }

    pub fn uses(&self, variable: usize) -> usize {
        match self {
            Self::Variable(other) => usize::from(*other == variable),
            Self::Constant(_) => 0,
            Self::Add(a, b) | Self::Multiply(a, b) => a.uses(variable) + b.uses(variable),
            Self::Remainder(a, _) => a.uses(variable),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Condition {
    Always,
    /// A variable and its inclusive bounds. It can be written as an attribute pattern.
    Within(usize, Value, Value),
    Less(Expr, Expr),
    Equal(Expr, Expr),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

impl Condition {
    pub fn holds(&self, values: &[Value]) -> bool {
        match self {
            Self::Always => true,
            Self::Within(variable, low, high) => (low..=high).contains(&&values[*variable]),
            Self::Less(a, b) => a.evaluate(values) < b.evaluate(values),
            Self::Equal(a, b) => a.evaluate(values) == b.evaluate(values),
            Self::And(a, b) => a.holds(values) && b.holds(values),
            Self::Or(a, b) => a.holds(values) || b.holds(values),
        }
    }
}
