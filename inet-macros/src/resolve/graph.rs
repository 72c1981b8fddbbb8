//! A right side, as terms and as the graph that they describe.
//!
//! `P` names a port of the left side and `A` one of its attributes: by their places in a nested
//! rule, and by their slots in a flat one.

use std::collections::BTreeMap;

use crate::base::ids::AgentId;

pub type Link<P, A> = (Term<P, A>, Term<P, A>);

#[derive(Clone, Debug, PartialEq)]
pub enum Term<P, A> {
    /// A free port of the left side, or the agent that a wildcard took.
    Port(P),
    /// Numbered within the right side.
    Wire(usize),
    Agent {
        agent: AgentId,
        attributes: Vec<Value<A>>,
        ports: Vec<Self>,
    },
    /// A copy of a template. It is made with the right side's expressions, and counts as a result.
    Copy {
        template: Value<A>,
        ports: Vec<Self>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<A> {
    /// Moved over from the left side as it is.
    Matched(A),
    /// A result of the right side's expressions. Each result is used exactly once.
    Computed(usize),
}

impl<A> Value<A> {
    pub fn matched(&self) -> Option<&A> {
        match self {
            Self::Matched(matched) => Some(matched),
            Self::Computed(_) => None,
        }
    }

    pub fn map<B>(&self, attribute: &impl Fn(&A) -> B) -> Value<B> {
        match self {
            Self::Matched(matched) => Value::Matched(attribute(matched)),
            Self::Computed(index) => Value::Computed(*index),
        }
    }
}

impl<P, A> Term<P, A> {
    /// Visits the term and all that are nested in it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let Self::Agent { ports, .. } | Self::Copy { ports, .. } = self {
            for inner in ports {
                inner.walk(visit);
            }
        }
    }

    /// The same term over another left side.
    pub fn substitute<Q, B>(
        &self,
        port: &impl Fn(&P) -> Term<Q, B>,
        attribute: &impl Fn(&A) -> B,
    ) -> Term<Q, B> {
        match self {
            Self::Port(outer) => port(outer),
            Self::Wire(wire) => Term::Wire(*wire),
            Self::Agent { agent, attributes, ports } => Term::Agent {
                agent: *agent,
                attributes: attributes.iter().map(|value| value.map(attribute)).collect(),
                ports: ports.iter().map(|inner| inner.substitute(port, attribute)).collect(),
            },
            Self::Copy { template, ports } => Term::Copy {
                template: template.map(attribute),
                ports: ports.iter().map(|inner| inner.substitute(port, attribute)).collect(),
            },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Endpoint<P> {
    /// A port of the left side.
    Outer(P),
    /// By index into [`Graph::nodes`].
    Principal(usize),
    Auxiliary(usize, usize),
}

pub struct Node<'a, A> {
    /// `None` for a copy of a template, whose first port takes the place of the principal one.
    pub agent: Option<AgentId>,
    pub attributes: &'a [Value<A>],
    pub ports: usize,
}

/// An endpoint, with the number of the term that has it. Inner terms are counted first.
pub type Mention<P> = (Endpoint<P>, usize);

/// One end of a connection: an index into [`Graph::joints`], and which of the two.
type JointEnd = (usize, usize);

/// Forgets the wires, and so the order and direction of the links.
pub struct Graph<'a, P, A> {
    /// In the order written, inner agents first.
    pub nodes: Vec<Node<'a, A>>,
    /// Each connection, in the order that the text completes them.
    pub joints: Vec<[Mention<P>; 2]>,
    /// Where each endpoint is among the joints. The auxiliary ports are listed node after node.
    outer: BTreeMap<P, Option<JointEnd>>,
    principal: Vec<Option<JointEnd>>,
    auxiliary: Vec<Option<JointEnd>>,
    first_auxiliary: Vec<usize>,
    /// False only in a rule that has been reported as not linear.
    pub wires_have_two_ends: bool,
}

impl<'a, P: Clone + Ord, A> Graph<'a, P, A> {
    /// Wires that close on themselves vanish.
    pub fn of(links: &'a [Link<P, A>]) -> Self {
        let mut pieces =
            Pieces { nodes: Vec::new(), segments: Vec::new(), terms: 0, wire_ends: Vec::new() };
        for (one, other) in links {
            let segment = [pieces.add(one), pieces.add(other)];
            pieces.segments.push(segment);
        }
        let Pieces { nodes, segments, wire_ends, .. } = pieces;
        let (mut first_auxiliary, mut ports) = (Vec::with_capacity(nodes.len()), 0);
        for node in &nodes {
            first_auxiliary.push(ports);
            ports += node.ports;
        }
        let mut graph = Self {
            joints: Vec::with_capacity(segments.len()),
            outer: BTreeMap::new(),
            principal: vec![None; nodes.len()],
            auxiliary: vec![None; ports],
            first_auxiliary,
            wires_have_two_ends: wire_ends.iter().all(|ends| matches!(ends, 0 | 2)),
            nodes,
        };
        // What is at the far end of each wire so far. Both ends of an open stretch name each other.
        let mut far_ends: Vec<Option<Plug<P>>> = vec![None; wire_ends.len()];
        for [one, other] in segments {
            let mut follow = |plug| match plug {
                Plug::Wire(wire) => far_ends[wire].take().unwrap_or(plug),
                end => end,
            };
            match (follow(one), follow(other)) {
                (Plug::End(one), Plug::End(other)) => graph.join([one, other]),
                (Plug::Wire(one), Plug::Wire(other)) => {
                    far_ends[one] = Some(Plug::Wire(other));
                    far_ends[other] = Some(Plug::Wire(one));
                }
                (Plug::Wire(wire), far) | (far, Plug::Wire(wire)) => far_ends[wire] = Some(far),
            }
        }
        graph
    }

    fn join(&mut self, joint: [Mention<P>; 2]) {
        let mut note = |end: usize| {
            let place = match joint[end].0 {
                Endpoint::Outer(ref port) => self.outer.entry(port.clone()).or_default(),
                Endpoint::Principal(node) => &mut self.principal[node],
                Endpoint::Auxiliary(node, port) => {
                    &mut self.auxiliary[self.first_auxiliary[node] + port]
                }
            };
            *place = Some((self.joints.len(), end));
        };
        note(0);
        note(1);
        self.joints.push(joint);
    }

    /// `None` only at a wire with one end, and at a port of the left side that is not named.
    pub fn mate(&self, endpoint: &Endpoint<P>) -> Option<&Endpoint<P>> {
        let (joint, end) = match *endpoint {
            Endpoint::Outer(ref port) => *self.outer.get(port)?,
            Endpoint::Principal(node) => self.principal[node],
            Endpoint::Auxiliary(node, port) => self.auxiliary[self.first_auxiliary[node] + port],
        }?;
        Some(&self.joints[joint][1 - end].0)
    }

    /// Each connection once, in the order of the endpoints.
    pub fn connections(&self) -> impl Iterator<Item = (&Endpoint<P>, &Endpoint<P>)> {
        self.outer.values().chain(&self.principal).chain(&self.auxiliary).filter_map(|place| {
            let (joint, end) = (*place)?;
            let joint = &self.joints[joint];
            let (one, other) = (&joint[end].0, &joint[1 - end].0);
            (one < other).then_some((one, other))
        })
    }
}

#[derive(Clone)]
enum Plug<P> {
    End(Mention<P>),
    Wire(usize),
}

/// The terms of a right side, taken apart.
struct Pieces<'a, P, A> {
    nodes: Vec<Node<'a, A>>,
    /// One for each link, and one from each port of a node to the term that is written there.
    segments: Vec<[Plug<P>; 2]>,
    /// How many have been added.
    terms: usize,
    /// How many each wire has.
    wire_ends: Vec<usize>,
}

impl<'a, P: Clone, A> Pieces<'a, P, A> {
    fn add(&mut self, term: &'a Term<P, A>) -> Plug<P> {
        let plug = match term {
            Term::Port(port) => Plug::End((Endpoint::Outer(port.clone()), self.terms)),
            &Term::Wire(wire) => {
                if wire >= self.wire_ends.len() {
                    self.wire_ends.resize(wire + 1, 0);
                }
                self.wire_ends[wire] += 1;
                Plug::Wire(wire)
            }
            Term::Agent { agent, attributes, ports } => {
                self.add_node(Some(*agent), attributes, ports)
            }
            Term::Copy { template, ports } => {
                self.add_node(None, std::slice::from_ref(template), ports)
            }
        };
        self.terms += 1;
        plug
    }

    fn add_node(
        &mut self,
        agent: Option<AgentId>,
        attributes: &'a [Value<A>],
        ports: &'a [Term<P, A>],
    ) -> Plug<P> {
        // The node has no number until its inner agents have theirs.
        let mut own = Vec::new();
        for port in ports {
            let inner = self.add(port);
            own.push(self.segments.len());
            self.segments.push([Plug::Wire(0), inner]);
        }
        let node = self.nodes.len();
        self.nodes.push(Node { agent, attributes, ports: ports.len() });
        for (port, segment) in own.into_iter().enumerate() {
            self.segments[segment][0] = Plug::End((Endpoint::Auxiliary(node, port), self.terms));
        }
        Plug::End((Endpoint::Principal(node), self.terms))
    }
}
