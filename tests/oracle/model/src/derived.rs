//! The paper's rules for ε and δ.

use crate::{AgentId, End, Event, Expr, Graph, Role, System, Value};

/// An agent of an active pair, with its attributes.
pub type Side<'a> = (AgentId, &'a [Value]);

/// The right side by which `active` erases `other`. Outer ports are those of `active`, then `other`.
pub fn erase(system: &System, active: Side, other: Side) -> Option<(Event, Graph)> {
    let Role::Eraser(listed) = &system.agents[active.0].role else {
        return None;
    };
    if !covers(listed, other.0) {
        return None;
    }
    let mut graph = Graph::default();
    for port in 0..system.agents[other.0].ports.len() {
        copy(&mut graph, active, port);
    }
    Some((Event::Erased, graph))
}

/// The right side by which `active` duplicates `other`, with outer ports as for [`erase`].
pub fn duplicate(system: &System, active: Side, other: Side) -> Option<(Event, Graph)> {
    let Role::Duplicator(listed) = &system.agents[active.0].role else {
        return None;
    };
    if !covers(listed, other.0) {
        return None;
    }
    let [copies, ports] = [active, other].map(|side| system.agents[side.0].ports.len());
    let mut graph = Graph::default();
    if active == other {
        let straight = (0..ports).map(|port| [End::Outer(port), End::Outer(ports + port)]);
        graph.links.extend(straight);
        return Some((Event::Annihilated, graph));
    }
    for port in 0..copies {
        copy(&mut graph, other, port);
    }
    for port in 0..ports {
        let duplicator = copy(&mut graph, active, copies + port);
        let crossing = |n| [End::Auxiliary(duplicator, n), End::Auxiliary(n, port)];
        graph.links.extend((0..copies).map(crossing));
    }
    match system.agents[other.0].role {
        Role::Duplicator(_) => Some((Event::Commuted, graph)),
        _ => Some((Event::Duplicated, graph)),
    }
}

fn covers(listed: &Option<Vec<AgentId>>, agent: AgentId) -> bool {
    listed.as_ref().is_none_or(|list| list.contains(&agent))
}

/// Adds a copy of an agent that faces an outer port.
fn copy(graph: &mut Graph, (agent, values): Side, port: usize) -> usize {
    let node = graph.add(agent, values.iter().copied().map(Expr::Constant).collect());
    graph.links.push([End::Principal(node), End::Outer(port)]);
    node
}
