//! The right sides of the ε and δ rules (the paper's section 2.1).

use super::{Field, Link, Place, Resolved, Term, Value};
use crate::base::ids::{AgentId, Side};

/// Each agent passes through the other, leaving a copy of itself at each of the other's ports.
/// That is δ, and for an actor without ports it is ε. The actor comes first in `pair`.
///
/// Where an agent is copied more than once, its attributes are results: those of the partner and
/// then those of the actor, with the copies of one attribute side by side.
pub fn commutation(resolved: &Resolved, pair: [(Side, AgentId); 2]) -> Vec<Link> {
    let [rows, columns] = pair.map(|(_, agent)| resolved.agent(agent).ports.len());
    let (mut links, mut results) = (Vec::new(), 0);
    for ((side, agent), copies, strides) in
        [(pair[1], rows, [columns, 1]), (pair[0], columns, [1, columns])]
    {
        let declared = resolved.agent(agent);
        for copy in 0..copies {
            let value = |index| match copies {
                1 => Value::Matched(Field { place: Place::root(side), agent, index }),
                _ => Value::Computed(results + index * copies + copy),
            };
            let wire = |port| Term::Wire(copy * strides[0] + port * strides[1]);
            let attributes = (0..declared.attributes.len()).map(value).collect();
            let ports = (0..declared.ports.len()).map(wire).collect();
            let outer = Term::Port(Place::root(side.other()).port(copy));
            links.push((outer, Term::Agent { agent, attributes, ports }));
        }
        if copies > 1 {
            results += declared.attributes.len() * copies;
        }
    }
    links
}

/// Two duplicators vanish, and their ports are joined in order.
pub fn annihilation(resolved: &Resolved, duplicator: AgentId) -> Vec<Link> {
    let port = |side, index| Term::Port(Place::root(side).port(index));
    let ports = 0..resolved.agent(duplicator).ports.len();
    ports.map(|index| (port(Side::Left, index), port(Side::Right, index))).collect()
}
