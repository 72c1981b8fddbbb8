//! What one picture shows: a net, or the part of it around the pair that fires.

use std::collections::{HashMap, VecDeque};

use super::{MAX_AGENTS_DRAWN, MAX_PORTS_DRAWN};
use crate::inspect::graph::{End, Graph, Snapshot, Symbol};
use crate::inspect::text::{caption, visible};
use crate::raw::{State, WireId};

/// About the most characters of attributes in a node, and in its tooltip.
const ATTRIBUTES_IN_A_NODE: usize = 28;
const ATTRIBUTES_IN_A_TOOLTIP: usize = 200;

/// The wire at each free port, with the port's name, in the order that they are drawn.
pub(super) type FreePorts = Vec<(WireId, String)>;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Plain,
    /// Part of the left side of the rule that fires next.
    Firing,
    /// In any other active pair.
    Active,
    /// In a pair that has no rule.
    Stuck,
}

#[derive(Default)]
pub(super) struct Appearance {
    pub label: String,
    pub tooltip: String,
    pub role: Role,
}

pub(super) struct Scene {
    pub graph: Graph,
    /// One for each node.
    pub appearances: Vec<Appearance>,
    /// How many the whole net has.
    pub agents: usize,
    /// How many of them are in the graph.
    pub agents_drawn: usize,
    pub is_cut: bool,
}

impl Scene {
    pub fn of(net: &Snapshot, free_ports: &FreePorts, is_firing: bool) -> Self {
        let roles = roles(net, is_firing);
        let names = names(net, free_ports);
        let mut kept = nearest(net, &names);
        // Free ports keep their order from scene to scene, and so the pictures keep their shape.
        kept.sort_by_key(|node| names.get(node));

        let mut scene = Self {
            graph: Graph::default(),
            appearances: Vec::new(),
            agents: net.agents.len(),
            agents_drawn: kept.iter().filter(|&&node| node < net.agents.len()).count(),
            is_cut: kept.len() < net.graph.nodes.len(),
        };
        let mut copies = HashMap::new();
        for &node in &kept {
            let appearance = match net.agents.get(node) {
                Some(&agent) => Appearance {
                    label: caption(agent, ATTRIBUTES_IN_A_NODE),
                    tooltip: caption(agent, ATTRIBUTES_IN_A_TOOLTIP),
                    role: roles.get(&node).copied().unwrap_or_default(),
                },
                None => Appearance {
                    label: visible(names.get(&node).map_or("", |(_, name)| name)),
                    ..Appearance::default()
                },
            };
            copies.insert(node, scene.add(net.graph.nodes[node].symbol, appearance));
        }
        for (copy, &node) in kept.iter().enumerate() {
            for (port, &peer) in net.graph.nodes[node].peers.iter().enumerate() {
                let peer = match copies.get(&peer.node) {
                    Some(&node) => End { node, ..peer },
                    None => {
                        let appearance =
                            Appearance { label: "…".into(), ..Appearance::default() };
                        End::principal(scene.add(Symbol::Omitted, appearance))
                    }
                };
                scene.graph.connect(End { node: copy, port }, peer);
            }
        }
        scene
    }

    fn add(&mut self, symbol: Symbol, appearance: Appearance) -> usize {
        self.appearances.push(appearance);
        self.graph.add(symbol)
    }

    /// A wire has the role of its agents if it joins a pair, or a nested agent to its parent.
    pub fn role_of_wire(&self, ends: [End; 2]) -> Role {
        let [a, b] = ends.map(|end| self.appearances[end.node].role);
        if a == b && ends.iter().any(|&end| self.graph.is_principal(end)) { a } else { Role::Plain }
    }
}

fn roles(net: &Snapshot, is_firing: bool) -> HashMap<usize, Role> {
    let mut roles = HashMap::new();
    for (index, pair) in net.pairs.iter().enumerate() {
        let role = match pair.view.state() {
            State::Active if index == 0 && is_firing => Role::Firing,
            State::Active | State::Waiting => Role::Active,
            State::Stuck => Role::Stuck,
        };
        let members = pair.members.iter();
        let shown = members.filter(|&&node| role != Role::Active || net.graph.is_active(node));
        roles.extend(shown.map(|&node| (node, role)));
    }
    roles
}

/// For each free port's node, its position in the order and its name.
type Names<'a> = HashMap<usize, (usize, &'a str)>;

fn names<'a>(net: &Snapshot, free_ports: &'a FreePorts) -> Names<'a> {
    let mut by_wire = HashMap::<WireId, Vec<_>>::new();
    for (position, (wire, name)) in free_ports.iter().enumerate().rev() {
        by_wire.entry(*wire).or_default().push((position, &**name));
    }
    let nodes = net.graph.nodes.iter().enumerate();
    nodes
        .filter_map(|(index, node)| match node.symbol {
            Symbol::Free(wire) => Some((index, by_wire.get_mut(&wire)?.pop()?)),
            _ => None,
        })
        .collect()
}

/// As many nodes as fit a picture, breadth first from the first pair or else the first free port.
fn nearest(net: &Snapshot, names: &Names) -> Vec<usize> {
    let nodes = &net.graph.nodes;
    let mut queue: VecDeque<usize> = match net.pairs.first() {
        Some(pair) => pair.members.iter().copied().collect(),
        None => VecDeque::from_iter(names.keys().copied().min_by_key(|node| names[node])),
    };
    let mut elsewhere = 0..nodes.len();
    let mut is_kept = vec![false; nodes.len()];
    let (mut kept, mut agents, mut ports) = (Vec::new(), 0, 0);
    while let Some(node) = queue.pop_front().or_else(|| elsewhere.next()) {
        if std::mem::replace(&mut is_kept[node], true) {
            continue;
        }
        agents += usize::from(node < net.agents.len());
        ports += nodes[node].peers.len();
        if agents > MAX_AGENTS_DRAWN || (ports > MAX_PORTS_DRAWN && kept.len() >= 2) {
            break;
        }
        kept.push(node);
        queue.extend(nodes[node].peers.iter().map(|peer| peer.node));
    }
    kept
}
