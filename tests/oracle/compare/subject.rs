//! A compiled net with its free ports, built and read back like the interpreter's.

use std::collections::HashMap;
use std::mem::take;

use inet_core::Port;
use inet_model::{End, Graph, System};

use crate::any_net::{AnyNet, NewNet};
use crate::attributes::Parts;

pub struct Subject<'a> {
    system: &'a System,
    pub net: Box<dyn AnyNet>,
    pub free: Vec<Port>,
}

impl<'a> Subject<'a> {
    pub fn new(system: &'a System, new_net: NewNet) -> Self {
        Self { system, net: new_net(), free: Vec::new() }
    }

    /// Links a graph's first outer ports to the free ports. The rest become the new free ports.
    pub fn extend(&mut self, graph: &Graph) {
        let mut outer = take(&mut self.free);
        for _ in outer.len()..graph.outer_ports() {
            let (inner, free) = self.net.wire();
            outer.push(inner);
            self.free.push(free);
        }
        let mut ends: HashMap<_, _> = (0..).map(End::Outer).zip(outer).collect();
        let mut links = HashMap::new();
        links.extend(graph.links.iter().flat_map(|&[a, b]| [(a, b), (b, a)]));
        for (node, (id, attributes)) in graph.nodes.iter().enumerate() {
            let mut parts = Parts::default();
            parts.values.extend(attributes.iter().map(|a| a.evaluate(&[])));
            for port in 0..self.system.agents[*id].ports.len() {
                // The other end goes straight into the agent if it is there already.
                let end = End::Auxiliary(node, port);
                parts.ports.push_back(ends.remove(&links[&end]).unwrap_or_else(|| {
                    let (inner, outer) = self.net.wire();
                    ends.insert(end, outer);
                    inner
                }));
            }
            ends.insert(End::Principal(node), self.net.add(*id, &mut parts));
        }
        for [a, b] in &graph.links {
            if let (Some(a), Some(b)) = (ends.remove(a), ends.remove(b)) {
                self.net.link(a, b);
            }
        }
    }

    /// Shows the free ports as one term, which tells which leaves share a wire, and then takes
    /// that term apart. Its leaves become the free ports.
    pub fn read_back(&mut self) -> String {
        let mut roots = take(&mut self.free).into_iter().rev();
        let Some(last) = roots.next() else {
            return String::new();
        };
        let whole = roots.fold(last, |rest, root| {
            let mut parts = Parts {
                values: vec![0; self.system.agents[System::BRANCH].attributes.len()].into(),
                ports: [root, rest].into(),
            };
            self.net.add(System::BRANCH, &mut parts)
        });
        let shown = self.net.show(&whole);
        let mut unread = shown.as_str();
        let mut pending = vec![whole];
        while let Some(port) = pending.pop() {
            let mut parts = Parts::default();
            unread = unread.trim_start_matches(['(', ')', ',', ' ']);
            let rest = match self.net.take(port, &mut parts) {
                Ok(id) => {
                    pending.extend(parts.ports.into_iter().rev());
                    unread.strip_prefix(&self.system.agents[id].label(&Vec::from(parts.values)))
                }
                Err(leaf) => {
                    self.free.push(leaf);
                    let number = unread.strip_prefix('w');
                    number.map(|rest| rest.trim_start_matches(char::is_numeric))
                }
            };
            unread = rest.unwrap_or_else(|| panic!("`take` and `show` differ at {unread:.200}"));
        }
        shown
    }
}

/// The text that [`Subject::read_back`] gives for these terms.
pub fn as_one_term(system: &System, terms: &[String]) -> String {
    let Some((last, others)) = terms.split_last() else {
        return String::new();
    };
    let branch = &system.agents[System::BRANCH];
    let label = branch.label(&vec![0; branch.attributes.len()]);
    let opened = others.iter().flat_map(|term| [&label, "(", term, ", "]);
    opened.collect::<String>() + last + &")".repeat(others.len())
}
