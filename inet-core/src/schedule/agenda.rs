//! A worker's *agenda* is its three lists of active pairs. This gathers and divides them.

use std::mem::{swap, take};

use crate::raw::List::{Consumers, Generators, PutOff};
use crate::raw::{Controls, PairList};

/// Where a worker's pairs would come in a run on one thread: an interval that each division halves.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    start: u128,
    halvings: u32,
}

impl Rank {
    /// Keeps the earlier half. Once there is nothing left to halve, the two are equal.
    fn split_later(&mut self) -> Self {
        self.halvings = self.halvings.saturating_add(1);
        let half = (1_u128 << 127).checked_shr(self.halvings).unwrap_or(0);
        Self { start: self.start | half, ..*self }
    }
}

/// A part of an agenda, on its way to another worker.
#[derive(Default)]
pub(super) struct Work<'run> {
    pub consumers: PairList<'run>,
    pub generators: PairList<'run>,
    pub rank: Rank,
}

pub(super) fn has_at_least(controls: &mut Controls, pairs: usize) -> bool {
    let count = |list| controls.list(list).owners().take(pairs).count();
    [Consumers, Generators, PutOff].map(count).iter().sum::<usize>() >= pairs
}

pub(super) fn take_all<'run>(controls: &mut Controls<'run>) -> PairList<'run> {
    let mut all = take(controls.list(Consumers));
    all.append(take(controls.list(PutOff)));
    all.append(take(controls.list(Generators)));
    all
}

/// Takes some of the oldest kind of work, and divides the worker's rank to match.
pub(super) fn divide<'run>(
    controls: &mut Controls<'run>,
    rank: &mut Rank,
    is_generating: bool,
) -> Work<'run> {
    let mut work = Work { rank: *rank, ..Work::default() };
    let has_put_off = !controls.list(PutOff).is_empty();
    if !controls.list(Generators).is_empty() {
        work.generators = take_oldest(controls.list(Generators));
        // A worker's last generator takes the rank along, however often it changes hands.
        if is_generating || has_put_off || !controls.list(Generators).is_empty() {
            work.rank = rank.split_later();
        }
    } else if has_put_off {
        // These come before what is left of the current task.
        work.generators = take(controls.list(PutOff));
        *rank = work.rank.split_later();
    } else {
        work.consumers = take_alternate(controls.list(Consumers));
    }
    work
}

/// Takes the last pair of a short list, which is what an unwound recursion leaves, each pair larger
/// than the one before. Of a long list it takes the last half.
fn take_oldest<'run>(list: &mut PairList<'run>) -> PairList<'run> {
    const SHORT: usize = 64;
    let count = list.owners().count();
    let kept = if count <= SHORT { count.saturating_sub(1) } else { count / 2 };
    let mut oldest = take(list);
    for pair in std::iter::from_fn(|| oldest.split_first()).take(kept) {
        list.append(pair);
    }
    oldest
}

/// Takes every other pair, the last among them. Both lists keep their order.
fn take_alternate<'run>(list: &mut PairList<'run>) -> PairList<'run> {
    let (mut with_last, mut without) = (PairList::default(), PairList::default());
    while let Some(pair) = list.split_first() {
        swap(&mut with_last, &mut without);
        with_last.append(pair);
    }
    *list = without;
    with_last
}
