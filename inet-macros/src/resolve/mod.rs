//! Name resolution, and the checks that need one rule only: unknown agents, arities, duplicates and
//! linearity. It takes a [`Program`] and gives it [`Resolved`].
//!
//! In `Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => …`, each agent becomes an id at a [`Place`], such
//! as "port 1 of the right agent", so that rules can be compared whatever they call their ports.
//! `b != 0` becomes a [`Test`] of that agent's attribute, and the right side a [`Body`].

mod agents;
pub mod derived;
mod escapes;
pub mod graph;
mod left;
mod linearity;
mod pattern;
mod right;
mod rust;
mod tree;

use std::collections::HashMap;

use syn::Ident;

pub use self::agents::Agents;
pub use self::tree::*;
use crate::base::report::{Extent, Report};
use crate::syntax::ast::{self, Origin, Program};

pub fn resolve<'a>(program: &'a Program, report: &mut Report) -> Resolved<'a> {
    let agents = Agents::declare(program, report);
    let (rules, tests, bodies, variables) = Default::default();
    let mut resolved = Resolved { program, agents, rules, tests, bodies, variables };
    let mut counts = HashMap::<Origin, usize>::new();
    for source in &program.rules {
        let count = counts.entry(source.origin).or_default();
        let mut resolver = Resolver {
            report,
            resolved: &mut resolved,
            source,
            next: CodeName { origin: source.origin, rule: *count, number: 0, compiles: true },
            scope: Scope::default(),
            faults: linearity::Faults::default(),
            broken: false,
        };
        *count += 1;
        let pair = resolver.active_pair();
        let Resolver { faults, broken, .. } = resolver;
        let misread = faults.suspect_left_side();
        faults.report(report);
        if !broken && !misread {
            resolved.rules.push(Rule { source, pair });
        }
    }
    resolved
}

/// Works through one rule.
struct Resolver<'a, 'r> {
    report: &'r mut Report,
    resolved: &'r mut Resolved<'a>,
    source: &'a ast::Rule,
    next: CodeName,
    scope: Scope<'a>,
    faults: linearity::Faults,
    /// Some left side is wrong, so comparing this rule with others would only mislead.
    broken: bool,
}

/// What the left side has bound on the way to the current branch.
#[derive(Clone, Default)]
struct Scope<'a> {
    ports: Vec<Port>,
    binders: Vec<Binder<'a>>,
    /// The left side so far.
    text: String,
    agents: usize,
    /// A mistake hides what the left side binds.
    blind: bool,
}

#[derive(Clone)]
struct Port {
    name: Ident,
    key: String,
    place: Place,
    is_wildcard: bool,
    /// The connection or `case` that consumed it.
    examined: Option<Extent>,
}

impl Resolver<'_, '_> {
    fn code_name(&mut self, compiles: bool) -> CodeName {
        self.next.number += 1;
        CodeName { compiles: compiles && !self.scope.blind, ..self.next }
    }
}
