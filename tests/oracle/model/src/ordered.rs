//! `match`: the first alternative that fits the whole terms, with no decision tree.

use crate::interpreter::{Interpreter, Slot};
use crate::matching::{Bound, Outcome};
use crate::{Event, Head, Match, MatchArm, Next, Pair, Shape};

/// How an alternative stands, on the agents that have been examined.
enum Standing {
    RuledOut,
    /// The first of its ports that has not been examined.
    Needs(Slot),
    Fits,
}

impl<'a> Interpreter<'a> {
    /// `None` if no arm matches, or the one that does has no rule for what else is there.
    pub(crate) fn first_match(
        &mut self,
        pair: &'a Pair,
        Match { ports, arms }: &'a Match,
        mut bound: Bound,
    ) -> Option<Outcome<'a>> {
        let roots: Vec<_> = ports.iter().map(|&port| bound.ports[port]).collect();
        bound.examined.extend(ports);
        // What this `match` has examined, if only for an arm that failed.
        let mut seen = Vec::new();
        for (position, arm) in arms.iter().enumerate() {
            for (index, shapes) in arm.alternatives.iter().enumerate() {
                let fits = loop {
                    match self.standing(shapes, &roots, &seen) {
                        Standing::RuledOut => break false,
                        Standing::Fits => break true,
                        Standing::Needs(slot) if self.facing(slot).is_some() => seen.push(slot),
                        Standing::Needs(slot) => {
                            self.note(Event::MatchWaits, true);
                            return Some(Outcome::Waits(slot.0, pair));
                        }
                    }
                };
                let Some(mut taken) = fits.then(|| self.bind_arm(arm, shapes, &roots, &bound))
                else {
                    continue;
                };
                if !arm.condition.holds(&taken.values) {
                    self.note(Event::ArmConditionFails, true);
                    continue;
                }
                let is_whole = |slot: &Slot| bound.wildcards.contains(slot) && slot.1 != 0;
                let is_name = |shape: &Shape| matches!(shape, Shape::Name(_));
                let names = &taken.ports[bound.ports.len()..];
                let has_wildcards = taken.events.contains(&Event::WildcardInArm);
                let kinds = [
                    (Event::NamedWhole, !has_wildcards && names.iter().any(|it| seen.contains(it))),
                    (Event::LaterArm, position > 0),
                    (Event::LaterAlternativeWithVariables, index > 0 && !arm.types.is_empty()),
                    (Event::OnlyACondition, position == 0 && shapes.iter().all(is_name)),
                    (Event::MatchOnSeveralPorts, roots.len() > 1),
                    (Event::MatchOnWildcardSide, roots.iter().any(|slot| slot.1 == 0)),
                    (Event::MatchOnNestedWildcard, roots.iter().any(is_whole)),
                    (Event::MatchInSelfPair, pair.right() == Head::Agent(pair.left)),
                    (Event::DeepArm, shapes.iter().any(|shape| shape.depth() > 1)),
                    (Event::CaseInArm, matches!(arm.next, Next::Case { .. })),
                    (Event::MatchInArm, matches!(arm.next, Next::Match(_))),
                ];
                taken.events.extend(kinds.into_iter().filter(|it| it.1).map(|it| it.0));
                return self.follow(pair, &arm.next, taken);
            }
        }
        self.has_failed_a_match = true;
        None
    }

    fn standing(&mut self, shapes: &[Shape], slots: &[Slot], seen: &[Slot]) -> Standing {
        let mut first_needed = None;
        for (shape, &slot) in shapes.iter().zip(slots) {
            let standing = match shape {
                Shape::Name(_) => Standing::Fits,
                _ if !seen.contains(&slot) => Standing::Needs(slot),
                Shape::Wildcard(_) => Standing::Fits,
                Shape::Agent { agent, attributes, ports } => {
                    let node = self.facing(slot).expect("an examined agent");
                    if self.agent(node) != *agent {
                        return Standing::RuledOut;
                    }
                    let mut values = attributes.iter().zip(self.values(node));
                    if !values.all(|(binding, value)| binding.admits(*value)) {
                        self.note(Event::AttributePatternFails, true);
                        return Standing::RuledOut;
                    }
                    let slots: Vec<_> = (1..=ports.len()).map(|port| (node, port)).collect();
                    self.standing(ports, &slots, seen)
                }
            };
            match standing {
                Standing::RuledOut => return standing,
                Standing::Needs(slot) => first_needed = first_needed.or(Some(slot)),
                Standing::Fits => {}
            }
        }
        first_needed.map_or(Standing::Fits, Standing::Needs)
    }

    fn bind_arm(&self, arm: &MatchArm, shapes: &[Shape], roots: &[Slot], bound: &Bound) -> Bound {
        let mut bound = bound.clone();
        let (mut names, mut values) = (vec![None; arm.names], vec![None; arm.types.len()]);
        let mut pending: Vec<_> = shapes.iter().zip(roots.iter().copied()).collect();
        while let Some((shape, slot)) = pending.pop() {
            match shape {
                Shape::Name(name) => names[*name] = Some(slot),
                Shape::Wildcard(name) => {
                    names[*name] = Some(slot);
                    bound.events.push(Event::WildcardInArm);
                }
                Shape::Agent { attributes, ports, .. } => {
                    let node = self.facing(slot).expect("an examined agent");
                    bound.nodes.push(node);
                    for (binding, value) in attributes.iter().zip(self.values(node)) {
                        if let Some(variable) = binding.variable {
                            values[variable] = Some(*value);
                        }
                    }
                    pending.extend(ports.iter().zip((1..).map(|port| (node, port))));
                }
            }
        }
        bound.ports.extend(names.into_iter().map(|it| it.expect("every name")));
        bound.values.extend(values.into_iter().map(|it| it.expect("every variable")));
        bound
    }
}
