//! What each bare name in a `net!` stands for, and the check that the net is linear.

use std::collections::BTreeMap;

use proc_macro2::Ident;

use super::Invocation;
use crate::base::names::{is_capitalised, key};
use crate::base::report::Report;
use crate::syntax::ast::{Item, Term};

/// The system's declarations are out of sight, so this goes by spelling and by counting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The free port at this place in the list.
    Listed(usize),
    /// A Rust variable that holds a `Port`.
    Variable,
    /// Two agents if the system has one of this name without fields, and else a wire.
    WireOrAgent,
    /// Used too often for a wire.
    RepeatedAgent,
    Agent,
}

pub struct Names(BTreeMap<String, Meaning>);

impl Names {
    pub fn meaning(&self, name: &Ident) -> Meaning {
        self.0.get(&key(name)).copied().unwrap_or(Meaning::Agent)
    }
}

pub fn resolve(invocation: &Invocation, report: &mut Report) -> Names {
    let mut uses = BTreeMap::new();
    for item in &invocation.items {
        if let Item::Link(left, right) = item {
            collect(left, &mut uses);
            collect(right, &mut uses);
        }
    }
    let mut meanings = BTreeMap::new();
    for (index, name) in invocation.listed.iter().enumerate() {
        if meanings.insert(key(name), Meaning::Listed(index)).is_some() {
            let message = format!("not linear: the free port `{name}` is listed twice");
            report.error(name, message, "list each free port once");
            continue;
        }
        match uses.remove(&key(name)).as_deref() {
            None | Some([]) => report.error(
                name,
                format!("not linear: the free port `{name}` is never used"),
                "link it to something, or take it off the list",
            ),
            Some([_]) => {}
            Some([_, second, ..]) => report.error(
                *second,
                format!("not linear: the free port `{name}` is used more than once"),
                "a listed name has one end in the net, and the other is returned; \
                 an inner wire needs no listing",
            ),
        }
    }
    for (name, uses) in uses {
        let meaning = match uses.len() {
            _ if is_capitalised(uses[0]) => Meaning::Agent,
            1 => Meaning::Variable,
            2 => Meaning::WireOrAgent,
            _ => Meaning::RepeatedAgent,
        };
        meanings.insert(name, meaning);
    }
    Names(meanings)
}

fn collect<'a>(term: &'a Term, uses: &mut BTreeMap<String, Vec<&'a Ident>>) {
    match term {
        Term::Name(name) => uses.entry(key(name)).or_default().push(name),
        Term::Agent { ports, .. } | Term::Copy { ports, .. } => {
            ports.iter().for_each(|port| collect(port, uses))
        }
    }
}
