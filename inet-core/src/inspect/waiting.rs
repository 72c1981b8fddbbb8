//! What keeps a result from appearing: half-matched rules and vicious circles.

use std::fmt;

use super::graph::{ActivePair, End, Snapshot};
use super::stuck::{MOST_LISTED, closest_rules};
use super::text::{ATTRIBUTE_IN_A_MESSAGE, brief, caption};
use crate::raw::State;

/// The parts of a net that wait for an agent. [`Net::waiting`](crate::Net::waiting) finds them.
///
/// It displays the first eight entries of each list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Waiting {
    /// The nested rules that have matched in part, sorted.
    pub rules: Vec<HalfMatch>,
    /// The vicious circles, sorted. Each is shown as `A.x -> B.y -> A.x`: the principal port of `A`
    /// is at port `y` of `B`, and the other way round. A half-matched rule can be part of one, by
    /// the port that it waits on. Long circles are cut short.
    pub circles: Vec<String>,
}

/// A nested rule that has matched in part, and waits for an agent at one port.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct HalfMatch {
    /// The active pair, cut short if it is huge.
    pub pair: String,
    /// The name of the agent that has the port.
    pub agent: &'static str,
    /// The name of the port, as declared.
    pub port: &'static str,
    /// The agent and the port at the other end of the wire, or `None` if that end is free.
    pub other_end: Option<(&'static str, &'static str)>,
    /// The rules that may yet match, each with its file and line. At most eight are kept.
    pub rules: Vec<String>,
}

impl Waiting {
    /// Whether nothing waits.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.circles.is_empty()
    }

    pub(crate) fn of(net: &Snapshot) -> Self {
        // For each agent, the port from which what it needs would have to come.
        let mut needs: Vec<_> = (0..net.agents.len())
            .map(|node| (!net.graph.is_active(node)).then(|| net.graph.peer(End::principal(node))))
            .collect();
        let mut rules = Vec::new();
        for pair in &net.pairs {
            if let (State::Waiting, Some(awaited)) = (pair.view.state(), pair.awaited) {
                rules.push(HalfMatch::of(net, pair, awaited));
                for &member in &pair.members {
                    needs[member] = Some(net.graph.peer(awaited));
                }
            }
        }
        let circles = circles(&needs);
        let mut circles: Vec<_> = circles.iter().map(|ends| describe(net, ends)).collect();
        rules.sort_unstable();
        circles.sort_unstable();
        Self { rules, circles }
    }
}

impl HalfMatch {
    fn of(net: &Snapshot, pair: &ActivePair, awaited: End) -> Self {
        let names = |end: End| (net.agents[end.node].name(), port_name(net, end));
        let (agent, port) = names(awaited);
        let peer = net.graph.peer(awaited);
        Self {
            pair: brief(&pair.view),
            agent,
            port,
            other_end: (peer.node < net.agents.len()).then(|| names(peer)),
            rules: closest_rules(&pair.view),
        }
    }
}

/// Of an auxiliary port.
fn port_name(net: &Snapshot, end: End) -> &'static str {
    net.agents[end.node].port_names()[end.port - 1]
}

/// The cycles of a graph in which each agent has at most one way out.
fn circles(needs: &[Option<End>]) -> Vec<Vec<End>> {
    let next = |node: usize| needs[node].filter(|end| end.node < needs.len());
    let mut reached_from = vec![None; needs.len()];
    let mut circles = Vec::new();
    for start in 0..needs.len() {
        let mut node = start;
        while reached_from[node].is_none() {
            reached_from[node] = Some(start);
            let Some(end) = next(node) else { break };
            node = end.node;
            if reached_from[node] == Some(start) {
                let onward = |end: &End| next(end.node).filter(|_| end.node != node);
                circles.push(std::iter::successors(next(node), onward).collect());
            }
        }
    }
    circles
}

fn describe(net: &Snapshot, circle: &[End]) -> String {
    let stop = |&end: &End| {
        let agent = caption(net.agents[end.node], ATTRIBUTE_IN_A_MESSAGE);
        format!("{agent}.{}", port_name(net, end))
    };
    let stops: Vec<_> = circle.iter().map(stop).collect();
    // Where the search entered the circle depends on the schedule, so start at the least text.
    let from = |start| {
        let rotated = stops[start..].iter().chain(&stops[..start]);
        rotated.take(MOST_LISTED).map(String::as_str)
    };
    let first = (0..stops.len()).min_by(|&a, &b| from(a).cmp(from(b)));
    let shown: Vec<_> = from(first.unwrap_or(0)).collect();
    let rest = match stops.len() - shown.len() {
        0 => String::new(),
        more => format!("… {more} more -> "),
    };
    format!("{} -> {rest}{}", shown.join(" -> "), shown[0])
}

impl fmt::Display for HalfMatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} waits on {}.{}, ", self.pair, self.agent, self.port)?;
        match self.other_end {
            Some((agent, port)) => write!(f, "which leads to {agent}.{port}")?,
            None => f.write_str("which is free")?,
        }
        self.rules.iter().try_for_each(|rule| write!(f, "\n  rule: {rule}"))
    }
}

impl fmt::Display for Waiting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("nothing is waiting");
        }
        let rules = self.rules.iter().map(HalfMatch::to_string);
        let circles = self.circles.iter().map(|c| format!("vicious circle: {c}"));
        let lines: Vec<_> = first_few(rules, "half-matched rules")
            .chain(first_few(circles, "vicious circles"))
            .collect();
        f.write_str(&lines.join("\n"))
    }
}

fn first_few(
    lines: impl ExactSizeIterator<Item = String>,
    what: &str,
) -> impl Iterator<Item = String> {
    let count = lines.len();
    let rest = (count > MOST_LISTED).then(|| format!("… of {count} {what}"));
    lines.take(MOST_LISTED).chain(rest)
}
