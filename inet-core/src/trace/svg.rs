//! Draws a layout in Lafont's notation: an agent is round, and an arrow leaves its principal port.
//!
//! Styles are attributes, so that a figure looks the same in any viewer.

use std::fmt;

use super::layout::{Capsule, FONT_SIZE, Layout, Point, RADIUS, Route};
use super::markup::Text;
use super::scene::Role;
use crate::inspect::graph::{End, Symbol};

const INK: &str = "#1c1c1c";
/// How far an arrow reaches from its agent.
const ARROW: f64 = 16.0;
/// The room for the arrow between two nets of a figure.
const GAP: f64 = 56.0;

impl Role {
    /// The CSS class, the colours of the lines and of the inside, and the width of the lines.
    fn style(self) -> (&'static str, &'static str, &'static str, f64) {
        match self {
            Self::Plain => ("plain", INK, "#fff", 1.2),
            Self::Firing => ("firing", "#c62828", "#fde7e4", 2.2),
            Self::Active => ("active", "#c62828", "#fff", 1.2),
            Self::Stuck => ("stuck", "#8a5a00", "#ffefc2", 2.2),
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// Nets from left to right with arrows between them, as a whole document.
pub(super) struct Figure<'a>(pub &'a [Layout<'a>]);

impl fmt::Display for Figure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = self.0.iter().map(|net| net.right - net.left + GAP);
        let width = (widths.sum::<f64>() - GAP).max(1.0).ceil();
        let heights = self.0.iter().map(|net| net.height);
        let height = heights.fold(1.0, f64::max).ceil();
        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="#fff"/>"##
        )?;
        let mut x = 0.0;
        for (index, net) in self.0.iter().enumerate() {
            if index > 0 {
                let y = height / 2.0;
                writeln!(
                    f,
                    r##"<path d="M{} h{} m-7,-5 l7,5 l-7,5" fill="none" stroke="#777" stroke-width="1.4"/>"##,
                    Point { x: x + 12.0, y },
                    GAP - 24.0
                )?;
                x += GAP;
            }
            let shift = x - net.left;
            writeln!(f, r#"<g transform="translate({shift:.1})">{net}</g>"#)?;
            x += net.right - net.left;
        }
        f.write_str("</svg>\n")
    }
}

/// One net, as a group.
impl fmt::Display for Layout<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            r#"<g font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FONT_SIZE}" text-anchor="middle" fill="{INK}">"#
        )?;
        let exits = self.exits();
        for route in &self.routes {
            self.wire(f, route, &exits)?;
        }
        (0..self.capsules.len()).try_for_each(|node| self.node(f, node))?;
        f.write_str("</g>")
    }
}

impl Layout<'_> {
    fn node(&self, f: &mut fmt::Formatter<'_>, node: usize) -> fmt::Result {
        let Capsule { centre, width } = self.capsules[node];
        let appearance = &self.scene.appearances[node];
        match self.scene.graph.nodes[node].symbol {
            Symbol::Agent { ports, .. } => {
                let (class, line, inside, weight) = appearance.role.style();
                write!(f, r#"<g class="agent {class}" transform="translate({centre})">"#)?;
                write!(f, "<title>{}", Text(&appearance.tooltip))?;
                for (number, port) in (1..).zip(ports) {
                    write!(f, "&#10;{number}: {}", Text(port))?;
                }
                write!(
                    f,
                    r#"</title><rect x="{:.1}" y="-{RADIUS}" width="{width:.1}" height="{}" rx="{RADIUS}" fill="{inside}" stroke="{line}" stroke-width="{weight}"/>"#,
                    -width / 2.0,
                    2.0 * RADIUS
                )?;
            }
            Symbol::Free(_) => write!(
                f,
                r#"<g class="free" font-style="italic" transform="translate({centre})">"#
            )?,
            Symbol::Omitted => write!(f, r#"<g class="rest" transform="translate({centre})">"#)?,
        }
        let label = Text(&appearance.label);
        writeln!(f, r#"<text y="4.5" xml:space="preserve">{label}</text></g>"#)
    }

    fn wire(&self, f: &mut fmt::Formatter<'_>, route: &Route, exits: &Exits) -> fmt::Result {
        let Route { ends, bends } = route;
        let last = bends[bends.len() - 1];
        let (class, line, _, weight) = self.scene.role_of_wire(*ends).style();

        let [from, to] = ends.map(|end| exits[end.node][end.port]);
        write!(f, r#"<path class="wire {class}" "#)?;
        write!(f, r#"d="M{} L{}"#, from.at, from.ahead(from.straight))?;
        for pair in bends.windows(2) {
            write!(f, " Q{} {}", pair[0], (pair[0] + pair[1]) * 0.5)?;
        }
        write!(f, " Q{last} {} L{}", to.ahead(to.straight), to.at)?;
        write!(f, r#"" fill="none" stroke="{line}" stroke-width="{weight}"/>"#)?;

        for (&end, exit) in ends.iter().zip([from, to]) {
            if self.scene.graph.is_principal(end) {
                let (base, wing) = (exit.ahead(ARROW - 9.0), exit.sideways() * (2.6 + weight));
                write!(
                    f,
                    r#"<path class="principal" d="M{} L{} L{}Z" fill="{line}"/>"#,
                    exit.ahead(ARROW + weight),
                    base + wing,
                    base - wing
                )?;
            } else if let Some(number) = self.scene.graph.port_number(end) {
                let Point { x, y } = exit.beside(&exits[end.node]);
                write!(
                    f,
                    r##"<text class="port" x="{x:.1}" y="{:.1}" font-size="9" fill="#555">{number}</text>"##,
                    y + 3.2
                )?;
            }
        }
        writeln!(f)
    }

    fn exits(&self) -> Exits {
        let nodes = self.scene.graph.nodes.iter();
        let mut exits: Exits = nodes.map(|node| vec![Exit::default(); node.peers.len()]).collect();
        for Route { ends, bends } in &self.routes {
            for (&end, bend) in ends.iter().zip([bends[0], bends[bends.len() - 1]]) {
                exits[end.node][end.port] = self.exit(end, bend);
            }
        }
        exits
    }

    /// Where a wire leaves the outline of its node, on the way to a bend.
    fn exit(&self, end: End, bend: Point) -> Exit {
        let Capsule { centre, width } = self.capsules[end.node];
        // From a point on the node's axis, so that the wires of a wide node are spread along it.
        let reach = width / 2.0 - RADIUS;
        let x = ((bend.x - centre.x) / 2.0).clamp(-reach, reach);
        let pivot = centre + Point { x, y: 0.0 };
        let heading = (bend - pivot) * (bend - pivot).length().max(1.0).recip();
        let is_agent = self.scene.graph.name(end.node).is_some();
        let radius = if is_agent { RADIUS } else { 11.0 };
        let off_axis = |distance: f64| {
            let Point { x, y } = pivot + heading * distance - centre;
            (x - x.clamp(-reach, reach)).hypot(y)
        };
        // No stride can pass the outline, so this closes in on it from inside.
        let distance = (0..16).fold(0.0, |distance, _| distance + radius - off_axis(distance));
        let has_arrow = self.scene.graph.is_principal(end);
        Exit {
            at: pivot + heading * distance,
            heading,
            straight: if has_arrow { ARROW } else { ARROW / 2.0 },
        }
    }
}

/// By node and port.
type Exits = Vec<Vec<Exit>>;

#[derive(Clone, Copy, Default)]
struct Exit {
    at: Point,
    /// Of length one.
    heading: Point,
    /// How far the wire goes before it may bend.
    straight: f64,
}

impl Exit {
    fn ahead(&self, distance: f64) -> Point {
        self.at + self.heading * distance
    }

    fn sideways(&self) -> Point {
        Point { x: -self.heading.y, y: self.heading.x }
    }

    /// Where the port's number goes: on the side where the node's other wires leave more room.
    fn beside(&self, all: &[Exit]) -> Point {
        let others = all.iter().filter(|exit| (exit.at - self.at).length() > 0.1);
        let room = |at: Point| {
            let distances = others.clone().map(|exit| (exit.ahead(6.0) - at).length());
            distances.fold(f64::INFINITY, f64::min)
        };
        let [a, b] = [6.5, -6.5].map(|side| self.ahead(6.0) + self.sideways() * side);
        if room(a) + 0.1 >= room(b) { a } else { b }
    }
}
