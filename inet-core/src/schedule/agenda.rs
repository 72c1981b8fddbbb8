//! A worker's *agenda* is its lists of active pairs. This files, gathers and divides them.

use std::mem::take;

use super::Interruption;
use super::policy::pairs_to_give;
use crate::raw::List::{self, Aside, Consumers, Erasers, Generators, Paused, PutOff};
use crate::raw::{Controls, Pair, PairList};

/// The lists that tasks are taken from, the most urgent first.
pub(super) const BY_URGENCY: [List; 4] = [Erasers, Consumers, Paused, Generators];

/// An agenda or a part of one, away from any worker.
#[derive(Default)]
pub(super) struct Work<'run>([PairList<'run>; BY_URGENCY.len()]);

impl<'run> Work<'run> {
    pub fn all_of(controls: &mut Controls<'run>) -> Self {
        Self(BY_URGENCY.map(|list| take(controls.list(list))))
    }

    /// Takes some of the pairs that the worker would come to last.
    pub fn last_of(controls: &mut Controls<'run>) -> Self {
        let mut work = Self::default();
        if let Some(index) = BY_URGENCY.iter().rposition(|&list| !controls.list(list).is_empty()) {
            work.0[index] = take_last(controls.list(BY_URGENCY[index]));
        }
        work
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(PairList::is_empty)
    }

    pub fn append(&mut self, later: Self) {
        self.0.iter_mut().zip(later.0).for_each(|(list, later)| list.append(later));
    }

    pub fn append_to(self, controls: &mut Controls<'run>) {
        BY_URGENCY.into_iter().zip(self.0).for_each(|(list, it)| controls.list(list).append(it));
    }
}

/// Splits off as many pairs as make a share.
fn take_last<'run>(list: &mut PairList<'run>) -> PairList<'run> {
    let length = list.iter().count();
    let kept = length.saturating_sub(pairs_to_give(length));
    let mut last = take(list);
    for pair in std::iter::from_fn(|| last.split_first()).take(kept) {
        list.append(pair);
    }
    last
}

/// How many pairs there are. Past `most` the count may be too low.
pub(super) fn count(controls: &mut Controls, most: usize) -> usize {
    BY_URGENCY.map(|list| controls.list(list).iter().take(most).count()).iter().sum()
}

pub(super) fn take_all<'run>(controls: &mut Controls<'run>) -> PairList<'run> {
    let mut all = PairList::default();
    for list in [Aside, Erasers, Consumers, Paused, PutOff, Generators] {
        all.append(take(controls.list(list)));
    }
    all
}

/// Sorts pairs by their kind, keeping their order.
///
/// If the first has grown the net, the consumers that other agents own go ahead of it, outermost
/// first. A caller consumes what its callee makes, whereas the rest of a recursion makes more.
fn sorted<'run>(
    controls: &Controls<'run>,
    mut pairs: PairList<'run>,
    has_grown: bool,
) -> Work<'run> {
    let producer = pairs.first().map(Pair::owner);
    let (mut paused, mut generators) = (PairList::default(), PairList::default());
    while let Some((kind, owner)) =
        pairs.first().map(|pair| (controls.list_for(pair), pair.owner()))
    {
        let pair = pairs.split_first().unwrap_or_default();
        if kind == Generators {
            generators.append(pair);
        } else if has_grown && Some(owner) != producer {
            paused.prepend(pair);
        } else {
            paused.append(pair);
        }
    }
    Work([PairList::default(), PairList::default(), paused, generators])
}

/// Puts what a task has put off back on the agenda, behind the consumers that it has woken.
/// Returns the owner of the first, if that is a generator.
pub(super) fn file_put_off(controls: &mut Controls, why: Option<Interruption>) -> Option<u16> {
    let put_off = take(controls.list(PutOff));
    let first =
        put_off.first().filter(|&pair| controls.list_for(pair) == Generators).map(Pair::owner);
    let has_grown = matches!(why, Some(Interruption::Grown | Interruption::Doubled));
    let Work([_, _, paused, generators]) = sorted(controls, put_off, has_grown);
    controls.list(Paused).prepend(paused);
    if why == Some(Interruption::Doubled) {
        controls.list(Generators).append(generators);
    } else {
        controls.list(Generators).prepend(generators);
    }
    first
}
