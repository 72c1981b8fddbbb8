//! The translation T (the paper's section 4). It takes the checker's trees and gives rules on plain
//! pairs. Each prefix becomes a helper agent, which holds what has been matched and faces the port
//! to examine next. For gcd:
//!
//! ```text
//! Gcd(r) >< Pair(p1, p2) => GcdPair(r, p1) ~ p2;
//! GcdPair(r, p1) >< Int[b] | b == 0 => r ~ p1 | otherwise => GcdPairInt[b](r) ~ p1;
//! GcdPairInt[b](r) >< Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]);
//! ```

mod derived;
pub mod flat;
mod frame;
mod helpers;
mod marked;
pub mod text;

use std::collections::HashMap;

use self::flat::{Branch, Call, Code, Condition, Link, Pair, Partner, RuleId, Slot, Term};
use self::frame::{Frame, rebuilt};
use crate::base::ids::{AgentId, Side};
use crate::base::report::Report;
use crate::check::{Check, Next, PairRules, Prefix, Step, Trees};
use crate::resolve::{self, Binder, BodyId, Head, Place, Resolved, TestId};
use crate::syntax::ast;

/// Right side number `n` becomes rule number `n`, and the derived rules follow. `None` if anything
/// has been reported, here or earlier.
pub fn flatten(resolved: &Resolved, trees: &Trees, report: &mut Report) -> Option<flat::System> {
    if !report.is_empty() || resolved.program.incomplete {
        return None;
    }
    helpers::check_count(resolved, trees, report)?;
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
        wildcards: trees.wildcards.iter().map(|(agent, step)| (*agent, step)).collect(),
        system,
        helpers: HashMap::new(),
        unfinished: Vec::new(),
        helper_names: HashMap::new(),
    };
    for rules in &trees.pairs {
        flattener.active_pair(rules);
        flattener.finish_helpers(report)?;
    }
    for (agent, step) in &trees.wildcards {
        let frame = flattener
            .root(*agent, Side::Left)
            .with_wildcard(&Place::root(Side::Right), WHOLE_PARTNER);
        flattener.pair(*agent, step, frame, Vec::new());
        flattener.finish_helpers(report)?;
    }
    marked::restore(resolved, &mut flattener.system, report)?;
    Some(flattener.system)
}

const WHOLE_PARTNER: Term = Term::Port(Slot { side: Side::Right, index: 0 });

struct Flattener<'a> {
    resolved: &'a Resolved<'a>,
    wildcards: HashMap<AgentId, &'a Step>,
    system: flat::System,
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

impl<'a> Flattener<'a> {
    fn agent(&self, agent: AgentId) -> &flat::Agent {
        &self.system.agents[agent.0]
    }

    /// The frame of a tree whose left agent is the flat pair's `side`.
    fn root(&self, agent: AgentId, side: Side) -> Frame {
        Frame::default().with_agent(&Place::root(Side::Left), side, agent, self.agent(agent))
    }

    fn active_pair(&mut self, rules: &'a PairRules) {
        let (left, right) = (rules.left, rules.right);
        let frame = self.root(left, Side::Left).with_agent(
            &Place::root(Side::Right),
            Side::Right,
            right,
            self.agent(right),
        );
        let mut weaker = rules.derived.map_or_else(Vec::new, |it| self.derived(it, rules, &frame));
        for &side in &rules.wildcards {
            let (owner, other) = if side == Side::Left { (left, right) } else { (right, left) };
            let step = self.wildcards[&owner];
            let taken = rebuilt(side.other(), other, self.agent(other));
            let frame = self.root(owner, side).with_wildcard(&Place::root(Side::Right), taken);
            weaker.extend(self.branches(step, &frame.with_names(&step.names)));
        }
        let Some(step) = &rules.written else {
            return self.system.pairs.push(Pair {
                left,
                right: Partner::Agent(right),
                branches: weaker,
                written: 0,
                names: Vec::new(),
            });
        };
        self.pair(left, step, frame, weaker);
    }

    /// Adds the flat pair for a step. The `weaker` branches take what its own leave.
    fn pair(&mut self, left: AgentId, step: &'a Step, frame: Frame, weaker: Vec<Branch>) {
        let frame = frame.with_names(&step.names);
        let mut branches = self.branches(step, &frame);
        let written = branches.len();
        branches.extend(weaker);
        let right = match step.head {
            Head::Agent(agent) => Partner::Agent(agent),
            Head::Wildcard => Partner::Any,
        };
        let names = frame.attributes.into_iter().filter_map(|it| Some((it.slot, it.name?)));
        self.system.pairs.push(Pair { left, right, branches, written, names: names.collect() });
    }

    fn branches(&mut self, step: &'a Step, frame: &Frame) -> Vec<Branch> {
        let mut branches = Vec::new();
        for edge in &step.edges {
            let test = |&test: &TestId| {
                let binders = &self.resolved.test(test).binders;
                Condition::Test(call(Code::Test(test), binders, edge.turned, frame))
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

    /// The base case of T.
    fn fire(&self, condition: Condition, id: BodyId, turned: bool, frame: &Frame) -> Branch {
        let body = self.resolved.body(id);
        let compute = (!body.statements.is_empty())
            .then(|| call(Code::Body(id), &body.binders, turned, frame));
        let links = links(&body.links, turned, frame);
        Branch { condition, fires: Some(RuleId(id.0)), compute, links }
    }
}

fn call(code: Code, binders: &[Binder], turned: bool, frame: &Frame) -> Call {
    let slot = |binder: &Binder| frame.slot(&binder.field.turned(turned));
    Call { code, arguments: binders.iter().map(slot).collect() }
}

/// A right side, restated for the flat pair that `frame` describes.
fn links(written: &[resolve::Link], turned: bool, frame: &Frame) -> Vec<Link> {
    let term = |term: &resolve::Term| {
        term.substitute(&|place| frame.port(&place.turned(turned)), &|field| {
            frame.slot(&field.turned(turned))
        })
    };
    written.iter().map(|(one, other)| (term(one), term(other))).collect()
}
