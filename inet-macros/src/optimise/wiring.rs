//! A right side as a graph: its agents, and which two ends each connection has.

use std::collections::BTreeMap;

use crate::flat::{AgentId, Slot, Term, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Endpoint {
    /// A port of the left side.
    Outer(Slot),
    /// By index into [`Wiring::nodes`].
    Principal(usize),
    Auxiliary(usize, usize),
}

pub struct Node<'a> {
    pub agent: AgentId,
    pub attributes: &'a [Value],
    pub ports: usize,
}

pub struct Wiring<'a> {
    /// In the order written, inner agents first.
    pub nodes: Vec<Node<'a>>,
    mates: BTreeMap<Endpoint, Endpoint>,
}

/// An end of a connection as written.
#[derive(Clone, Copy)]
enum Stop {
    At(Endpoint),
    Wire(usize),
}

impl<'a> Wiring<'a> {
    /// Wires that close on themselves vanish.
    pub fn of(links: &'a [(Term, Term)]) -> Self {
        let (mut nodes, mut segments) = (Vec::new(), Vec::new());
        for (a, b) in links {
            let ends = [a, b].map(|term| add_term(term, &mut nodes, &mut segments));
            segments.push(ends);
        }
        let mut uses: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
        let places = || (0..segments.len()).flat_map(|segment| [(segment, 0), (segment, 1)]);
        for (segment, side) in places() {
            if let Stop::Wire(wire) = segments[segment][side] {
                uses.entry(wire).or_default().push((segment, side));
            }
        }
        let mut mates = BTreeMap::new();
        for (mut segment, mut side) in places() {
            let Stop::At(start) = segments[segment][side] else {
                continue;
            };
            let end = loop {
                match segments[segment][1 - side] {
                    Stop::At(end) => break end,
                    Stop::Wire(wire) => {
                        let ends = &uses[&wire];
                        (segment, side) = ends[usize::from(ends[0] == (segment, 1 - side))];
                    }
                }
            };
            mates.insert(start, end);
        }
        Self { nodes, mates }
    }

    pub fn mate(&self, endpoint: Endpoint) -> Endpoint {
        self.mates[&endpoint]
    }

    /// Each connection once.
    pub fn connections(&self) -> impl Iterator<Item = (Endpoint, Endpoint)> {
        self.mates.iter().map(|(&a, &b)| (a, b)).filter(|(a, b)| a < b)
    }
}

fn add_term<'a>(term: &'a Term, nodes: &mut Vec<Node<'a>>, segments: &mut Vec<[Stop; 2]>) -> Stop {
    match term {
        Term::Port(slot) => Stop::At(Endpoint::Outer(*slot)),
        Term::Wire(wire) => Stop::Wire(*wire),
        Term::Agent { agent, attributes, ports } => {
            let inner: Vec<_> = ports.iter().map(|port| add_term(port, nodes, segments)).collect();
            let node = nodes.len();
            nodes.push(Node { agent: *agent, attributes, ports: ports.len() });
            for (port, stop) in inner.into_iter().enumerate() {
                segments.push([Stop::At(Endpoint::Auxiliary(node, port)), stop]);
            }
            Stop::At(Endpoint::Principal(node))
        }
    }
}
