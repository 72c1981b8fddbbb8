//! The right side of one branch of a flat rule.

use std::collections::{BTreeMap, BTreeSet};

use super::rule::{CLONE, Printer, probe};
use crate::flatten::flat::{Branch, Code, Term, Value};
use crate::resolve::{Body, Statement};
use crate::syntax::ast::Origin;
use crate::syntax::print::{agent, binding};
use crate::syntax::reserved::RUNTIME;

pub struct RightSide<'p> {
    printer: &'p Printer<'p>,
    branch: &'p Branch,
    /// Each `let`, with the number of results that are computed before it.
    lets: Vec<(usize, String)>,
    results: Vec<String>,
    wires: Vec<String>,
    /// The printer's names and those made up here, once there are any.
    taken: Option<BTreeSet<String>>,
    /// How many results have been printed.
    printed: usize,
    /// A library's copies come as one template. This is that, with a wire for each of its ports.
    gathered: Option<(String, Vec<String>)>,
    /// For each result that is such a copy, where its wires begin.
    first_ports: BTreeMap<usize, usize>,
    /// The links from those wires to the arguments of the copies.
    arguments: Vec<String>,
}

impl<'p> RightSide<'p> {
    pub fn new(printer: &'p Printer<'p>, branch: &'p Branch) -> Self {
        let (lets, results, wires, taken, printed, gathered, first_ports, arguments) =
            Default::default();
        let mut side = Self {
            printer,
            branch,
            lets,
            results,
            wires,
            taken,
            printed,
            gathered,
            first_ports,
            arguments,
        };
        let Some(call) = &branch.compute else {
            return side;
        };
        let arguments = call.map(&|&slot| printer.attribute(slot)).arguments;
        let (code, clone): (_, fn(&str) -> String) = match &call.code {
            Code::Unbounded(code) => (&**code, |it| probe(it, "__inet_clone()")),
            code => (code, |it| format!("{CLONE}(&{it})")),
        };
        match code {
            Code::Body(body) => side.compute(printer.resolved.body(*body), &arguments),
            Code::Copies(agents) => {
                let counts = agents.iter().flat_map(|&(id, copies)| {
                    vec![copies; printer.system.agents[id.0].attributes.len()]
                });
                for (argument, copies) in arguments.iter().zip(counts) {
                    side.results.extend(vec![clone(argument); copies - 1]);
                    side.results.push(argument.clone());
                }
            }
            _ => {}
        }
        side
    }

    /// `partner` is the term for the agent that a wildcard took.
    pub fn text(&mut self, partner: &str) -> String {
        let mut lets = self.lets.clone().into_iter().peekable();
        let mut items = Vec::new();
        self.printed = 0;
        for (one, other) in &self.branch.links {
            while let Some((_, item)) = lets.next_if(|(results, _)| *results <= self.printed) {
                items.push(item);
            }
            items.push(format!("{} ~ {}", self.term(one, partner), self.term(other, partner)));
        }
        items.append(&mut self.arguments);
        if let Some((template, wires)) = &self.gathered {
            let copy = agent(&"@", [format!("&{template}")], wires[1..].to_vec());
            items.push(format!("{} ~ {copy}", wires[0]));
        }
        items.extend(lets.map(|(_, item)| item));
        match items.join(", ") {
            items if items.is_empty() => "{}".to_owned(),
            items if self.lets.is_empty() => items,
            items => format!("{{ {items} }}"),
        }
    }

    fn fresh(&mut self, stem: &str, index: usize) -> String {
        let taken = self.taken.get_or_insert_with(|| self.printer.taken.clone());
        self.printer.wire_name(&format!("{stem}{index}"), taken)
    }

    fn compute(&mut self, body: &Body, arguments: &[String]) {
        let is_gathered = body.name.origin != Origin::Local && body.copied_ports() > 0;
        let copier = is_gathered.then(|| self.fresh("copier", 0));
        if let Some(mut call) = self.printer.imported(body.name, copier.clone(), arguments) {
            let name =
                |(index, ty): (_, Option<_>)| ty.map_or("_".to_owned(), |_| self.fresh("r", index));
            self.results = body.results().enumerate().map(name).collect();
            let comma = if self.results.len() == 1 { "," } else { "" };
            let mut pattern = format!("({}{comma})", self.results.join(", "));
            if let Some(copier) = copier {
                let (import, ports) = (
                    self.printer.resolved.program.import_of(body.name.origin),
                    body.copied_ports(),
                );
                call = format!(
                    "{RUNTIME}::__private::gathered::<Self, _, _, {import}>({ports}, |{copier}| {call})"
                );
                pattern = format!("({}, {pattern})", self.gather(body));
            }
            let question = if body.may_fail() { "?" } else { "" };
            return self.lets.push((0, format!("let {pattern} = {call}{question}")));
        }
        for (binder, argument) in body.binders.iter().zip(arguments) {
            self.lets.extend(self.printer.rebinding(binder, argument).map(|item| (0, item)));
        }
        for statement in &body.statements {
            match *statement {
                Statement::Let { pattern, ty, value } => {
                    let item = binding(pattern, ty, value, |it| self.printer.source(&it));
                    self.lets.push((self.results.len(), item));
                }
                Statement::Result { value, .. } | Statement::Copy { value, .. } => {
                    self.results.push(self.printer.source(value))
                }
            }
        }
    }

    /// Returns the name of the one template.
    fn gather(&mut self, body: &Body) -> String {
        let (template, mut wires) = (self.fresh("copies", 0), Vec::new());
        let results = body.statements.iter().filter(|it| !matches!(it, Statement::Let { .. }));
        for (index, statement) in results.enumerate() {
            if let Statement::Copy { ports, .. } = *statement {
                self.first_ports.insert(index, wires.len());
                (0..ports).for_each(|_| wires.push(self.fresh("c", wires.len())));
            }
        }
        self.gathered = Some((template.clone(), wires));
        template
    }

    fn value(&mut self, value: &Value) -> String {
        match *value {
            Value::Matched(slot) => self.printer.attribute(slot),
            Value::Computed(index) => {
                self.printed += 1;
                self.results[index].clone()
            }
        }
    }

    fn term(&mut self, term: &Term, partner: &str) -> String {
        match term {
            Term::Port(slot) => {
                self.printer.ports.get(slot).map_or(partner, String::as_str).to_owned()
            }
            Term::Wire(wire) => {
                while self.wires.len() <= *wire {
                    let name = self.fresh("w", self.wires.len());
                    self.wires.push(name);
                }
                self.wires[*wire].clone()
            }
            Term::Agent { agent: id, attributes, ports } => {
                let attributes: Vec<_> = attributes.iter().map(|it| self.value(it)).collect();
                let ports: Vec<_> = ports.iter().map(|port| self.term(port, partner)).collect();
                agent(&self.printer.system.agents[id.0].name, attributes, ports)
            }
            Term::Copy { template, ports } => {
                let expression = self.value(template);
                let ports: Vec<_> = ports.iter().map(|port| self.term(port, partner)).collect();
                let (Some((_, wires)), Value::Computed(index)) = (&self.gathered, template) else {
                    return agent(&"@", [expression], ports);
                };
                let wires = &wires[self.first_ports[index]..];
                self.arguments.extend(
                    wires[1..].iter().zip(ports).map(|(wire, port)| format!("{wire} ~ {port}")),
                );
                wires[0].clone()
            }
        }
    }
}
