//! The helper agent κ that T makes for each prefix.

use std::collections::BTreeSet;
use std::rc::Rc;

use proc_macro2::Span;
use syn::Ident;

use super::frame::Frame;
use super::{Fired, Flattener, WHOLE_PARTNER};
use crate::base::ids::{AgentId, Side};
use crate::base::limits;
use crate::base::names::key;
use crate::base::report::Report;
use crate::check::{Back, Prefix, Step, Trees};
use crate::flatten::flat::{self, Branch, Condition, Partner, RuleId, Term, Value};
use crate::resolve::graph::{Endpoint, Graph};
use crate::resolve::{BodyId, Place, Resolved};

/// A message lists no more rules than this.
const LISTED_RULES: usize = 8;

/// What a helper is for.
#[derive(Clone)]
pub enum Waits<'a> {
    Prefix(&'a Prefix),
    /// A stop on the way back to a weaker rule, with the left side as it was at this prefix.
    Back(&'a Prefix, Back),
    /// A right side that is built in one place. The helper faces the last agent of its left side.
    Body(Fired, Place, Partner),
}

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Prefix(usize),
    Back(usize, Back),
    Body(Fired),
}

impl Waits<'_> {
    fn key(&self) -> Key {
        match self {
            Self::Prefix(prefix) => Key::Prefix(prefix.id),
            Self::Back(prefix, back) => Key::Back(prefix.id, *back),
            Self::Body(fired, ..) => Key::Body(*fired),
        }
    }

    fn port(&self) -> &Place {
        match self {
            Self::Prefix(prefix) | Self::Back(prefix, _) => &prefix.port,
            Self::Body(_, port, _) => port,
        }
    }

    fn bodies(&self) -> &[BodyId] {
        match self {
            Self::Prefix(prefix) | Self::Back(prefix, _) => &prefix.bodies,
            Self::Body((body, _), ..) => std::slice::from_ref(body),
        }
    }
}

impl<'a> Flattener<'a> {
    /// The step case of T: the equation `κ[attributes](other ports) ~ port`. A new helper holds
    /// the pieces as `layout` has them.
    pub(super) fn hand_on(&mut self, waits: Waits<'a>, layout: &Frame, frame: &Frame) -> Branch {
        if !self.helpers.contains_key(&waits.key()) {
            self.add_helper(waits.clone(), layout);
        }
        let (agent, inside) = &self.helpers[&waits.key()];
        let helper = Term::Agent {
            agent: *agent,
            attributes: inside
                .attributes
                .iter()
                .map(|it| Value::Matched(frame.slot(&it.field)))
                .collect(),
            ports: inside.ports.iter().map(|port| frame.port(&port.place)).collect(),
        };
        let links = vec![(helper, frame.port(waits.port()))];
        Branch { condition: Condition::All(Vec::new()), fires: None, compute: None, links }
    }

    /// Every way to a right side has the agents that its own left side names, and the rest whole.
    pub(super) fn hand_on_to_body(&mut self, (body, turned): Fired, frame: &Frame) -> Branch {
        let (agents, mut layout) = (&self.system.agents, frame.clone());
        for joint in Graph::of(&self.resolved.body(body).links).joints.iter().flatten() {
            if let (Endpoint::Outer(place), _) = joint {
                layout = layout.closed(&place.turned(turned), agents);
            }
        }
        let (port, partner) = match layout.agents.last_key_value() {
            Some((place, &agent)) if *place != Place::root(Side::Left) => {
                (place.clone(), Partner::Agent(agent))
            }
            _ => (Place::root(Side::Right), Partner::Any),
        };
        let layout = layout.closed(&port, agents);
        self.hand_on(Waits::Body((body, turned), port, partner), &layout, frame)
    }

    fn add_helper(&mut self, waits: Waits<'a>, frame: &Frame) {
        let inside = frame.inside_helper(waits.port());
        let (name, rules) = (self.helper_name(&inside), self.rules_ahead(&waits));
        let agents = &mut self.system.agents;
        let matched = [Side::Left, Side::Right].map(|side| inside.part(&Place::root(side), agents));
        let awaited = frame.ports.iter().find(|port| port.place == *waits.port());
        agents.push(flat::Agent {
            name,
            attributes: inside
                .attributes
                .iter()
                .map(|it| self.resolved.type_of(&it.field).clone())
                .collect(),
            ports: inside
                .ports
                .iter()
                .map(|port| flat::Port { name: port.name.clone(), polarity: port.polarity })
                .collect(),
            polarity: awaited.and_then(|port| port.polarity),
            derives: None,
            helper: Some(flat::Helper { matched, rules }),
            is_pack: false,
        });
        self.helpers.insert(waits.key(), (AgentId(agents.len() - 1), inside));
        self.unfinished.push(waits);
    }

    fn rules_ahead(&self, waits: &Waits) -> Vec<RuleId> {
        let (mut steps, mut pending) = (Vec::<&Step>::new(), Vec::new());
        if let Waits::Back(_, back) = waits {
            pending.push(*back);
        } else if let Waits::Prefix(prefix) = waits {
            pending
                .extend(prefix.steps.iter().rev().filter(|it| !it.is_exhaustive).map(|it| it.back));
            pending.splice(..0, prefix.wildcard().is_none().then_some(prefix.back));
        }
        while let Some(back) = pending.pop().filter(|_| steps.len() < LISTED_RULES) {
            let weaker = match (back, self.current) {
                (Back::Wildcard(id), _) => Vec::from_iter(self.prefixes[&id].0.wildcard()),
                (Back::Pair, Some(rules)) => rules
                    .wildcards
                    .iter()
                    .map(|&side| &self.wildcards[&rules.agent(side)].step)
                    .collect(),
                _ => Vec::new(),
            };
            for step in weaker
                .into_iter()
                .filter(|step| !steps.iter().any(|&it| std::ptr::eq(it, *step)))
                .collect::<Vec<_>>()
            {
                steps.push(step);
                pending.extend((!step.is_exhaustive).then_some(step.back));
            }
        }
        let mut seen = BTreeSet::new();
        let bodies =
            waits.bodies().iter().copied().chain(steps.into_iter().flat_map(|step| step.bodies()));
        let rules = bodies.map(|body| RuleId(self.resolved.body(body).original.0));
        rules.filter(|rule| seen.insert(*rule)).take(LISTED_RULES).collect()
    }

    /// The first few matched agents run together, as in `GcdPairInt`, with a number if need be.
    fn helper_name(&mut self, frame: &Frame) -> Ident {
        let mut stem = String::new();
        for agent in frame.agents.values().take(4) {
            let start = stem.len();
            stem += &key(&self.agent(*agent).name);
            if let Some(initial) = stem.get_mut(start..=start) {
                initial.make_ascii_uppercase();
            }
        }
        if frame.agents.len() == 1 {
            stem += "Any";
        }
        let mut name = stem.clone();
        while self.resolved.agents.is_declared(&name) || self.helper_names.contains_key(&name) {
            let count = self.helper_names.entry(stem.clone()).or_insert(1);
            *count += 1;
            name = format!("{stem}{count}");
        }
        let ident = Ident::new(&name, Span::call_site());
        self.helper_names.insert(name, 1);
        ident
    }

    /// Adds the rules of the new helpers, and of theirs in turn.
    pub(super) fn finish_helpers(&mut self, report: &mut Report) -> Option<()> {
        while let Some(waits) = self.unfinished.pop() {
            let (helper, inside) = self.helpers[&waits.key()].clone();
            if inside.ports.len().max(inside.attributes.len()) > limits::HELPER_FIELDS {
                let limit = format!(
                    "a half-matched left side may hold at most {} ports, and as many attributes",
                    limits::HELPER_FIELDS
                );
                return exceeded(self.resolved, waits.bodies(), &limit, report);
            }
            match waits {
                Waits::Prefix(prefix) => self.helper_pairs(helper, prefix, &inside),
                Waits::Back(prefix, back) => {
                    let frame = self.facing(&inside, &prefix.port, Partner::Any);
                    let branches = self.back(back, &frame);
                    self.add_pair(helper, Partner::Any, branches.len(), branches, frame);
                }
                Waits::Body(fired, port, partner) => {
                    let frame = self.facing(&inside, &port, partner);
                    self.add_pair(helper, partner, 1, vec![self.right_side(fired, &frame)], frame);
                }
            }
        }
        Some(())
    }

    fn facing(&self, inside: &Frame, port: &Place, partner: Partner) -> Frame {
        match partner {
            Partner::Agent(agent) => {
                inside.clone().with_agent(port, Side::Right, agent, &self.system.agents)
            }
            Partner::Any => inside.clone().with_whole(port, WHOLE_PARTNER),
        }
    }

    fn helper_pairs(&mut self, helper: AgentId, prefix: &'a Prefix, inside: &Frame) {
        // An agent that only a `match` on the wildcard's agent names gets a pair as well.
        let mut named =
            prefix.wildcard().map(|step| step.named_at(&prefix.port)).unwrap_or_default();
        named.extend(prefix.agents());
        for partner in named.iter().copied().map(Partner::Agent).chain([Partner::Any]) {
            let mut frame = self.facing(inside, &prefix.port, partner);
            frame.way.push(prefix.id);
            let step = match partner {
                Partner::Agent(agent) => prefix.step(agent),
                Partner::Any => {
                    frame.unlike_partner = Some(Rc::new(named.clone()));
                    None
                }
            };
            let frame = frame.with_names(step.map_or(&[], |step| &step.names));
            let branches = match step {
                Some(step) => self.branches(step, &frame),
                None => self.other_agents(prefix, &frame),
            };
            if partner != Partner::Any || !branches.is_empty() {
                self.add_pair(helper, partner, branches.len(), branches, frame);
            }
        }
    }
}

/// Counts the helpers before any is built, so that too many give a quick error.
pub fn check_count(resolved: &Resolved, trees: &Trees, report: &mut Report) -> Option<()> {
    let mut steps: Vec<_> = trees.roots().collect();
    let mut agents = resolved.program.agents.len();
    while let Some(step) = steps.pop() {
        for prefix in step.prefixes() {
            agents += 1;
            if agents > limits::AGENTS_AND_HELPERS {
                let limit = format!(
                    "a system may have at most {} agents, counting a helper for each half-matched left side",
                    limits::AGENTS_AND_HELPERS
                );
                return exceeded(resolved, &prefix.bodies, &limit, report);
            }
            steps.extend(&prefix.steps);
        }
    }
    Some(())
}

fn exceeded(
    resolved: &Resolved,
    bodies: &[BodyId],
    limit: &str,
    report: &mut Report,
) -> Option<()> {
    let rule = resolved.body(*bodies.last()?).rule;
    report.error(rule.head, format!("limit exceeded: {limit}"), "match fewer agents in one rule");
    None
}
