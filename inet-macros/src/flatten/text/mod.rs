//! Flat rules as text: for `System::FLAT_RULES`, and for the steps that derived rules take.

mod condition;
mod rule;

use std::collections::HashSet;
use std::fmt::Write;

use self::rule::Printer;
use super::flat::{Branch, Partner, System};
use crate::base::ids::{AgentId, Side};
use crate::base::text::tokens;
use crate::resolve::Resolved;
use crate::syntax::print::agent;

/// The output of T as input to `rules!`. Helpers are ordinary agents there, so derived rules and
/// wildcards are written out for each agent that they stand for.
pub fn flat_rules(resolved: &Resolved, system: &System) -> String {
    let mut text = declaration(resolved, system);
    let mut taken = HashSet::new();
    for pair in &system.pairs {
        if let Partner::Agent(right) = pair.right {
            taken.extend([(pair.left, right), (right, pair.left)]);
        }
    }
    for pair in system.pairs.iter().filter(|pair| !pair.branches.is_empty()) {
        let left = (Side::Left, pair.left);
        let Partner::Agent(right) = pair.right else {
            let free = (0..resolved.program.agents.len()).map(AgentId);
            let free =
                free.filter(|&right| right != pair.left && !taken.contains(&(pair.left, right)));
            Printer::new(resolved, system, &[left], &pair.names, &pair.branches)
                .write_for_each(free, &mut text);
            continue;
        };
        let mark = if right == pair.left { "#[symmetric]\n" } else { "" };
        let sides = [left, (Side::Right, right)];
        let printer = Printer::new(resolved, system, &sides, &pair.names, &pair.branches);
        let _ = write!(text, "\n{mark}{};", printer.rule());
    }
    text + "\n"
}

/// One branch of a derived rule, with the agent that it was derived for on the left.
pub fn derived_rule(
    resolved: &Resolved,
    system: &System,
    pair: [(Side, AgentId); 2],
    branch: &Branch,
) -> String {
    let printer = Printer::new(resolved, system, &pair, &[], std::slice::from_ref(branch));
    printer.rule().replace(rule::CLONE, "clone")
}

fn declaration(resolved: &Resolved, system: &System) -> String {
    let declaration = &resolved.program.declaration;
    let mut text = String::new();
    for attribute in declaration.attrs.iter().filter(|attribute| !attribute.path().is_ident("doc"))
    {
        let _ = writeln!(text, "{}", tokens(attribute));
    }
    let (visibility, generics) = (&declaration.visibility, &declaration.generics);
    let (name, bounds) = (&declaration.name, &generics.where_clause);
    let _ =
        writeln!(text, "{} {{", tokens(&quote::quote!(#visibility enum #name #generics #bounds)));
    for flat in &system.agents {
        let mut used = HashSet::new();
        let ports = flat.ports.iter().map(|port| rule::fresh(&port.name, &mut used, |_| true));
        let _ =
            writeln!(text, "    {},", agent(&flat.name, flat.attributes.iter().map(tokens), ports));
    }
    text + "}\n"
}
