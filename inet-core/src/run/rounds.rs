//! Reduction in parallel rounds: each fires the rules that could fire when it began.

use std::mem::take;

use super::{Bounds, Halt, Outcome};
use crate::raw::{Machine, Pairs, Store};

/// Looks on as the rounds go by.
pub(crate) trait Onlooker {
    /// The first of the store's active pairs is about to fire, with its nested agents matched.
    fn before_rule(&mut self, _: &Store) {}

    fn after_rule(&mut self, _rule: u32) {}

    /// Whether another round may begin.
    fn wants_round(&mut self, _fired: u64) -> bool {
        true
    }

    /// Whether it has the memory to note another round.
    fn make_room(&mut self) -> bool {
        true
    }

    fn after_round(&mut self, width: u64);
}

/// Collects the widths.
impl Onlooker for Vec<u64> {
    fn make_room(&mut self) -> bool {
        self.try_reserve(1).is_ok()
    }

    fn after_round(&mut self, width: u64) {
        self.push(width);
    }
}

pub(crate) fn run(store: &mut Store, onlooker: &mut impl Onlooker) -> Outcome {
    store.machine.begin_run(&Bounds::NONE, false);
    store.machine.pace.keeps_order = true;
    while store.machine.pace.halt.is_none() {
        let mut ready = ready_pairs(&mut store.machine);
        if ready.is_empty() {
            break;
        }
        let before = store.machine.fired();
        if !onlooker.wants_round(before) {
            store.machine.halt(Halt::Interactions);
        } else if !onlooker.make_room() {
            store.machine.halt(Halt::Refused);
        }
        while store.machine.pace.halt.is_none() && !ready.is_empty() {
            ready = fire_first(store, ready, onlooker);
        }
        store.machine.agenda.consumers.prepend(ready);
        if store.machine.fired() > before {
            onlooker.after_round(store.machine.fired() - before);
        }
    }
    store.machine.end_run()
}

/// Returns the other pairs. They are put on the agenda while the onlooker looks, ahead of those for
/// the next round.
fn fire_first(store: &mut Store, ready: Pairs, onlooker: &mut impl Onlooker) -> Pairs {
    let agenda = &mut store.machine.agenda;
    agenda.generators = agenda.take_all();
    agenda.consumers = ready;
    onlooker.before_rule(store);
    let mut ready = take(&mut store.machine.agenda.consumers);
    if let Some(pair) = ready.split_first() {
        let machine = &mut store.machine;
        let before = machine.fired();
        machine.run_slice(pair, 1);
        machine.resume();
        if machine.fired() > before {
            onlooker.after_rule(machine.pace.last_rule);
        }
    }
    ready
}

fn next(machine: &Machine, pairs: &mut Pairs) -> Option<Pairs> {
    if machine.pace.halt.is_some() { None } else { pairs.split_first() }
}

/// Matches every pair as far as it goes without firing, and takes those that were about to.
fn ready_pairs(machine: &mut Machine) -> Pairs {
    let mut ready = Pairs::default();
    while machine.pace.halt.is_none() && !machine.agenda.is_empty() {
        let mut untried = machine.agenda.take_all();
        while let Some(pair) = next(machine, &mut untried) {
            machine.run_slice(pair, 0);
            machine.resume();
            ready.append(take(&mut machine.agenda.put_off));
        }
        machine.agenda.consumers.prepend(untried);
    }
    ready
}
