//! Orders one right side into statements.
//!
//! Every end of a connection either has a word to give or needs one. A connection with one of each
//! is a variable, two that give are linked, and two that need share a new wire. A wire also breaks
//! each cycle. A copy of a template gives a word at every port.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::Matched;
use crate::flatten::flat::{Branch, Slot, Value};
use crate::optimise::ir::{Block, End, Meeting, Operand, Statement, Var, Vars, Version};
use crate::optimise::roles::Roles;
use crate::resolve::graph;

type Endpoint = graph::Endpoint<Slot>;
type Graph<'a> = graph::Graph<'a, Slot, Slot>;

/// Deeper operands are built in parts, so that no pass recurses on the size of a right side.
const MAX_DEPTH: usize = 6;

pub fn block(roles: &Roles, matched: &Matched, branch: &Branch, vars: &mut Vars) -> Block {
    let graph = Graph::of(&branch.links);
    let values = || graph.nodes.iter().flat_map(|node| node.attributes);
    let computed =
        vars.several(values().filter(|value| matches!(value, Value::Computed(_))).count());
    let attribute = |value: &Value| match *value {
        Value::Matched(slot) => matched.attribute(slot),
        Value::Computed(index) => computed[index],
    };

    let copies = graph.nodes.iter().filter(|node| node.agent.is_none());
    let words =
        |node: &graph::Node<_>| (attribute(&node.attributes[0]), vars.several(1 + node.ports));
    let copied: BTreeMap<_, _> = copies.map(words).collect();

    let mut statements = Vec::new();
    let mut used: BTreeSet<Var> = values().map(attribute).collect();
    if let Some(call) = &branch.compute {
        let call = call.map(&|&slot| matched.attribute(slot));
        used.extend(&call.arguments);
        let copied = copied.values().flatten().copied().collect();
        statements.push(Statement::Compute { call, results: computed.clone(), copied });
    }
    let attributes = matched.owner.owning.iter().chain(&matched.partner.owning);
    statements
        .extend(attributes.filter(|var| !used.contains(var)).map(|&var| Statement::Drop(var)));

    let is_call = calls(roles, matched, &graph);
    let mut body = Body {
        roles,
        matched,
        graph: &graph,
        is_call,
        copied,
        vars,
        statements,
        operands: BTreeMap::new(),
    };
    body.connect_outer_ports();
    body.add_nodes(attribute);
    body.finish()
}

fn mate(graph: &Graph, endpoint: Endpoint) -> Endpoint {
    *graph.mate(&endpoint).expect("a flat rule is linear")
}

/// The agents whose principal port faces something that is at hand.
fn calls(roles: &Roles, matched: &Matched, graph: &Graph) -> Vec<bool> {
    let agent = |node: usize| graph.nodes[node].agent;
    let is_input = |end| matches!(end, Endpoint::Outer(slot) if !matched.is_output(slot));
    let (mut is_call, mut candidates) = (vec![false; graph.nodes.len()], VecDeque::new());
    for (index, own) in (0..graph.nodes.len()).filter_map(|node| Some((node, agent(node)?))) {
        match mate(graph, Endpoint::Principal(index)) {
            Endpoint::Principal(other) | Endpoint::Auxiliary(other, _)
                if agent(other).is_none() =>
            {
                candidates.push_back((index, false));
            }
            Endpoint::Principal(other) => {
                let owns = |rival| roles.outranks(own, rival) || (own == rival && index < other);
                if agent(other).is_some_and(owns) && roles.calls_on_known(own) {
                    candidates.push_back((index, true));
                }
            }
            end if is_input(end) => candidates.push_back((index, false)),
            _ => {}
        }
    }
    // What is within a matcher comes last, when it is known which of the others give to it.
    let mut within = VecDeque::new();
    while let Some((node, is_known)) = candidates.pop_front().or_else(|| within.pop_front()) {
        let Some(callee) = agent(node) else { continue };
        let gives = |end| match end {
            Endpoint::Outer(_) => is_input(end),
            Endpoint::Principal(other) => agent(other)
                .is_none_or(|it| !roles.calls_on_unknown(it) && !roles.calls_to_match(it)),
            Endpoint::Auxiliary(other, port) => agent(other).is_none_or(|it| {
                roles.outputs(it)[port] && (is_call[other] || roles.calls_on_unknown(it))
            }),
        };
        let mates = || {
            (0..graph.nodes[node].ports).map(|port| mate(graph, Endpoint::Auxiliary(node, port)))
        };
        let matches = roles.calls_to_match(callee);
        is_call[node] =
            is_known || roles.calls_on_unknown(callee) || matches && !mates().all(gives);
        for (end, &is_output) in mates().zip(roles.outputs(callee)) {
            if let (Endpoint::Principal(next), true) = (end, is_output && is_call[node]) {
                if matches { &mut within } else { &mut candidates }.push_back((next, false));
            }
        }
    }
    is_call
}

struct Body<'a> {
    roles: &'a Roles,
    matched: &'a Matched<'a>,
    graph: &'a Graph<'a>,
    is_call: Vec<bool>,
    /// The words of each copy, by its result. That is the order in which they are made.
    copied: BTreeMap<Var, Vec<Var>>,
    vars: &'a mut Vars,
    statements: Vec<Statement>,
    /// What is known to face each endpoint, with its depth.
    operands: BTreeMap<Endpoint, (Operand, usize)>,
}

impl Body<'_> {
    fn gives(&self, endpoint: Endpoint) -> bool {
        match endpoint {
            Endpoint::Outer(slot) => !self.matched.is_output(slot),
            Endpoint::Principal(node) => !self.is_call[node],
            Endpoint::Auxiliary(node, port) => {
                let is_result = |agent| self.is_call[node] && self.roles.outputs(agent)[port];
                self.graph.nodes[node].agent.is_none_or(is_result)
            }
        }
    }

    /// The ends of a node that need a word: its inputs, and then a call's principal port.
    fn needs(&self, node: usize) -> Vec<Endpoint> {
        let ports = (0..self.graph.nodes[node].ports).map(|port| Endpoint::Auxiliary(node, port));
        ports.chain([Endpoint::Principal(node)]).filter(|&end| !self.gives(end)).collect()
    }

    /// Has `operand` stand for the endpoint `from`.
    fn give(&mut self, from: Endpoint, operand: Operand, depth: usize) {
        match self.operands.remove(&from) {
            Some((other, _)) => self.statements.push(Statement::Link(operand, other)),
            None => _ = self.operands.insert(mate(self.graph, from), (operand, depth)),
        }
    }

    /// Takes what faces `endpoint`, or one end of a new wire if that is not known yet.
    fn need(&mut self, endpoint: Endpoint) -> (Operand, usize) {
        self.operands.remove(&endpoint).unwrap_or_else(|| {
            let wire = self.vars.fresh();
            self.statements.push(Statement::Wire(wire));
            self.operands.insert(mate(self.graph, endpoint), (Operand::Word(wire), 0));
            (Operand::Word(wire), 0)
        })
    }

    fn outer_ports(&self) -> Vec<Slot> {
        let ends = self.graph.connections().flat_map(|(&a, &b)| [a, b]);
        ends.filter_map(|end| if let Endpoint::Outer(slot) = end { Some(slot) } else { None })
            .collect()
    }

    fn connect_outer_ports(&mut self) {
        for slot in self.outer_ports() {
            if !self.matched.is_output(slot) {
                self.give(Endpoint::Outer(slot), Operand::Word(self.matched.port(slot)), 0);
            }
        }
    }

    /// Each node after those that it needs, and otherwise as written. Erasers go first, since they
    /// free the nodes that the others are about to want.
    fn add_nodes(&mut self, attribute: impl Fn(&Value) -> Var) {
        let count = self.graph.nodes.len();
        let (mut waits_for, mut feeds) = (vec![0; count], vec![Vec::new(); count]);
        for (node, waits_for) in waits_for.iter_mut().enumerate() {
            for mate in self.needs(node).into_iter().map(|end| mate(self.graph, end)) {
                if let (Endpoint::Principal(giver) | Endpoint::Auxiliary(giver, _), true) =
                    (mate, self.gives(mate))
                {
                    *waits_for += 1;
                    feeds[giver].push(node);
                }
            }
        }
        let graph = self.graph;
        let place = |node: usize, waits_for: &[usize]| {
            (waits_for[node] > 0, graph.nodes[node].ports > 0, node)
        };
        let mut left: BTreeSet<_> = (0..count).map(|node| place(node, &waits_for)).collect();
        while let Some((.., node)) = left.pop_first() {
            self.add_node(node, graph.nodes[node].attributes.iter().map(&attribute).collect());
            for &fed in &feeds[node] {
                if left.remove(&place(fed, &waits_for)) {
                    waits_for[fed] -= 1;
                    left.insert(place(fed, &waits_for));
                }
            }
        }
    }

    fn add_node(&mut self, node: usize, attributes: Vec<Var>) {
        let Some(agent) = self.graph.nodes[node].agent else {
            let ends = [Endpoint::Principal(node)]
                .into_iter()
                .chain((0..).map(|port| Endpoint::Auxiliary(node, port)));
            let words = self.copied[&attributes[0]].clone();
            return ends.zip(words).for_each(|(end, word)| self.give(end, Operand::Word(word), 0));
        };
        let (mut inputs, depths): (Vec<_>, Vec<_>) =
            self.needs(node).into_iter().map(|end| self.need(end)).unzip();
        if self.is_call[node]
            && let Some(partner) = inputs.pop()
        {
            let ports =
                (0..self.graph.nodes[node].ports).map(|port| Endpoint::Auxiliary(node, port));
            let outputs: Vec<_> = ports.filter(|&end| self.gives(end)).collect();
            let results = self.vars.several(outputs.len());
            let meeting = Meeting { agent, attributes, inputs, partner };
            self.statements.push(Statement::Call {
                meeting,
                version: Version(0),
                results: results.clone(),
            });
            for (output, result) in outputs.into_iter().zip(results) {
                self.give(output, Operand::Word(result), 0);
            }
            return;
        }
        let mut depth = 1 + depths.into_iter().max().unwrap_or(0);
        let mut operand = Operand::agent(agent, attributes, inputs);
        if self.roles.is_helper(agent) && !self.operands.contains_key(&Endpoint::Principal(node)) {
            // It waits at an output. Views look for helpers in wires, never in another agent's port.
            let (wire, _) = self.need(Endpoint::Principal(node));
            return self.statements.push(Statement::Link(operand, wire));
        }
        if depth == MAX_DEPTH {
            let word = self.vars.fresh();
            self.statements.push(Statement::Build(word, operand));
            (operand, depth) = (Operand::Word(word), 0);
        }
        self.give(Endpoint::Principal(node), operand, depth);
    }

    fn finish(mut self) -> Block {
        for slot in self.outer_ports() {
            if self.matched.is_output(slot) {
                let (operand, _) = self.need(Endpoint::Outer(slot));
                self.statements.push(Statement::Fill(self.matched.port(slot), operand));
            }
        }
        Block { statements: self.statements, end: End::Return }
    }
}
