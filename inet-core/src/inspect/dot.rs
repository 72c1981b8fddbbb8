//! A net in Graphviz's language.

use std::fmt;

use super::flow::{Flow, Polarities};
use super::graph::{End, Graph, Snapshot};
use super::text::caption;

/// About the most characters shown of one agent's attributes.
const ATTRIBUTES_IN_A_NODE: usize = 120;

const STYLE: &str = r##"    graph [ordering=out, nodesep=0.4, ranksep=0.55];
    node [shape=box, style=rounded, fontname="monospace", fontsize=12, width=0.4, height=0.35];
    edge [dir=both, arrowtail=none, arrowhead=none, arrowsize=0.7];
    edge [fontname="sans-serif", labelfontsize=9, labelfontcolor="#555555", labeldistance=1.3];
"##;
const ACTIVE: &str = r##"class="active", color="#c62828", penwidth=2"##;

/// A net, under the name of its system.
pub(crate) struct Dot<'net>(pub &'static str, pub Snapshot<'net>);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(system, Snapshot { graph, agents, .. }) = self;
        let mut polarities = Polarities::default();
        polarities.learn(graph);
        let flow = Flow::of(graph, &polarities);

        write!(f, "digraph {} {{\n{STYLE}", quoted(system))?;
        let mut numbers = vec![0; graph.nodes.len()];
        let mut free_ports = 0;
        for (number, &node) in flow.nodes.iter().enumerate() {
            numbers[node] = number;
            write!(f, "    n{number} [label=")?;
            if let Some(&agent) = agents.get(node) {
                f.write_str(&quoted(&caption(agent, ATTRIBUTES_IN_A_NODE)))?;
            } else {
                write!(f, r#""w{free_ports}", class="free", shape=plaintext"#)?;
                free_ports += 1;
            }
            if graph.is_active(node) {
                write!(f, ", {ACTIVE}")?;
            }
            f.write_str("];\n")?;
        }
        for [tail, head] in flow.wires {
            let mut marks: Vec<_> = [("tail", tail), ("head", head)]
                .into_iter()
                .filter_map(|(side, end)| port_mark(graph, side, end))
                .collect();
            if graph.is_principal(tail) && graph.is_principal(head) {
                marks.push(ACTIVE.into());
            }
            let (tail, head) = (numbers[tail.node], numbers[head.node]);
            writeln!(f, "    n{tail} -> n{head} [{}];", marks.join(", "))?;
        }
        f.write_str("}\n")
    }
}

fn port_mark(graph: &Graph, side: &str, end: End) -> Option<String> {
    if graph.is_principal(end) {
        // A short stalk, and then a head that points away from the node.
        return Some(format!("arrow{side}=noneinv"));
    }
    let number = graph.port_number(end)?;
    Some(format!("{side}label={number}"))
}

/// Graphviz reads both backslash escapes and HTML entities in a string.
fn quoted(text: &str) -> String {
    let text = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{text}\"")
}
