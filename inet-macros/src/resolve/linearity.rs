//! In each branch, every free port of the left side is used once and every new wire twice.

use std::collections::HashMap;

use proc_macro2::Span;
use syn::Ident;

use super::{Agents, Place, Port, Scope};
use crate::base::names::key;
use crate::base::report::{Diagnostic, Extent, Report};

/// Where each name occurs in one right side.
#[derive(Default)]
pub struct Ends<'a> {
    by_name: HashMap<String, (usize, Vec<&'a Ident>)>,
    /// The new wires, as they first appear.
    wires: Vec<String>,
}

impl<'a> Ends<'a> {
    /// Records one end, and returns the number of its wire if it is a new one.
    pub fn add(&mut self, key: String, name: &'a Ident, is_new_wire: bool) -> usize {
        let (number, ends) =
            self.by_name.entry(key.clone()).or_insert((self.wires.len(), Vec::new()));
        if is_new_wire && ends.is_empty() {
            self.wires.push(key);
        }
        ends.push(name);
        *number
    }

    fn of(&self, key: &str) -> &[&'a Ident] {
        self.by_name.get(key).map_or(&[], |(_, ends)| ends)
    }
}

/// The faults of one rule. A port that several branches drop is one mistake.
#[derive(Default)]
pub struct Faults {
    branches: usize,
    unused: Vec<Unused>,
    others: Vec<Diagnostic>,
}

struct Unused {
    name: Ident,
    place: Place,
    /// The `=>` of each branch that drops it.
    arrows: Vec<Span>,
    /// The agent that the name was probably meant for.
    agent: Option<Ident>,
}

impl Faults {
    /// With `blind`, some names of the right side may not have been meant as wires.
    pub(super) fn check(
        &mut self,
        scope: &Scope,
        ends: &Ends,
        arrow: Span,
        blind: bool,
        agents: &Agents,
    ) {
        self.branches += 1;
        if blind {
            return;
        }
        let mut dropped: Vec<&Port> = Vec::new();
        let mut doubled = Vec::new();
        for port in &scope.ports {
            match (port.examined, ends.of(&port.key)) {
                (Some(examined), [used, ..]) => doubled.push(consumed(used, examined)),
                (None, []) => dropped.push(port),
                (None, [first, second, ..]) => doubled.push(used_twice(first, second)),
                (Some(_), []) | (None, [_]) => {}
            }
        }
        // One name typed for another leaves two traces.
        if let ([fault], [port]) = (&mut doubled[..], &dropped[..])
            && agents.miscased(&port.name).is_none()
        {
            fault.message += &format!(", and port `{}` is never used", port.name);
            fault.help = format!("did you mean `{}`? If not, {}", port.name, fault.help);
            fault.others.push((port.name.span().into(), format!("`{}` is bound here", port.name)));
            dropped.clear();
        }
        self.others.append(&mut doubled);

        let mut loose = Vec::new();
        for wire in &ends.wires {
            match ends.of(wire) {
                [end] => loose.push(*end),
                all @ [_, _, extra, ..] => self.others.push(Diagnostic::new(
                    extra.span(),
                    format!(
                        "not linear: wire `{extra}` has {} ends, but a wire has two",
                        all.len()
                    ),
                    "give each wire its own name, and share a value through a duplicator",
                )),
                _ => {}
            }
        }
        if let ([one, other], []) = (&loose[..], &dropped[..])
            && [one, other].iter().all(|end| other_meaning(end, scope, agents).is_none())
        {
            let message = format!("not linear: wires `{one}` and `{other}` have one end each");
            let help = "if they are one wire, give both ends the same name; if not, connect their other ends";
            let fault = Diagnostic::new(other.span(), message, help);
            return self.others.push(fault.with(one.span(), format!("the only end of `{one}`")));
        }
        for end in &loose {
            self.others.push(loose_end(end, loose.len(), &mut dropped, scope, agents));
        }
        for port in dropped {
            let same = |unused: &&mut Unused| {
                unused.place == port.place && is_same_token(&unused.name, &port.name)
            };
            match self.unused.iter_mut().find(same) {
                Some(unused) => unused.arrows.push(arrow),
                None => self.unused.push(Unused {
                    name: port.name.clone(),
                    place: port.place.clone(),
                    arrows: vec![arrow],
                    agent: agents.miscased(&port.name).filter(|_| !port.is_wildcard).cloned(),
                }),
            }
        }
    }

    /// Whether a port of the left side was probably meant as an agent.
    pub fn suspect_left_side(&self) -> bool {
        self.unused.iter().any(|unused| unused.agent.is_some())
    }

    pub fn report(self, report: &mut Report) {
        for Unused { name, arrows, agent, .. } in self.unused {
            let mut help =
                format!("connect it, or discard it with an eraser, as in `Del ~ {name}`");
            if let Some(agent) = agent {
                help = format!("did you mean the agent `{agent}`? If not, {help}");
            }
            let everywhere = arrows.len() == self.branches;
            let extent = match (everywhere, arrows.len()) {
                (true, _) => "never used".to_owned(),
                (false, 1) => "not used in one branch".to_owned(),
                (false, count) => format!("not used in {count} branches"),
            };
            let mut fault = Diagnostic::new(
                name.span(),
                format!("not linear: port `{name}` is {extent}"),
                help,
            );
            for arrow in arrows.into_iter().filter(|_| !everywhere) {
                fault = fault.with(arrow, format!("this branch does not use `{name}`"));
            }
            report.push(fault);
        }
        self.others.into_iter().for_each(|fault| report.push(fault));
    }
}

fn is_same_token(one: &Ident, other: &Ident) -> bool {
    one == other && one.span().start() == other.span().start()
}

pub fn consumed(name: &Ident, examined: Extent) -> Diagnostic {
    Diagnostic::new(
        name.span(),
        format!(
            "not linear: port `{name}` is used after a connection, `case` or `match` consumed it"
        ),
        "use the ports of the agent that was found there, build it again, or name it whole in an arm of a `match`",
    )
    .with(examined, format!("`{name}` is consumed here"))
}

fn used_twice(first: &Ident, second: &Ident) -> Diagnostic {
    Diagnostic::new(
        second.span(),
        format!("not linear: port `{second}` is used twice"),
        format!("copy it with a duplicator, as in `Dup(a, b) ~ {second}`"),
    )
    .with(first.span(), format!("`{first}` is first used here"))
}

/// Help for a name that was probably not meant as a wire.
fn other_meaning(name: &Ident, scope: &Scope, agents: &Agents) -> Option<String> {
    if scope.binders.iter().flat_map(|binder| &binder.names).any(|bound| key(bound) == key(name)) {
        return Some(format!(
            "`{name}` is an attribute, which travels inside an agent, as in `Int[{name}]`"
        ));
    }
    agents.miscased(name).map(|agent| format!("did you mean the agent `{agent}`?"))
}

/// Takes from `dropped` the port that the name was probably meant for.
fn loose_end(
    end: &Ident,
    loose: usize,
    dropped: &mut Vec<&Port>,
    scope: &Scope,
    agents: &Agents,
) -> Diagnostic {
    let message = format!("not linear: wire `{end}` has only one end");
    if let Some(help) = other_meaning(end, scope, agents) {
        return Diagnostic::new(end.span(), message, help);
    }
    let distance = |index: &usize| strsim::osa_distance(&dropped[*index].key, &key(end));
    let nearest = (0..dropped.len()).min_by_key(distance);
    match nearest.filter(|index| (loose, dropped.len()) == (1, 1) || distance(index) <= 1) {
        Some(index) => {
            let port = &dropped.remove(index).name;
            let message = format!("{message}, and port `{port}` is never used");
            Diagnostic::new(end.span(), message, format!("did you mean `{port}`?"))
                .with(port.span(), format!("`{port}` is bound here"))
        }
        None => Diagnostic::new(
            end.span(),
            message,
            format!("use `{end}` once more, or close it with an eraser, as in `Del ~ {end}`"),
        ),
    }
}
