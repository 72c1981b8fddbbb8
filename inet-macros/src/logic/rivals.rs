//! Which constants must differ from which. A table of `n` variants has `n²` such pairs.

use super::constant::Constant;

/// A triangular matrix: each constant's row tells which of the earlier ones are its rivals.
#[derive(Default)]
pub struct Rivals(Vec<Vec<bool>>);

impl Rivals {
    pub fn insert(&mut self, a: Constant, b: Constant) {
        let (earlier, later) = (a.0.min(b.0), a.0.max(b.0));
        if self.0.len() <= later {
            self.0.resize(later + 1, Vec::new());
        }
        self.0[later].resize(later, false);
        self.0[later][earlier] = true;
    }

    /// Covers the pairs with groups in which every two are a pair, so that `n` variants that must
    /// all differ cost one `match` and not `n²` assertions.
    pub fn cliques(&self) -> Vec<Vec<Constant>> {
        let mut uncovered = self.0.clone();
        let mut groups = Vec::new();
        for first in (0..self.0.len()).rev() {
            while let Some(second) = uncovered[first].iter().rposition(|&open| open) {
                let mut group = vec![first, second];
                for next in (0..second).rev() {
                    if group.iter().all(|&member| self.0[member].get(next) == Some(&true)) {
                        group.push(next);
                    }
                }
                for (index, &later) in group.iter().enumerate() {
                    for &earlier in &group[index + 1..] {
                        uncovered[later][earlier] = false;
                    }
                }
                groups.push(group.into_iter().rev().map(Constant).collect());
            }
        }
        groups
    }
}
