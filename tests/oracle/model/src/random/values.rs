//! Random values, expressions and conditions.

use super::{percent, pick};
use crate::{Condition, Expr, Rng, Type, Value};

/// Mostly small, so that conditions go both ways, and otherwise near a power of two where a
/// packed representation might give out.
pub fn value(rng: &mut Rng) -> Value {
    match rng.u8(..10) {
        0..7 => rng.i128(0..6),
        7 => rng.i128(-3..300),
        _ => (pick(rng, &[1, -1]) << pick(rng, &[31, 45, 46, 47, 48, 62, 63])) + rng.i128(-1..=1),
    }
}

pub fn expression(rng: &mut Rng, variables: usize) -> Expr {
    if variables == 0 || percent(rng, 15) {
        return Expr::Constant(value(rng));
    }
    let variable = Expr::Variable(rng.usize(..variables));
    match rng.u8(..10) {
        0..5 => variable,
        5..8 => Expr::Add(variable.into(), expression(rng, variables).into()),
        8 => Expr::Multiply(variable.into(), expression(rng, variables).into()),
        _ => Expr::Remainder(variable.into(), rng.i128(2..6)),
    }
}

/// `types` is not empty.
pub fn condition(rng: &mut Rng, types: &[Type]) -> Condition {
    // The variables bound last are the likeliest.
    let variable = rng.usize(..types.len()).max(rng.usize(..types.len()));
    let (this, other) = (Expr::Variable(variable), rng.usize(..types.len()));
    let low = rng.i128(0..3);
    match rng.u8(..12) {
        0 => Condition::And(condition(rng, types).into(), condition(rng, types).into()),
        1 => Condition::Or(condition(rng, types).into(), condition(rng, types).into()),
        2 | 3 => Condition::Less(this, Expr::Variable(other)),
        4 => Condition::Equal(this, expression(rng, types.len())),
        5 | 6 => Condition::Equal(Expr::Remainder(this.into(), 2), Expr::Constant(low % 2)),
        _ if types[variable] == Type::Bool => Condition::Within(variable, low % 2, low % 2),
        _ => Condition::Within(variable, low, low + pick(rng, &[0, 0, 2, 100])),
    }
}
