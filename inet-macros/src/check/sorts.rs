//! `mismatched sorts`: each wire joins a `+` and a `-` of one sort.

use crate::base::ids::{AgentId, Side};
use crate::base::report::{Diagnostic, Extent};
use crate::resolve::graph::{Endpoint, Graph};
use crate::resolve::{BodyId, Field, Head, Match, Place, Resolved, derived};
use crate::sorts::{LeftSide, Occurrence, PortSort, Unifier};
use crate::syntax::ast::{Origin, Polarity};

/// What has had its error.
#[derive(PartialEq)]
enum Culprit {
    Body(BodyId),
    Derivation(AgentId),
}

/// A port that a wire ends at.
#[derive(Clone, Copy)]
struct End {
    sort: Option<PortSort>,
    agent: AgentId,
    /// `None` is the principal port.
    port: Option<usize>,
    /// Whether the end is not the port itself, but whatever the left side has at that port.
    is_outside: bool,
    at: Extent,
}

pub struct Sorter<'a> {
    pub resolved: &'a Resolved<'a>,
    pub errors: Vec<Diagnostic>,
    /// One wrong sort upsets several wires, and a wildcard's rule is checked for several agents.
    blamed: Vec<Culprit>,
}

impl<'a> Sorter<'a> {
    pub fn new(resolved: &'a Resolved<'a>) -> Self {
        Self { resolved, errors: Vec::new(), blamed: Vec::new() }
    }

    /// Takes back the errors of right sides, all but the first `count` errors.
    pub fn retract(&mut self, count: usize) {
        self.blamed.truncate(self.blamed.len() - (self.errors.len() - count));
        self.errors.truncate(count);
    }

    pub fn declarations(&mut self) {
        for agent in &self.resolved.program.agents {
            for sort in agent.sorts() {
                let mut applied =
                    sort.term.parts().into_iter().filter(|it| !it.arguments.is_empty());
                if let Some(term) = applied.find(|it| agent.sort_variables.contains(&it.name)) {
                    self.errors.push(Diagnostic::new(
                        sort.extent,
                        format!(
                            "mismatched sorts: `{}` is a variable, and takes no arguments",
                            term.name
                        ),
                        "remove the arguments, or take the name out of `for<…>`",
                    ));
                }
            }
        }
    }

    /// The agent to blame for what several do together: the first that is declared here, or else the
    /// one imported last.
    pub fn culprit(&self, agents: &[AgentId]) -> AgentId {
        let is_local = |agent: &AgentId| self.resolved.agent(*agent).origin == Origin::Local;
        let last = agents.iter().copied().fold(AgentId(0), AgentId::max);
        agents.iter().copied().find(is_local).unwrap_or(last)
    }

    pub fn extent(&self, agent: AgentId) -> Extent {
        self.resolved.agents.extent(self.resolved.agent(agent))
    }

    pub fn left_sides(&mut self) {
        for rule in &self.resolved.rules {
            if rule.source.origin == Origin::Local {
                self.patterns(&rule.pair, LeftSide::default());
            }
        }
    }

    fn patterns(&mut self, pattern: &Match, mut left: LeftSide) {
        for matched in &pattern.agents {
            let Head::Agent(agent) = matched.head else {
                continue;
            };
            if let Err([own, facing]) = left.put(self.resolved, &matched.place, agent)
                && let Some((parent, port)) = left.parent(&matched.place)
            {
                let end = |sort, agent, port| End {
                    sort: Some(sort),
                    agent,
                    port,
                    is_outside: false,
                    at: matched.extent,
                };
                let ends = [end(facing, parent.agent, port), end(own, agent, None)];
                let message = self.mismatch(&left.unifier, ends);
                let help =
                    "no well-sorted net has this left side: remove the rule, or mend the sorts";
                return self.errors.push(Diagnostic::new(matched.extent, message, help));
            }
        }
        for guard in &pattern.guards {
            guard.spray.patterns().into_iter().for_each(|arm| self.patterns(arm, left.clone()));
        }
    }

    /// Checks a right side for every choice of the sorts that its left side leaves open.
    pub fn right_side(&mut self, id: BodyId, turned: bool, left: &LeftSide) {
        let body = self.resolved.body(id);
        // A helper has no sorts, so what its rules knew of their left sides is lost.
        let is_flat = left.agents.values().any(|it| self.resolved.agent(it.agent).is_helper());
        if is_flat || !body.name.compiles || self.blamed.contains(&Culprit::Body(body.original)) {
            return;
        }
        let graph = Graph::of(&body.links);
        // A wire with other than two ends has had its error, and joins nothing in particular.
        if !graph.wires_have_two_ends {
            return;
        }
        let Some((unifier, ends)) =
            self.first_mismatch(&graph, left, turned, |term| body.extents[term])
        else {
            return;
        };
        let mut message = self.mismatch(&unifier, ends);
        let mut help = advice(&unifier, ends).to_owned();
        let is_named = |place: &Place| graph.mate(&Endpoint::Outer(place.turned(turned))).is_some();
        let taken = left.agents.iter().filter(|(place, it)| it.is_whole && is_named(place));
        let taken: Vec<_> = taken.map(|(_, it)| it.agent).collect();
        if let Some(&agent) = taken.first() {
            let name = &self.resolved.agent(agent).name;
            message += &format!(", when the wildcard takes `{name}`");
            help =
                format!("write a rule for `{name}`, which beats the wildcard, or mend the sorts");
        }
        let mut error = Diagnostic::new(ends[1].at, message, help);
        if let Origin::Library(library) = body.rule.origin {
            let (library, location) =
                (&self.resolved.program.libraries[library].name, &body.rule.location);
            error.at = self.extent(self.culprit(&left.agent_ids()));
            error.message += &format!(
                "\nnote: the rule is `{}`, from `{library}` ({}:{})",
                body.text, location.file, location.line
            );
        }
        self.blamed.push(Culprit::Body(body.original));
        self.errors.push(error);
    }

    /// Checks ε or δ, in which each agent leaves a copy of itself at each port of the other.
    pub fn derived(&mut self, actor: Side, left: &LeftSide) {
        let sides = [actor, actor.other()];
        let placed = sides.map(|side| &left.agents[&Place::root(side)]);
        if placed.iter().any(|placed| placed.sorts.principal.is_none()) {
            return;
        }
        let [actor, partner] = placed.map(|placed| placed.agent);
        let culprit = self.culprit(&[partner, actor]);
        let at = self.extent(culprit);
        let links = derived::commutation(self.resolved, [(sides[0], actor), (sides[1], partner)]);
        let mut graph = Graph::of(&links);
        // The partner's ports are the ones that the user can mend, so they are looked at first.
        graph.joints.sort_by_key(|[(end, _), _]| match end {
            Endpoint::Outer(place) => usize::from(place.side == sides[0]),
            _ => 2,
        });
        let Some((unifier, ends)) = self.first_mismatch(&graph, left, false, |_| at) else {
            return;
        };
        let [actor, partner] = [actor, partner].map(|agent| self.resolved.agent(agent));
        let pair = format!("{} >< {}", actor.name, partner.name);
        let message =
            format!("{}, in the derived rule for `{pair}`", self.mismatch(&unifier, ends));
        let mut help = format!("write a rule for `{pair}`, which beats the derived one");
        if let (Origin::Local, Some(derivation)) = (actor.origin, &actor.derives) {
            let word = derivation.kind.word();
            help += &format!(
                ", or mark `{}` as `#[partial]` and list the other agents in `#[{word}(…)]`",
                actor.name
            );
        }
        if !self.blamed.contains(&Culprit::Derivation(culprit)) {
            self.blamed.push(Culprit::Derivation(culprit));
            self.errors.push(Diagnostic::new(at, message, help));
        }
    }

    /// The first connection of a right side whose sorts do not fit.
    fn first_mismatch(
        &self,
        graph: &Graph<Place, Field>,
        left: &LeftSide,
        turned: bool,
        extent: impl Fn(usize) -> Extent,
    ) -> Option<(Unifier, [End; 2])> {
        let mut unifier = left.unifier.clone();
        unifier.freeze();
        let occurrences: Vec<_> = (graph.nodes.iter())
            .map(|node| Some(Occurrence::new(self.resolved.agent(node.agent?), &mut unifier)))
            .collect();
        let end = |(endpoint, term): &(Endpoint<Place>, usize)| {
            let (sort, agent, port, is_outside) = match *endpoint {
                Endpoint::Principal(node) => {
                    (occurrences[node].as_ref()?.principal, graph.nodes[node].agent?, None, false)
                }
                Endpoint::Auxiliary(node, port) => (
                    occurrences[node].as_ref()?.ports[port],
                    graph.nodes[node].agent?,
                    Some(port),
                    false,
                ),
                Endpoint::Outer(ref place) => {
                    let place = place.turned(turned);
                    if let Some(whole) = left.agents.get(&place) {
                        (whole.sorts.principal, whole.agent, None, false)
                    } else {
                        let (parent, port) = left.parent(&place)?;
                        (left.facing(&place).map(PortSort::opposite), parent.agent, port, true)
                    }
                }
            };
            Some(End { sort, agent, port, is_outside, at: extent(*term) })
        };
        let mut joints = graph.joints.iter().filter_map(|[a, b]| Some([end(a)?, end(b)?]));
        let ends = joints.find(|[one, other]| {
            one.sort.zip(other.sort).is_some_and(|(one, other)| !unifier.join(one, other))
        })?;
        Some((unifier, ends))
    }

    fn mismatch(&self, unifier: &Unifier, ends: [End; 2]) -> String {
        let [one, other] = ends.map(|end| {
            let agent = self.resolved.agent(end.agent);
            let sort = end.sort.map(|sort| unifier.show(sort)).unwrap_or_default();
            match (end.port.map(|port| &agent.ports[port].name), end.is_outside) {
                (None, _) => format!("`{}` ({sort})", agent.name),
                (Some(port), false) => format!("port `{port}` of `{}` ({sort})", agent.name),
                (Some(port), true) => {
                    format!("what was at port `{port}` of `{}` ({sort})", agent.name)
                }
            }
        });
        format!("mismatched sorts: {one} is joined to {other}")
    }
}

fn advice(unifier: &Unifier, ends: [End; 2]) -> &'static str {
    match ends.map(|end| end.sort.map(|sort| (sort.polarity, unifier.is_rigid(sort)))) {
        [Some((Polarity::Gives, _)), Some((Polarity::Gives, _))] => {
            "both ends give a value, but a wire joins a `+` and a `-`: check the order of the ports"
        }
        [Some((Polarity::Takes, _)), Some((Polarity::Takes, _))] => {
            "both ends take a value, but a wire joins a `+` and a `-`: check the order of the ports"
        }
        [Some((_, true)), _] | [_, Some((_, true))] => {
            "a sort variable of the left side may be any sort, so the right side cannot choose it"
        }
        _ => "a wire joins two ports of one sort: link other ports, or mend the declarations",
    }
}
