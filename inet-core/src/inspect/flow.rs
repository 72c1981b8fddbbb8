//! Which way is up. Wires have no direction, but a net reads best as a term: the result on top, and
//! below each agent what it takes.

use std::collections::HashMap;

use super::graph::{End, Graph, PRINCIPAL, Symbol};

/// One port of every agent with this name.
type DeclaredPort = (&'static str, usize);

fn declared(graph: &Graph, end: End) -> Option<DeclaredPort> {
    Some((graph.name(end.node)?, end.port))
}

/// Lafont's polarities, guessed from the wires: each joins an input to an output. A wire that
/// contradicts earlier ones is ignored, so a system without polarities only gets a poorer picture.
#[derive(Default)]
pub(crate) struct Polarities {
    /// A union-find forest: each port's parent, and whether the two have opposite polarities.
    parents: HashMap<DeclaredPort, (DeclaredPort, bool)>,
    sizes: HashMap<DeclaredPort, usize>,
    /// What was at the first free port, which is taken to be an output.
    result: Option<DeclaredPort>,
}

impl Polarities {
    pub fn learn(&mut self, graph: &Graph) {
        for (node, ports) in graph.nodes.iter().enumerate() {
            for (port, &peer) in ports.peers.iter().enumerate() {
                let ends = [End { node, port }, peer];
                if let [Some(a), Some(b)] = ends.map(|end| self.root(declared(graph, end))) {
                    self.oppose(a, b);
                } else if self.result.is_none() && matches!(ports.symbol, Symbol::Free(_)) {
                    self.result = declared(graph, peer);
                }
            }
        }
    }

    fn oppose(
        &mut self,
        (a, a_flipped): (DeclaredPort, bool),
        (b, b_flipped): (DeclaredPort, bool),
    ) {
        if a != b {
            let mut trees = [a, b].map(|root| (self.sizes.remove(&root).unwrap_or(1), root));
            trees.sort_unstable();
            let [(few, child), (many, root)] = trees;
            self.parents.insert(child, (root, a_flipped == b_flipped));
            self.sizes.insert(root, few + many);
        }
    }

    /// The root of the port's tree, and whether the port is opposite to it.
    fn root(&self, port: Option<DeclaredPort>) -> Option<(DeclaredPort, bool)> {
        let (mut port, mut flipped) = (port?, false);
        while let Some(&(parent, flips)) = self.parents.get(&port) {
            (port, flipped) = (parent, flipped != flips);
        }
        Some((port, flipped))
    }

    fn are_alike(&self, graph: &Graph, a: End, b: End) -> bool {
        let root = self.root(declared(graph, a));
        root.is_some() && root == self.root(declared(graph, b))
    }

    fn is_output(&self, graph: &Graph, end: End) -> bool {
        self.result.is_some() && self.root(declared(graph, end)) == self.root(self.result)
    }

    /// Whether this is an auxiliary port with the polarity of its principal port, like a λ's variable.
    fn is_variable(&self, graph: &Graph, end: End) -> bool {
        end.port != PRINCIPAL && self.are_alike(graph, end, End::principal(end.node))
    }

    /// The ports of a node that is entered from above. A λ's variable goes round its body.
    fn left_to_right(&self, graph: &Graph, node: usize, entry: Option<End>) -> Vec<End> {
        let ports = 0..graph.nodes[node].peers.len();
        let mut ends: Vec<_> = ports.map(|port| End { node, port }).collect();
        if entry == Some(End::principal(node)) {
            ends.sort_by_key(|&end| self.is_variable(graph, end));
        }
        ends
    }

    /// Whether what is at this port belongs below. Whoever takes a duplicator's other copy does
    /// not, and nor does the λ that binds a variable.
    fn leads_down(&self, graph: &Graph, end: End, entry: Option<End>) -> bool {
        let is_other_copy = entry.is_some_and(|entry| {
            entry.port != PRINCIPAL && end.port != PRINCIPAL && self.are_alike(graph, end, entry)
        });
        let is_agent = graph.name(end.node).is_some();
        let is_bound = is_agent && self.is_variable(graph, graph.peer(end));
        !is_other_copy && !is_bound
    }
}

/// A graph in reading order. It depends on the shape of the graph and the order of the free ports,
/// and hardly on how the agents are numbered, which keeps successive pictures alike.
pub(crate) struct Flow {
    pub nodes: Vec<usize>,
    /// The upper end first. There is no cycle, but for wires from a node to itself.
    pub wires: Vec<[End; 2]>,
}

impl Flow {
    pub fn of(graph: &Graph, polarities: &Polarities) -> Self {
        let (mut nodes, mut ends) = (Vec::new(), Vec::new());
        let mut is_seen = vec![false; graph.nodes.len()];
        // A node is finished after everything below it.
        let mut heights = vec![0; graph.nodes.len()];
        let mut finished = 0;
        for start in starts(graph, polarities) {
            let mut stack = vec![Visit::Start(start)];
            while let Some(visit) = stack.pop() {
                let (node, entry) = match visit {
                    Visit::Start(node) => (node, None),
                    Visit::Enter(end) => (end.node, Some(end)),
                    Visit::Finish(node) => {
                        finished += 1;
                        heights[node] = finished;
                        continue;
                    }
                };
                if !std::mem::replace(&mut is_seen[node], true) {
                    nodes.push(node);
                    stack.push(Visit::Finish(node));
                    let ports = polarities.left_to_right(graph, node, entry);
                    let down = ports.iter().rev();
                    let down = down.filter(|&&end| polarities.leads_down(graph, end, entry));
                    stack.extend(down.map(|&end| Visit::Enter(graph.peer(end))));
                    ends.extend(ports);
                }
            }
        }
        let wires = ends.into_iter().map(|end| [end, graph.peer(end)]);
        let wires =
            wires.filter(|[a, b]| (heights[a.node], b.port) > (heights[b.node], a.port)).collect();
        Self { nodes, wires }
    }
}

enum Visit {
    Start(usize),
    Enter(End),
    Finish(usize),
}

/// Every node, those that are best on top first: free ports, and then what only takes a value.
fn starts(graph: &Graph, polarities: &Polarities) -> Vec<usize> {
    let is_free = |&node: &usize| matches!(graph.nodes[node].symbol, Symbol::Free(_));
    let (mut starts, mut others): (Vec<_>, Vec<_>) = (0..graph.nodes.len()).partition(is_free);
    others.sort_by_cached_key(|&node| {
        let end = End::principal(node);
        let gives = match graph.name(node) {
            Some(_) => polarities.is_output(graph, end),
            None => !polarities.is_output(graph, graph.peer(end)),
        };
        let ports = graph.nodes[node].peers.len();
        (gives, ports, !graph.is_active(node), graph.name(node))
    });
    starts.append(&mut others);
    starts
}
