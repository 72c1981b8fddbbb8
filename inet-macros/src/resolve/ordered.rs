//! `match`. Each alternative is resolved as an arm of its own, since it has its names at other
//! places. Their right sides then share one function of the user's code.

use std::collections::BTreeSet;
use std::fmt::Write;

use proc_macro2::Span;
use syn::Ident;

use super::left::Rest;
use super::{Match, Ordered, OrderedArm, Place, Resolver};
use crate::base::limits;
use crate::base::names::key;
use crate::base::report::{Diagnostic, Extent};
use crate::syntax::ast::{Alternative, MatchArm, Pattern};
use crate::syntax::print;

impl<'a> Resolver<'a, '_> {
    pub(super) fn ordered(
        &mut self,
        keyword: Span,
        ports: &[Ident],
        arms: &'a [MatchArm],
    ) -> Ordered {
        let places: Vec<_> = ports.iter().map(|port| self.examine(port, true)).collect();
        let names = ports.iter().map(Ident::to_string);
        let _ = write!(self.scope.text, " => match {} {{ ", print::tuple(names));
        self.scope.open_matches += 1;
        let outer = self.scope.clone();
        let mut resolved = Vec::new();
        for arm in arms {
            let text = arm
                .alternatives
                .iter()
                .map(|it| print::tuple(it.patterns.iter().map(print::pattern)));
            let text = text.collect::<Vec<_>>().join(" | ");
            let (mut alternatives, mut first) = (Vec::new(), None);
            for alternative in &arm.alternatives {
                if !self.count_alternative(keyword) {
                    break;
                }
                self.scope.clone_from(&outer);
                self.scope.text += &text;
                self.set_levels(&arm.lints);
                let mut found = self.alternative(alternative, ports, &places);
                if arm.alternatives.len() > 1 {
                    self.scope.choices.push(outer.binders.len()..self.scope.binders.len());
                    let names = self.names_since(&outer);
                    let first = first.get_or_insert_with(|| (alternative.extent, names.clone()));
                    self.same_names((first.0, &first.1), (alternative.extent, &names));
                }
                found.guards = self.guards(alternative.extent, Rest::of_arm(arm));
                alternatives.push((alternative.extent, found));
            }
            resolved.push(OrderedArm { alternatives });
        }
        Ordered { keyword, arms: resolved }
    }

    /// Alternatives within alternatives multiply, so this stops at the limit.
    fn count_alternative(&mut self, keyword: Span) -> bool {
        self.alternatives += 1;
        if self.alternatives == limits::MATCH_STEPS.most + 1 {
            self.give_up(limits::MATCH_STEPS.exceeded(keyword));
        }
        self.alternatives <= limits::MATCH_STEPS.most
    }

    fn alternative(
        &mut self,
        alternative: &'a Alternative,
        ports: &[Ident],
        places: &[Place],
    ) -> Match {
        let mut found = Match::default();
        for ((pattern, port), place) in alternative.patterns.iter().zip(ports).zip(places) {
            match pattern {
                Pattern::Name(name) if self.is_wire_name(name) => {
                    self.bind_port(name, place.clone(), false)
                }
                _ => self.agent(pattern, place.clone(), Some(port), &mut found),
            }
        }
        found
    }

    /// What the alternative has bound, each name with whether it is a port.
    fn names_since(&self, outer: &super::Scope) -> BTreeSet<(String, bool)> {
        let ports =
            self.scope.ports[outer.ports.len()..].iter().map(|port| (port.key.clone(), true));
        let variables = self.scope.binders[outer.binders.len()..].iter().flat_map(|it| &it.names);
        ports.chain(variables.map(|name| (key(name), false))).collect()
    }

    fn same_names(
        &mut self,
        first: (Extent, &BTreeSet<(String, bool)>),
        this: (Extent, &BTreeSet<(String, bool)>),
    ) {
        let missing = |(has, lacks): (&(Extent, &BTreeSet<_>), &(Extent, &BTreeSet<_>))| {
            has.1.difference(lacks.1).next().cloned().map(|name| (name, has.0, lacks.0))
        };
        let found = [(&first, &this), (&this, &first)].into_iter().find_map(missing);
        let Some(((name, is_port), has, lacks)) = found.filter(|_| !self.scope.blind) else {
            return;
        };
        let (kind, help) = match is_port {
            true => {
                ("port", "name the same ports in each alternative, or give this one its own arm")
            }
            false => {
                ("variable", "write `_` for it in every alternative, or give this one its own arm")
            }
        };
        let message = format!("mismatched alternatives: {kind} `{name}` is not bound in this one");
        self.give_up(
            Diagnostic::new(lacks, message, help).with(has, format!("this one binds `{name}`")),
        );
    }
}
