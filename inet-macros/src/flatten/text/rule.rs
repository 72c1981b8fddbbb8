//! One flat pair as a rule.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use quote::ToTokens;
use syn::Ident;

use super::source::source;
use crate::base::ids::{AgentId, Side};
use crate::base::names::{key, variables};
use crate::base::patterns;
use crate::flatten::flat::{Branch, Call, Code, Slot, System, Term, Value};
use crate::resolve::{Binder, Body, CodeName, Resolved, Statement};
use crate::syntax::ast::Origin;
use crate::syntax::print::{agent, binding};
use crate::syntax::reserved::RUNTIME;

pub const CLONE: &str = "::core::clone::Clone::clone";

/// A call of one of the methods for traits that the attribute may lack.
pub fn probe(attribute: &str, call: &str) -> String {
    format!("{{ use {RUNTIME}::__private::*; Probe(&{attribute}).{call} }}")
}

pub struct Printer<'a> {
    pub resolved: &'a Resolved<'a>,
    system: &'a System,
    /// As they are printed. A wildcard's partner is not among them.
    sides: &'a [(Side, AgentId)],
    branches: &'a [Branch],
    ports: BTreeMap<Slot, String>,
    attributes: BTreeMap<Slot, String>,
    /// Every name of a port or an attribute, and all that the user's code mentions.
    taken: BTreeSet<String>,
}

/// The user's code in one test or right side.
struct Usage {
    mentioned: BTreeSet<String>,
    /// The variables that stand for a whole attribute.
    plain: Vec<(String, Slot)>,
}

/// `wish`, or failing that `wish` with a number.
pub fn fresh(
    wish: &str,
    taken: &mut BTreeSet<String>,
    is_allowed: impl Fn(&str) -> bool,
) -> String {
    let bare = wish.strip_prefix("r#").unwrap_or(wish);
    if is_allowed(bare) && taken.insert(bare.to_owned()) {
        return wish.to_owned();
    }
    let mut numbered = (2..).map(|number| format!("{bare}{number}"));
    numbered.find(|name| is_allowed(name) && taken.insert(name.clone())).unwrap_or_default()
}

impl<'a> Printer<'a> {
    pub fn new(
        resolved: &'a Resolved<'a>,
        system: &'a System,
        sides: &'a [(Side, AgentId)],
        wishes: &[(Slot, Ident)],
        branches: &'a [Branch],
    ) -> Self {
        let total = branches.iter().position(|branch| branch.condition.always_holds());
        let branches = &branches[..total.map_or(branches.len(), |total| total + 1)];
        let mut printer = Self {
            resolved,
            system,
            sides,
            branches,
            ports: BTreeMap::new(),
            attributes: BTreeMap::new(),
            taken: resolved.program.declaration.context.iter().map(|it| key(&it.name)).collect(),
        };
        let calls = branches.iter().flat_map(Branch::calls);
        let usages: Vec<_> = calls.filter_map(|call| printer.usage(call)).collect();
        let mut port_names = BTreeSet::new();
        for &(side, id) in sides {
            let declared = &system.agents[id.0];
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
    fn wire_name(&self, wish: &str, taken: &mut BTreeSet<String>) -> String {
        let wish = if wish.starts_with(char::is_uppercase) || wish == "_" { "port" } else { wish };
        fresh(wish, taken, |name| !self.resolved.agents.is_declared(name))
    }

    fn usage(&self, call: &Call) -> Option<Usage> {
        let resolved = self.resolved;
        let (binders, mut mentioned) = match &call.code {
            Code::Test(test) => {
                (&resolved.test(*test).binders, variables(&resolved.test(*test).condition))
            }
            Code::Body(body) => {
                let mentions = |statement: &Statement| match statement {
                    Statement::Let { pattern, value, .. } => {
                        [variables(pattern), variables(value)].concat()
                    }
                    Statement::Result { value, .. } | Statement::Copy { value, .. } => {
                        variables(value)
                    }
                };
                let body = resolved.body(*body);
                (&body.binders, body.statements.iter().flat_map(mentions).collect())
            }
            _ => return None,
        };
        mentioned.extend(binders.iter().flat_map(|binder| &binder.names).map(key));
        let plain = |(binder, slot): (&Binder, &Slot)| {
            Some((key(&patterns::plain(binder.pattern)?.ident), *slot))
        };
        Some(Usage {
            mentioned: mentioned.into_iter().collect(),
            plain: binders.iter().zip(&call.arguments).filter_map(plain).collect(),
        })
    }

    pub fn source(&self, tree: &impl ToTokens) -> String {
        source(self.resolved.program, tree)
    }

    pub fn attribute(&self, slot: Slot) -> String {
        self.attributes[&slot].clone()
    }

    /// A call of the function that holds a library's code, unless the code is local.
    pub fn imported(&self, name: CodeName, attributes: &[String]) -> Option<String> {
        self.imported_with(name, None, attributes)
    }

    fn imported_with(
        &self,
        name: CodeName,
        copier: Option<String>,
        attributes: &[String],
    ) -> Option<String> {
        let Origin::Library(library) = name.origin else {
            return None;
        };
        let system = self.source(&self.resolved.program.libraries[library].system);
        let arguments: Vec<_> = copier
            .into_iter()
            .chain(self.context(name.origin))
            .chain(attributes.to_vec())
            .collect();
        Some(format!("<{system}>::{name}({})", arguments.join(", ")))
    }

    /// The context that the rules from `origin` see.
    fn context(&self, origin: Origin) -> Option<String> {
        let context = self.resolved.program.context_of(origin)?;
        let Origin::Library(library) = origin else {
            return Some(context.name.to_string());
        };
        let (ty, lender) =
            (self.source(&context.ty), self.context(self.resolved.program.lender_of(library))?);
        Some(format!("::core::borrow::Borrow::<{ty}>::borrow({lender})"))
    }

    /// The rule, without its semicolon.
    pub fn rule(&self) -> String {
        self.draft().rule("", "")
    }

    /// All of the rule that does not depend on a wildcard's partner.
    fn draft(&self) -> Draft<'_> {
        let mut used = BTreeSet::<Slot>::new();
        for branch in self.branches {
            used.extend(branch.calls().flat_map(|call| call.arguments.clone()));
            let mut note = |term: &Term| {
                if let Term::Agent { attributes, .. } = term {
                    used.extend(attributes.iter().filter_map(Value::matched));
                }
            };
            for (one, other) in &branch.links {
                one.walk(&mut note);
                other.walk(&mut note);
            }
        }
        let side = |&(side, id): &(Side, AgentId)| {
            let declared = &self.system.agents[id.0];
            let slots = |count| (0..count).map(move |index| Slot { side, index });
            let attribute =
                |slot| if used.contains(&slot) { self.attribute(slot) } else { "_".into() };
            let ports = slots(declared.ports.len()).map(|slot| self.ports[&slot].clone());
            agent(&declared.name, slots(declared.attributes.len()).map(attribute), ports)
        };
        let branch =
            |branch: &'a Branch| (self.condition(&branch.condition), RightSide::new(self, branch));
        Draft {
            sides: self.sides.iter().map(side).collect(),
            branches: self.branches.iter().map(branch).collect(),
        }
    }

    pub fn write_wildcard(&self, text: &mut String) {
        let name = self.wire_name("any", &mut self.taken.clone());
        let _ = write!(text, "\n{};", self.draft().rule(&format!("{name} @ _"), &name));
    }

    /// Writes a wildcard's rule once for each partner.
    pub fn write_for_each(&self, partners: impl Iterator<Item = AgentId>, text: &mut String) {
        let mut draft = self.draft();
        let mut taken = self.taken.clone();
        let (mut attributes, mut ports) = (Vec::new(), Vec::new());
        for partner in partners.map(|partner| &self.system.agents[partner.0]) {
            while attributes.len() < partner.attributes.len() {
                attributes.push(fresh("u", &mut taken, |_| true));
            }
            while ports.len() < partner.ports.len() {
                ports.push(self.wire_name("p", &mut taken));
            }
            let (attributes, ports) =
                (&attributes[..partner.attributes.len()], &ports[..partner.ports.len()]);
            let partner = agent(&partner.name, attributes.to_vec(), ports.to_vec());
            let _ = write!(text, "\n{};", draft.rule(&partner, &partner));
        }
    }
}

struct Draft<'p> {
    sides: Vec<String>,
    /// With no condition where it always holds.
    branches: Vec<(Option<String>, RightSide<'p>)>,
}

impl Draft<'_> {
    /// A wildcard's partner is matched by `pattern`, and is the term `partner`.
    fn rule(&mut self, pattern: &str, partner: &str) -> String {
        let right = self.sides.get(1).map_or(pattern, String::as_str);
        let mut text = format!("{} >< {right}", self.sides[0]);
        let is_chain = self.branches.len() > 1;
        for (condition, right_side) in &mut self.branches {
            let body = right_side.text(partner);
            let _ = match condition.as_deref() {
                guard if is_chain => {
                    write!(text, "\n    | {} => {body}", guard.unwrap_or("otherwise"))
                }
                Some(condition) => write!(text, " if {condition} => {body}"),
                None => write!(text, " => {body}"),
            };
        }
        text
    }
}

struct RightSide<'p> {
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
    fn new(printer: &'p Printer<'p>, branch: &'p Branch) -> Self {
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

    fn text(&mut self, partner: &str) -> String {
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
        if let Some(mut call) = self.printer.imported_with(body.name, copier.clone(), arguments) {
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
