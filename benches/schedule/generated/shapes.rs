//! The shapes of work, and random ones of a given size.

use fastrand::Rng;

/// A function from a number to a number. `cost` is the nanoseconds of Rust in one rule.
#[derive(Debug)]
pub enum Shape {
    /// One rule.
    Step {
        cost: u64,
    },
    /// A double recursion that gives `left` sixteenths of its leaves to the first call.
    Tree {
        leaves: u64,
        left: u64,
        leaf: Box<Shape>,
    },
    /// A list is generated, mapped and summed.
    Map {
        length: u64,
        element: Box<Shape>,
    },
    /// A stream passes through stages.
    Pipeline {
        length: u64,
        stages: u64,
        cost: u64,
    },
    /// A value is threaded through the leaves of a generated tree.
    Accumulator {
        leaves: u64,
        left: u64,
        leaf: Box<Shape>,
    },
    /// Each round needs the result of the last.
    Loop {
        rounds: u64,
        body: Box<Shape>,
    },
    /// In each round a tree is copied, and one copy is folded or erased.
    Copying {
        leaves: u64,
        rounds: u64,
        erases: bool,
    },
    /// A function on combinators is doubled again and again, then applied.
    Combinators {
        doublings: u64,
    },
    /// Insertion into a sorted list, or a search tree.
    Sorting {
        length: u64,
        as_tree: bool,
    },
    Then(Box<Shape>, Box<Shape>),
    Both(Box<Shape>, Box<Shape>),
}

/// Every order of magnitude up to `most` is as likely.
fn up_to(rng: &mut Rng, most: u64) -> u64 {
    (most.max(1) as f64).powf(rng.f64()) as u64
}

/// Roughly what the rules around a part take, in nanoseconds.
const GLUE: u64 = 25;

impl Shape {
    /// Work of roughly so many nanoseconds, within `depth` other shapes.
    pub fn random(rng: &mut Rng, nanos: u64, depth: u32) -> Self {
        let items = (nanos / GLUE).max(1);
        if depth > 0 && (items < 4 || depth == 3 || rng.u32(0..4) == 0) {
            return Self::Step { cost: nanos.saturating_sub(GLUE) };
        }
        // Half of the shapes are as fine as they can be.
        let count = if rng.bool() { items } else { up_to(rng, items).max(2) };
        let part = |rng: &mut Rng, nanos| Box::new(Self::random(&mut rng.fork(), nanos, depth + 1));
        let (left, each) = ([8, 8, 1, 5, 15][rng.usize(0..5)], nanos / count);
        match rng.u32(0..11) {
            0 => Self::Tree { leaves: count, left, leaf: part(rng, each) },
            1 => Self::Map { length: count, element: part(rng, each) },
            2 => {
                let stages = up_to(rng, count.min(2_000));
                Self::Pipeline { length: count / stages, stages, cost: each.saturating_sub(GLUE) }
            }
            3 => Self::Accumulator { leaves: count, left, leaf: part(rng, each) },
            4 => Self::Loop { rounds: count, body: part(rng, each) },
            5 => {
                let leaves = up_to(rng, items / 2);
                Self::Copying { leaves, rounds: items / leaves, erases: rng.bool() }
            }
            6 => Self::Combinators { doublings: u64::from((items / 2).max(2).ilog2()) },
            7 => match rng.bool() {
                true => Self::Sorting { length: items / 4 + 1, as_tree: true },
                false => Self::Sorting { length: (2 * nanos).isqrt(), as_tree: false },
            },
            mixture => {
                let first = nanos * rng.u64(1..8) / 8;
                let parts = (part(rng, first), part(rng, nanos - first));
                if mixture == 8 {
                    Self::Both(parts.0, parts.1)
                } else {
                    Self::Then(parts.0, parts.1)
                }
            }
        }
    }
}
