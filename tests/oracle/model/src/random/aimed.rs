//! Terms that follow one path through a pair's rules, which chance alone would seldom do.

use super::builder::Builder;
use super::percent;
use crate::{AgentId, Arm, End, Expr, Head, Next, Pair, Role, Shape};

/// The chance that an agent is left out, so that the rule waits or fails there.
const STRAYS: u8 = 12;

/// Adds an active pair and the agents that some rule examines. Their other ports are left at hand.
pub fn add(builder: &mut Builder, pair: &Pair) {
    let mut aim = Aim { builder, open: Vec::new() };
    let (left, mut ports) = aim.agent(pair.left);
    aim.open.push(End::Principal(left));
    let mut next = aim.arm(&pair.arms, Some(End::Principal(left)), &mut ports);
    loop {
        next = match next {
            Next::Fire(_) => break,
            Next::Case { port, arms } => aim.arm(arms, ports[*port], &mut ports),
            Next::Match(ordered) => {
                let arm = aim.builder.rng.choice(&ordered.arms).unwrap();
                let shapes = aim.builder.rng.choice(&arm.alternatives).unwrap();
                let mut names = vec![None; arm.names];
                for (shape, &port) in shapes.iter().zip(&ordered.ports) {
                    aim.shape(shape, ports[port], &mut names);
                }
                ports.extend(names);
                &arm.next
            }
        };
    }
    // Earlier arms may need agents at ports that this one only names.
    for end in aim.open {
        if end == End::Principal(left) || percent(builder.rng, 60) {
            let agent = builder.choose(|role| *role == Role::Data).unwrap();
            let principal = builder.loose(agent);
            builder.link(end, principal);
        } else {
            builder.values.push(end);
        }
    }
}

/// A port of a left side, unless its agent was left out.
type Port = Option<End>;

struct Aim<'a, 'b> {
    builder: &'a mut Builder<'b>,
    /// The ends that are yet to be linked.
    open: Vec<End>,
}

impl Aim<'_, '_> {
    fn agent(&mut self, agent: AgentId) -> (usize, Vec<Port>) {
        let node = self.builder.node(agent);
        let ports = 0..self.builder.system.agents[agent].ports.len();
        let ends = ports.map(|port| End::Auxiliary(node, port));
        self.open.extend(ends.clone());
        (node, ends.map(Some).collect())
    }

    fn put(&mut self, agent: AgentId, at: Port) -> (Option<usize>, Vec<Port>) {
        let Some(at) = at.filter(|_| !percent(self.builder.rng, STRAYS)) else {
            return (None, vec![None; self.builder.system.agents[agent].ports.len()]);
        };
        let (node, ports) = self.agent(agent);
        self.open.retain(|end| *end != at);
        self.builder.link(at, End::Principal(node));
        (Some(node), ports)
    }

    fn arm<'r>(&mut self, arms: &'r [Arm], at: Port, ports: &mut Vec<Port>) -> &'r Next {
        let arm = self.builder.rng.choice(arms).unwrap();
        match arm.head {
            Head::Agent(agent) => ports.extend(self.put(agent, at).1),
            Head::Wildcard => ports.push(at),
        }
        &arm.next
    }

    fn shape(&mut self, shape: &Shape, at: Port, names: &mut [Port]) {
        match shape {
            Shape::Name(name) | Shape::Wildcard(name) => names[*name] = at,
            Shape::Agent { agent, attributes, ports } => {
                let (node, ends) = self.put(*agent, at);
                for (index, binding) in attributes.iter().enumerate() {
                    if let (Some(node), Some([low, _])) = (node, binding.range) {
                        let value = low + i128::from(percent(self.builder.rng, STRAYS));
                        self.builder.graph.nodes[node].1[index] = Expr::Constant(value);
                    }
                }
                ports.iter().zip(ends).for_each(|(port, end)| self.shape(port, end, names));
            }
        }
    }
}
