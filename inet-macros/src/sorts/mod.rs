//! Lafont's port types.
//!
//! Two checks together keep a well-sorted net from getting stuck. Every rule turns a well-sorted
//! left side into a well-sorted right side (`wiring`), and every well-sorted left side has a rule
//! (`coverage`).

mod coverage;
mod families;
mod left_side;
mod missing;
mod unify;
mod wiring;

use std::collections::HashSet;

use syn::Ident;

use self::unify::Unifier;
use crate::check::{Checked, Formulas};
use crate::flat::AgentId;
use crate::report::{Diagnostic, Extent, Report};
use crate::resolve::{Agents, Resolved};
use crate::syntax::ast::{Agent, Origin, Sort};

/// Reports `mismatched sorts` and `missing rule`. With `has_conflicts`, `checked` lacks some rules.
pub fn check<'a>(
    resolved: &'a Resolved<'a>,
    agents: &'a Agents<'a>,
    checked: &'a Checked,
    formulas: &mut Formulas<'a>,
    has_conflicts: bool,
    report: &mut Report,
) {
    let program = resolved.program;
    let is_sorted =
        |agent: &Agent| agent.sort.is_some() || agent.ports.iter().any(|port| port.sort.is_some());
    if !program.agents.iter().any(is_sorted) {
        return;
    }
    let mut sorter = Sorter { resolved, agents, errors: Vec::new(), blamed: HashSet::new() };
    sorter.declarations();
    if sorter.errors.is_empty() {
        sorter.left_sides();
        // A rule that was dropped or misread may be the one that seems to be missing.
        let has_all_rules = !has_conflicts
            && !program.incomplete
            && resolved.rules.len() == program.rules.len()
            && sorter.errors.is_empty();
        coverage::walk(&mut sorter, checked, formulas, has_all_rules);
    }
    sorter.errors.into_iter().for_each(|error| report.push(error));
}

/// Whether a wire may join two ports, given the sort variables of their agents.
pub fn may_meet(
    a: Option<&Sort>,
    a_variables: &[Ident],
    b: Option<&Sort>,
    b_variables: &[Ident],
) -> bool {
    let (Some(a), Some(b)) = (a, b) else {
        return true;
    };
    let mut unifier = Unifier::default();
    let (first, second) = (unifier.instance(a_variables), unifier.instance(b_variables));
    let (a, b) = (unifier.sort(a, &first), unifier.sort(b, &second));
    unifier.join(a, b)
}

struct Sorter<'a> {
    resolved: &'a Resolved<'a>,
    agents: &'a Agents<'a>,
    errors: Vec<Diagnostic>,
    /// One wrong sort upsets several wires, and a wildcard's rule is checked for several agents.
    blamed: HashSet<wiring::Culprit>,
}

impl Sorter<'_> {
    fn declarations(&mut self) {
        for agent in &self.resolved.program.agents {
            let sorts = agent.ports.iter().map(|port| &port.sort).chain([&agent.sort]);
            for sort in sorts.flatten() {
                if agent.sort_variables.contains(&sort.name) && !sort.arguments.is_empty() {
                    self.errors.push(Diagnostic::new(
                        sort.extent,
                        format!(
                            "mismatched sorts: `{}` is a variable, and takes no arguments",
                            sort.name
                        ),
                        "remove the arguments, or take the name out of `for<…>`",
                    ));
                }
            }
        }
    }

    /// The agent to blame for what several do together: the first that is declared here, or else the
    /// one imported last.
    fn culprit(&self, agents: &[AgentId]) -> AgentId {
        let is_local = |agent: &AgentId| self.resolved.agent(*agent).origin == Origin::Local;
        let last = agents.iter().copied().fold(AgentId(0), AgentId::max);
        agents.iter().copied().find(is_local).unwrap_or(last)
    }

    fn extent(&self, agent: AgentId) -> Extent {
        self.agents.extent(self.resolved.agent(agent))
    }
}
