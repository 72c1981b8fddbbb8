//! Matches a whole nested pattern against the net, from the start each time, with no helper agents.

use std::borrow::Cow;

use crate::interpreter::{Interpreter, Slot};
use crate::{Arm, Event, Graph, Head, LARGE, Next, Notation, Pair, Value, derived};

/// What a left side has bound so far.
#[derive(Clone, Default)]
pub struct Bound {
    pub nodes: Vec<usize>,
    pub ports: Vec<Slot>,
    pub examined: Vec<usize>,
    /// The ports whose agents a wildcard took.
    pub wildcards: Vec<Slot>,
    pub values: Vec<Value>,
    pub events: Vec<Event>,
}

pub enum Outcome<'a> {
    Fires(Cow<'a, Graph>, Bound),
    /// For an agent to arrive at a port of this node.
    Waits(usize, &'a Pair),
    /// With the pair's written rules.
    Stuck(Option<&'a Pair>),
}

impl<'a> Interpreter<'a> {
    /// A written rule beats a derived one, which beats a wildcard. Each gets what the stronger leave.
    pub(crate) fn examine(&mut self, a: usize, b: usize) -> Outcome<'a> {
        self.has_failed_a_match = false;
        let both_ways = [(a, b), (b, a)];
        let claims = |head: &dyn Fn(usize) -> Head| {
            let claim = |(left, right)| {
                let pair = self.system.pair(self.agent(left), head(right))?;
                let mut bound = Bound::default();
                self.bind(left, &mut bound);
                Some((pair, self.choose(&pair.arms, head(right), (left, 0), &bound)?))
            };
            Vec::from_iter(both_ways.into_iter().filter_map(claim))
        };
        let written = claims(&|right| Head::Agent(self.agent(right)));
        let mut wildcards = claims(&|_| Head::Wildcard);
        wildcards.retain(|_| self.agent(a) != self.agent(b));
        let rules = |(a, b)| self.system.pair(self.agent(a), Head::Agent(self.agent(b)));
        let rules = both_ways.into_iter().find_map(rules);
        let has_wildcard = |node| self.system.pair(self.agent(node), Head::Wildcard).is_some();
        let are_rivals = has_wildcard(a) && has_wildcard(b);

        let is_halfway = !written.is_empty();
        if let Some((pair, (arm, bound))) = written.into_iter().next()
            && let Some(outcome) = self.follow(pair, &arm.next, bound)
        {
            return outcome;
        }
        if let Some(outcome) = self.derive(a, b) {
            self.note(Event::RemainderTaken, rules.is_some());
            self.note(Event::FellBackToDerived, is_halfway);
            return outcome;
        }
        self.note(Event::TwoWildcardsClaim, wildcards.len() == 2);
        if let Ok([(pair, (arm, bound))]) = <[_; 1]>::try_from(wildcards)
            && let Some(outcome) = self.follow(pair, &arm.next, bound)
        {
            self.note(Event::RemainderTaken, rules.is_some());
            self.note(Event::FellBackToWildcardSide, is_halfway);
            self.note(Event::OneOfTwoWildcardsClaims, are_rivals);
            return outcome;
        }
        self.note(Event::StuckHalfway, is_halfway);
        self.note(Event::MatchStuck, self.has_failed_a_match);
        Outcome::Stuck(rules)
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

    /// `None` if no rule from here on takes what is there.
    pub(crate) fn follow(
        &mut self,
        pair: &'a Pair,
        next: &'a Next,
        mut bound: Bound,
    ) -> Option<Outcome<'a>> {
        match next {
            Next::Fire(graph) => {
                self.note(Event::WildcardSide, pair.right() == Head::Wildcard);
                self.note(Event::SelfPair, pair.right() == Head::Agent(pair.left));
                self.note(Event::MatchFallsBack, self.has_failed_a_match);
                let is_shared = bound.events.contains(&Event::LaterArm);
                self.note(Event::LargeLaterArm, is_shared && graph.nodes.len() > LARGE);
                Some(Outcome::Fires(Cow::Borrowed(graph), bound))
            }
            Next::Case { port, arms } => {
                bound.examined.push(*port);
                self.case(pair, bound.ports[*port], arms, &bound)
            }
            Next::Match(ordered) => self.first_match(pair, ordered, bound),
        }
    }

    /// The wildcard gets whatever the agent's own arm leaves, however deep that looks.
    fn case(
        &mut self,
        pair: &'a Pair,
        slot: Slot,
        arms: &'a [Arm],
        bound: &Bound,
    ) -> Option<Outcome<'a>> {
        let Some(node) = self.facing(slot) else {
            return Some(Outcome::Waits(slot.0, pair));
        };
        let heads = [Head::Agent(self.agent(node)), Head::Wildcard];
        let chosen = heads.map(|head| self.choose(arms, head, slot, bound));
        chosen.into_iter().flatten().enumerate().find_map(|(failures, (arm, mut bound))| {
            bound.events.extend((failures > 0).then_some(Event::FellBackToNestedWildcard));
            bound.events.push(match (arm.head, pair.notation) {
                (Head::Wildcard, _) => Event::WildcardNested,
                (_, Notation::Connections) => Event::ConnectionsFired,
                (_, Notation::Case) => Event::CaseFired,
                (_, Notation::Inline) => Event::InlineFired,
            });
            self.follow(pair, &arm.next, bound)
        })
    }

    /// The first arm with this head whose condition holds for the agent at `slot`.
    fn choose(
        &self,
        arms: &'a [Arm],
        head: Head,
        slot: Slot,
        bound: &Bound,
    ) -> Option<(&'a Arm, Bound)> {
        let mut bound = bound.clone();
        match head {
            Head::Agent(_) => self.bind(self.facing(slot)?, &mut bound),
            // The agent stays, so the right side is joined to whatever faces this slot.
            Head::Wildcard => {
                bound.ports.push(slot);
                bound.wildcards.push(slot);
            }
        }
        let arm = arms.iter().find(|arm| arm.head == head && arm.condition.holds(&bound.values))?;
        Some((arm, bound))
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
    pair.notation == Notation::Inline && pair.has_case()
}
