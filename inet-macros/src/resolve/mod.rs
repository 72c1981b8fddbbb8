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
mod ordered;
mod pattern;
mod right;
mod rust;
mod tree;
mod unread;

use std::collections::HashMap;
use std::ops::Range;

use syn::{Attribute, Ident};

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
            last_name: CodeName { origin: source.origin, rule: *count, number: 0, compiles: true },
            scope: Scope::default(),
            variables: unread::Variables::default(),
            originals: HashMap::new(),
            alternatives: 0,
            faults: linearity::Faults::default(),
            broken: false,
        };
        *count += 1;
        resolver.set_levels(&source.lints);
        let pair = resolver.active_pair();
        let Resolver { faults, broken, variables, .. } = resolver;
        let unread = if source.origin == Origin::Local {
            variables.unread(&mut resolved)
        } else {
            Vec::new()
        };
        let misread = faults.suspect_left_side();
        faults.report(report);
        if !broken && !misread {
            resolved.rules.push(Rule { source, pair, unread });
        }
    }
    resolved
}

/// Works through one rule.
struct Resolver<'a, 'r> {
    report: &'r mut Report,
    resolved: &'r mut Resolved<'a>,
    source: &'a ast::Rule,
    /// That of the last piece of the user's code.
    last_name: CodeName,
    scope: Scope<'a>,
    variables: unread::Variables<'a>,
    /// The first copy of each right side, by its address.
    originals: HashMap<*const ast::Body, BodyId>,
    /// How many alternatives of `match` arms have been resolved.
    alternatives: usize,
    faults: linearity::Faults,
    /// Some left side is wrong, so comparing this rule with others would only mislead.
    broken: bool,
}

/// What the left side has bound on the way to the current branch.
#[derive(Clone, Default)]
struct Scope<'a> {
    ports: Vec<Port>,
    binders: Vec<Binder<'a>>,
    /// For each enclosing arm that has alternatives, the binders of its pattern.
    choices: Vec<Range<usize>>,
    lints: Vec<&'a Attribute>,
    /// The left side so far.
    text: String,
    /// How many `match`es are around the branch, and how many agents its left side has.
    open_matches: usize,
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
    /// The connection, `case` or `match` that consumed it.
    examined: Option<Extent>,
    /// A `match` consumed it, so its name may be bound again.
    is_spent: bool,
}

impl<'a> Resolver<'a, '_> {
    /// A library's lint levels are for its own code.
    fn set_levels(&mut self, lints: &'a [Attribute]) {
        self.scope.lints.extend(lints.iter().filter(|_| self.source.origin == Origin::Local));
    }

    fn code_name(&mut self, compiles: bool) -> CodeName {
        self.last_name.number += 1;
        CodeName { compiles: compiles && !self.scope.blind, ..self.last_name }
    }
}
