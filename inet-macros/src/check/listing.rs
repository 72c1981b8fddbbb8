//! A form of a right side's graph that does not depend on how the right side was written.

use std::collections::{BTreeMap, HashMap};

use crate::base::ids::AgentId;
use crate::logic;
use crate::resolve::graph::{Endpoint, Graph, Node};
use crate::resolve::{Field, Place};

/// Equal for equal graphs: a list of what the free ports reach, then one for each closed part.
#[derive(PartialEq)]
pub struct Listing(Vec<Entry>, Vec<Vec<Entry>>);

impl Listing {
    /// `values` are the attributes of each node.
    pub fn of(graph: &Graph<Place, Field>, values: Vec<Vec<logic::Term>>, turned: bool) -> Self {
        Lister { graph, values, turned }.listing()
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Agent(Option<AgentId>, Vec<logic::Term>),
    /// With nodes numbered as they were first reached.
    Reaches(Option<Endpoint<Place>>),
}

struct Lister<'a> {
    graph: &'a Graph<'a, Place, Field>,
    values: Vec<Vec<logic::Term>>,
    turned: bool,
}

impl Lister<'_> {
    /// Ports are ordered, so a walk from fixed ends numbers the nodes in one way only.
    fn walk(&self, mut pending: Vec<Endpoint<Place>>) -> (Vec<Entry>, HashMap<usize, usize>) {
        let (mut entries, mut numbers) = (Vec::new(), HashMap::new());
        while let Some(from) = pending.pop() {
            let mut reached = self.graph.mate(&from).cloned();
            match &mut reached {
                Some(Endpoint::Principal(node) | Endpoint::Auxiliary(node, _)) => {
                    let (found, next) = (*node, numbers.len());
                    *node = *numbers.entry(found).or_insert_with(|| {
                        let Node { agent, ports, .. } = self.graph.nodes[found];
                        entries.push(Entry::Agent(agent, self.values[found].clone()));
                        pending.push(Endpoint::Principal(found));
                        pending.extend((0..ports).map(|port| Endpoint::Auxiliary(found, port)));
                        next
                    });
                }
                Some(Endpoint::Outer(place)) => *place = place.turned(self.turned),
                None => {}
            }
            entries.push(Entry::Reaches(reached));
        }
        (entries, numbers)
    }

    fn listing(&self) -> Listing {
        let ends = self.graph.connections().flat_map(|(one, other)| [one, other]);
        let free = ends.filter_map(|end| match end {
            Endpoint::Outer(place) => Some((place.turned(self.turned), end.clone())),
            _ => None,
        });
        let (open, mut seen) = self.walk(BTreeMap::from_iter(free).into_values().collect());
        let from = |node| self.walk(vec![Endpoint::Principal(node)]);
        let mut closed = Vec::new();
        for node in 0..self.values.len() {
            if !seen.contains_key(&node) {
                let (_, part) = from(node);
                closed.extend(part.keys().map(|&start| from(start).0).min());
                seen.extend(part);
            }
        }
        closed.sort();
        Listing(open, closed)
    }
}
