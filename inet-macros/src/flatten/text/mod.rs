//! Flat rules as text: for `System::FLAT_RULES`, and for the steps that derived rules take.

mod condition;
mod declaration;
mod right_side;
mod rule;
mod source;

use std::collections::HashSet;
use std::fmt::Write;

use self::rule::Printer;
use super::flat::{Branch, Partner, System};
use crate::base::ids::{AgentId, Side};
use crate::resolve::Resolved;

/// Past so many rules for wildcards and the agents that they stand for, helpers keep their wildcards.
const MOST_WRITTEN_OUT: usize = 4096;

/// The output of T as input to `rules!`. Derived rules and wildcards are written out for each agent
/// that they stand for, unless the system is exported: then importers have yet to add theirs.
pub fn flat_rules(resolved: &Resolved, system: &System) -> String {
    let is_open = resolved.program.declaration.exported;
    let mut text = declaration::declaration(resolved.program, system);
    let mut taken = HashSet::new();
    for pair in &system.pairs {
        if let Partner::Agent(right) = pair.right {
            taken.extend([(pair.left, right), (right, pair.left)]);
        }
    }
    let declared = (0..resolved.program.agents.len()).map(AgentId);
    let declared = declared.filter(|agent| system.agents[agent.0].helper.is_none());
    let wildcards = system.pairs.iter().filter(|pair| pair.right == Partner::Any).count();
    let is_too_long = wildcards * resolved.program.agents.len() > MOST_WRITTEN_OUT;
    for pair in &system.pairs {
        let branches = if is_open { &pair.branches[..pair.written] } else { &pair.branches };
        if branches.is_empty() {
            continue;
        }
        let mut sides = vec![(Side::Left, pair.left)];
        if let Partner::Agent(right) = pair.right {
            sides.push((Side::Right, right));
        }
        let printer = Printer::new(resolved, system, &sides, &pair.names, branches);
        let is_helper = system.agents[pair.left.0].helper.is_some();
        match pair.right {
            Partner::Agent(right) => {
                let mark = if right == pair.left { "#[symmetric]\n" } else { "" };
                let _ = write!(text, "\n{mark}{};", printer.rule());
            }
            Partner::Any if is_open || is_too_long && is_helper => {
                printer.write_wildcard(&mut text)
            }
            Partner::Any => {
                let is_free =
                    |&right: &_| right != pair.left && !taken.contains(&(pair.left, right));
                printer.write_for_each(declared.clone().filter(is_free), &mut text);
            }
        }
    }
    text + "\n"
}

/// One branch of a derived rule, with the agent that it was derived for on the left.
pub fn derived_rule(
    resolved: &Resolved,
    system: &System,
    pair: [(Side, AgentId); 2],
    branch: &Branch,
) -> String {
    let printer = Printer::new(resolved, system, &pair, &[], std::slice::from_ref(branch));
    let text = printer.rule();
    if branch.compute.is_some() { text.replace(rule::CLONE, "clone") } else { text }
}
