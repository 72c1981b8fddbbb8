//! Graph rewriting, as plainly as it can be done.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::mem::take;
use std::ops::RangeInclusive;

use crate::matching::{Bound, Outcome, leaves_a_choice};
use crate::{AgentId, End, Event, Flow, Graph, Picture, Rng, Role, System, Type, Value};

/// A node and one of its ports, of which 0 is the principal one.
pub(crate) type Slot = (usize, usize);

#[derive(Clone)]
struct Node {
    /// `None` for a piece of wire with two ends, which also stands for a free port.
    agent: Option<AgentId>,
    values: Vec<Value>,
    peers: Vec<Slot>,
    is_alive: bool,
    /// An active pair to try again when this node is linked.
    waiter: Option<usize>,
}

pub enum Order<'a> {
    Random(&'a mut Rng),
    /// Each round fires all that could fire when it began.
    Rounds,
}

/// What a run leaves.
#[derive(Debug, PartialEq, Eq)]
pub struct NormalForm {
    pub interactions: u64,
    /// The labels of the two agents of each pair that may be stuck.
    pub stuck: BTreeSet<[String; 2]>,
    /// It is a range where an inline pattern leaves the order of the steps to the compiler.
    pub stuck_count: RangeInclusive<usize>,
    /// The pairs that are stuck or wait for a port, which is always exact.
    pub unfired: usize,
    /// The owned attributes in the whole net, reachable or not.
    pub owned: usize,
}

#[derive(Clone)]
pub struct Interpreter<'a> {
    pub(crate) system: &'a System,
    nodes: Vec<Node>,
    free: Vec<Slot>,
    /// The lower node of each pair that may be able to fire.
    candidates: Vec<usize>,
    /// The nodes below this were there before the last extension.
    old_nodes: usize,
    /// Whether a `match` has found no arm for the pair that is being examined.
    pub(crate) has_failed_a_match: bool,
    pub events: BTreeSet<Event>,
    /// The interactions in each round of the last run.
    pub widths: Vec<u64>,
}

impl<'a> Interpreter<'a> {
    pub fn new(system: &'a System) -> Self {
        Self {
            system,
            nodes: Vec::new(),
            free: Vec::new(),
            candidates: Vec::new(),
            old_nodes: 0,
            has_failed_a_match: false,
            events: BTreeSet::new(),
            widths: Vec::new(),
        }
    }

    pub fn free_ports(&self) -> usize {
        self.free.len()
    }

    /// Links a graph's first outer ports to the free ports. The rest become the new free ports.
    pub fn extend(&mut self, graph: &Graph) {
        self.old_nodes = self.nodes.len();
        let mut outer = take(&mut self.free);
        for _ in outer.len()..graph.outer_ports() {
            let wire = self.add(None, Vec::new());
            self.connect((wire, 0), (wire, 1));
            self.free.push((wire, 0));
            outer.push((wire, 1));
        }
        let bound = Bound { ports: outer, ..Bound::default() };
        self.splice(graph, &bound);
    }

    /// `None` if there is no normal form within `limit` interactions.
    pub fn run(&mut self, mut order: Order, limit: u64) -> Option<NormalForm> {
        let mut interactions = 0;
        self.widths.clear();
        while !self.candidates.is_empty() {
            let round = match &mut order {
                Order::Random(rng) => {
                    let chosen = rng.usize(..self.candidates.len());
                    BTreeSet::from([self.candidates.swap_remove(chosen)])
                }
                Order::Rounds => self.candidates.drain(..).collect(),
            };
            let mut matches = Vec::new();
            for node in round {
                match self.partner(node).map(|other| self.examine(node, other)) {
                    Some(Outcome::Fires(graph, bound)) => matches.push((graph, bound)),
                    Some(Outcome::Waits(on, _)) => self.nodes[on].waiter = Some(node),
                    Some(Outcome::Stuck(_)) | None => {}
                }
            }
            let width = matches.len() as u64;
            self.widths.extend((width > 0).then_some(width));
            interactions += width;
            if interactions > limit {
                return None;
            }
            for (graph, bound) in matches {
                self.note_firing(&graph, &bound);
                self.splice(&graph, &bound);
            }
        }
        Some(self.normal_form(interactions))
    }

    /// Removes the trees that face the free ports, and returns each as `show` would write it if
    /// they were one term. The ports at their leaves become the free ports.
    pub fn read_back(&mut self) -> Vec<String> {
        let mut wires = HashMap::new();
        let mut read = |net: &mut Self, root| {
            let mut text = String::new();
            let mut pending = vec![("", Some(root))];
            while let Some((before, slot)) = pending.pop() {
                text.push_str(before);
                let Some(slot) = slot else { continue };
                let Some(node) = net.facing(slot) else {
                    let next = wires.len();
                    let number = wires.entry(slot.min(net.peer(slot))).or_insert(next);
                    write!(text, "w{number}").unwrap();
                    net.free.push(slot);
                    continue;
                };
                text.push_str(&net.label(node));
                net.nodes[node].is_alive = false;
                let ports = net.nodes[node].peers.len() - 1;
                pending.extend((ports > 0).then_some((")", None)));
                let child = |port| (if port == 1 { "(" } else { ", " }, Some((node, port)));
                pending.extend((1..=ports).rev().map(child));
            }
            text
        };
        let roots = take(&mut self.free);
        roots.into_iter().map(|root| read(self, root)).collect()
    }

    /// The whole net, unless it has more agents than `most`.
    pub fn picture(&self, most: usize) -> Option<Picture> {
        let agents = (0..self.nodes.len()).filter(|node| self.is_agent(*node));
        let draw = |node: usize| {
            let peers = self.nodes[node].peers.iter();
            let peers = peers.map(|peer| self.is_agent(peer.0).then_some(*peer));
            (node, (self.label(node), peers.collect()))
        };
        (agents.clone().count() <= most).then(|| Picture(agents.map(draw).collect()))
    }

    pub(crate) fn note(&mut self, event: Event, has_happened: bool) {
        self.events.extend(has_happened.then_some(event));
    }

    pub(crate) fn agent(&self, node: usize) -> AgentId {
        self.nodes[node].agent.expect("an agent, not a wire")
    }

    pub(crate) fn values(&self, node: usize) -> &[Value] {
        &self.nodes[node].values
    }

    /// The agent whose principal port is linked to `slot`.
    pub(crate) fn facing(&self, slot: Slot) -> Option<usize> {
        let (node, port) = self.peer(slot);
        (port == 0 && self.is_agent(node)).then_some(node)
    }

    fn is_agent(&self, node: usize) -> bool {
        self.nodes[node].is_alive && self.nodes[node].agent.is_some()
    }

    fn peer(&self, (node, port): Slot) -> Slot {
        self.nodes[node].peers[port]
    }

    fn partner(&self, node: usize) -> Option<usize> {
        self.facing((node, 0)).filter(|_| self.is_agent(node))
    }

    fn label(&self, node: usize) -> String {
        self.system.agents[self.agent(node)].label(self.values(node))
    }

    fn add(&mut self, agent: Option<AgentId>, values: Vec<Value>) -> usize {
        let ports = agent.map_or(1, |agent| self.system.agents[agent].ports.len());
        self.nodes.push(Node {
            agent,
            values,
            peers: vec![(usize::MAX, 0); ports + 1],
            is_alive: true,
            waiter: None,
        });
        self.nodes.len() - 1
    }

    fn connect(&mut self, a: Slot, b: Slot) {
        for (from, to) in [(a, b), (b, a)] {
            self.nodes[from.0].peers[from.1] = to;
            self.candidates.extend(self.nodes[from.0].waiter.take());
        }
        if a.1 == 0 && self.partner(a.0).is_some() {
            self.candidates.push(a.0.min(b.0));
        }
    }

    /// Puts `graph` in place of the bound nodes. A piece of wire stands at each bound port while
    /// that is done, so ports that are linked to each other need no special care.
    fn splice(&mut self, graph: &Graph, bound: &Bound) {
        for &node in &bound.nodes {
            self.nodes[node].is_alive = false;
        }
        let mut joints = Vec::new();
        for (port, &slot) in bound.ports.iter().enumerate() {
            joints.push((!bound.examined.contains(&port)).then(|| {
                let joint = self.add(None, Vec::new());
                self.connect((joint, 0), self.peer(slot));
                joint
            }));
        }
        let first = self.nodes.len();
        for (agent, attributes) in &graph.nodes {
            let typed = attributes.iter().zip(&self.system.agents[*agent].attributes);
            let values = typed.map(|(expr, ty)| ty.truncate(expr.evaluate(&bound.values)));
            self.add(Some(*agent), values.collect());
        }
        for link in &graph.links {
            let [a, b] = link.map(|end| match end {
                End::Outer(port) => (joints[port].expect("a port that is still free"), 1),
                End::Principal(node) => (first + node, 0),
                End::Auxiliary(node, port) => (first + node, port + 1),
            });
            self.connect(a, b);
        }
        for joint in joints.into_iter().flatten() {
            let [a, b] = [0, 1].map(|end| self.peer((joint, end)));
            if a.0 == joint {
                self.events.insert(Event::ClosedLoop);
            }
            self.connect(a, b);
        }
    }

    /// Looks at every node, so it does not depend on the list of candidates.
    fn normal_form(&mut self, interactions: u64) -> NormalForm {
        let (mut stuck, mut certain, mut possible, mut owned) = (BTreeSet::new(), 0, 0, 0);
        let mut unfired = 0;
        let agents: Vec<_> = (0..self.nodes.len()).filter(|&n| self.is_agent(n)).collect();
        for &node in &agents {
            let types = self.system.agents[self.agent(node)].attributes.iter();
            owned += types.filter(|ty| **ty == Type::Owned).count();
            let above = std::iter::successors(Some(node), |&node| {
                let (parent, port) = self.peer((node, 0));
                (port != 0 && self.is_agent(parent)).then_some(parent)
            });
            if above.skip(1).take(8).any(|parent| parent == node) {
                self.events.insert(Event::ViciousCircle);
            }
            let Some(other) = self.partner(node).filter(|other| *other > node) else {
                continue;
            };
            let (event, pair) = match self.examine(node, other) {
                Outcome::Fires(..) => panic!("the interpreter overlooked a pair"),
                Outcome::Waits(_, pair) => (Event::Waiting, Some(pair)),
                Outcome::Stuck(pair) => (Event::Stuck, pair),
            };
            unfired += 1;
            if pair.is_some_and(leaves_a_choice) {
                possible += 1;
            } else {
                self.events.insert(event);
                if event == Event::Waiting {
                    continue;
                }
                certain += 1;
            }
            stuck.insert([self.label(node), self.label(other)]);
            stuck.insert([self.label(other), self.label(node)]);
        }
        NormalForm {
            interactions,
            stuck,
            stuck_count: certain..=certain + possible,
            unfired,
            owned,
        }
    }

    fn note_firing(&mut self, graph: &Graph, bound: &Bound) {
        let (agents, left) = (&self.system.agents, self.agent(bound.nodes[0]));
        let is_function = matches!(agents[left].role, Role::Function { .. });
        let outputs = agents[left].ports.iter().filter(|p| **p == Flow::Out);
        let is_peer = |agent: AgentId| agent != left && agents[agent].role == agents[left].role;
        let is_pair = |link: &[End; 2]| matches!(link, [End::Principal(_), End::Principal(_)]);
        let loops_back = |slot: &Slot| bound.ports.contains(&self.peer(*slot));
        let owns = |node: &usize| agents[self.agent(*node)].attributes.contains(&Type::Owned);
        let is_wide = |value: &Value| value.unsigned_abs() >= 1 << 47;
        let calls_peer = graph.nodes.iter().any(|node| is_peer(node.0));
        let is_old = |node: &usize| *node < self.old_nodes;
        let is_resumed = bound.nodes.len() > 2 && bound.nodes[..2].iter().all(is_old);
        let seen = [
            (Event::ResumedByLink, is_resumed),
            (Event::ThreeStepsDeep, bound.examined.len() >= 2),
            (Event::SeveralOutputs, is_function && outputs.count() > 1),
            (Event::MutualRecursion, is_function && calls_peer),
            (Event::BuiltToBeMatched, graph.links.iter().any(is_pair)),
            (Event::WireLoopsBack, bound.ports.iter().any(loops_back)),
            (Event::OwnedConsumed, bound.nodes.iter().any(owns)),
            (Event::WideInteger, bound.values.iter().any(is_wide)),
        ];
        let seen = seen.into_iter().filter(|(_, has_happened)| *has_happened);
        self.events.extend(seen.map(|(event, _)| event));
        self.events.extend(&bound.events);
    }
}
