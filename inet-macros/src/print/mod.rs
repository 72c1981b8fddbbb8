//! Rules as text: for messages, for steps, and for `System::FLAT_RULES`.

mod condition;
mod rule;
mod text;

use std::collections::HashSet;
use std::fmt::Write;

use self::rule::Printer;
pub use self::text::{agent, items, pattern, tokens};
use crate::flat::{self, AgentId, Branch, Partner, Side};
use crate::flatten::Flattened;
use crate::host::Host;
use crate::resolve::{Agents, Resolved};

/// The output of T as input to `rules!`. Helpers are ordinary agents there, so derived rules and
/// wildcards are written out for each agent that they stand for.
pub fn flat_rules(
    resolved: &Resolved,
    agents: &Agents,
    host: &Host,
    flattened: &Flattened,
) -> String {
    let system = &flattened.system;
    let context = rule::Context { resolved, agents, host, system };
    let mut text = declaration(context);
    let mut taken = HashSet::new();
    for pair in &system.pairs {
        if let Partner::Agent(right) = pair.right {
            taken.extend([(pair.left, right), (right, pair.left)]);
        }
    }
    for (pair, names) in
        system.pairs.iter().zip(&flattened.names).filter(|(pair, _)| !pair.branches.is_empty())
    {
        let left = (Side::Left, pair.left);
        let Partner::Agent(right) = pair.right else {
            let free = (0..resolved.program.agents.len()).map(AgentId);
            let free =
                free.filter(|&right| right != pair.left && !taken.contains(&(pair.left, right)));
            Printer::new(context, &[left], names, &pair.branches).write_for_each(free, &mut text);
            continue;
        };
        let mark = if right == pair.left { "#[symmetric]\n" } else { "" };
        let sides = [left, (Side::Right, right)];
        let printer = Printer::new(context, &sides, names, &pair.branches);
        let _ = write!(text, "\n{mark}{};", printer.rule());
    }
    text + "\n"
}

/// One branch of a derived rule, with the agent that it was derived for on the left.
pub fn derived_rule(
    resolved: &Resolved,
    agents: &Agents,
    host: &Host,
    system: &flat::System,
    pair: [(Side, AgentId); 2],
    branch: &Branch,
) -> String {
    let context = rule::Context { resolved, agents, host, system };
    let printer = Printer::new(context, &pair, &[], std::slice::from_ref(branch));
    printer.rule().replace(rule::CLONE, "clone")
}

fn declaration(context: rule::Context) -> String {
    let declaration = &context.resolved.program.declaration;
    let mut text = String::new();
    for attribute in declaration.attrs.iter().filter(|attribute| !attribute.path().is_ident("doc"))
    {
        let _ = writeln!(text, "{}", tokens(attribute));
    }
    let (visibility, generics) = (&declaration.visibility, &declaration.generics);
    let (name, bounds) = (&declaration.name, &generics.where_clause);
    let _ =
        writeln!(text, "{} {{", tokens(&quote::quote!(#visibility enum #name #generics #bounds)));
    for flat in &context.system.agents {
        let mut used = HashSet::new();
        let ports = flat.ports.iter().map(|port| rule::fresh(&port.name, &mut used, |_| true));
        let _ =
            writeln!(text, "    {},", agent(&flat.name, flat.attributes.iter().map(tokens), ports));
    }
    text + "}\n"
}
