//! The translation T (the paper's section 4): each prefix becomes a helper agent that holds what
//! has been matched and faces the port to examine next, so that every rule is on a plain pair.

mod derived;
mod frame;
mod helpers;

use std::collections::HashMap;

use syn::Ident;

use self::frame::{Frame, rebuilt};
use crate::check::{Check, Checked, Meeting, Next, Prefix, Step};
use crate::flat::{
    self, AgentId, Branch, Condition, HostCall, Pair, Partner, RuleId, Side, Slot, Term, Value,
};
use crate::host::{Host, Purpose};
use crate::report::Report;
use crate::resolve::{self, Agents, Binder, BodyId, Head, Place, Resolved, TestId};
use crate::syntax::ast;

pub struct Flattened {
    pub system: flat::System,
    /// For each pair, what the rules call its attributes.
    pub names: Vec<Vec<(Slot, Ident)>>,
}

/// Right side number `n` becomes rule number `n`, and the derived rules follow.
pub fn flatten(
    resolved: &Resolved,
    agents: &Agents,
    checked: &Checked,
    host: &mut Host,
    report: &mut Report,
) -> Option<Flattened> {
    helpers::check_count(resolved, checked, report)?;
    let source = |body: &resolve::Body| flat::Source {
        text: body.text.clone(),
        location: body.rule.location.clone(),
    };
    let system = flat::System {
        agents: resolved.program.agents.iter().map(declared).collect(),
        pairs: Vec::new(),
        rules: resolved.bodies.iter().map(source).collect(),
    };
    let mut flattener = Flattener {
        resolved,
        declared: agents,
        host,
        wildcards: checked.wildcards.iter().map(|(agent, step)| (*agent, step)).collect(),
        output: Flattened { system, names: Vec::new() },
        helpers: HashMap::new(),
        unfinished: Vec::new(),
        helper_names: HashMap::new(),
    };
    for meeting in &checked.meetings {
        flattener.meeting(meeting);
        flattener.finish_helpers(report)?;
    }
    for (agent, step) in &checked.wildcards {
        let frame = flattener
            .root(*agent, Side::Left)
            .with_wildcard(&Place::root(Side::Right), WHOLE_PARTNER);
        flattener.pair(*agent, step, frame, Vec::new());
        flattener.finish_helpers(report)?;
    }
    Some(flattener.output)
}

const WHOLE_PARTNER: Term = Term::Port(Slot { side: Side::Right, index: 0 });

struct Flattener<'a, 'h> {
    resolved: &'a Resolved<'a>,
    declared: &'a Agents<'a>,
    host: &'h mut Host,
    wildcards: HashMap<AgentId, &'a Step>,
    output: Flattened,
    /// By the id of the prefix. A wildcard's prefixes are reached from several pairs.
    helpers: HashMap<usize, (AgentId, Frame)>,
    /// Prefixes whose helpers have no rules yet.
    unfinished: Vec<&'a Prefix>,
    /// How many helpers have asked for each name.
    helper_names: HashMap<String, usize>,
}

fn declared(agent: &ast::Agent) -> flat::Agent {
    let polarity = |sort: &Option<ast::Sort>| sort.as_ref().map(|sort| sort.polarity);
    let port = |port: &ast::Port| flat::Port {
        name: port.name.to_string(),
        polarity: polarity(&port.sort),
    };
    flat::Agent {
        name: agent.name.clone(),
        attributes: agent.attributes.clone(),
        ports: agent.ports.iter().map(port).collect(),
        polarity: polarity(&agent.sort),
        derives: agent.derives.as_ref().map(|derivation| derivation.kind),
        helper: None,
    }
}

impl<'a> Flattener<'a, '_> {
    fn agent(&self, agent: AgentId) -> &flat::Agent {
        &self.output.system.agents[agent.0]
    }

    /// The frame of a tree whose left agent is the flat pair's `side`.
    fn root(&self, agent: AgentId, side: Side) -> Frame {
        Frame::default().with_agent(&Place::root(Side::Left), side, agent, self.agent(agent))
    }

    fn meeting(&mut self, meeting: &'a Meeting) {
        let (left, right) = (meeting.left, meeting.right);
        let mut weaker =
            meeting.derived.map_or_else(Vec::new, |derived| self.derived(derived, left, right));
        for &side in &meeting.wildcards {
            let (owner, other, other_side) = match side {
                Side::Left => (left, right, Side::Right),
                Side::Right => (right, left, Side::Left),
            };
            let step = self.wildcards[&owner];
            let taken = rebuilt(other_side, other, self.agent(other));
            let frame = self.root(owner, side).with_wildcard(&Place::root(Side::Right), taken);
            weaker.extend(self.branches(step, &frame.with_names(&step.names)));
        }
        let Some(step) = &meeting.written else {
            self.output.system.pairs.push(Pair {
                left,
                right: Partner::Agent(right),
                branches: weaker,
            });
            return self.output.names.push(Vec::new());
        };
        let frame = self.root(left, Side::Left).with_agent(
            &Place::root(Side::Right),
            Side::Right,
            right,
            self.agent(right),
        );
        self.pair(left, step, frame, weaker);
    }

    /// Adds the flat pair for a step. The `weaker` branches take what its own leave.
    fn pair(&mut self, left: AgentId, step: &'a Step, frame: Frame, weaker: Vec<Branch>) {
        let frame = frame.with_names(&step.names);
        let mut branches = self.branches(step, &frame);
        branches.extend(weaker);
        let right = match step.head {
            Head::Agent(agent) => Partner::Agent(agent),
            Head::Wildcard => Partner::Any,
        };
        self.output.system.pairs.push(Pair { left, right, branches });
        let names = frame
            .attributes
            .into_iter()
            .filter_map(|attribute| Some((attribute.slot, attribute.name?)));
        self.output.names.push(names.collect());
    }

    fn branches(&mut self, step: &'a Step, frame: &Frame) -> Vec<Branch> {
        let mut branches = Vec::new();
        for edge in &step.edges {
            let test = |&test: &TestId| {
                let binders = &self.resolved.test(test).binders;
                Condition::Test(self.call(Purpose::Test(test), binders, edge.turned, frame))
            };
            let check = |check: &Check| match check {
                Check::Holds(holds) => test(holds),
                Check::NotAll(tests) => {
                    Condition::Not(Box::new(Condition::All(tests.iter().map(test).collect())))
                }
            };
            let condition = Condition::All(edge.checks.iter().map(check).collect());
            branches.push(match &edge.next {
                Next::Fire { body, turned } => self.fire(condition, *body, *turned, frame),
                Next::Examine(prefix) => Branch {
                    condition,
                    fires: None,
                    compute: None,
                    links: vec![self.hand_on(prefix, frame)],
                },
            });
        }
        branches
    }

    fn call(&self, purpose: Purpose, binders: &[Binder], turned: bool, frame: &Frame) -> HostCall {
        HostCall {
            function: self.host.name(&purpose),
            arguments: binders
                .iter()
                .map(|binder| frame.slot(&binder.field.turned(turned)))
                .collect(),
        }
    }

    /// The base case of T.
    fn fire(&self, condition: Condition, id: BodyId, turned: bool, frame: &Frame) -> Branch {
        let body = self.resolved.body(id);
        let compute = (!body.statements.is_empty())
            .then(|| self.call(Purpose::Body(id), &body.binders, turned, frame));
        let link = |(one, other): &(_, _)| (term(one, turned, frame), term(other, turned, frame));
        Branch {
            condition,
            fires: Some(RuleId(id.0)),
            compute,
            links: body.links.iter().map(link).collect(),
        }
    }
}

fn term(written: &resolve::Term, turned: bool, frame: &Frame) -> Term {
    match written {
        resolve::Term::Port(place) => frame.port(&place.turned(turned)),
        resolve::Term::Wire(wire) => Term::Wire(*wire),
        resolve::Term::Agent { agent, attributes, ports } => {
            let value = |value: &resolve::Value| match value {
                resolve::Value::Passed(field) => Value::Matched(frame.slot(&field.turned(turned))),
                resolve::Value::Computed(index) => Value::Computed(*index),
            };
            Term::Agent {
                agent: *agent,
                attributes: attributes.iter().map(value).collect(),
                ports: ports.iter().map(|port| term(port, turned, frame)).collect(),
            }
        }
    }
}
