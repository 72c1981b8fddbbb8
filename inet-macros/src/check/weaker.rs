//! The rules that matching can fall back to, as the checker goes down a tree.

use super::Back;
use super::goal::Goal;
use crate::lower::Choosing;

/// The nearest last.
#[derive(Clone)]
pub struct Weaker {
    /// What is tried after all the wildcards.
    last: Back,
    /// The id of each prefix that has a wildcard, and of the `match` if that is its own.
    wildcards: Vec<(usize, Option<usize>)>,
}

impl Weaker {
    pub fn only(last: Back) -> Self {
        Self { last, wildcards: Vec::new() }
    }

    pub fn nearest(&self) -> Back {
        self.wildcards.last().map_or(self.last, |&(prefix, _)| Back::Wildcard(prefix))
    }

    /// Adds the wildcard that these goals have at a prefix.
    pub fn with(&self, prefix: usize, goals: &[Goal]) -> Self {
        let owner = |goal: &Goal| goal.stage().choosing.map(|it| it.id);
        let common = owner(&goals[0]).filter(|&id| goals.iter().all(|it| owner(it) == Some(id)));
        let mut weaker = self.clone();
        weaker.wildcards.push((prefix, common));
        weaker
    }

    /// Leaves out the wildcards of each `match` that has no more use for them.
    pub fn kept<'g>(
        &self,
        goals: impl IntoIterator<Item = &'g Goal<'g>>,
        count: fn(Choosing) -> usize,
    ) -> Self {
        let mut weaker = self.clone();
        let mut choosing: Vec<_> =
            goals.into_iter().filter_map(|goal| goal.stage().choosing).collect();
        choosing.dedup_by_key(|it| it.id);
        for choosing in choosing {
            let mut own = 0;
            weaker.wildcards.retain(|&(_, owner)| {
                own += usize::from(owner == Some(choosing.id));
                owner != Some(choosing.id) || own <= count(choosing)
            });
        }
        weaker
    }
}
