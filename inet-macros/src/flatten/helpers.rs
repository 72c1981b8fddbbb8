//! The helper agent κ that T makes for each prefix.

use proc_macro2::Span;
use syn::Ident;

use super::frame::{Frame, rebuilt};
use super::{Flattener, WHOLE_PARTNER};
use crate::base::ids::{AgentId, Side};
use crate::base::limits;
use crate::base::names::key;
use crate::base::report::Report;
use crate::check::{Next, Prefix, Trees};
use crate::flatten::flat::{self, RuleId, Term, Value};
use crate::resolve::{Head, Place, Resolved};

impl<'a> Flattener<'a> {
    /// The step case of T: the equation `κ[attributes](other ports) ~ port`.
    pub(super) fn hand_on(&mut self, prefix: &'a Prefix, frame: &Frame) -> (Term, Term) {
        if !self.helpers.contains_key(&prefix.id) {
            self.add_helper(prefix, frame);
        }
        let (agent, inside) = &self.helpers[&prefix.id];
        let helper = Term::Agent {
            agent: *agent,
            attributes: inside
                .attributes
                .iter()
                .map(|attribute| Value::Matched(frame.slot(&attribute.field)))
                .collect(),
            ports: inside.ports.iter().map(|port| frame.port(&port.place)).collect(),
        };
        (helper, frame.port(&prefix.port))
    }

    fn add_helper(&mut self, prefix: &'a Prefix, frame: &Frame) {
        let inside = frame.inside_helper(&prefix.port);
        let name = self.helper_name(&inside);
        let agents = &mut self.system.agents;
        let helper = flat::Helper {
            matched: [Side::Left, Side::Right].map(|side| inside.part(&Place::root(side), agents)),
            rules: prefix.bodies.iter().map(|body| RuleId(body.0)).collect(),
        };
        agents.push(flat::Agent {
            name,
            attributes: inside
                .attributes
                .iter()
                .map(|attribute| self.resolved.type_of(&attribute.field).clone())
                .collect(),
            ports: inside
                .ports
                .iter()
                .map(|port| flat::Port { name: port.name.clone(), polarity: port.polarity })
                .collect(),
            polarity: frame
                .ports
                .iter()
                .find(|port| port.place == prefix.port)
                .and_then(|port| port.polarity),
            derives: None,
            helper: Some(helper),
        });
        self.helpers.insert(prefix.id, (AgentId(agents.len() - 1), inside));
        self.unfinished.push(prefix);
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
        while let Some(prefix) = self.unfinished.pop() {
            let (helper, inside) = self.helpers[&prefix.id].clone();
            if inside.ports.len().max(inside.attributes.len()) > limits::HELPER_FIELDS {
                let limit = format!(
                    "a half-matched left side may hold at most {} ports, and as many attributes",
                    limits::HELPER_FIELDS
                );
                return exceeded(self.resolved, prefix, &limit, report);
            }
            let wildcard = prefix.steps.last().filter(|step| step.head == Head::Wildcard);
            for step in &prefix.steps {
                let Head::Agent(id) = step.head else {
                    self.pair(
                        helper,
                        step,
                        inside.clone().with_wildcard(&prefix.port, WHOLE_PARTNER),
                        Vec::new(),
                    );
                    continue;
                };
                let weaker =
                    wildcard.filter(|_| !step.is_exhaustive).map_or_else(Vec::new, |wildcard| {
                        let taken = rebuilt(Side::Right, id, self.agent(id));
                        self.branches(wildcard, &inside.clone().with_wildcard(&prefix.port, taken))
                    });
                let frame =
                    inside.clone().with_agent(&prefix.port, Side::Right, id, self.agent(id));
                self.pair(helper, step, frame, weaker);
            }
        }
        Some(())
    }
}

/// Counts the helpers before any is built, so that too many give a quick error.
pub fn check_count(resolved: &Resolved, trees: &Trees, report: &mut Report) -> Option<()> {
    let written = trees.pairs.iter().filter_map(|rules| rules.written.as_ref());
    let mut steps: Vec<_> = written.chain(trees.wildcards.iter().map(|(_, step)| step)).collect();
    let mut agents = resolved.program.agents.len();
    while let Some(step) = steps.pop() {
        for edge in &step.edges {
            let Next::Examine(prefix) = &edge.next else {
                continue;
            };
            agents += 1;
            if agents > limits::AGENTS_AND_HELPERS {
                let limit = format!(
                    "a system may have at most {} agents, counting a helper for each half-matched left side",
                    limits::AGENTS_AND_HELPERS
                );
                return exceeded(resolved, prefix, &limit, report);
            }
            steps.extend(&prefix.steps);
        }
    }
    Some(())
}

fn exceeded(resolved: &Resolved, prefix: &Prefix, limit: &str, report: &mut Report) -> Option<()> {
    let rule = resolved.body(*prefix.bodies.last()?).rule;
    report.error(rule.head, format!("limit exceeded: {limit}"), "match fewer agents in one rule");
    None
}
