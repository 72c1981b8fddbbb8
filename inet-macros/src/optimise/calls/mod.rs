//! Direct calls, with results in registers: one function for each agent that owns a pair.
//!
//! An agent on a right side whose partner is at hand becomes a call, and its output ports become
//! that call's results. A nested rule's helper is called like any other agent, so it needs a node
//! only if the agent that it waits for has not arrived.

mod body;

use super::ir::{
    Arm, Block, Branch, End, Function, Inlining, Meeting, Operand, Statement, Var, Vars, Version,
};
use super::roles::Roles;
use crate::base::ids::{AgentId, Side};
use crate::base::types::is_scalar;
use crate::flatten::flat::{self, Pair, Partner, Slot, System};

pub fn functions(system: &System, roles: &Roles) -> Vec<Function> {
    let mut owned = vec![Vec::new(); system.agents.len()];
    for pair in &system.pairs {
        match pair.right {
            Partner::Agent(right) if roles.outranks(right, pair.left) => {
                owned[right.0].push((Side::Right, Partner::Agent(pair.left), pair));
            }
            partner => owned[pair.left.0].push((Side::Left, partner, pair)),
        }
    }
    let owners = owned.into_iter().enumerate().filter(|(_, pairs)| !pairs.is_empty());
    owners.map(|(id, pairs)| function(system, roles, AgentId(id), pairs)).collect()
}

/// The variables of a left side.
struct Matched<'a> {
    owner_side: Side,
    owner: &'a Fields,
    outputs: &'a [bool],
    partner: &'a Fields,
}

#[derive(Clone)]
struct Fields {
    attributes: Vec<Var>,
    /// The attributes that may have a destructor.
    owning: Vec<Var>,
    ports: Vec<Var>,
}

impl Fields {
    fn fresh(agent: &flat::Agent, vars: &mut Vars) -> Self {
        let attributes = vars.several(agent.attributes.len());
        let owning = attributes.iter().zip(&agent.attributes).filter(|(_, ty)| !is_scalar(ty));
        let owning = owning.map(|(&var, _)| var).collect();
        Self { attributes, owning, ports: vars.several(agent.ports.len()) }
    }
}

impl Matched<'_> {
    fn side(&self, side: Side) -> &Fields {
        if side == self.owner_side { self.owner } else { self.partner }
    }

    fn attribute(&self, slot: Slot) -> Var {
        self.side(slot.side).attributes[slot.index]
    }

    /// A hole if the port is an output, and a word if not.
    fn port(&self, slot: Slot) -> Var {
        self.side(slot.side).ports[slot.index]
    }

    fn is_output(&self, slot: Slot) -> bool {
        slot.side == self.owner_side && self.outputs.get(slot.index) == Some(&true)
    }
}

fn function(
    system: &System,
    roles: &Roles,
    agent: AgentId,
    mut pairs: Vec<(Side, Partner, &Pair)>,
) -> Function {
    let mut vars = Vars::default();
    let owner = Fields::fresh(&system.agents[agent.0], &mut vars);
    let outputs = roles.outputs(agent);
    let ports = |wanted| -> Vec<Var> {
        owner
            .ports
            .iter()
            .zip(outputs)
            .filter(|(_, is_output)| **is_output == wanted)
            .map(|(port, _)| *port)
            .collect()
    };
    let (inputs, holes, word) = (ports(false), ports(true), vars.fresh());
    let meeting = |partner| Meeting {
        agent,
        attributes: owner.attributes.clone(),
        inputs: Operand::words(&inputs),
        partner,
    };
    let hold = |meeting| Box::new(End::Hold { meeting, holes: holes.clone() }.into());

    pairs.sort_by_key(|&(_, partner, _)| partner);
    let mut arms = Vec::new();
    for (owner_side, partner, pair) in pairs {
        let (arm, fields, mut statements, whole) = match partner {
            Partner::Agent(partner) => {
                let fields = Fields::fresh(&system.agents[partner.0], &mut vars);
                let (attributes, ports) = (fields.attributes.clone(), fields.ports.clone());
                let whole = Operand::agent(partner, attributes.clone(), Operand::words(&ports));
                let open =
                    Statement::Open { word, agent: partner, attributes, ports, vacant: None };
                (Arm::Agent(partner), fields, vec![open], whole)
            }
            Partner::Any => {
                let fields =
                    Fields { attributes: Vec::new(), owning: Vec::new(), ports: vec![word] };
                (Arm::Below(agent), fields, Vec::new(), Operand::Word(word))
            }
        };
        let (mut opened, mut held) = (owner.clone(), meeting(whole));
        open_packs(system, pair, &mut opened, &mut held, &mut statements, &mut vars);
        let matched = Matched { owner_side, owner: &opened, outputs, partner: &fields };
        let mut branches = Vec::new();
        for branch in &pair.branches {
            let condition = branch.condition.map(&|&slot| matched.attribute(slot));
            let is_last = condition.always_holds();
            let body = body::block(roles, &matched, branch, &mut vars);
            branches.push(Branch::new(condition, branch.fires, body));
            if is_last {
                break;
            }
        }
        let is_total = branches.last().is_some_and(|last| last.condition.always_holds());
        // The scheduler can put off a condition that may take long, as it can a rule.
        let is_slow =
            |it: &Branch| it.condition.calls().iter().any(|it| !system.brief.contains(&it.code));
        let may_hold = !is_total || branches.iter().any(|it| it.fires.is_some() || is_slow(it));
        let end = End::Choose { branches, otherwise: may_hold.then(|| hold(held)) };
        arms.push((arm, Block { statements, end }));
    }
    let body = End::Switch { word, arms, otherwise: hold(meeting(Operand::Word(word))) }.into();
    Function {
        version: Version(0),
        parameters: meeting(Operand::Word(word)),
        holes,
        body,
        vars,
        inlining: Inlining::UpToLlvm,
        is_hot: false,
        shortcut: None,
        numeric: None,
    }
}

/// Adds the fields of the pair's packs to `owner`. A pair that is `held` packs them again.
fn open_packs(
    system: &System,
    pair: &Pair,
    owner: &mut Fields,
    held: &mut Meeting,
    statements: &mut Vec<Statement>,
    vars: &mut Vars,
) {
    let mut last = held.inputs.last_mut();
    for &agent in &pair.opens {
        let Some(link @ &mut Operand::Word(word)) = last else {
            unreachable!("a pack is at the last port")
        };
        let Fields { attributes, owning, ports } = Fields::fresh(&system.agents[agent.0], vars);
        *link = Operand::agent(agent, attributes.clone(), Operand::words(&ports));
        last = if let Operand::Agent(pack) = link { pack.ports.last_mut() } else { None };
        owner.attributes.extend(&attributes);
        owner.owning.extend(owning);
        owner.ports.extend(&ports);
        statements.push(Statement::Open { word, agent, attributes, ports, vacant: None });
    }
}
