//! Keeps one malformed declaration from causing an error wherever its agent is used.

use std::collections::BTreeSet;

use proc_macro2::Ident;

use super::ast::{Agent, Rule};
use crate::base::names::{identifiers, key};

/// Leaves out whatever depends on the shape of a malformed agent.
pub fn forget(malformed: &BTreeSet<String>, agents: &mut [Agent], rules: &mut Vec<Rule>) {
    if malformed.is_empty() {
        return;
    }
    let is_malformed = |name: &Ident| malformed.contains(&key(name));
    rules
        .retain(|rule| !rule.tokens.iter().flat_map(identifiers).any(|it| malformed.contains(&it)));
    for agent in agents {
        if is_malformed(&agent.name) {
            keep_only_shape(agent);
        } else if let Some(against) = agent.derives.as_mut().and_then(|d| d.against.as_mut()) {
            against.retain(|name| !is_malformed(name));
        }
    }
}

/// After a failed import any name might be an agent, so that no rule can be checked.
pub fn forget_all(agents: &mut [Agent], rules: &mut Vec<Rule>) {
    rules.clear();
    agents.iter_mut().for_each(keep_only_shape);
}

fn keep_only_shape(agent: &mut Agent) {
    agent.derives = None;
    agent.sort = None;
    agent.sort_variables.clear();
    agent.ports.iter_mut().for_each(|port| port.sort = None);
}
