//! Which auxiliary ports of a function are its results.
//!
//! Any port can be treated as either. A wire between an output and an input is a plain variable,
//! while one between two inputs needs a cell, so this looks for the choice with the fewest of those.
//! A matcher may be built in one place and called in another, so each use is an item of its own.

use super::parity::Parity;
use crate::base::ids::{AgentId, Side};
use crate::flatten::flat::{Part, Partner, Slot, System};
use crate::resolve::graph::{Endpoint, Graph};
use crate::syntax::ast::{DerivationKind, Polarity};

/// The item whose colour is "gives a value".
const GIVES: usize = 0;

pub fn outputs(system: &System, is_function: &[bool], is_matcher: &[bool]) -> Vec<Vec<bool>> {
    let mut votes = vec![i64::from(u32::MAX)];
    let mut first_item = Vec::new();
    for (agent, &is_function) in system.agents.iter().zip(is_function) {
        first_item.push(votes.len());
        votes.extend(agent.ports.iter().map(|_| if is_function { 0 } else { -1 }));
    }
    let item = |agent: AgentId, port: usize| first_item[agent.0] + port;

    let mut parity = Parity::new(votes.len());
    for (id, agent) in system.agents.iter().enumerate() {
        let copies = (agent.derives == Some(DerivationKind::Duplicate)).then_some(Polarity::Gives);
        for (index, port) in agent.ports.iter().enumerate() {
            if let Some(polarity) = port.polarity.or(copies) {
                parity.relate(item(AgentId(id), index), GIVES, polarity == Polarity::Takes);
            }
        }
    }

    // A function may be passed around as a value, so its principal port is weak evidence. Weaker
    // still is that all ports of a matcher go one way, which those of a closure do not.
    let (mut weak, mut weakest) = (Vec::new(), Vec::new());
    for pair in &system.pairs {
        let right = match pair.right {
            Partner::Agent(right) => Some(right),
            Partner::Any => None,
        };
        let is_derived = |agent: AgentId| system.agents[agent.0].derives.is_some();
        let are_alike = right.is_some_and(|right| is_function[right.0] == is_function[pair.left.0]);
        if is_derived(pair.left) || right.is_some_and(is_derived) || are_alike {
            continue;
        }
        for branch in &pair.branches {
            let graph = Graph::of(&branch.links);
            let matches = |node: usize| graph.nodes[node].agent.is_some_and(|it| is_matcher[it.0]);
            let uses: Vec<_> =
                (0..graph.nodes.len()).map(|node| matches(node).then(|| parity.add())).collect();
            // An item, whether the end gives a value when the item does not, and whether that is a guess.
            let end = |endpoint: Endpoint<Slot>| match endpoint {
                Endpoint::Outer(slot) => {
                    match if slot.side == Side::Left { Some(pair.left) } else { right } {
                        None => Some((GIVES, false, false)),
                        Some(agent) if is_matcher[agent.0] => Some((GIVES, false, true)),
                        Some(agent) if slot.index >= system.agents[agent.0].ports.len() => None,
                        Some(agent) => Some((item(agent, slot.index), true, false)),
                    }
                }
                Endpoint::Auxiliary(node, port) => match uses[node] {
                    Some(is_built) => Some((is_built, true, true)),
                    None => Some((item(graph.nodes[node].agent?, port), false, false)),
                },
                Endpoint::Principal(node) if matches(node) => Some((uses[node]?, false, false)),
                Endpoint::Principal(node) => {
                    let node = &graph.nodes[node];
                    let is_function = is_function[node.agent?.0];
                    let is_eraser = is_function && node.ports == 0;
                    (!is_eraser).then_some((GIVES, is_function, false))
                }
            };
            for (&a, &b) in graph.connections() {
                let (Some(a), Some(b)) = (end(a), end(b)) else {
                    continue;
                };
                let relation = (a.0, b.0, a.1 == b.1);
                if a.2 || b.2 {
                    weakest.push(relation);
                } else if [a, b].contains(&(GIVES, true, false)) {
                    weak.push(relation);
                } else {
                    parity.relate(a.0, b.0, a.1 == b.1);
                }
            }
        }
    }
    for (a, b, differ) in weak.into_iter().chain(weakest) {
        parity.relate(a, b, differ);
    }

    let gives = parity.colour(&votes);
    let of_agent = |id: usize| {
        let ports = 0..system.agents[id].ports.len();
        // Views expect the side that a wildcard took in the helper's port itself, not in a wire.
        let holds_side = |port| {
            let mut sides = system.agents[id].helper.iter().flat_map(|helper| &helper.matched);
            sides.any(|side| matches!(*side, Part::Port(it) if it == port))
        };
        let is_output = |port| gives[item(AgentId(id), port)] && !holds_side(port);
        ports.map(|port| is_matcher[id] || is_function[id] && is_output(port)).collect()
    };
    (0..system.agents.len()).map(of_agent).collect()
}
