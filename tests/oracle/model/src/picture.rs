//! Whole nets, compared up to isomorphism. Free ports are all alike here.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use crate::interpreter::Slot;

/// Each agent's label, and what its ports are linked to: an agent's port, or nothing.
#[derive(Default)]
pub struct Picture(pub(crate) BTreeMap<usize, (String, Vec<Option<Slot>>)>);

impl Picture {
    /// Reads the output of `Net::to_dot`.
    pub fn from_dot(dot: &str) -> Self {
        let mut agents = Self::default().0;
        let statements = dot.lines().filter_map(|line| line.trim().split_once(" ["));
        let number = |name: &str| name.strip_prefix('n')?.parse::<usize>().ok();
        for (subject, marks) in statements {
            let Some((tail, head)) = subject.split_once(" -> ") else {
                if let Some(node) = number(subject).filter(|_| !marks.contains("class=\"free\"")) {
                    let label = marks.split('"').nth(1).expect("a label");
                    agents.insert(node, (label.to_owned(), Vec::new()));
                }
                continue;
            };
            let [tail, head] = [("tail", tail), ("head", head)].map(|(side, node)| {
                let port = match marks.split_once(&format!("{side}label=")) {
                    Some((_, rest)) => rest[..1].parse().expect("a port's number"),
                    None => usize::from(!marks.contains(&format!("arrow{side}"))),
                };
                Some((number(node)?, port)).filter(|(node, _)| agents.contains_key(node))
            });
            for (from, to) in [(tail, head), (head, tail)] {
                let Some((node, port)) = from else { continue };
                let peers = &mut agents.get_mut(&node).unwrap().1;
                peers.resize(peers.len().max(port + 1), None);
                peers[port] = to;
            }
        }
        Self(agents)
    }

    /// One text for each connected part, sorted. Two nets get the same only if they are isomorphic.
    pub fn canonical(&self) -> Vec<String> {
        let mut unseen: BTreeMap<_, _> = self.0.iter().collect();
        let mut parts = Vec::new();
        while let Some((&start, _)) = unseen.pop_first() {
            // Ports are ordered, so a start fixes the whole listing. Try the rarest kind of node.
            let mut kinds = BTreeMap::<_, Vec<_>>::new();
            for node in self.list(start).1 {
                unseen.remove(&node);
                let (label, peers) = &self.0[&node];
                let ports: Vec<_> = peers.iter().map(|peer| peer.map(|slot| slot.1)).collect();
                kinds.entry((label, ports)).or_default().push(node);
            }
            let rarest = kinds.into_values().min_by_key(Vec::len).unwrap();
            parts.extend(rarest.into_iter().map(|start| self.list(start).0).min());
        }
        parts.sort();
        parts
    }

    /// A part's agents with their links, numbered breadth first, and the nodes in that order.
    fn list(&self, start: usize) -> (String, Vec<usize>) {
        let (mut text, mut order) = (String::new(), vec![start]);
        let mut numbers = HashMap::from([(start, 0)]);
        let mut next = 0;
        while let Some(node) = order.get(next) {
            let (label, peers) = &self.0[node];
            write!(text, "{next} = {label}").unwrap();
            for peer in peers {
                let Some((node, port)) = *peer else {
                    text.push_str(" free");
                    continue;
                };
                let number = numbers.entry(node).or_insert_with(|| {
                    order.push(node);
                    order.len() - 1
                });
                write!(text, " {number}.{port}").unwrap();
            }
            text.push_str("; ");
            next += 1;
        }
        (text, order)
    }
}
