//! Right sides: terms, wires, and what must be computed.

use std::collections::{HashMap, HashSet};

use proc_macro2::Span;
use syn::{Expr, Ident};

use super::linearity::Ends;
use super::rust;
use super::unread::Readers;
use super::{Binder, Body, BodyId, Field, Resolver, Statement, Term, Value, escapes};
use crate::base::ids::AgentId;
use crate::base::names::{key, variables};
use crate::base::report::Extent;
use crate::base::{patterns, text};
use crate::syntax::ast::{self, Item, Origin};
use crate::syntax::print;

/// A right side on its way to becoming a [`Body`].
#[derive(Default)]
struct Draft<'a> {
    /// How often the expressions mention each name, leaving out those that are passed on.
    mentions: HashMap<String, usize>,
    statements: Vec<Statement<'a>>,
    results: usize,
    extents: Vec<Extent>,
    ends: Ends<'a>,
    /// A wrong agent hides which names were meant as wires.
    blind: bool,
    /// An expression has had an error, which rustc would repeat.
    is_broken: bool,
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn body(&mut self, source: &ast::Body, arrow: Span, items: &'a [Item]) -> BodyId {
        let mut draft = Draft::default();
        for name in mentions(items) {
            *draft.mentions.entry(name).or_default() += 1;
        }
        let mentioned = draft.mentions.clone();
        let mut links = Vec::new();
        for item in items {
            match item {
                Item::Link(one, other) => {
                    links.push((self.term(one, &mut draft), self.term(other, &mut draft)))
                }
                Item::Let { pattern, ty, value } => {
                    draft.is_broken |= !escapes::check(value, self.report);
                    draft.statements.push(Statement::Let { pattern, ty: ty.as_deref(), value });
                }
            }
        }
        if !self.scope.blind {
            self.faults.check(&self.scope, &draft.ends, arrow, draft.blind, &self.resolved.agents);
        }
        let id = BodyId(self.resolved.bodies.len());
        let original = *self.originals.entry(source).or_insert(id);
        let is_computed = |name: &String| draft.mentions.contains_key(name);
        let reader =
            if self.scope.choices.is_empty() { Readers::Only(id) } else { Readers::Others };
        self.variables.read(&self.scope.binders, is_computed, reader);
        let is_passed_on = |name: &String| mentioned.contains_key(name) && !is_computed(name);
        self.variables.read(&self.scope.binders, is_passed_on, Readers::Others);
        let text = || {
            let closing = " }".repeat(self.scope.open_matches);
            format!("{} => {}{closing}", self.scope.text, print::items(items))
        };
        let body = Body {
            text: if original == id { text() } else { self.resolved.body(original).text.clone() },
            binders: self.needed_binders(is_computed),
            name: self.code_name(!draft.blind && !draft.is_broken),
            rule: self.source,
            original,
            lints: self.scope.lints.clone(),
            sole_reader_of: Vec::new(),
            statements: draft.statements,
            links,
            extents: draft.extents,
        };
        self.resolved.bodies.push(body);
        id
    }

    /// Alternatives may group their variables differently, so they give all of theirs or none.
    fn needed_binders(&self, is_wanted: impl Fn(&String) -> bool) -> Vec<Binder<'a>> {
        let binders = &self.scope.binders;
        let mut wanted: HashSet<_> =
            binders.iter().flat_map(|it| &it.names).map(key).filter(is_wanted).collect();
        for choice in &self.scope.choices {
            let names = || binders[choice.clone()].iter().flat_map(|it| &it.names).map(key);
            if names().any(|name| wanted.contains(&name)) {
                wanted.extend(names());
            }
        }
        self.binders_of(|name| wanted.contains(name))
    }

    fn term(&mut self, term: &'a ast::Term, draft: &mut Draft<'a>) -> Term {
        let origin = self.source.origin;
        let (name, attributes, ports, extent) = match term {
            ast::Term::Name(name) if self.is_wire_name(name) => {
                draft.extents.push(name.into());
                return self.wire(name, draft);
            }
            ast::Term::Name(name) => (name, &[][..], &[][..], name.span().into()),
            ast::Term::Agent { name, attributes, ports, extent } => {
                (name, &attributes[..], &ports[..], *extent)
            }
            ast::Term::Copy { template, ports, extent } => {
                return self.copy(template, ports, *extent, draft);
            }
        };
        let agent = self.resolved.agents.expect(
            name,
            origin,
            (attributes.len(), ports.len()),
            extent,
            self.report,
        );
        let value = |(index, expr)| Some(self.value(expr, agent?, index, draft));
        let attributes = attributes.iter().enumerate().filter_map(value).collect();
        let ports = ports.iter().map(|port| self.term(port, draft)).collect();
        draft.extents.push(extent);
        let Some(agent) = agent else {
            draft.blind = true;
            return Term::Wire(0);
        };
        Term::Agent { agent, attributes, ports }
    }

    fn copy(
        &mut self,
        value: &'a Expr,
        ports: &'a [ast::Term],
        extent: Extent,
        draft: &mut Draft<'a>,
    ) -> Term {
        if self.source.origin == Origin::Local && !self.resolved.program.may_copy() {
            let message = "missing `#[template]`: this system has no templates to copy";
            self.report.error(extent, message, "put `#[template]` on the enum");
            draft.is_broken = true;
        }
        draft.is_broken |= !escapes::check(value, self.report);
        draft.statements.push(Statement::Copy { value, ports: 1 + ports.len() });
        let template = Value::Computed(draft.results);
        draft.results += 1;
        let ports = ports.iter().map(|port| self.term(port, draft)).collect();
        draft.extents.push(extent);
        Term::Copy { template, ports }
    }

    fn wire(&self, name: &'a Ident, draft: &mut Draft<'a>) -> Term {
        let key = key(name);
        let port = self.scope.ports.iter().find(|port| port.key == key);
        let number = draft.ends.add(key, name, port.is_none());
        port.map_or(Term::Wire(number), |port| Term::Port(port.place.clone()))
    }

    fn value(
        &mut self,
        expr: &'a Expr,
        agent: AgentId,
        index: usize,
        draft: &mut Draft<'a>,
    ) -> Value {
        if let Some(name) = rust::variable(expr).map(key)
            && draft.mentions.get(&name) == Some(&1)
            && let Some(field) = self.whole_attribute(&name)
            && self.needs_no_conversion(&field, agent, index)
        {
            draft.mentions.remove(&name);
            return Value::Matched(field);
        }
        draft.is_broken |= !escapes::check(expr, self.report);
        let ty = &self.resolved.agent(agent).attributes[index];
        draft.statements.push(Statement::Result { value: expr, ty });
        draft.results += 1;
        Value::Computed(draft.results - 1)
    }

    /// Not one of an alternative, since all of those must compute the same results.
    fn whole_attribute(&self, name: &str) -> Option<Field> {
        let mut binders = self.scope.binders.iter().enumerate();
        let (index, binder) =
            binders.find(|(_, it)| matches!(&it.names[..], [only] if key(only) == name))?;
        let is_fixed = !self.scope.choices.iter().any(|choice| choice.contains(&index));
        patterns::whole(binder.pattern).filter(|_| is_fixed).map(|_| binder.field.clone())
    }

    /// A library and its importers spell types differently, yet must agree on the shape of each
    /// function of the user's code, so between them only a declared primitive counts as the same.
    fn needs_no_conversion(&self, from: &Field, agent: AgentId, index: usize) -> bool {
        let is_shared =
            self.source.origin != Origin::Local || self.resolved.program.declaration.exported;
        let to = &self.resolved.agent(agent).attributes[index];
        let scalar = |agent, index: usize| self.resolved.agent(agent).scalars.get(index)?.as_ref();
        (from.agent, from.index) == (agent, index)
            || scalar(agent, index).is_some_and(|it| Some(it) == scalar(from.agent, from.index))
            || self.resolved.agent(agent).is_helper()
            || !is_shared && text::tokens(self.resolved.type_of(from)) == text::tokens(to)
    }
}

fn mentions(items: &[Item]) -> Vec<String> {
    let mut found = Vec::new();
    let mut terms = Vec::new();
    for item in items {
        match item {
            Item::Link(one, other) => terms.extend([one, other]),
            Item::Let { pattern, value, .. } => {
                found.extend([variables(pattern), variables(value)].concat())
            }
        }
    }
    while let Some(term) = terms.pop() {
        let (expressions, ports) = match term {
            ast::Term::Name(_) => continue,
            ast::Term::Agent { attributes, ports, .. } => (&attributes[..], ports),
            ast::Term::Copy { template, ports, .. } => (std::slice::from_ref(&**template), ports),
        };
        found.extend(expressions.iter().flat_map(variables));
        terms.extend(ports);
    }
    found
}
