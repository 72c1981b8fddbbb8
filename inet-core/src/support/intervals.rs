//! Finds out while compiling whether conditions on named constants overlap.
//!
//! For `n < LOW` and `n > HIGH` the macro writes a table of two intervals, and asserts that
//! [`clashes`] finds none. An interval whose ends cannot be compared clashes with everything.

use std::cmp::Ordering;

use super::constants::Scalar;

/// An end of an interval, and whether it is left out. `None` is unbounded.
type End = Option<(Scalar, bool)>;

/// A row of a table.
#[derive(Clone, Copy)]
pub struct Interval {
    low: End,
    high: End,
    /// Two intervals of literals may overlap.
    is_literal: bool,
}

/// What [`clashes`] says of one interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// No other is to be blamed on it.
    None,
    /// It shares a value with one that comes before it in the table.
    Overlap,
    /// It cannot be compared with the others.
    Unknown,
}

impl Interval {
    /// With `is_discrete`, nothing lies between an integer and the next.
    pub const fn new(low: End, high: End, is_discrete: bool, is_literal: bool) -> Self {
        let low = match low {
            Some((Scalar::Integer(is_negative, bits), true))
                if is_discrete && (is_negative || bits < u128::MAX) =>
            {
                Some((
                    Scalar::Integer(is_negative && bits < u128::MAX, bits.wrapping_add(1)),
                    false,
                ))
            }
            _ => low,
        };
        Self { low, high, is_literal }
    }

    const fn is_empty(&self) -> bool {
        const fn has_no_value(end: End) -> bool {
            matches!(end, Some((Scalar::Absent, _)))
                || matches!(end, Some((Scalar::Float(value), _)) if value.is_nan())
        }
        has_no_value(self.low) || has_no_value(self.high) || ends_before(self.high, self.low)
    }

    const fn is_comparable(&self, sample: Scalar) -> bool {
        !matches!(self.low, Some((value, _)) if value.compare(sample).is_none())
            && !matches!(self.high, Some((value, _)) if value.compare(sample).is_none())
    }
}

/// Whether what stops at `high` has no value in common with what starts at `low`.
const fn ends_before(high: End, low: End) -> bool {
    let (Some((high, is_high_open)), Some((low, is_low_open))) = (high, low) else {
        return false;
    };
    match high.compare(low) {
        Some(Ordering::Less) => true,
        Some(Ordering::Equal) => is_high_open || is_low_open,
        _ => false,
    }
}

/// Whether one end lies further out than the other, towards `outwards`.
const fn is_beyond(one: End, other: End, outwards: Ordering) -> bool {
    match (one, other) {
        (Some((one, is_open)), Some((other, is_other_open))) => match one.compare(other) {
            Some(Ordering::Equal) => is_other_open && !is_open,
            Some(order) => order as i8 == outwards as i8,
            None => false,
        },
        _ => other.is_some(),
    }
}

/// Finds the intervals that overlap, in `n log n` steps, since constant evaluation is slow. If any
/// do, at least one is marked. Literals come first in the table.
pub const fn clashes<const N: usize>(table: [Interval; N]) -> [Clash; N] {
    let (mut clashes, mut order, mut count) = ([Clash::None; N], [0; N], 0);
    let (mut sample, mut index) = (None, 0);
    while index < N {
        let interval = &table[index];
        if !interval.is_empty() {
            if let (None, (Some((value, _)), _) | (_, Some((value, _)))) =
                (sample, (interval.low, interval.high))
                && !matches!(value, Scalar::Unknown)
            {
                sample = Some(value);
            }
            if matches!(sample, Some(sample) if interval.is_comparable(sample)) {
                order[count] = index;
                count += 1;
            } else {
                clashes[index] = Clash::Unknown;
            }
        }
        index += 1;
    }
    let order = sorted_by_start(&table, order, count);

    // Of the constants and of the literals so far, the one that reaches furthest.
    let mut furthest: [Option<usize>; 2] = [None; 2];
    index = 0;
    while index < count {
        let (next, mut kind) = (order[index], 0);
        let own_kind = table[next].is_literal as usize;
        while kind < 2 - own_kind {
            if let Some(earlier) = furthest[kind]
                && !ends_before(table[earlier].high, table[next].low)
            {
                clashes[if earlier > next { earlier } else { next }] = Clash::Overlap;
            }
            kind += 1;
        }
        match furthest[own_kind] {
            Some(earlier)
                if !is_beyond(table[next].high, table[earlier].high, Ordering::Greater) => {}
            _ => furthest[own_kind] = Some(next),
        }
        index += 1;
    }
    clashes
}

/// A merge sort of the first `count` indices.
const fn sorted_by_start<const N: usize>(
    table: &[Interval; N],
    mut order: [usize; N],
    count: usize,
) -> [usize; N] {
    let mut width = 1;
    while width < count {
        let (mut merged, mut next) = (order, 0);
        while next + width < count {
            let (mut left, middle) = (next, next + width);
            let (mut right, end) =
                (middle, if middle + width < count { middle + width } else { count });
            while next < end {
                let takes_right = left == middle
                    || right < end
                        && is_beyond(
                            table[order[right]].low,
                            table[order[left]].low,
                            Ordering::Less,
                        );
                let from = if takes_right { &mut right } else { &mut left };
                merged[next] = order[*from];
                (*from, next) = (*from + 1, next + 1);
            }
        }
        (order, width) = (merged, 2 * width);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::{Clash, Interval, Scalar, clashes};

    /// Every table of three intervals with small ends, against the sets that they stand for.
    #[test]
    fn a_clash_is_marked_exactly_when_there_is_one() {
        let ends = (-1..2)
            .flat_map(|value: i32| [Some((value, false)), Some((value, true))])
            .chain([None]);
        let all: Vec<_> = ends
            .clone()
            .flat_map(|low| ends.clone().map(move |high| (low, high)))
            .filter(|it| *it != (None, None))
            .collect();
        for (is_discrete, literals) in [(true, 0), (false, 0), (true, 2)] {
            for picks in (0..all.len().pow(3))
                .map(|n| [n, n / all.len(), n / all.len().pow(2)].map(|it| all[it % all.len()]))
            {
                // In halves, of which integers have every second one.
                let members = picks.map(|(low, high)| {
                    let is_in = |half: &i32| {
                        low.is_none_or(|(low, is_open)| *half >= 2 * low + i32::from(is_open))
                            && high.is_none_or(|(high, is_open)| {
                                *half <= 2 * high - i32::from(is_open)
                            })
                    };
                    let halves = (-4..=4).step_by(1 + usize::from(is_discrete)).filter(is_in);
                    halves.fold(0, |set, half| set | 1 << (half + 4))
                });
                let scalar = |(value, is_open): (i32, bool)| {
                    (Scalar::Integer(value < 0, value as u128), is_open)
                };
                let found = clashes([0, 1, 2].map(|it| {
                    Interval::new(
                        picks[it].0.map(scalar),
                        picks[it].1.map(scalar),
                        is_discrete,
                        it < literals,
                    )
                }));
                let overlaps = |later: usize| {
                    later >= literals && (0..later).any(|it| members[it] & members[later] != 0)
                };
                assert_eq!(found.contains(&Clash::Overlap), (0..3).any(overlaps), "{picks:?}");
                assert!((0..3).all(|it| found[it] == Clash::None || overlaps(it)), "{picks:?}");
            }
        }
    }
}
