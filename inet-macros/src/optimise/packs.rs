//! Keeps the helpers of a deep pattern small.
//!
//! A helper holds all that has been matched, so `n` levels would pass on `n²` fields. Instead, fields
//! that have piled up go into a *pack*: a node at the helper's last port, which later helpers pass on
//! unopened. A pack's own last port holds the one before it. Slots and parts number the fields of
//! the packs after those of the helper, as if it had them all.

use std::collections::HashMap;

use quote::format_ident;

use super::roles::Roles;
use crate::base::ids::{AgentId, Side};
use crate::flatten::flat::{Agent, Branch, Helper, Pair, Part, Port, Slot, System, Term, Value};
use crate::syntax::ast::Polarity;

/// A helper carries this many fields by itself, beside those of its active pair. Shallow patterns,
/// which have to be fast, stay below it.
const LOOSE: usize = 12;

/// One of a helper's fields as the flat rules have them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Field {
    Attribute(usize),
    Port(usize),
}

/// A helper or a pack, with the fields in it.
#[derive(Clone)]
struct Level {
    agent: AgentId,
    fields: Vec<Field>,
}

/// The helper, and then its packs from the newest.
struct Layout {
    levels: Vec<Level>,
    /// The level and the new index of each field.
    places: HashMap<Field, (usize, usize)>,
    /// The index of each level's last port.
    links: Vec<usize>,
}

impl Layout {
    fn new(levels: Vec<Level>) -> Self {
        let (mut places, mut links) = (HashMap::new(), Vec::new());
        let (mut attributes, mut ports) = (0.., 0..);
        for (depth, level) in levels.iter().enumerate() {
            for &field in &level.fields {
                let index =
                    if let Field::Port(_) = field { ports.next() } else { attributes.next() };
                places.extend(index.map(|index| (field, (depth, index))));
            }
            links.extend(ports.next());
        }
        Self { levels, places, links }
    }

    fn slot(&self, slot: Slot, field: fn(usize) -> Field) -> Slot {
        match slot.side {
            Side::Left => Slot { index: self.places[&field(slot.index)].1, ..slot },
            Side::Right => slot,
        }
    }

    fn renumber(&self, part: &mut Part) {
        match part {
            Part::Agent { attributes, ports, .. } => {
                attributes.iter_mut().for_each(|it| *it = self.places[&Field::Attribute(*it)].1);
                ports.iter_mut().for_each(|port| self.renumber(port));
            }
            Part::Port(port) => *port = self.places[&Field::Port(*port)].1,
            Part::Awaited => {}
        }
    }
}

/// The helper that a branch hands on to, with what it gets for each field.
struct HandOn<'a> {
    helper: AgentId,
    attributes: &'a [Value],
    ports: &'a [Term],
}

impl<'a> HandOn<'a> {
    fn of(branch: &'a Branch) -> Option<Self> {
        match &branch.links[..] {
            [(Term::Agent { agent, attributes, ports }, _)] if branch.fires.is_none() => {
                Some(Self { helper: *agent, attributes, ports })
            }
            _ => None,
        }
    }

    /// The field of the last helper that goes into `field` as it is.
    fn source(&self, field: Field) -> Option<Field> {
        match field {
            Field::Attribute(index) => match self.attributes[index] {
                Value::Matched(Slot { side: Side::Left, index }) => Some(Field::Attribute(index)),
                _ => None,
            },
            Field::Port(index) => match self.ports[index] {
                Term::Port(Slot { side: Side::Left, index }) => Some(Field::Port(index)),
                _ => None,
            },
        }
    }
}

pub fn pack(system: &mut System) {
    let is_large = |agent: &Agent| {
        agent.helper.is_some() && agent.attributes.len() + agent.ports.len() > LOOSE
    };
    if !system.agents.iter().any(is_large) {
        return;
    }
    let roles = Roles::infer(system);
    let (agents, mut layouts) = (&mut system.agents, HashMap::<AgentId, Option<Layout>>::new());
    for pair in &mut system.pairs {
        layouts.entry(pair.left).or_default();
        for step in pair.branches.iter().filter_map(HandOn::of) {
            if !layouts.contains_key(&step.helper) {
                let layout = choose(&step, layouts[&pair.left].as_ref(), &roles, agents);
                layouts.insert(step.helper, layout);
            }
        }
        rewrite(pair, &layouts);
    }
    for (helper, layout) in layouts {
        layout
            .into_iter()
            .for_each(|layout| declare(&mut agents[helper.0], &layout, roles.outputs(helper)));
    }
}

/// Keeps the packs that are passed on whole, and adds one if too much is left.
fn choose(
    step: &HandOn,
    last: Option<&Layout>,
    roles: &Roles,
    agents: &mut Vec<Agent>,
) -> Option<Layout> {
    let helper = &agents[step.helper.0];
    let mut own = Vec::new();
    for side in &helper.helper.as_ref()?.matched {
        let (attributes, ports) = match side {
            Part::Agent { attributes, ports, .. } => (&attributes[..], &ports[..]),
            whole => (&[][..], std::slice::from_ref(whole)),
        };
        own.extend(attributes.iter().copied().map(Field::Attribute));
        own.extend(ports.iter().filter_map(|it| {
            if let Part::Port(port) = it { Some(Field::Port(*port)) } else { None }
        }));
    }
    let all = (0..step.attributes.len())
        .map(Field::Attribute)
        .chain((0..step.ports.len()).map(Field::Port));
    let is_result =
        |field: &Field| matches!(*field, Field::Port(port) if roles.outputs(step.helper)[port]);
    let (mut own, mut loose): (Vec<_>, Vec<_>) =
        all.partition(|field| own.contains(field) || is_result(field));

    let mut passed: HashMap<_, _> =
        loose.iter().filter_map(|&field| Some((step.source(field)?, field))).collect();
    let mut levels = Vec::new();
    for pack in last.iter().flat_map(|last| last.levels[1..].iter().rev()) {
        let Some(fields) =
            pack.fields.iter().map(|it| passed.remove(it)).collect::<Option<Vec<_>>>()
        else {
            break;
        };
        loose.retain(|field| !fields.contains(field));
        levels.push(Level { agent: pack.agent, fields });
    }
    if loose.len() > LOOSE {
        let mut pack = Agent {
            name: format_ident!("{}Pack", helper.name),
            attributes: helper.attributes.clone(),
            ports: helper.ports.clone(),
            polarity: Some(Polarity::Gives),
            derives: None,
            helper: Some(Helper { matched: [Part::Awaited, Part::Awaited], rules: Vec::new() }),
            is_pack: true,
        };
        keep_fields(&mut pack, &loose, !levels.is_empty(), roles.outputs(step.helper));
        levels.push(Level { agent: AgentId(agents.len()), fields: std::mem::take(&mut loose) });
        agents.push(pack);
    }
    own.append(&mut loose);
    levels.push(Level { agent: step.helper, fields: own });
    levels.reverse();
    (levels.len() > 1).then(|| Layout::new(levels))
}

fn declare(helper: &mut Agent, layout: &Layout, outputs: &[bool]) {
    keep_fields(helper, &layout.levels[0].fields, true, outputs);
    helper.helper.iter_mut().flat_map(|it| &mut it.matched).for_each(|side| layout.renumber(side));
}

/// Each port keeps its direction, and a pack is never a result.
fn keep_fields(agent: &mut Agent, fields: &[Field], has_pack: bool, outputs: &[bool]) {
    let (attributes, ports) =
        (std::mem::take(&mut agent.attributes), std::mem::take(&mut agent.ports));
    let port = |name: &str, is_output| Port {
        name: name.to_owned(),
        polarity: Some(if is_output { Polarity::Gives } else { Polarity::Takes }),
    };
    for &field in fields {
        match field {
            Field::Attribute(index) => agent.attributes.push(attributes[index].clone()),
            Field::Port(index) => agent.ports.push(port(&ports[index].name, outputs[index])),
        }
    }
    agent.ports.extend(has_pack.then(|| port("pack", false)));
}

fn rewrite(pair: &mut Pair, layouts: &HashMap<AgentId, Option<Layout>>) {
    let from = layouts[&pair.left].as_ref();
    let onward =
        |branch| HandOn::of(branch).and_then(|step| Some((layouts[&step.helper].as_ref()?, step)));
    let depth = from.map_or(0, |from| from.levels.len() - 1);
    let needs = |branch| {
        let (Some(from), Some((to, step))) = (from, onward(branch)) else {
            return depth;
        };
        let is_passed = |(ours, theirs): &(&Level, &Level)| {
            ours.agent == theirs.agent
                && theirs.fields.iter().map(|&it| step.source(it)).eq(ours
                    .fields
                    .iter()
                    .copied()
                    .map(Some))
        };
        let passed = from.levels[1..]
            .iter()
            .rev()
            .zip(to.levels[1..].iter().rev())
            .take_while(is_passed)
            .count();
        let tested =
            branch.calls().flat_map(|call| &call.arguments).filter(|slot| slot.side == Side::Left);
        tested
            .map(|slot| from.places[&Field::Attribute(slot.index)].0)
            .fold(depth - passed, usize::max)
    };
    let opened = pair.branches.iter().map(needs).max().unwrap_or(0);

    let attribute = |slot: &Slot| from.map_or(*slot, |from| from.slot(*slot, Field::Attribute));
    let port = |slot: &Slot| Term::Port(from.map_or(*slot, |from| from.slot(*slot, Field::Port)));
    let term = |term: &Term| term.substitute(&port, &attribute);
    let branch = |branch| {
        let packed = onward(branch).map(|(to, step)| {
            let closed = from
                .filter(|_| opened < depth)
                .map(|from| Term::Port(Slot { side: Side::Left, index: from.links[opened] }));
            let built = to.levels[..to.levels.len() - (depth - opened)].iter().rev();
            built.fold(closed, |inner, level| {
                let (mut attributes, mut ports) = (Vec::new(), Vec::new());
                for &field in &level.fields {
                    match field {
                        Field::Attribute(index) => {
                            attributes.push(step.attributes[index].map(&attribute))
                        }
                        Field::Port(index) => ports.push(term(&step.ports[index])),
                    }
                }
                ports.extend(inner);
                Some(Term::Agent { agent: level.agent, attributes, ports })
            })
        });
        let Branch { condition, fires, compute, links } = branch;
        let links = match packed.flatten() {
            Some(helper) => vec![(helper, term(&links[0].1))],
            None => links.iter().map(|(one, other)| (term(one), term(other))).collect(),
        };
        Branch {
            condition: condition.map(&attribute),
            fires: *fires,
            compute: compute.as_ref().map(|it| it.map(&attribute)),
            links,
        }
    };
    pair.branches = pair.branches.iter().map(branch).collect();
    pair.opens =
        from.iter().flat_map(|from| &from.levels[1..=opened]).map(|level| level.agent).collect();
}
