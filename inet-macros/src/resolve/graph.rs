//! A right side, as terms and as the graph that they describe.
//!
//! `P` names a port of the left side and `A` one of its attributes: by their places in a nested
//! rule, and by their slots in a flat one.

use std::collections::{BTreeMap, HashMap};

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
    pub fn map<B>(&self, attribute: &impl Fn(&A) -> B) -> Value<B> {
        match self {
            Self::Matched(matched) => Value::Matched(attribute(matched)),
            Self::Computed(index) => Value::Computed(*index),
        }
    }
}

impl<P, A> Term<P, A> {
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

/// Forgets the wires, and so the order and direction of the links.
pub struct Graph<'a, P, A> {
    /// In the order written, inner agents first.
    pub nodes: Vec<Node<'a, A>>,
    /// Each connection, in the order that the text completes them.
    pub joints: Vec<[Mention<P>; 2]>,
    mates: BTreeMap<Endpoint<P>, Endpoint<P>>,
    terms: usize,
    /// For a wire that has been seen once, what it was linked to.
    far_ends: HashMap<usize, Plug<P>>,
    wire_ends: HashMap<usize, usize>,
}

enum Plug<P> {
    End(Mention<P>),
    Wire(usize),
}

impl<'a, P: Clone + Ord, A> Graph<'a, P, A> {
    /// Wires that close on themselves vanish.
    pub fn of(links: &'a [Link<P, A>]) -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            joints: Vec::new(),
            mates: BTreeMap::new(),
            terms: 0,
            far_ends: HashMap::new(),
            wire_ends: HashMap::new(),
        };
        let mut segments = Vec::new();
        for (one, other) in links {
            let ends = [graph.add(one, &mut segments), graph.add(other, &mut segments)];
            segments.push(ends);
        }
        segments.into_iter().for_each(|[one, other]| graph.join(one, other));
        graph
    }

    /// False only in a rule that has been reported as not linear.
    pub fn wires_have_two_ends(&self) -> bool {
        self.wire_ends.values().all(|&ends| ends == 2)
    }

    /// `None` only at a wire with one end.
    pub fn mate(&self, endpoint: &Endpoint<P>) -> Option<&Endpoint<P>> {
        self.mates.get(endpoint)
    }

    /// Each connection once, in the order of the endpoints.
    pub fn connections(&self) -> impl Iterator<Item = (&Endpoint<P>, &Endpoint<P>)> {
        self.mates.iter().filter(|(one, other)| one < other)
    }

    /// Adds a segment from each port of each agent to the term written there.
    fn add(&mut self, term: &'a Term<P, A>, segments: &mut Vec<[Plug<P>; 2]>) -> Plug<P> {
        let plug = match term {
            Term::Port(port) => Plug::End((Endpoint::Outer(port.clone()), self.terms)),
            Term::Wire(wire) => {
                *self.wire_ends.entry(*wire).or_default() += 1;
                Plug::Wire(*wire)
            }
            Term::Agent { agent, attributes, ports } => {
                self.add_node(Some(*agent), attributes, ports, segments)
            }
            Term::Copy { template, ports } => {
                self.add_node(None, std::slice::from_ref(template), ports, segments)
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
        segments: &mut Vec<[Plug<P>; 2]>,
    ) -> Plug<P> {
        // The node has no number until its inner agents have theirs.
        let mut own = Vec::new();
        for port in ports {
            let inner = self.add(port, segments);
            own.push(segments.len());
            segments.push([Plug::Wire(0), inner]);
        }
        let node = self.nodes.len();
        self.nodes.push(Node { agent, attributes, ports: ports.len() });
        for (port, segment) in own.into_iter().enumerate() {
            segments[segment][0] = Plug::End((Endpoint::Auxiliary(node, port), self.terms));
        }
        Plug::End((Endpoint::Principal(node), self.terms))
    }

    fn join(&mut self, one: Plug<P>, other: Plug<P>) {
        match (self.follow(one), self.follow(other)) {
            (Plug::End(one), Plug::End(other)) => {
                self.mates.insert(one.0.clone(), other.0.clone());
                self.mates.insert(other.0.clone(), one.0.clone());
                self.joints.push([one, other]);
            }
            (Plug::Wire(one), Plug::Wire(other)) => {
                self.far_ends.extend([(one, Plug::Wire(other)), (other, Plug::Wire(one))]);
            }
            (Plug::Wire(wire), far) | (far, Plug::Wire(wire)) => {
                _ = self.far_ends.insert(wire, far)
            }
        }
    }

    /// What is at the far end of the wire so far. Both ends of an open stretch name each other.
    fn follow(&mut self, plug: Plug<P>) -> Plug<P> {
        match plug {
            Plug::Wire(wire) => self.far_ends.remove(&wire).unwrap_or(plug),
            end => end,
        }
    }
}
