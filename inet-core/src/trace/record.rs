//! Runs a net in rounds, and keeps a scene of each step.

use std::collections::HashMap;

use super::scene::{FreePorts, Scene};
use super::{MAX_AGENTS_FOLLOWED, MAX_INTERACTIONS, MAX_STEPS, Trace};
use crate::inspect::flow::Polarities;
use crate::inspect::graph::{Snapshot, Symbol};
use crate::inspect::step::Step;
use crate::net::Net;
use crate::raw::{Facing, Port, Store};
use crate::schedule::Observer;
use crate::system::System;

impl<S: System> Net<S> {
    /// Reduces the net as [`profile`](Self::profile) does, and records each step. It needs the
    /// cargo feature `trace`.
    ///
    /// `names` labels free ports, as in `&[("r", &r)]`, and the first is taken for the result and
    /// drawn on top. The others are `w0`, `w1` and so on. A run that fails is recorded too: see
    /// [`Trace::outcome`].
    ///
    /// The first 200 steps are drawn, but none after the net has passed 5,000 agents. A picture has
    /// at most 60 agents and 240 ports, those nearest the pair that fires. The run itself ends with
    /// the round that reaches 100,000 interactions. The page says which of these limits were met.
    #[must_use]
    #[track_caller]
    pub fn trace(&mut self, names: &[(&str, &Port)]) -> Trace {
        let free_ports = free_ports(self.store.untyped(), names);
        let mut recorder = Recorder { free_ports, ..Recorder::default() };
        let (profile, outcome) = self.reduce_in_rounds(MAX_INTERACTIONS, &mut recorder);
        // A rule that was refused memory has a scene, but did not fire.
        recorder.scenes.truncate(recorder.steps.len());
        recorder.add_scene(self.store.untyped(), false);
        Trace {
            system: S::TABLE.name,
            scenes: recorder.scenes,
            steps: recorder.steps,
            polarities: recorder.polarities,
            profile,
            outcome,
            waiting: self.waiting(),
        }
    }
}

/// The named ports, and then the net's other free ports.
#[track_caller]
fn free_ports(store: &Store, names: &[(&str, &Port)]) -> FreePorts {
    let mut ports = FreePorts::new();
    let mut named = HashMap::<_, usize>::new();
    for &(name, port) in names {
        if let Facing::Wire(wire, _) = store.view(port) {
            ports.push((wire, name.to_owned()));
            *named.entry(wire).or_default() += 1;
        }
    }
    let spare_names = (0..).map(|number| format!("w{number}"));
    let mut spare_names = spare_names.filter(|spare| names.iter().all(|(name, _)| name != spare));
    for node in Snapshot::of(store).graph.nodes {
        if let Symbol::Free(wire) = node.symbol {
            match named.get_mut(&wire) {
                Some(count @ 1..) => *count -= 1,
                _ => ports.extend(spare_names.next().map(|name| (wire, name))),
            }
        }
    }
    ports
}

#[derive(Default)]
struct Recorder {
    free_ports: FreePorts,
    scenes: Vec<Scene>,
    steps: Vec<Step>,
    polarities: Polarities,
}

impl Recorder {
    /// Does nothing once the limits on a trace are met.
    fn add_scene(&mut self, store: &Store, is_firing: bool) {
        let is_huge = |scene: &Scene| scene.agents > MAX_AGENTS_FOLLOWED;
        if self.scenes.len() > MAX_STEPS || self.scenes.last().is_some_and(is_huge) {
            return;
        }
        // A wire with a free end is never freed, but it may have been joined to another.
        let joined: HashMap<_, _> = store.joined_wires().collect();
        for (wire, _) in &mut self.free_ports {
            while let Some(&next) = joined.get(wire) {
                *wire = next;
            }
        }
        let net = Snapshot::of(store);
        let scene = Scene::of(&net, &self.free_ports, is_firing);
        self.polarities.learn(&scene.graph);
        if self.scenes.is_empty() && scene.is_cut {
            // The result may be in no picture at all.
            self.polarities.learn(&net.graph);
        }
        self.scenes.push(scene);
    }
}

impl Observer for Recorder {
    fn before_rule(&mut self, store: &Store) {
        self.add_scene(store, true);
    }

    fn after_rule(&mut self, store: &Store) {
        if self.steps.len() < self.scenes.len() {
            self.steps.push(Step(store.last_rule()));
        }
    }
}
