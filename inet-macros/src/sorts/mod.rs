//! Lafont's port types, and their unification.
//!
//! With `Gcd(r: +Int): -Pair` and `Pair(a: -Int, b: -Int): +Pair`, it finds that the two may meet,
//! and that only a `+Int` fits at `a`. `check` uses that to judge rules.

mod left_side;
mod unify;

pub use self::left_side::{LeftSide, Occurrence};
pub use self::unify::{PortSort, Unifier};
use crate::syntax::ast::Agent;

/// Whether the sorts allow the two agents to be an active pair.
pub fn may_meet(one: &Agent, other: &Agent) -> bool {
    let mut unifier = Unifier::default();
    let [one, other] = [one, other].map(|agent| Occurrence::new(agent, &mut unifier).principal);
    one.zip(other).is_none_or(|(one, other)| unifier.join(one, other))
}
