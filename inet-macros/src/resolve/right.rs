//! Right sides: terms, wires, and what must be computed.

use std::collections::HashMap;

use proc_macro2::Span;
use syn::{Expr, Ident};

use super::linearity::Ends;
use super::rust;
use super::{Body, BodyId, Field, Resolver, Statement, Term, Value, escapes};
use crate::base::ids::AgentId;
use crate::base::names::{is_capitalised, key, variables};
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
    escapes: bool,
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn body(&mut self, arrow: Span, items: &'a [Item]) -> BodyId {
        let mut draft = Draft::default();
        for name in mentions(items) {
            *draft.mentions.entry(name).or_default() += 1;
        }
        let mut links = Vec::new();
        for item in items {
            match item {
                Item::Link(one, other) => {
                    links.push((self.term(one, &mut draft), self.term(other, &mut draft)))
                }
                Item::Let { pattern, ty, value } => {
                    draft.escapes |= !escapes::check(value, self.report);
                    draft.statements.push(Statement::Let { pattern, ty: ty.as_deref(), value });
                }
            }
        }
        if !self.scope.blind {
            self.faults.check(&self.scope, &draft.ends, arrow, draft.blind, &self.resolved.agents);
        }
        let body = Body {
            name: self.code_name(!draft.blind && !draft.escapes),
            rule: self.source,
            text: format!("{} => {}", self.scope.text, print::items(items)),
            binders: self.binders_of(|name| draft.mentions.contains_key(name)),
            statements: draft.statements,
            links,
            extents: draft.extents,
        };
        self.resolved.bodies.push(body);
        BodyId(self.resolved.bodies.len() - 1)
    }

    fn term(&mut self, term: &'a ast::Term, draft: &mut Draft<'a>) -> Term {
        let origin = self.source.origin;
        let (name, attributes, ports, extent) = match term {
            ast::Term::Name(name)
                if !is_capitalised(name) && self.resolved.agents.find(name, origin).is_none() =>
            {
                draft.extents.push(name.into());
                return self.wire(name, draft);
            }
            ast::Term::Name(name) => (name, &[][..], &[][..], name.span().into()),
            ast::Term::Agent { name, attributes, ports, extent } => {
                (name, &attributes[..], &ports[..], *extent)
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
        draft.escapes |= !escapes::check(expr, self.report);
        let ty = &self.resolved.agent(agent).attributes[index];
        draft.statements.push(Statement::Result { value: expr, ty });
        draft.results += 1;
        Value::Computed(draft.results - 1)
    }

    fn whole_attribute(&self, name: &str) -> Option<Field> {
        let binder = self
            .scope
            .binders
            .iter()
            .find(|binder| matches!(&binder.names[..], [only] if key(only) == name))?;
        patterns::whole(binder.pattern).map(|_| binder.field.clone())
    }

    /// A library and its importers spell types differently, yet must agree on the shape of each
    /// function of the user's code, so between them only an attribute's own type counts as the same.
    fn needs_no_conversion(&self, from: &Field, agent: AgentId, index: usize) -> bool {
        let is_shared =
            self.source.origin != Origin::Local || self.resolved.program.declaration.exported;
        let to = &self.resolved.agent(agent).attributes[index];
        (from.agent, from.index) == (agent, index)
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
        if let ast::Term::Agent { attributes, ports, .. } = term {
            found.extend(attributes.iter().flat_map(variables));
            terms.extend(ports);
        }
    }
    found
}
