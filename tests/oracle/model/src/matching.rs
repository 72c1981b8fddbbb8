//! Matches a whole nested pattern against the net, from the start each time, with no helper agents.

use std::borrow::Cow;

use crate::interpreter::{Interpreter, Slot};
use crate::{Arm, Event, Graph, Head, Next, Notation, Pair, Value, derived};

/// What a left side has bound so far.
#[derive(Clone, Default)]
pub struct Bound {
    pub nodes: Vec<usize>,
    pub ports: Vec<Slot>,
    pub examined: Vec<usize>,
    pub values: Vec<Value>,
    pub events: Vec<Event>,
}

pub enum Outcome<'a> {
    Fires(Cow<'a, Graph>, Bound),
    /// For an agent to arrive at a port of this node.
    Waits(usize, &'a Pair),
    /// With the pair's rules, if their first step was passed.
    Stuck(Option<&'a Pair>),
}

impl<'a> Interpreter<'a> {
    /// A written rule beats a derived one, which beats a wildcard.
    pub(crate) fn examine(&self, a: usize, b: usize) -> Outcome<'a> {
        let both_ways = [(a, b), (b, a)];
        let rules = |(a, b)| self.system.pair(self.agent(a), Head::Agent(self.agent(b)));
        let written = |(a, b)| self.start(rules((a, b))?, a);
        let wildcard = |(a, _)| self.start(self.system.pair(self.agent(a), Head::Wildcard)?, a);
        if let Some(outcome) = both_ways.into_iter().find_map(written) {
            return outcome;
        }
        let rules = both_ways.into_iter().find_map(rules);
        let may_be_wild = self.agent(a) != self.agent(b);
        let remainder = self.derive(a, b).or_else(|| {
            let mut sides = both_ways.into_iter().filter(|_| may_be_wild);
            sides.find_map(wildcard)
        });
        match remainder {
            Some(Outcome::Fires(graph, mut bound)) => {
                bound.events.extend(rules.map(|_| Event::RemainderTaken));
                Outcome::Fires(graph, bound)
            }
            Some(outcome) => outcome,
            // The compiler may put off the first step's conditions in an inline pattern.
            None => Outcome::Stuck(rules.filter(|pair| leaves_a_choice(pair))),
        }
    }

    fn derive(&self, a: usize, b: usize) -> Option<Outcome<'a>> {
        let side = |node| (self.agent(node), self.values(node));
        for rule in [derived::erase, derived::duplicate] {
            for (active, other) in [(a, b), (b, a)] {
                if let Some((event, graph)) = rule(self.system, side(active), side(other)) {
                    let mut bound = Bound::default();
                    self.bind(active, &mut bound);
                    self.bind(other, &mut bound);
                    bound.events.push(event);
                    return Some(Outcome::Fires(Cow::Owned(graph), bound));
                }
            }
        }
        None
    }

    /// `None` if no arm of the first step is taken.
    fn start(&self, pair: &'a Pair, left: usize) -> Option<Outcome<'a>> {
        let mut bound = Bound::default();
        self.bind(left, &mut bound);
        let mut arm = self.choose(&pair.arms, (left, 0), &mut bound)?;
        match arm.head {
            Head::Wildcard => bound.events.push(Event::WildcardSide),
            Head::Agent(right) if right == pair.left => bound.events.push(Event::SelfPair),
            Head::Agent(_) => {}
        }
        loop {
            let (port, arms) = match &arm.next {
                Next::Fire(graph) => return Some(Outcome::Fires(Cow::Borrowed(graph), bound)),
                Next::Case { port, arms } => (*port, arms),
            };
            let slot = bound.ports[port];
            if self.facing(slot).is_none() {
                return Some(Outcome::Waits(slot.0, pair));
            }
            let Some(taken) = self.choose(arms, slot, &mut bound) else {
                return Some(Outcome::Stuck(Some(pair)));
            };
            arm = taken;
            bound.examined.push(port);
            bound.events.push(match (arm.head, pair.notation) {
                (Head::Wildcard, _) => Event::WildcardNested,
                (_, Notation::Connections) => Event::ConnectionsFired,
                (_, Notation::Case) => Event::CaseFired,
                (_, Notation::Inline) => Event::InlineFired,
            });
        }
    }

    fn choose(&self, arms: &'a [Arm], slot: Slot, bound: &mut Bound) -> Option<&'a Arm> {
        let node = self.facing(slot)?;
        let values = [&bound.values, self.values(node)].concat();
        let fits = |head| head == Head::Wildcard || head == Head::Agent(self.agent(node));
        let mut fitting = arms.iter().filter(|arm| fits(arm.head));
        let arm = fitting.find(|arm| arm.condition.holds(&values))?;
        match arm.head {
            Head::Agent(_) => self.bind(node, bound),
            // The agent stays, so the right side is joined to whatever faces this slot.
            Head::Wildcard => bound.ports.push(slot),
        }
        Some(arm)
    }

    fn bind(&self, node: usize, bound: &mut Bound) {
        let ports = self.system.agents[self.agent(node)].ports.len();
        bound.nodes.push(node);
        bound.ports.extend((1..=ports).map(|slot| (node, slot)));
        bound.values.extend(self.values(node));
    }
}

/// Whether the compiler chooses the order of the steps, and so whether a failed match is stuck or
/// still waiting.
pub fn leaves_a_choice(pair: &Pair) -> bool {
    pair.notation == Notation::Inline && pair.is_nested()
}
