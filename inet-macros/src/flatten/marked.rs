//! Makes helpers again of the agents that flat text marks as such.
//!
//! What a helper stands for is read off a rule that hands on to it. Anyone can write the mark, so
//! this also checks all that later stages take for granted of a helper: it is on the left of its
//! pairs, it is only made by handing on, and that never leads back to it.

use std::collections::{BTreeMap, BTreeSet};

use super::flat::{Agent, Branch, Helper, Pair, Part, Partner, RuleId, Slot, System, Term, Value};
use crate::base::ids::{AgentId, Side};
use crate::base::limits;
use crate::base::report::Report;
use crate::resolve::Resolved;
use crate::resolve::graph::Graph;
use crate::syntax::reserved::HELPER;

pub fn restore(resolved: &Resolved, system: &mut System, report: &mut Report) -> Option<()> {
    let declared = resolved.program.agents.iter().enumerate();
    let marked = declared.filter(|(_, agent)| agent.is_helper()).map(|(id, _)| AgentId(id));
    let Err(misused) = restore_all(&marked.collect(), system) else {
        return Some(());
    };
    let agent = resolved.agent(misused);
    report.error(
        resolved.agents.extent(agent),
        format!("misplaced attribute `#[{HELPER}]`: `{}` is not used as a helper", agent.name),
        "name it only in the rules that `FLAT_RULES` has for it, or remove the attribute",
    );
    None
}

/// Fails with a helper that is misused.
fn restore_all(marked: &BTreeSet<AgentId>, system: &mut System) -> Result<(), AgentId> {
    if marked.is_empty() {
        return Ok(());
    }
    let System { agents, pairs, .. } = system;
    // A helper's pairs come after all that can hand on to it.
    let rank = |id: AgentId| (marked.contains(&id) || agents[id.0].helper.is_some()).then_some(id);
    let mut order: Vec<_> = pairs.iter_mut().map(|pair| (rank(pair.left), pair)).collect();
    order.sort_by_key(|(rank, _)| *rank);
    let mut successors = Vec::new();
    let mut rules = BTreeMap::<AgentId, BTreeSet<RuleId>>::new();
    for (rank, pair) in order {
        if let Partner::Agent(right) = pair.right
            && marked.contains(&right)
        {
            return Err(right);
        }
        for index in 0..pair.branches.len() {
            let branch = &pair.branches[index];
            let graph = Graph::of(&branch.links);
            let is_nested = |id: AgentId| !marked.contains(&id) && agents[id.0].helper.is_some();
            if marked.contains(&pair.left) && graph.nodes.iter().any(|it| is_nested(it.agent)) {
                return Err(pair.left);
            }
            let Some(helper) = graph.nodes.iter().map(|it| it.agent).find(|it| marked.contains(it))
            else {
                rules.entry(pair.left).or_default().extend(branch.fires);
                continue;
            };
            let step = HandOn::read(pair, branch, agents).ok_or(helper)?;
            if step.helper != helper || rank >= Some(helper) {
                return Err(helper);
            }
            let is_reached = rank.is_none() || agents[pair.left.0].helper.is_some();
            if is_reached && agents[helper.0].helper.is_none() {
                let matched = step.matched(agents).ok_or(helper)?;
                // It must hold no type that the enum lacks, whatever its declaration says.
                agents[helper.0].attributes = step.types(agents).ok_or(helper)?;
                agents[helper.0].helper = Some(Helper { matched, rules: Vec::new() });
            }
            successors.push((pair.left, helper));
            pair.branches[index].fires = None;
        }
    }
    for (from, to) in successors.into_iter().rev().filter(|(from, _)| marked.contains(from)) {
        let ahead = rules.get(&to).cloned().unwrap_or_default();
        rules.entry(from).or_default().extend(ahead);
    }
    for id in marked {
        // One that no rule makes stands for nothing.
        let unmade = Helper { matched: [Part::Awaited, Part::Awaited], rules: Vec::new() };
        let helper = agents[id.0].helper.get_or_insert(unmade);
        helper.rules.extend(rules.remove(id).unwrap_or_default());
    }
    Ok(())
}

/// A right side of the form `κ[attributes](other ports) ~ port`.
struct HandOn {
    left: AgentId,
    right: Partner,
    helper: AgentId,
    attributes: Vec<Slot>,
    ports: Vec<Held>,
    awaited: Slot,
}

/// What is at a port of the helper.
#[derive(PartialEq)]
enum Held {
    Port(Slot),
    /// An agent that a wildcard took.
    Whole(Side),
}

impl HandOn {
    fn read(pair: &Pair, branch: &Branch, agents: &[Agent]) -> Option<Self> {
        let ([(Term::Agent { agent, attributes, ports }, Term::Port(awaited))], None) =
            (&branch.links[..], &branch.compute)
        else {
            return None;
        };
        let slot = |value: &Value| match *value {
            Value::Matched(slot) => Some(slot),
            Value::Computed(_) => None,
        };
        let is_side = |term: &Term, side, id: AgentId| {
            *term == super::frame::rebuilt(side, id, &agents[id.0])
        };
        let held = |term: &Term| match (term, pair.right) {
            (Term::Port(slot), Partner::Any) if slot.side == Side::Right => {
                Some(Held::Whole(Side::Right))
            }
            (Term::Port(slot), _) => Some(Held::Port(*slot)),
            (_, Partner::Agent(right)) if is_side(term, Side::Right, right) => {
                Some(Held::Whole(Side::Right))
            }
            _ if agents[pair.left.0].helper.is_some() => None,
            _ => is_side(term, Side::Left, pair.left).then_some(Held::Whole(Side::Left)),
        };
        Some(Self {
            left: pair.left,
            right: pair.right,
            helper: *agent,
            attributes: attributes.iter().map(slot).collect::<Option<_>>()?,
            ports: ports.iter().map(held).collect::<Option<_>>()?,
            awaited: *awaited,
        })
    }

    fn agent(&self, side: Side) -> Option<AgentId> {
        match (side, self.right) {
            (Side::Left, _) => Some(self.left),
            (Side::Right, Partner::Agent(right)) => Some(right),
            (Side::Right, Partner::Any) => None,
        }
    }

    fn types(&self, agents: &[Agent]) -> Option<Vec<syn::Type>> {
        let ty =
            |slot: &Slot| Some(agents[self.agent(slot.side)?.0].attributes[slot.index].clone());
        self.attributes.iter().map(ty).collect()
    }

    /// `None` if the helper does not hold all of the left side.
    fn matched(&self, agents: &[Agent]) -> Option<[Part; 2]> {
        let sides = match &agents[self.left.0].helper {
            Some(Helper { matched, .. }) => {
                matched.each_ref().map(|part| self.moved(part, Side::Left, agents))
            }
            None => [Side::Left, Side::Right].map(|side| self.side(side, agents)),
        };
        let sides = match sides {
            [Some(Part::Awaited), _] | [_, Some(Part::Awaited)] => return None,
            [Some(whole @ Part::Port(_)), owner] => [owner?, whole],
            [left, right] => [left?, right?],
        };
        (sides.iter().map(size).sum::<usize>() <= limits::LEFT_SIDE).then_some(sides)
    }

    fn side(&self, side: Side, agents: &[Agent]) -> Option<Part> {
        if let Some(port) = self.ports.iter().position(|held| *held == Held::Whole(side)) {
            return Some(Part::Port(port));
        }
        let agent = self.agent(side)?;
        let attributes = (0..agents[agent.0].attributes.len()).collect();
        let ports = (0..agents[agent.0].ports.len()).map(Part::Port).collect();
        self.moved(&Part::Agent { agent, attributes, ports }, side, agents)
    }

    /// A part whose indices are those of one side of the pair, with the helper's instead.
    fn moved(&self, part: &Part, side: Side, agents: &[Agent]) -> Option<Part> {
        let attribute = |&index| self.attributes.iter().position(|&it| it == Slot { side, index });
        match *part {
            Part::Agent { agent, ref attributes, ref ports } => Some(Part::Agent {
                agent,
                attributes: attributes.iter().map(attribute).collect::<Option<_>>()?,
                ports: ports
                    .iter()
                    .map(|it| self.moved(it, side, agents))
                    .collect::<Option<_>>()?,
            }),
            Part::Port(index) if self.awaited == (Slot { side, index }) => Some(Part::Awaited),
            Part::Port(index) => {
                let port = Held::Port(Slot { side, index });
                self.ports.iter().position(|held| *held == port).map(Part::Port)
            }
            Part::Awaited => self.side(Side::Right, agents),
        }
    }
}

/// The number of agents.
fn size(part: &Part) -> usize {
    match part {
        Part::Agent { ports, .. } => 1 + ports.iter().map(size).sum::<usize>(),
        Part::Port(_) | Part::Awaited => 0,
    }
}
