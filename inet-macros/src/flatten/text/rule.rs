//! One flat pair as a rule.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use quote::ToTokens;
use syn::Ident;

use super::right_side::RightSide;
use super::source::source;
use crate::base::ids::{AgentId, Side};
use crate::base::names::{key, variables};
use crate::base::patterns;
use crate::flatten::flat::{Branch, Call, Code, Slot, System, Term, Value};
use crate::resolve::{Binder, CodeName, Resolved, Statement};
use crate::syntax::ast::Origin;
use crate::syntax::print::agent;
use crate::syntax::reserved::RUNTIME;

pub const CLONE: &str = "::core::clone::Clone::clone";

/// A call of one of the methods for traits that the attribute may lack.
pub fn probe(attribute: &str, call: &str) -> String {
    format!("{{ use {RUNTIME}::__private::*; Probe(&{attribute}).{call} }}")
}

pub struct Printer<'a> {
    pub resolved: &'a Resolved<'a>,
    pub system: &'a System,
    /// As they are printed. A wildcard's partner is not among them.
    sides: &'a [(Side, AgentId)],
    branches: &'a [Branch],
    pub ports: BTreeMap<Slot, String>,
    attributes: BTreeMap<Slot, String>,
    /// Every name of a port or an attribute, and all that the user's code mentions.
    pub taken: BTreeSet<String>,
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
    pub fn wire_name(&self, wish: &str, taken: &mut BTreeSet<String>) -> String {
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
    pub fn imported(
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
