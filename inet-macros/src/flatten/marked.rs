//! Makes helpers again of the agents that flat text marks as such.
//!
//! Anyone can write the mark, so this also checks all that later stages take for granted of a
//! helper: it is on the left of its pairs, it is only made by handing on, that never leads back to
//! it, and the left side that it stands for has each of its ports once, and no attribute twice.

use std::collections::{BTreeMap, BTreeSet};

use super::flat::{Agent, Branch, Helper, Pair, Part, Partner, RuleId, Slot, System, Term};
use crate::base::ids::{AgentId, Side};
use crate::base::limits;
use crate::base::report::Report;
use crate::resolve::Resolved;
use crate::resolve::graph::Graph;
use crate::syntax::print;
use crate::syntax::reserved::HELPER;

/// A half-matched left side, with the helper's attributes and ports by number, and `_` for the port
/// that it waits on.
pub fn stands_for(matched: &[Part; 2], agents: &[Agent]) -> String {
    fn text(part: &Part, agents: &[Agent]) -> String {
        match part {
            Part::Agent { agent, attributes, ports } => print::agent(
                &agents[agent.0].name,
                attributes.iter().map(usize::to_string),
                ports.iter().map(|port| text(port, agents)),
            ),
            Part::Port(port) => port.to_string(),
            Part::Awaited => "_".to_owned(),
        }
    }
    matched.each_ref().map(|side| text(side, agents)).join(", ")
}

/// Reads what [`stands_for`] writes. The arities say where each list ends.
struct Reader<'a> {
    resolved: &'a Resolved<'a>,
    helper: &'a Agent,
    words: std::vec::IntoIter<&'a str>,
    /// The ports that are yet to be named. `None` is the principal one.
    ports: BTreeSet<Option<usize>>,
    /// For each attribute that has been named, the type that it stands for.
    types: BTreeMap<usize, syn::Type>,
    agents: usize,
}

impl<'a> Reader<'a> {
    fn left_side(
        resolved: &'a Resolved,
        helper: &'a Agent,
        text: &'a str,
    ) -> Option<([Part; 2], BTreeMap<usize, syn::Type>)> {
        let words: Vec<_> =
            text.split(['[', ']', '(', ')', ',', ' ']).filter(|it| !it.is_empty()).collect();
        let ports = (0..helper.ports.len()).map(Some).chain([None]).collect();
        let (words, types) = (words.into_iter(), BTreeMap::new());
        let mut reader = Self { resolved, helper, words, ports, types, agents: 0 };
        let sides = [reader.part()?, reader.part()?];
        (reader.ports.is_empty() && reader.words.next().is_none()).then_some((sides, reader.types))
    }

    fn part(&mut self) -> Option<Part> {
        let word = self.words.next()?;
        let port = word.parse().ok();
        if port.is_some() || word == "_" {
            return self.ports.take(&port).map(|port| port.map_or(Part::Awaited, Part::Port));
        }
        self.agents += 1;
        let declared = &self.resolved.program.agents;
        let agent = declared.iter().position(|it| it.name == word && !it.is_helper());
        let agent = agent.filter(|_| self.agents <= limits::LEFT_SIDE)?;
        let attribute = |ty: &syn::Type| {
            let index =
                self.words.next()?.parse().ok().filter(|&it| it < self.helper.attributes.len())?;
            self.types.insert(index, ty.clone()).is_none().then_some(index)
        };
        let attributes = declared[agent].attributes.iter().map(attribute).collect::<Option<_>>()?;
        let ports = declared[agent].ports.iter().map(|_| self.part()).collect::<Option<_>>()?;
        Some(Part::Agent { agent: AgentId(agent), attributes, ports })
    }
}

pub fn restore(resolved: &Resolved, system: &mut System, report: &mut Report) -> Option<()> {
    let Err(misused) = restore_all(resolved, system) else {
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
fn restore_all(resolved: &Resolved, system: &mut System) -> Result<(), AgentId> {
    let declared = resolved.program.agents.iter().enumerate();
    let marked: BTreeSet<_> =
        declared.filter(|it| it.1.is_helper()).map(|it| AgentId(it.0)).collect();
    if marked.is_empty() {
        return Ok(());
    }
    let System { agents, pairs, active_pairs, .. } = system;
    let mut hand_ons = BTreeMap::<AgentId, Vec<HandOn>>::new();
    let mut rules = BTreeMap::<AgentId, BTreeSet<RuleId>>::new();
    for pair in pairs {
        if let Partner::Agent(right) = pair.right
            && marked.contains(&right)
        {
            return Err(right);
        }
        for index in 0..pair.branches.len() {
            let branch = &pair.branches[index];
            let nodes = Graph::of(&branch.links).nodes;
            let mut helpers =
                nodes.iter().filter_map(|it| it.agent).filter(|it| marked.contains(it));
            if marked.contains(&pair.left)
                && nodes.iter().filter_map(|it| it.agent).any(|it| agents[it.0].helper.is_some())
            {
                return Err(pair.left);
            }
            let (Some(helper), second) = (helpers.next(), helpers.next()) else {
                rules.entry(pair.left).or_default().extend(branch.fires);
                continue;
            };
            let step =
                HandOn::read(pair, branch).filter(|it| it.helper == helper && second.is_none());
            hand_ons.entry(pair.left).or_default().push(step.ok_or(helper)?);
            pair.branches[index].fires = None;
        }
    }

    let order = in_order(&hand_ons)?;
    let mut is_made = BTreeSet::new();
    for from in &order {
        for step in hand_ons.get(from).into_iter().flatten() {
            // It must hold no type that the enum lacks, whatever its declaration says.
            if (!marked.contains(from) || is_made.contains(from)) && is_made.insert(step.helper) {
                agents[step.helper.0].attributes = step.types(agents).ok_or(step.helper)?;
            }
        }
    }
    for &id in &marked {
        let text = resolved.agent(id).helper.as_deref().unwrap_or_default();
        let matched = match Reader::left_side(resolved, &agents[id.0], text) {
            Some((matched, types)) => {
                // A template clones each as the attribute that it stands for.
                types.into_iter().for_each(|(index, ty)| agents[id.0].attributes[index] = ty);
                matched
            }
            None if is_made.contains(&id) => return Err(id),
            None => [Part::Awaited, Part::Awaited],
        };
        let sides = matched.each_ref().map(|side| match side {
            Part::Agent { agent, .. } => Some(*agent),
            _ => None,
        });
        rules.get(&id).into_iter().flatten().for_each(|rule| active_pairs[rule.0] = sides);
        agents[id.0].helper = Some(Helper { matched, rules: Vec::new() });
    }
    for from in order.iter().rev().filter(|from| marked.contains(from)) {
        let next = hand_ons.get(from).into_iter().flatten().filter_map(|it| rules.get(&it.helper));
        let ahead: Vec<_> = next.flatten().copied().collect();
        rules.entry(*from).or_default().extend(ahead);
    }
    for id in &marked {
        agents[id.0]
            .helper
            .iter_mut()
            .for_each(|it| it.rules.extend(rules.remove(id).unwrap_or_default()));
    }
    Ok(())
}

/// Each agent before the helpers that it hands on to. Fails with a helper that a cycle leads to.
fn in_order(hand_ons: &BTreeMap<AgentId, Vec<HandOn>>) -> Result<Vec<AgentId>, AgentId> {
    let mut entries = BTreeMap::<AgentId, usize>::new();
    hand_ons.values().flatten().for_each(|step| *entries.entry(step.helper).or_default() += 1);
    let mut order: Vec<_> =
        hand_ons.keys().copied().filter(|it| !entries.contains_key(it)).collect();
    let mut next = 0;
    while let Some(&from) = order.get(next) {
        for step in hand_ons.get(&from).into_iter().flatten() {
            entries.entry(step.helper).and_modify(|left| *left -= 1);
            order.extend((entries[&step.helper] == 0).then_some(step.helper));
        }
        next += 1;
    }
    entries.into_iter().find(|&(_, left)| left > 0).map_or(Ok(order), |(helper, _)| Err(helper))
}

/// A right side of the form `κ[attributes](terms) ~ term`, which computes nothing and has no wires.
struct HandOn {
    left: AgentId,
    right: Partner,
    helper: AgentId,
    attributes: Vec<Slot>,
}

impl HandOn {
    fn read(pair: &Pair, branch: &Branch) -> Option<Self> {
        fn has_wires(term: &Term) -> bool {
            matches!(term, Term::Wire(_))
                || matches!(term, Term::Agent { ports, .. } if ports.iter().any(has_wires))
        }
        let ([(helper @ Term::Agent { agent, attributes, .. }, awaited)], None) =
            (&branch.links[..], &branch.compute)
        else {
            return None;
        };
        let attributes =
            attributes.iter().map(|it| it.matched().copied()).collect::<Option<_>>()?;
        (!has_wires(helper) && !has_wires(awaited)).then_some(Self {
            left: pair.left,
            right: pair.right,
            helper: *agent,
            attributes,
        })
    }

    fn types(&self, agents: &[Agent]) -> Option<Vec<syn::Type>> {
        let ty = |slot: &Slot| match (slot.side, self.right) {
            (Side::Left, _) => Some(agents[self.left.0].attributes[slot.index].clone()),
            (Side::Right, Partner::Agent(right)) => {
                Some(agents[right.0].attributes[slot.index].clone())
            }
            (Side::Right, Partner::Any) => None,
        };
        self.attributes.iter().map(ty).collect()
    }
}
