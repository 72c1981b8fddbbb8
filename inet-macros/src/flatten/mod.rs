//! The translation T (the paper's section 4). It takes the checker's trees and gives rules on plain
//! pairs. Each prefix becomes a helper agent, which holds what has been matched and faces the port
//! to examine next. For gcd:
//!
//! ```text
//! Gcd(r) >< Pair(p1, p2) => GcdPair(r, p1) ~ p2;
//! GcdPair(r, p1) >< Int[b] | b == 0 => r ~ p1 | otherwise => GcdPairInt[b](r) ~ p1;
//! GcdPairInt[b](r) >< Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]);
//! ```

mod brief;
mod derived;
pub mod flat;
mod frame;
mod helpers;
mod marked;
pub mod text;
mod weaker;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use self::flat::{Branch, Call, Code, Condition, Link, Pair, Partner, RuleId, Slot, Term};
use self::frame::Frame;
use self::helpers::Waits;
use crate::base::ids::{AgentId, Side};
use crate::base::report::Report;
use crate::check::{Back, Check, Edge, Next, PairRules, Prefix, Step, Trees, Wildcard};
use crate::resolve::{self, Binder, BodyId, Head, Place, Resolved, TestId};
use crate::syntax::ast;

/// A right side that has more terms than this is built in one place, however many ways lead to it.
const LARGE_BODY: usize = 24;

/// Right side number `n` becomes rule number `n`, and the derived rules follow. `None` if anything
/// has been reported, here or earlier.
pub fn flatten(resolved: &Resolved, trees: &Trees, report: &mut Report) -> Option<flat::System> {
    if !report.is_empty() || resolved.program.incomplete {
        return None;
    }
    helpers::check_count(resolved, trees, report)?;
    // The first run finds the large right sides that several branches fire, and a second shares them.
    let mut flattener = Flattener::run(resolved, trees, BTreeSet::new(), report)?;
    let shared: BTreeSet<_> =
        flattener.large_bodies.iter().filter(|it| *it.1 > 1).map(|it| *it.0).collect();
    if !shared.is_empty() {
        flattener = Flattener::run(resolved, trees, shared, report)?;
    }
    marked::restore(resolved, &mut flattener.system, report)?;
    flattener.system.brief = brief::find(resolved, &flattener.system.pairs);
    Some(flattener.system)
}

const WHOLE_PARTNER: Term = Term::Port(Slot { side: Side::Right, index: 0 });

/// A right side, and whether it is for the pair turned round.
type Fired = (BodyId, bool);

struct Flattener<'a> {
    resolved: &'a Resolved<'a>,
    wildcards: HashMap<AgentId, &'a Wildcard>,
    system: flat::System,
    /// The active pair at hand, and its derived rule.
    current: Option<&'a PairRules>,
    derived_branches: Vec<Branch>,
    /// By id, each with the frame that first reached it. A wildcard's are reached from several.
    prefixes: HashMap<usize, (&'a Prefix, Frame)>,
    helpers: HashMap<helpers::Key, (AgentId, Frame)>,
    /// The helpers that have no rules yet.
    unfinished: Vec<Waits<'a>>,
    /// How many helpers have asked for each name.
    helper_names: HashMap<String, usize>,
    /// How many branches fire each large right side.
    large_bodies: HashMap<Fired, usize>,
    /// The right sides that get a helper, so that they are built in one place.
    shared: BTreeSet<Fired>,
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
        is_pack: false,
    }
}

/// The rules of the system as they are written. Of an arm's copies, only the original is ever named.
fn unflattened(resolved: &Resolved) -> flat::System {
    let pairs: HashMap<_, _> =
        resolved.rules.iter().map(|it| (std::ptr::from_ref(it.source), &it.pair.agents)).collect();
    let (mut rules, mut active_pairs) = (Vec::new(), Vec::new());
    for (index, body) in resolved.bodies.iter().enumerate() {
        let is_original = body.original == BodyId(index);
        let text = if is_original { body.text.clone() } else { String::new() };
        rules.push(flat::Source { text, location: body.rule.location.clone() });
        active_pairs.push([0, 1].map(
            |side| match pairs[&std::ptr::from_ref(body.rule)][side].head {
                Head::Agent(agent) if is_original => Some(agent),
                _ => None,
            },
        ));
    }
    let agents = resolved.program.agents.iter().map(declared).collect();
    flat::System { agents, pairs: Vec::new(), rules, active_pairs, brief: BTreeSet::new() }
}

impl<'a> Flattener<'a> {
    fn run(
        resolved: &'a Resolved,
        trees: &'a Trees,
        shared: BTreeSet<Fired>,
        report: &mut Report,
    ) -> Option<Self> {
        let mut flattener = Self {
            resolved,
            wildcards: trees.wildcards.iter().map(|it| (it.owner, it)).collect(),
            system: unflattened(resolved),
            current: None,
            derived_branches: Vec::new(),
            prefixes: HashMap::new(),
            helpers: HashMap::new(),
            unfinished: Vec::new(),
            helper_names: HashMap::new(),
            large_bodies: HashMap::new(),
            shared,
        };
        for rules in &trees.pairs {
            flattener.active_pair(rules);
            flattener.finish_helpers(report)?;
        }
        flattener.current = None;
        for Wildcard { owner, step, named } in &trees.wildcards {
            let right = Place::root(Side::Right);
            let mut frame =
                flattener.root(*owner).with_wildcard(&right, WHOLE_PARTNER).with_names(&step.names);
            frame.unlike_partner = Some(Rc::new(named.clone()));
            let branches = flattener.branches(step, &frame);
            flattener.add_pair(*owner, Partner::Any, branches.len(), branches, frame);
            flattener.finish_helpers(report)?;
        }
        Some(flattener)
    }

    fn agent(&self, agent: AgentId) -> &flat::Agent {
        &self.system.agents[agent.0]
    }

    fn root(&self, left: AgentId) -> Frame {
        Frame::default().with_agent(&Place::root(Side::Left), Side::Left, left, &self.system.agents)
    }

    fn active_pair(&mut self, rules: &'a PairRules) {
        let (left, right) = (rules.left, rules.right);
        let frame = self.root(left).with_agent(
            &Place::root(Side::Right),
            Side::Right,
            right,
            &self.system.agents,
        );
        self.current = Some(rules);
        self.derived_branches = self.derive(rules, &frame);
        let frame = frame.with_names(rules.written.as_ref().map_or(&[], |step| &step.names));
        let branches = match &rules.written {
            Some(step) => self.branches(step, &frame),
            None => self.back(Back::Pair, &frame),
        };
        // A wildcard's own pair leaves out the agents that it goes on to name.
        let is_named = |&side: &Side| {
            let [owner, other] = [side, side.other()].map(|side| rules.agent(side));
            self.wildcards[&owner].named.contains(&other)
        };
        let written = match &rules.written {
            _ if rules.wildcards.iter().any(is_named) => branches.len(),
            Some(step) if step.prefixes().any(|it| it.port.path.is_empty()) => branches.len(),
            Some(step) => step.edges.len(),
            None => 0,
        };
        self.add_pair(left, Partner::Agent(right), written, branches, frame);
    }

    fn add_pair(
        &mut self,
        left: AgentId,
        right: Partner,
        written: usize,
        branches: Vec<Branch>,
        frame: Frame,
    ) {
        let names = frame.attributes.into_iter().filter_map(|it| Some((it.slot, it.name?)));
        self.system.pairs.push(Pair {
            left,
            right,
            branches,
            written,
            opens: Vec::new(),
            names: names.collect(),
        });
    }

    /// Those of the step, and then of the weaker rules that take what it leaves.
    fn branches(&mut self, step: &'a Step, frame: &Frame) -> Vec<Branch> {
        let (mut branches, mut not_taken) = (Vec::new(), Vec::new());
        for edge in &step.edges {
            let tests = self.tests(edge, frame);
            let mut own = match &edge.next {
                Next::Fire { body, turned } => vec![self.fire((*body, *turned), frame)],
                Next::Examine(prefix) => self.examine(prefix, frame),
            };
            let may_be_stuck = !own.last().is_some_and(|last| last.condition.always_holds());
            let required = [&not_taken[..], &tests].concat();
            own.iter_mut().for_each(|branch| branch.require(&required));
            branches.extend(own);
            // An edge that is taken is taken for good.
            not_taken.extend(may_be_stuck.then(|| Condition::Not(Box::new(Condition::All(tests)))));
        }
        if !step.is_exhaustive {
            let mut weaker = self.back(step.back, frame);
            weaker.iter_mut().for_each(|branch| branch.require(&not_taken));
            branches.extend(weaker);
        }
        branches
    }

    fn tests(&self, edge: &Edge, frame: &Frame) -> Vec<Condition> {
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
        edge.checks.iter().map(check).collect()
    }

    /// A `match` may look at an agent that is here already. That needs no helper.
    fn examine(&mut self, prefix: &'a Prefix, frame: &Frame) -> Vec<Branch> {
        self.prefixes.entry(prefix.id).or_insert_with(|| (prefix, frame.clone()));
        let port = &prefix.port;
        if frame.agents.contains_key(port) || frame.taken.as_ref() == Some(port) {
            let term = frame.port(port);
            if let Term::Agent { agent, .. } = term {
                let Some(step) = prefix.step(agent) else {
                    return self.other_agents(prefix, frame);
                };
                let frame = frame.clone().opened(port, &self.system.agents);
                return self.branches(step, &frame.with_names(&step.names));
            }
            let unlike = frame.unlike_partner.as_ref().filter(|_| term == WHOLE_PARTNER);
            if unlike.is_some_and(|unlike| prefix.agents().all(|agent| unlike.contains(&agent))) {
                return self.other_agents(prefix, frame);
            }
        }
        vec![self.hand_on(Waits::Prefix(prefix), frame, frame)]
    }

    fn fire(&mut self, fired: Fired, frame: &Frame) -> Branch {
        if self.shared.contains(&fired) {
            return self.hand_on_to_body(fired, frame);
        }
        if self.resolved.body(fired.0).extents.len() > LARGE_BODY {
            *self.large_bodies.entry(fired).or_default() += 1;
        }
        self.right_side(fired, frame)
    }

    /// The base case of T.
    fn right_side(&self, (id, turned): Fired, frame: &Frame) -> Branch {
        let body = self.resolved.body(id);
        let compute = (!body.statements.is_empty())
            .then(|| call(Code::Body(id), &body.binders, turned, frame));
        let (fires, links) = (Some(RuleId(body.original.0)), links(&body.links, turned, frame));
        Branch { condition: Condition::All(Vec::new()), fires, compute, links }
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
