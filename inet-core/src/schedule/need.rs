//! The order of `until`: only the pair that the port depends on fires.

use super::policy::{QUANTUM, Slice, should_sweep};
use super::worker::Worker;
use super::{Halt, agenda};
use crate::raw::{Demand, List, PairList, Port, Search};

/// The pairs that have not been needed so far, on the two sides of the place where the last needed
/// one was. Each list starts there, since the next is likely to be near.
type Unneeded<'run> = [PairList<'run>; 2];

/// Returns without a halt only if no agent can ever come to the port.
pub(super) fn work_towards<'run>(worker: &mut Worker<'_, '_, '_, 'run>, port: &Port) {
    let mut demand = Demand::of(port);
    let mut unneeded = [agenda::take_all(worker.controls()), PairList::default()];
    let mut slice = Slice::FIRST;
    loop {
        if demand.is_met(worker.executor) {
            worker.halt(Halt::GoalReached);
        }
        if worker.budget.halt.is_some() {
            break;
        }
        // A waiting agent may just have met its partner.
        let woken = agenda::take_all(worker.controls());
        let woken_count = woken.iter().count();
        unneeded[0].prepend(woken);
        let Some(pair) = take_needed(worker, &mut demand, &mut unneeded) else { break };
        let before = worker.fired();
        worker.execute_slice(pair, slice.rules);
        worker.budget.resume();
        let new = agenda::take_all(worker.controls());
        slice.observe(worker.fired() - before, woken_count + new.iter().count());
        unneeded[0].prepend(new);

        let live = worker.controls().live_bytes();
        let swept = worker.controls().swept_bytes();
        *swept = live.min(*swept);
        if should_sweep(live, *swept) {
            unneeded = unneeded.map(|pairs| sweep(worker, pairs));
            *worker.controls().swept_bytes() = worker.controls().live_bytes();
        }
    }
    unneeded.into_iter().for_each(|pairs| worker.controls().list(List::Consumers).append(pairs));
    demand.end(worker.executor);
}

/// Searches ever deeper and further. The nearer a pair is, the more of the effort it gets.
fn take_needed<'run>(
    worker: &mut Worker<'_, '_, '_, 'run>,
    demand: &mut Demand<'_, 'run>,
    unneeded: &mut Unneeded<'run>,
) -> Option<PairList<'run>> {
    let mut effort = 16_usize;
    let (side, distance) = 'search: loop {
        let mut is_exhausted = true;
        for (side, pairs) in unneeded.iter().enumerate() {
            for (distance, pair) in pairs.iter().enumerate() {
                let agents = effort / (distance + 1);
                match demand.search(worker.executor, pair, agents) {
                    Search::Needed => break 'search (side, distance),
                    Search::NotNeeded => {}
                    Search::Unfinished => is_exhausted = false,
                    Search::AllocatorRefused => {
                        worker.halt(Halt::AllocatorRefused);
                        return None;
                    }
                }
                if agents == 0 {
                    break;
                }
            }
        }
        if is_exhausted {
            return None;
        }
        effort = effort.saturating_mul(4);
    };
    for _ in 0..distance {
        let passed = unneeded[side].split_first()?;
        unneeded[1 - side].prepend(passed);
    }
    unneeded[side].split_first()
}

/// Lets erasers run for as long as they shrink the net. Returns the pairs that are left.
fn sweep<'run>(worker: &mut Worker<'_, '_, '_, 'run>, mut pairs: PairList<'run>) -> PairList<'run> {
    let mut left = PairList::default();
    while let Some(pair) = worker.next_unless_halted(&mut pairs) {
        let controls = worker.controls();
        if pair.iter().any(|pair| controls.list_for(pair) != List::Erasers) {
            left.append(pair);
            continue;
        }
        let before = controls.live_bytes();
        worker.execute_slice(pair, QUANTUM);
        worker.budget.resume();
        let new = agenda::take_all(worker.controls());
        if worker.controls().live_bytes() < before { pairs.prepend(new) } else { left.append(new) }
    }
    left.append(pairs);
    left
}
