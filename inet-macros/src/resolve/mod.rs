//! Resolves the names in each rule, and makes the checks that need one rule only: unknown agents,
//! arities, duplicates and linearity.

mod agents;
mod escapes;
mod left;
mod linearity;
mod pattern;
mod right;
pub mod rust;
mod tree;

use std::collections::HashMap;

use syn::Ident;

pub use self::agents::Agents;
pub use self::tree::*;
use crate::report::{Extent, Report};
use crate::syntax::ast::{self, Origin, Program};

pub fn resolve<'a>(program: &'a Program, agents: &Agents<'a>, report: &mut Report) -> Resolved<'a> {
    let mut resolved =
        Resolved { program, rules: Vec::new(), tests: Vec::new(), bodies: Vec::new() };
    let mut counts = HashMap::<Origin, usize>::new();
    for source in &program.rules {
        let count = counts.entry(source.origin).or_default();
        let mut resolver = Resolver {
            agents,
            report,
            resolved: &mut resolved,
            source,
            next: Function { origin: source.origin, rule: *count, number: 0, compiles: true },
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
    agents: &'r Agents<'a>,
    report: &'r mut Report,
    resolved: &'r mut Resolved<'a>,
    source: &'a ast::Rule,
    next: Function,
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
    fn function(&mut self, compiles: bool) -> Function {
        self.next.number += 1;
        Function { compiles: compiles && !self.scope.blind, ..self.next }
    }
}
