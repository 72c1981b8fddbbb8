//! Lafont's port types.

mod unify;

use syn::Ident;

use self::unify::Unifier;
use crate::syntax::ast::Sort;

/// Whether a wire may join two ports, given the sort variables of their agents.
pub fn may_meet(
    a: Option<&Sort>,
    a_variables: &[Ident],
    b: Option<&Sort>,
    b_variables: &[Ident],
) -> bool {
    let (Some(a), Some(b)) = (a, b) else {
        return true;
    };
    let mut unifier = Unifier::default();
    let (first, second) = (unifier.instance(a_variables), unifier.instance(b_variables));
    let (a, b) = (unifier.sort(a, &first), unifier.sort(b, &second));
    unifier.join(a, b)
}
