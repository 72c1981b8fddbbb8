//! A net as a plain graph of the user's agents.

use std::collections::HashMap;

use crate::raw::{Agent, Facing, Match, Store, WireId};

/// The number of the principal port. The auxiliary ports follow it, from 1.
pub(crate) const PRINCIPAL: usize = 0;

/// One port of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct End {
    pub node: usize,
    pub port: usize,
}

impl End {
    pub fn principal(node: usize) -> Self {
        Self { node, port: PRINCIPAL }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Agent {
        name: &'static str,
        ports: &'static [&'static str],
    },
    /// A free port, at an end of this wire.
    Free(#[cfg_attr(not(feature = "trace"), expect(dead_code))] WireId),
    /// The part of a net that a picture leaves out.
    #[cfg(feature = "trace")]
    Omitted,
}

pub(crate) struct Node {
    pub symbol: Symbol,
    /// What each port is connected to.
    pub peers: Vec<End>,
}

#[derive(Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// Adds a node. Until they are connected, its ports are their own peers.
    pub fn add(&mut self, symbol: Symbol) -> usize {
        let node = self.nodes.len();
        let auxiliary = match symbol {
            Symbol::Agent { ports, .. } => ports.len(),
            _ => 0,
        };
        let peers = (0..=auxiliary).map(|port| End { node, port }).collect();
        self.nodes.push(Node { symbol, peers });
        node
    }

    pub fn connect(&mut self, a: End, b: End) {
        self.nodes[a.node].peers[a.port] = b;
        self.nodes[b.node].peers[b.port] = a;
    }

    pub fn peer(&self, end: End) -> End {
        self.nodes[end.node].peers[end.port]
    }

    /// The name of the agent, if the node is one.
    pub fn name(&self, node: usize) -> Option<&'static str> {
        match self.nodes[node].symbol {
            Symbol::Agent { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Whether this is the principal port of an agent.
    pub fn is_principal(&self, end: End) -> bool {
        end.port == PRINCIPAL && self.name(end.node).is_some()
    }

    /// Whether the node is one side of an active pair.
    pub fn is_active(&self, node: usize) -> bool {
        let end = End::principal(node);
        self.is_principal(end) && self.is_principal(self.peer(end))
    }

    /// The number to write at a port: there is one where auxiliary ports could be confused.
    pub fn port_number(&self, end: End) -> Option<usize> {
        (end.port != PRINCIPAL && self.nodes[end.node].peers.len() > 2).then_some(end.port)
    }
}

/// An active pair, and where it is in the graph.
pub(crate) struct ActivePair<'net> {
    pub view: Match<'net>,
    /// Both sides, and the agents that a nested rule has reached.
    pub members: Vec<usize>,
    /// The port that a half-matched rule examines next.
    pub awaited: Option<End>,
}

/// A net at rest. The agents are the first nodes of the graph, and the free ports follow.
#[derive(Default)]
pub(crate) struct Snapshot<'net> {
    pub graph: Graph,
    pub agents: Vec<Agent<'net>>,
    /// The one that fires next comes first.
    pub pairs: Vec<ActivePair<'net>>,
}

impl<'net> Snapshot<'net> {
    pub fn of(store: &'net Store) -> Self {
        let mut builder = Builder::default();
        for view in store.matches() {
            builder.pair(view);
        }
        for (wire, agent) in store.wires() {
            if let Some(agent) = agent {
                let root = builder.tree(agent);
                builder.attach(wire, End::principal(root));
            }
        }
        for (wire, _) in store.wires() {
            while builder.first_ends.get(&wire) != Some(&None) {
                let free = builder.snapshot.graph.add(Symbol::Free(wire));
                builder.attach(wire, End::principal(free));
            }
        }
        builder.snapshot
    }
}

#[derive(Default)]
struct Builder<'net> {
    snapshot: Snapshot<'net>,
    /// For each wire, the end that was found first, until the other is found too.
    first_ends: HashMap<WireId, Option<End>>,
}

impl<'net> Builder<'net> {
    fn pair(&mut self, view: Match<'net>) {
        let sides = view.sides().map(|side| self.tree(side));
        let Snapshot { graph, agents, .. } = &mut self.snapshot;
        graph.connect(End::principal(sides[0]), End::principal(sides[1]));
        let (mut members, mut awaited) = (Vec::new(), None);
        for (node, agent) in agents.iter().enumerate().skip(sides[0]) {
            if agent.is_matched() || sides.contains(&node) {
                members.push(node);
            }
            if let Some(index) = (0..agent.port_names().len()).find(|&i| agent.is_awaited(i)) {
                let port = index + 1;
                awaited = Some(End { node, port });
                if let Facing::Agent(_) = agent.port(index) {
                    members.push(graph.peer(End { node, port }).node);
                }
            }
        }
        self.snapshot.pairs.push(ActivePair { view, members, awaited });
    }

    /// Adds an agent and all that hang directly from it, and returns its node.
    fn tree(&mut self, root: Agent<'net>) -> usize {
        let root = self.agent(root);
        let mut node = root;
        while let Some(&agent) = self.snapshot.agents.get(node) {
            for index in 0..agent.port_names().len() {
                let port = index + 1;
                match agent.port(index) {
                    Facing::Agent(child) => {
                        let child = End::principal(self.agent(child));
                        self.snapshot.graph.connect(End { node, port }, child);
                    }
                    Facing::Wire(wire, _) => self.attach(wire, End { node, port }),
                }
            }
            node += 1;
        }
        root
    }

    fn agent(&mut self, agent: Agent<'net>) -> usize {
        self.snapshot.agents.push(agent);
        self.snapshot.graph.add(Symbol::Agent { name: agent.name(), ports: agent.port_names() })
    }

    fn attach(&mut self, wire: WireId, end: End) {
        let first = self.first_ends.entry(wire).or_insert(Some(end));
        if let Some(other) = first.take_if(|other| *other != end) {
            self.snapshot.graph.connect(other, end);
        }
    }
}
