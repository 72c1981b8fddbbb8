//! Reduction in parallel rounds: each fires the rules that could fire when it began.

use std::mem::take;

use super::{Bounds, Outcome};
use crate::raw::{Machine, Pairs};

/// Pushes the number of interactions in each round.
pub(crate) fn run(machine: &mut Machine, widths: &mut Vec<u64>) -> Outcome {
    machine.begin_run(&Bounds::NONE, false);
    machine.pace.keeps_order = true;
    while machine.pace.halt.is_none() {
        let mut ready = ready_pairs(machine);
        if ready.is_empty() {
            break;
        }
        let before = machine.fired();
        while let Some(pair) = next(machine, &mut ready) {
            machine.run_slice(pair, 1);
            machine.resume();
        }
        machine.agenda.consumers.prepend(ready);
        widths.push(machine.fired() - before);
    }
    machine.end_run()
}

fn next(machine: &Machine, pairs: &mut Pairs) -> Option<Pairs> {
    if machine.pace.halt.is_some() {
        None
    } else {
        pairs.split_first()
    }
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
