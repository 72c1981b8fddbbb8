//! Builds right sides and nets: as data flow, or with no regard for it.

use super::{percent, pick, values};
use crate::{AgentId, End, Flow, Graph, Rng, Role, System};

pub struct Builder<'a> {
    pub system: &'a System,
    pub rng: &'a mut Rng,
    pub graph: Graph,
    /// Ends that give a value and are yet to be linked.
    pub values: Vec<End>,
    variables: usize,
}

impl<'a> Builder<'a> {
    pub fn new(system: &'a System, rng: &'a mut Rng, variables: usize) -> Self {
        Self { system, rng, graph: Graph::default(), values: Vec::new(), variables }
    }

    /// An agent whose role is `wanted`, if there is one.
    pub fn choose(&mut self, wanted: impl Fn(&Role) -> bool) -> Option<AgentId> {
        self.rng.choice(self.system.agents_where(wanted))
    }

    pub fn node(&mut self, agent: AgentId) -> usize {
        let types = self.system.agents[agent].attributes.iter();
        let attributes = types.map(|_| values::expression(self.rng, self.variables));
        self.graph.add(agent, attributes.collect())
    }

    pub fn link(&mut self, a: End, b: End) {
        self.graph.links.push([a, b]);
    }

    /// One of the values at hand, or a constant.
    pub fn value(&mut self) -> End {
        if self.values.is_empty() {
            let agents = &self.system.agents;
            let data = self.system.agents_where(|role| *role == Role::Data);
            let leaves = data.into_iter().filter(|&id| agents[id].ports.is_empty());
            let leaf = pick(self.rng, &Vec::from_iter(leaves));
            return End::Principal(self.node(leaf));
        }
        self.values.swap_remove(self.rng.usize(..self.values.len()))
    }

    /// Adds an agent that takes values at hand for its inputs, and leaves its outputs at hand.
    pub fn apply(&mut self, agent: AgentId) -> usize {
        let node = self.node(agent);
        let mut outputs = Vec::new();
        for (port, flow) in self.system.agents[agent].ports.iter().enumerate() {
            let end = End::Auxiliary(node, port);
            if *flow == Flow::Out {
                outputs.push(end);
            } else {
                let value = self.value();
                self.link(end, value);
            }
        }
        self.values.extend(outputs);
        node
    }

    pub fn call(&mut self, function: AgentId, argument: End) -> usize {
        let node = self.apply(function);
        self.link(End::Principal(node), argument);
        node
    }

    /// Wraps values at hand in a constructor.
    pub fn construct(&mut self) {
        let agent = self.choose(|role| *role == Role::Data).unwrap();
        let node = self.apply(agent);
        self.values.push(End::Principal(node));
    }

    /// Gives each output a value, and pairs up or erases the values that are over.
    pub fn finish(&mut self, outputs: &[End]) {
        while self.values.len() > outputs.len() {
            if self.values.len() > 1 && !outputs.is_empty() && percent(self.rng, 70) {
                let node = self.apply(System::BRANCH);
                self.values.push(End::Principal(node));
            } else {
                let eraser = self.choose(|role| matches!(role, Role::Eraser(_))).unwrap();
                let value = self.value();
                self.call(eraser, value);
            }
        }
        for &output in outputs {
            let value = self.value();
            self.link(output, value);
        }
    }

    /// Adds an agent with its auxiliary ports at hand.
    pub fn loose(&mut self, agent: AgentId) -> End {
        let node = self.node(agent);
        let ports = 0..self.system.agents[agent].ports.len();
        self.values.extend(ports.map(|n| End::Auxiliary(node, n)));
        End::Principal(node)
    }

    /// Adds some agents, and links all the ends at hand at random.
    pub fn tangle(&mut self, agents: usize) {
        for _ in 0..agents {
            let agent = self.choose(|_| true).unwrap();
            let principal = self.loose(agent);
            self.values.push(principal);
        }
        while !self.values.is_empty() {
            let (a, b) = (self.value(), self.value());
            self.link(a, b);
        }
    }

    /// Exchanges the ends of two links, which breaks the data flow in one place.
    pub fn cross(&mut self) {
        let ends = self.graph.links.as_flattened_mut();
        if !ends.is_empty() {
            ends.swap(self.rng.usize(..ends.len()), self.rng.usize(..ends.len()));
        }
    }
}
