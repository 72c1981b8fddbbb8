//! Which things must differ from which. A table of `n` rules has `n²` such pairs.

use std::collections::BTreeMap;

/// A triangular matrix: each thing's row tells which of the earlier ones are its rivals.
#[derive(Default)]
pub struct Rivals {
    /// The row of each thing, by its id.
    rows: BTreeMap<usize, usize>,
    matrix: Vec<Vec<bool>>,
}

impl Rivals {
    pub fn insert(&mut self, pair: [usize; 2]) {
        let [a, b] = pair.map(|id| {
            *self.rows.entry(id).or_insert_with(|| {
                self.matrix.push(vec![false; self.matrix.len()]);
                self.matrix.len() - 1
            })
        });
        if a != b {
            self.matrix[a.max(b)][a.min(b)] = true;
        }
    }

    /// Covers the pairs with groups in which every two are rivals, or `may_join` anyway.
    pub fn groups(&self, may_join: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
        let mut ids = vec![0; self.matrix.len()];
        self.rows.iter().for_each(|(&id, &row)| ids[row] = id);
        let fits = |a: usize, b: usize| {
            a != b && (self.matrix[a.max(b)][a.min(b)] || may_join(ids[a], ids[b]))
        };
        let mut uncovered = self.matrix.clone();
        let mut groups = Vec::new();
        for first in (0..ids.len()).rev() {
            while let Some(second) = uncovered[first].iter().rposition(|&open| open) {
                let mut group = vec![first, second];
                for next in (0..ids.len()).rev() {
                    if group.iter().all(|&member| fits(member, next)) {
                        group.push(next);
                    }
                }
                group.sort_unstable();
                for (index, &later) in group.iter().enumerate() {
                    group[..index].iter().for_each(|&earlier| uncovered[later][earlier] = false);
                }
                let mut group: Vec<_> = group.into_iter().map(|row| ids[row]).collect();
                group.sort_unstable();
                groups.push(group);
            }
        }
        groups
    }
}
