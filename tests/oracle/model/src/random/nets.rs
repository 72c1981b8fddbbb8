//! Random nets.

use super::builder::Builder;
use super::{aimed, percent, pick};
use crate::{End, Expr, Graph, Head, Rng, Role, System};

/// A net of about `size` agents, or with numbers about that large. Its outer ports are free.
pub fn net(system: &System, rng: &mut Rng, size: usize) -> Graph {
    let mut builder = Builder::new(system, rng, 0);
    if size <= 30 && builder.rng.bool() {
        soup(&mut builder, size);
    } else {
        program(&mut builder, size);
    }
    builder.graph
}

/// Links the `ports` free ports of a net to small terms, to erasers, and to each other.
pub fn extension(system: &System, rng: &mut Rng, ports: usize) -> Graph {
    let mut builder = Builder::new(system, rng, 0);
    let mut free = ports;
    for port in (0..ports).map(End::Outer) {
        let end = match builder.rng.u8(..8) {
            0..5 => tree(&mut builder, 2, &mut free),
            5 => {
                let agent = builder.choose(|role| *role != Role::Data).unwrap();
                builder.loose(agent)
            }
            _ => {
                builder.values.push(port);
                continue;
            }
        };
        builder.link(port, end);
    }
    let more = builder.values.len() / 2;
    builder.values.extend((free..free + more).map(End::Outer));
    builder.tangle(0);
    builder.graph
}

/// Active pairs that have rules, with their ports linked at random.
fn soup(builder: &mut Builder, size: usize) {
    let pairs = &builder.system.pairs;
    let wild: Vec<_> = pairs.iter().filter(|pair| pair.right() == Head::Wildcard).collect();
    for _ in 0..size.div_ceil(3) {
        let any = builder.choose(|_| true).unwrap();
        let sides = match builder.rng.choice(pairs).map(|p| (p.left, p.right())) {
            _ if percent(builder.rng, 15) => [any, any],
            _ if wild.len() == 2 && percent(builder.rng, 30) => [wild[0].left, wild[1].left],
            Some((left, Head::Agent(right))) => [left, right],
            Some((left, Head::Wildcard)) => [left, any],
            None => [System::BRANCH, any],
        };
        let [a, b] = sides.map(|agent| builder.loose(agent));
        builder.link(a, b);
    }
    let nested: Vec<_> = pairs.iter().filter(|pair| pair.examines_more()).collect();
    for _ in 0..size.div_ceil(2) {
        if let Some(pair) = builder.rng.choice(&nested) {
            aimed::add(builder, pair);
        }
    }
    let free = builder.rng.usize(1..=size) + builder.values.len() / 2;
    builder.values.extend((0..free).map(End::Outer));
    builder.tangle(size / 2);
}

/// Functions applied to trees and to each other's results.
fn program(builder: &mut Builder, size: usize) {
    let mut free = 0;
    let is_function = |role: &Role| matches!(role, Role::Function { .. });
    for _ in 0..builder.rng.usize(1..=4) {
        let function = match percent(builder.rng, 80) {
            true => builder.choose(is_function),
            false => builder.choose(|role| *role != Role::Data),
        };
        let argument = if !builder.values.is_empty() && percent(builder.rng, 60) {
            builder.value()
        } else if percent(builder.rng, 25) {
            let number = vec![Expr::Constant(size as _)];
            End::Principal(builder.graph.add(System::NUMBER, number))
        } else {
            tree(builder, size, &mut free)
        };
        if percent(builder.rng, 30) {
            let input = tree(builder, size / 4, &mut free);
            builder.values.push(input);
        }
        builder.call(function.unwrap(), argument);
    }
    let outputs = (free..free + builder.values.len()).map(End::Outer);
    builder.finish(&Vec::from_iter(outputs));
    for _ in 0..pick(builder.rng, &[0, 0, 0, 1, 3]) {
        builder.cross();
    }
}

/// Data that is bushy or more like a list. Now and then a leaf is a new free port.
fn tree(builder: &mut Builder, size: usize, free: &mut usize) -> End {
    let at_hand = std::mem::take(&mut builder.values);
    let bushiness = pick(builder.rng, &[0, 30, 100]);
    let mut holes = pick(builder.rng, &[0, 0, 1, 3]);
    let data = builder.system.agents_where(|role| *role == Role::Data);
    for left in (0..size).rev() {
        if builder.rng.usize(..=left) < holes {
            builder.values.push(End::Outer(*free));
            (holes, *free) = (holes - 1, *free + 1);
        }
        if left > builder.values.len() && percent(builder.rng, bushiness) {
            let leaf = builder.node(System::NUMBER);
            builder.values.push(End::Principal(leaf));
        }
        let agent = pick(builder.rng, &data);
        let node = builder.apply(agent);
        builder.values.push(End::Principal(node));
    }
    while builder.values.len() > 1 {
        let node = builder.apply(System::BRANCH);
        builder.values.push(End::Principal(node));
    }
    let root = builder.value();
    builder.values = at_hand;
    root
}
