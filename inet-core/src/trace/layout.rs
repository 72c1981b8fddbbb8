//! Places a scene in layers, with dagre.

use std::ops::{Add, Mul, Sub};

use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::scene::Scene;
use crate::inspect::flow::{Flow, Polarities};
use crate::inspect::graph::End;

pub(super) const FONT_SIZE: f64 = 13.0;
/// Half the height of an agent, and the radius of its round ends.
pub(super) const RADIUS: f64 = 16.0;
const MARGIN: f64 = 12.0;

type Layers = dagre::graph::Graph<NodeLabel, EdgeLabel>;

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// A node is a circle, stretched sideways to hold its label.
#[derive(Clone, Copy, Default)]
pub(super) struct Capsule {
    pub centre: Point,
    pub width: f64,
}

pub(super) struct Route {
    pub ends: [End; 2],
    /// The points to pass between the nodes. There is at least one.
    pub bends: Vec<Point>,
}

/// A scene with coordinates. The top is at `y = 0`, and the first node is at `x = 0`, so that it
/// stays where it is from one picture to the next.
pub(super) struct Layout<'a> {
    pub scene: &'a Scene,
    /// One for each node.
    pub capsules: Vec<Capsule>,
    pub routes: Vec<Route>,
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

impl<'a> Layout<'a> {
    pub fn of(scene: &'a Scene, polarities: &Polarities) -> Self {
        let flow = Flow::of(&scene.graph, polarities);
        let mut layers = layers(scene, &flow);
        if !flow.nodes.is_empty() {
            let options = LayoutOptions {
                nodesep: 26.0,
                edgesep: 24.0,
                ranksep: 40.0,
                // The first order is that of the ports, so it is changed only to save a crossing.
                tie_keep_first: true,
                ..LayoutOptions::default()
            };
            dagre::layout(&mut layers, Some(options));
        }

        let top = flow.nodes.first().map(|top| capsule(&layers, &top.to_string()));
        let origin = Point { x: top.unwrap_or_default().centre.x, y: -MARGIN };
        let capsules = (0..scene.appearances.len()).map(|node| {
            let Capsule { centre, width } = capsule(&layers, &node.to_string());
            Capsule { centre: centre - origin, width }
        });
        let routes = flow.wires.iter().enumerate().map(|(wire, &ends)| Route {
            ends,
            bends: Vec::from_iter(bends(&layers, wire, ends).iter().map(|&at| at - origin)),
        });
        Self::framed(scene, capsules.collect(), routes.collect())
    }

    fn framed(scene: &'a Scene, capsules: Vec<Capsule>, routes: Vec<Route>) -> Self {
        let nodes = capsules.iter().map(|at| (at.centre, at.width / 2.0, RADIUS));
        let bends = routes.iter().flat_map(|route| &route.bends);
        let (mut left, mut right, mut bottom) = (0.0f64, 0.0f64, 0.0f64);
        for (centre, across, down) in nodes.chain(bends.map(|&at| (at, 0.0, 0.0))) {
            left = left.min(centre.x - across);
            right = right.max(centre.x + across);
            bottom = bottom.max(centre.y + down);
        }
        Self {
            scene,
            capsules,
            routes,
            left: left - MARGIN,
            right: right + MARGIN,
            height: bottom + MARGIN,
        }
    }
}

/// Nodes are named by their index, and edges by that of their wire. A wire from an agent to itself
/// is a wide edge to a node without size, which keeps room for the loop.
fn layers(scene: &Scene, flow: &Flow) -> Layers {
    let mut layers =
        Layers::with_options(GraphOptions { directed: true, multigraph: true, compound: false });
    for &node in &flow.nodes {
        let size = NodeLabel {
            width: (text_width(&scene.appearances[node].label) + RADIUS).max(2.0 * RADIUS),
            height: 2.0 * RADIUS,
            ..NodeLabel::default()
        };
        layers.set_node(node.to_string(), Some(size));
    }
    for (wire, &ends) in flow.wires.iter().enumerate() {
        let [upper, lower, name] = edge(wire, ends);
        let is_loop = !layers.has_node(&lower);
        if is_loop {
            layers.set_node(&lower, Some(NodeLabel::default()));
        }
        let is_pair = ends.iter().all(|&end| scene.graph.is_principal(end));
        let label = EdgeLabel {
            // Of all wires, that of an active pair should be the shortest.
            weight: if is_pair { 4 } else { 1 },
            width: if is_loop { 2.0 * RADIUS } else { 0.0 },
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        layers.set_edge(upper, lower, Some(label), Some(&name));
    }
    layers
}

/// The names of the two nodes and of the edge for a wire.
fn edge(wire: usize, [upper, lower]: [End; 2]) -> [String; 3] {
    let lower =
        if upper.node == lower.node { format!("loop{wire}") } else { lower.node.to_string() };
    [upper.node.to_string(), lower, wire.to_string()]
}

fn capsule(layers: &Layers, node: &str) -> Capsule {
    layers.node(node).map_or_else(Capsule::default, |node| Capsule {
        centre: Point { x: node.x.unwrap_or_default(), y: node.y.unwrap_or_default() },
        width: node.width,
    })
}

fn bends(layers: &Layers, wire: usize, ends: [End; 2]) -> Vec<Point> {
    let [upper, lower, name] = edge(wire, ends);
    let [from, to] = [&upper, &lower].map(|node| capsule(layers, node).centre);
    let label = layers.edge(&upper, &lower, Some(&name));
    // The outer points are on the boxes of the nodes, whose true shapes are round.
    let inner: Vec<_> = match label.map(|label| label.points.as_slice()) {
        Some([_, inner @ .., _]) => inner.iter().map(|at| Point { x: at.x, y: at.y }).collect(),
        _ => Vec::new(),
    };
    let parallel = layers.out_edges(&upper, Some(&lower));
    let is_alone = parallel.is_some_and(|edges| edges.len() == 1);
    let is_steep = (to.x - from.x).abs() <= to.y - from.y;
    match inner[..] {
        [middle, ..] if ends[0].node == ends[1].node => {
            let round = [(-RADIUS, 0.0), (0.0, 1.5 * RADIUS), (RADIUS, 0.0)];
            round.map(|(x, y)| middle + Point { x, y }).into()
        }
        [] => vec![(from + to) * 0.5],
        // Nothing is in the way of a straight line.
        [_] if is_alone && is_steep => vec![(from + to) * 0.5],
        _ => inner,
    }
}

/// In a monospaced font, where East Asian scripts and emoji take two columns.
fn text_width(text: &str) -> f64 {
    let columns = |c| if c < '\u{2e80}' { 1.0 } else { 2.0 };
    text.chars().map(columns).sum::<f64>() * 0.6 * FONT_SIZE
}
