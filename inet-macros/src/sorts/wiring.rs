//! `mismatched sorts`: each wire joins a `+` and a `-` of one sort.

use std::collections::HashMap;

use super::Sorter;
use super::left_side::{LeftSide, Occurrence};
use super::unify::{PortSort, Unifier};
use crate::flat::{AgentId, Side};
use crate::report::{Diagnostic, Extent};
use crate::resolve::{BodyId, Head, Match, Place, Spray, Term};
use crate::syntax::ast::{self, DerivationKind, Item, Origin, Polarity};

/// What has had its error.
#[derive(PartialEq, Eq, Hash)]
pub enum Culprit {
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

enum Plug {
    End(End),
    Wire(usize),
}

/// A right side being traced from port to port.
struct Tracer<'s, 'a> {
    sorter: &'s Sorter<'a>,
    left: &'s LeftSide,
    turned: bool,
    unifier: Unifier,
    /// For a wire that has been seen once, what it was linked to.
    far_ends: HashMap<usize, Plug>,
    /// How often each wire occurs.
    uses: HashMap<usize, usize>,
    joints: Vec<[End; 2]>,
}

impl Sorter<'_> {
    pub(super) fn left_sides(&mut self) {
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
            if let Spray::Case(arms) = &guard.spray {
                arms.iter().for_each(|arm| self.patterns(arm, left.clone()));
            }
        }
    }

    /// Checks a right side for every choice of the sorts that its left side leaves open.
    pub(super) fn right_side(&mut self, id: BodyId, turned: bool, left: &LeftSide) {
        let body = self.resolved.body(id);
        if !body.function.compiles || self.blamed.contains(&Culprit::Body(id)) {
            return;
        }
        let mut tracer = Tracer::new(self, left, turned);
        let written = body.items.iter().filter_map(|item| match item {
            Item::Link(one, other) => Some((one, other)),
            Item::Let { .. } => None,
        });
        for (link, written) in body.links.iter().zip(written) {
            let (one, other) = (tracer.term(&link.0, written.0), tracer.term(&link.1, written.1));
            tracer.link(one, other);
        }
        let Some(ends) = tracer.first_mismatch() else {
            return;
        };
        let mut message = self.mismatch(&tracer.unifier, ends);
        let mut help = advice(&tracer.unifier, ends).to_owned();
        let taken: Vec<_> =
            left.agents.values().filter(|it| it.is_whole).map(|it| it.agent).collect();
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
        self.blamed.insert(Culprit::Body(id));
        self.errors.push(error);
    }

    /// Checks ε or δ, in which each agent leaves a copy of itself at each port of the other.
    pub(super) fn derived(&mut self, actor: Side, left: &LeftSide) {
        let first = Place::root(actor);
        let [actor, partner] = [&left.agents[&first], &left.agents[&first.turned(true)]];
        if actor.sorts.principal.is_none() || partner.sorts.principal.is_none() {
            return;
        }
        let culprit = self.culprit(&[partner.agent, actor.agent]);
        let at = self.extent(culprit);
        let mut tracer = Tracer::new(self, left, false);
        let mut copies = [Vec::new(), Vec::new()];
        for (copies, [copied, other]) in copies.iter_mut().zip([[actor, partner], [partner, actor]])
        {
            for (port, sort) in other.sorts.ports.iter().enumerate() {
                let copy = Occurrence::new(self.resolved.agent(copied.agent), &mut tracer.unifier);
                let sort = sort.map(PortSort::opposite);
                tracer.joints.push([
                    End { sort, agent: other.agent, port: Some(port), is_outside: true, at },
                    End {
                        sort: copy.principal,
                        agent: copied.agent,
                        port: None,
                        is_outside: false,
                        at,
                    },
                ]);
                copies.push(copy);
            }
        }
        for (row, one) in copies[0].iter().enumerate() {
            for (column, other) in copies[1].iter().enumerate() {
                let end = |copy: &Occurrence, agent, port: usize| End {
                    sort: copy.ports[port],
                    agent,
                    port: Some(port),
                    is_outside: false,
                    at,
                };
                tracer.joints.push([end(one, actor.agent, column), end(other, partner.agent, row)]);
            }
        }
        let Some(ends) = tracer.first_mismatch() else {
            return;
        };
        let [actor, partner] = [actor, partner].map(|placed| self.resolved.agent(placed.agent));
        let pair = format!("{} >< {}", actor.name, partner.name);
        let message =
            format!("{}, in the derived rule for `{pair}`", self.mismatch(&tracer.unifier, ends));
        let mut help = format!("write a rule for `{pair}`, which beats the derived one");
        if let (Origin::Local, Some(derivation)) = (actor.origin, &actor.derives) {
            let word = match derivation.kind {
                DerivationKind::Erase => "erase",
                DerivationKind::Duplicate => "duplicate",
            };
            help += &format!(
                ", or mark `{}` as `#[partial]` and list the other agents in `#[{word}(…)]`",
                actor.name
            );
        }
        if self.blamed.insert(Culprit::Derivation(culprit)) {
            self.errors.push(Diagnostic::new(at, message, help));
        }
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

impl<'s, 'a> Tracer<'s, 'a> {
    fn new(sorter: &'s Sorter<'a>, left: &'s LeftSide, turned: bool) -> Self {
        let mut unifier = left.unifier.clone();
        unifier.freeze();
        Self {
            sorter,
            left,
            turned,
            unifier,
            far_ends: HashMap::new(),
            uses: HashMap::new(),
            joints: Vec::new(),
        }
    }

    fn term(&mut self, term: &Term, written: &ast::Term) -> Option<Plug> {
        let (at, arguments) = match written {
            ast::Term::Name(name) => (name.into(), &[][..]),
            ast::Term::Agent { ports, extent, .. } => (*extent, &ports[..]),
        };
        let end = |sort, agent, port, is_outside| {
            Some(Plug::End(End { sort, agent, port, is_outside, at }))
        };
        match term {
            Term::Wire(wire) => {
                *self.uses.entry(*wire).or_default() += 1;
                Some(Plug::Wire(*wire))
            }
            Term::Port(place) => {
                let place = place.turned(self.turned);
                if let Some(whole) = self.left.agents.get(&place) {
                    return end(whole.sorts.principal, whole.agent, None, false);
                }
                let (parent, port) = self.left.parent(&place)?;
                end(self.left.facing(&place).map(PortSort::opposite), parent.agent, port, true)
            }
            Term::Agent { agent, ports, .. } => {
                let sorts = Occurrence::new(self.sorter.resolved.agent(*agent), &mut self.unifier);
                for (index, (port, written)) in ports.iter().zip(arguments).enumerate() {
                    let argument = self.term(port, written);
                    self.link(end(sorts.ports[index], *agent, Some(index), false), argument);
                }
                end(sorts.principal, *agent, None, false)
            }
        }
    }

    fn link(&mut self, one: Option<Plug>, other: Option<Plug>) {
        let (Some(one), Some(other)) = (one, other) else {
            return;
        };
        match (self.follow(one), self.follow(other)) {
            (Plug::End(one), Plug::End(other)) => self.joints.push([one, other]),
            (Plug::Wire(wire), far) | (far, Plug::Wire(wire)) => {
                self.far_ends.insert(wire, far);
            }
        }
    }

    fn follow(&mut self, mut plug: Plug) -> Plug {
        while let Plug::Wire(wire) = plug
            && let Some(far) = self.far_ends.remove(&wire)
        {
            plug = far;
        }
        plug
    }

    fn first_mismatch(&mut self) -> Option<[End; 2]> {
        // A wire with other than two ends has had its error, and joins nothing in particular.
        if self.uses.values().any(|&ends| ends != 2) {
            return None;
        }
        self.joints.iter().copied().find(|[one, other]| {
            one.sort.zip(other.sort).is_some_and(|(one, other)| !self.unifier.join(one, other))
        })
    }
}
