//! The agents of `inet_core::library` that its functions build and read.
//!
//! The library is imported like any other, so its agents are known by their shape.

use super::ast::{Agent, Mark, Origin, Program};
use crate::base::text;

/// The name, the attributes, the number of ports and the sort of each.
const SHAPES: [(&str, &[&str], usize, &str); 3] =
    [("Nil", &[], 0, "List"), ("Cons", &[], 2, "List"), ("Int", &["i64"], 0, "Int")];

pub fn is_standard(agent: &Agent, program: &Program) -> bool {
    let is_shared = agent.origin != Origin::Local || program.declaration.exported;
    SHAPES.iter().any(|&(name, attributes, ports, sort)| {
        let has_sort = agent.sort.as_ref().is_some_and(|own| own.name == sort);
        agent.name == name
            && agent.attributes.iter().map(text::tokens).eq(attributes.iter().copied())
            && agent.ports.len() == ports
            && (is_shared && has_sort || agent.mark == Some(Mark::Standard))
    })
}
