//! Mutates stored templates at random. Whatever loads is then copied, reduced, shown, stored and dropped.
//!
//! `INET_FUZZ_SEED` is the first seed, and `INET_FUZZ_CASES` says how many there are.

use std::panic::catch_unwind;

use fastrand::Rng;
use inet_core::{Error, Net, Template};
use serde_json::Value;

use super::{Saved, ends, stopped};
use crate::scaled;

#[test]
fn whatever_loads_is_safe_to_use() {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let (first, cases) =
        (setting("INET_FUZZ_SEED", 0), setting("INET_FUZZ_CASES", scaled(600, 3000, 300_000)));
    let sound = serde_json::to_value(stopped()).unwrap();
    let mut loaded = 0;
    for seed in first..first + cases {
        let case =
            || mutant(&sound, &mut Rng::with_seed(seed)).map(|it| exercise(&it, seed)).is_some();
        loaded += u64::from(catch_unwind(case).unwrap_or_else(|_| panic!("seed {seed}")));
    }
    assert!(
        cases < 100 || (cases / 5..cases * 4 / 5).contains(&loaded),
        "{loaded} of {cases} loaded"
    );
}

/// Changes the structure, and half of the time then the bytes of one of the formats.
fn mutant(sound: &Value, rng: &mut Rng) -> Option<Template<Saved>> {
    let mut tree = sound.clone();
    for _ in 0..rng.usize(0..12) {
        rewire(&mut tree, rng);
    }
    if rng.u8(..4) == 0 {
        break_part(&mut tree, rng);
    }
    let template: Template<Saved> = serde_json::from_value(tree).ok()?;
    match rng.u8(..6) {
        0 => serde_json::from_slice(&scrambled(serde_json::to_vec(&template).unwrap(), rng)).ok(),
        1 => postcard::from_bytes(&scrambled(postcard::to_stdvec(&template).unwrap(), rng)).ok(),
        2 => rmp_serde::from_slice(&scrambled(rmp_serde::to_vec(&template).unwrap(), rng)).ok(),
        _ => Some(template),
    }
}

/// Keeps two ends on each wire, so that the result loads, and is a net that no program would build.
fn rewire(tree: &mut Value, rng: &mut Rng) {
    let wires = tree["wires"].as_u64().unwrap();
    if rng.u8(..3) == 0 {
        let lists = tree["agents"].as_object_mut().unwrap().values_mut();
        let list = rng.choice(lists).unwrap().as_array_mut().unwrap();
        let mut twin = list[0].clone();
        let new = wires..wires + twin[1].as_array().unwrap().len() as u64;
        twin[1] = new.clone().collect();
        list.push(twin);
        tree["wires"] = new.end.into();
        tree[rng.choice(["ports", "unlisted"]).unwrap()]
            .as_array_mut()
            .unwrap()
            .extend(new.map(Value::from));
    }
    let mut ends = ends(tree);
    rng.shuffle(&mut ends);
    let [a, b, ..] = &mut ends[..] else { unreachable!() };
    std::mem::swap(*a, *b);
}

fn break_part(tree: &mut Value, rng: &mut Rng) {
    let goes_deeper = rng.u8(..8) > 0;
    match tree {
        Value::Array(items) if !items.is_empty() => {
            match (rng.usize(..items.len()), goes_deeper, rng.bool()) {
                (index, true, _) => break_part(&mut items[index], rng),
                (index, _, true) => items.push(items[index].clone()),
                (index, ..) => _ = items.remove(index),
            }
        }
        Value::Object(fields) => {
            let [one, other] = [(); 2].map(|()| rng.choice(fields.keys()).unwrap().clone());
            match goes_deeper {
                true => break_part(&mut fields[&one], rng),
                false => fields[&other] = fields[&one].take(),
            }
        }
        leaf => *leaf = (rng.u64(..) >> rng.choice([0, 32, 58, 60, 62]).unwrap()).into(),
    }
}

fn scrambled(mut bytes: Vec<u8>, rng: &mut Rng) -> Vec<u8> {
    for _ in 0..rng.usize(1..3) {
        let [at, other] = [(); 2].map(|()| rng.usize(..bytes.len()));
        match rng.u8(..6) {
            0 => bytes[at] ^= 1 << rng.u8(..8),
            1 => bytes[at] = rng.u8(..),
            2 => bytes.swap(at, other),
            3 => _ = bytes.remove(at),
            4 => _ = bytes.splice(at..at, vec![255; rng.usize(1..10)]),
            _ => {
                _ = bytes.splice(
                    at..at,
                    bytes[other..].iter().copied().take(rng.usize(..20)).collect::<Vec<_>>(),
                )
            }
        }
    }
    bytes
}

fn exercise(template: &Template<Saved>, seed: u64) {
    let mut net = Net::<Saved>::new();
    let mut ports = net.insert(template);
    // Two copies that are joined make more pairs.
    for (a, b) in net.insert(template).into_iter().zip(ports.split_off(ports.len() / 2)) {
        net.link(a, b);
    }
    let threads = if seed.is_multiple_of(16) { 2 } else { 1 };
    let outcome = net.reducer().threads(threads).max_interactions(seed % 100).run();
    assert!(ports.iter().all(|port| !net.show(port).to_string().is_empty()));
    assert!(net.to_dot().starts_with("digraph"));
    _ = net.waiting().to_string();
    if !matches!(outcome, Err(Error::Failed { .. })) {
        let bytes = postcard::to_stdvec(&net.template(&Vec::from_iter(&ports))).unwrap();
        assert_eq!(
            postcard::from_bytes::<Template<Saved>>(&bytes).unwrap().port_count(),
            ports.len()
        );
    }
}
