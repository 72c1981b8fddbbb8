//! One flat pair as a rule.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;

use syn::Ident;

use super::text::{agent, binding, tokens};
use crate::flat::{self, AgentId, Branch, Condition, HostCall, Side, Slot, Term, Value};
use crate::host::{Host, Purpose, original_name};
use crate::resolve::rust::{self, key};
use crate::resolve::{Agents, Binder, Body, Function, Resolved, Statement};
use crate::syntax::ast::Origin;

pub const CLONE: &str = "::core::clone::Clone::clone";

/// Stands for the partner of a wildcard until that is written out. No token can contain it.
const PARTNER: &str = "\u{0}\"\u{0}'\u{0}";

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub resolved: &'a Resolved<'a>,
    pub agents: &'a Agents<'a>,
    pub host: &'a Host,
    pub system: &'a flat::System,
}

pub struct Printer<'a> {
    pub context: Context<'a>,
    /// As they are printed. A wildcard's partner is not among them.
    sides: &'a [(Side, AgentId)],
    branches: &'a [Branch],
    ports: BTreeMap<Slot, String>,
    attributes: BTreeMap<Slot, String>,
    /// Every name of a port or an attribute, and all that the user's code mentions.
    taken: HashSet<String>,
    used: RefCell<BTreeSet<Slot>>,
}

/// The user's code in one host function.
struct Usage {
    mentioned: HashSet<String>,
    /// The variables that stand for a whole attribute.
    plain: Vec<(String, Slot)>,
}

/// `wish`, or failing that `wish` with a number.
pub fn fresh(wish: &str, taken: &mut HashSet<String>, is_allowed: impl Fn(&str) -> bool) -> String {
    let bare = wish.trim_start_matches("r#");
    if is_allowed(bare) && taken.insert(bare.to_owned()) {
        return wish.to_owned();
    }
    let mut numbered = (2..).map(|number| format!("{bare}{number}"));
    numbered.find(|name| is_allowed(name) && taken.insert(name.clone())).unwrap_or_default()
}

impl<'a> Printer<'a> {
    pub fn new(
        context: Context<'a>,
        sides: &'a [(Side, AgentId)],
        wishes: &[(Slot, Ident)],
        branches: &'a [Branch],
    ) -> Self {
        let mut printer = Self {
            context,
            sides,
            branches,
            ports: BTreeMap::new(),
            attributes: BTreeMap::new(),
            taken: HashSet::new(),
            used: RefCell::default(),
        };
        let mut calls = Vec::new();
        for branch in branches {
            tests(&branch.condition, &mut calls);
            calls.extend(&branch.compute);
        }
        let usages: Vec<_> = calls.into_iter().filter_map(|call| printer.usage(call)).collect();
        let mut port_names = HashSet::new();
        for &(side, id) in sides {
            let declared = &context.system.agents[id.0];
            for (index, port) in declared.ports.iter().enumerate() {
                printer
                    .ports
                    .insert(Slot { side, index }, printer.wire_name(&port.name, &mut port_names));
            }
            for slot in (0..declared.attributes.len()).map(|index| Slot { side, index }) {
                // A name must not capture one that some branch means otherwise.
                let is_safe = |name: &str| {
                    let is_bound = |usage: &Usage| {
                        usage.plain.iter().any(|(bound, at)| bound == name && *at == slot)
                    };
                    usages.iter().all(|usage| !usage.mentioned.contains(name) || is_bound(usage))
                };
                let wish = wishes
                    .iter()
                    .find(|(named, _)| *named == slot)
                    .map(|(_, name)| name.to_string());
                let wish = wish.filter(|name| !name.starts_with('_'));
                let name = fresh(wish.as_deref().unwrap_or("v"), &mut printer.taken, is_safe);
                printer.attributes.insert(slot, name);
            }
        }
        printer.taken.extend(port_names);
        printer.taken.extend(usages.into_iter().flat_map(|usage| usage.mentioned));
        printer
    }

    /// A name that does not read as an agent.
    fn wire_name(&self, wish: &str, taken: &mut HashSet<String>) -> String {
        let wish = if wish.starts_with(char::is_uppercase) || wish == "_" { "port" } else { wish };
        fresh(wish, taken, |name| !self.context.agents.is_declared(name))
    }

    fn usage(&self, call: &HostCall) -> Option<Usage> {
        let resolved = self.context.resolved;
        let (binders, mut mentioned) = match self.context.host.purpose(&call.function) {
            Purpose::Test(test) => {
                (&resolved.test(*test).binders, rust::mentions(&resolved.test(*test).condition))
            }
            Purpose::Body(body) => {
                let mentions = |statement: &Statement| match statement {
                    Statement::Let { pattern, value, .. } => {
                        [rust::mentions(pattern), rust::mentions(value)].concat()
                    }
                    Statement::Result { value, .. } => rust::mentions(value),
                };
                let body = resolved.body(*body);
                (&body.binders, body.statements.iter().flat_map(mentions).collect())
            }
            Purpose::Copies(_) | Purpose::SameLabels(_) => return None,
        };
        mentioned.extend(binders.iter().flat_map(|binder| &binder.names).map(key));
        let plain = |(binder, slot): (&Binder, &Slot)| {
            Some((key(&rust::plain(binder.pattern)?.ident), *slot))
        };
        Some(Usage {
            mentioned: mentioned.into_iter().collect(),
            plain: binders.iter().zip(&call.arguments).filter_map(plain).collect(),
        })
    }

    pub fn attribute(&self, slot: Slot) -> String {
        self.used.borrow_mut().insert(slot);
        self.attributes[&slot].clone()
    }

    /// The path of a library's host function, unless the function is local.
    pub fn imported(&self, function: Function) -> Option<String> {
        let Origin::Library(library) = function.origin else {
            return None;
        };
        let system = tokens(&self.context.resolved.program.libraries[library].system);
        Some(format!("<{system}>::{}", original_name(function)))
    }

    /// The rule, without its semicolon.
    pub fn rule(&self) -> String {
        let mut branches = String::new();
        for branch in self.branches {
            let (condition, body) = (self.condition(&branch.condition), self.body(branch));
            let _ = match (self.branches, &condition) {
                ([_], None) => write!(branches, " => {body}"),
                ([_], Some(condition)) => write!(branches, " if {condition} => {body}"),
                (_, condition) => write!(
                    branches,
                    "\n    | {} => {body}",
                    condition.as_deref().unwrap_or("otherwise")
                ),
            };
            if condition.is_none() {
                break;
            }
        }
        let mut sides = self.sides.iter().map(|&(side, id)| {
            let declared = &self.context.system.agents[id.0];
            let attribute = |index| {
                let slot = Slot { side, index };
                if self.used.borrow().contains(&slot) {
                    self.attributes[&slot].clone()
                } else {
                    "_".to_owned()
                }
            };
            let ports =
                (0..declared.ports.len()).map(|index| self.ports[&Slot { side, index }].clone());
            agent(&declared.name, (0..declared.attributes.len()).map(attribute), ports)
        });
        let (left, right) = (sides.next().unwrap_or_default(), sides.next());
        format!("{left} >< {}{branches}", right.as_deref().unwrap_or(PARTNER))
    }

    /// Writes a wildcard's rule once for each partner.
    pub fn write_for_each(&self, partners: impl Iterator<Item = AgentId>, text: &mut String) {
        let rule = self.rule();
        let pieces: Vec<_> = rule.split(PARTNER).collect();
        let mut taken = self.taken.clone();
        let (mut attributes, mut ports) = (Vec::new(), Vec::new());
        for partner in partners.map(|partner| &self.context.system.agents[partner.0]) {
            while attributes.len() < partner.attributes.len() {
                attributes.push(fresh("u", &mut taken, |_| true));
            }
            while ports.len() < partner.ports.len() {
                ports.push(self.wire_name("p", &mut taken));
            }
            let (attributes, ports) =
                (&attributes[..partner.attributes.len()], &ports[..partner.ports.len()]);
            let _ = write!(
                text,
                "\n{};",
                pieces.join(&agent(&partner.name, attributes.to_vec(), ports.to_vec()))
            );
        }
    }

    fn body(&self, branch: &Branch) -> String {
        let mut net =
            Net { printer: self, results: Vec::new(), wires: Vec::new(), taken: None, printed: 0 };
        // Each `let`, with the number of results that are computed before it.
        let mut lets = Vec::new();
        if let Some(call) = &branch.compute {
            let arguments: Vec<_> =
                call.arguments.iter().map(|&slot| self.attribute(slot)).collect();
            match self.context.host.purpose(&call.function) {
                Purpose::Body(body) => {
                    net.compute(self.context.resolved.body(*body), &arguments, &mut lets)
                }
                Purpose::Copies(agents) => {
                    let counts = agents.iter().flat_map(|&(id, copies)| {
                        vec![copies; self.context.system.agents[id.0].attributes.len()]
                    });
                    for (argument, copies) in arguments.iter().zip(counts) {
                        net.results.extend(vec![format!("{CLONE}(&{argument})"); copies - 1]);
                        net.results.push(argument.clone());
                    }
                }
                Purpose::Test(_) | Purpose::SameLabels(_) => {}
            }
        }
        let needs_braces = !lets.is_empty() || branch.links.is_empty();
        let mut lets = lets.into_iter().peekable();
        let mut items = Vec::new();
        for (one, other) in &branch.links {
            while let Some((_, item)) = lets.next_if(|(results, _)| *results <= net.printed) {
                items.push(item);
            }
            items.push(format!("{} ~ {}", net.term(one), net.term(other)));
        }
        items.extend(lets.map(|(_, item)| item));
        match (needs_braces, items.join(", ")) {
            (false, items) => items,
            (true, items) if items.is_empty() => "{}".to_owned(),
            (true, items) => format!("{{ {items} }}"),
        }
    }
}

fn tests<'c>(condition: &'c Condition, found: &mut Vec<&'c HostCall>) {
    match condition {
        Condition::Test(call) => found.push(call),
        Condition::Not(inner) => tests(inner, found),
        Condition::All(parts) => parts.iter().for_each(|part| tests(part, found)),
    }
}

/// One right side while it is printed.
struct Net<'p> {
    printer: &'p Printer<'p>,
    results: Vec<String>,
    wires: Vec<String>,
    /// The printer's names and those made up here, once there are any.
    taken: Option<HashSet<String>>,
    /// How many results have been printed.
    printed: usize,
}

impl Net<'_> {
    fn fresh(&mut self, stem: &str, index: usize) -> String {
        let taken = self.taken.get_or_insert_with(|| self.printer.taken.clone());
        self.printer.wire_name(&format!("{stem}{index}"), taken)
    }

    fn compute(&mut self, body: &Body, arguments: &[String], lets: &mut Vec<(usize, String)>) {
        if let Some(function) = self.printer.imported(body.function) {
            self.results =
                (0..body.results().count()).map(|index| self.fresh("r", index)).collect();
            let results = self.results.join(", ") + if self.results.len() == 1 { "," } else { "" };
            return lets
                .push((0, format!("let ({results}) = {function}({})", arguments.join(", "))));
        }
        for (binder, argument) in body.binders.iter().zip(arguments) {
            lets.extend(super::condition::rebinding(binder, argument, body).map(|item| (0, item)));
        }
        for statement in &body.statements {
            match *statement {
                Statement::Let { pattern, ty, value } => {
                    lets.push((self.results.len(), binding(pattern, ty, value)))
                }
                Statement::Result { value, .. } => self.results.push(tokens(value)),
            }
        }
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Port(slot) => {
                self.printer.ports.get(slot).map_or(PARTNER, String::as_str).to_owned()
            }
            Term::Wire(wire) => {
                while self.wires.len() <= *wire {
                    let name = self.fresh("w", self.wires.len());
                    self.wires.push(name);
                }
                self.wires[*wire].clone()
            }
            Term::Agent { agent: id, attributes, ports } => {
                let value = |value: &Value| match *value {
                    Value::Matched(slot) => self.printer.attribute(slot),
                    Value::Computed(index) => {
                        self.printed += 1;
                        self.results[index].clone()
                    }
                };
                let attributes: Vec<_> = attributes.iter().map(value).collect();
                let ports: Vec<_> = ports.iter().map(|port| self.term(port)).collect();
                agent(&self.printer.context.system.agents[id.0].name, attributes, ports)
            }
        }
    }
}
