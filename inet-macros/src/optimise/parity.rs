//! Two-colouring under constraints that may contradict each other. The earlier one wins.

pub struct Parity {
    /// Each item's parent, and whether their colours differ.
    parents: Vec<(usize, bool)>,
    sizes: Vec<usize>,
}

impl Parity {
    pub fn new(items: usize) -> Self {
        Self { parents: (0..items).map(|item| (item, false)).collect(), sizes: vec![1; items] }
    }

    /// Adds an item that has no vote.
    pub fn add(&mut self) -> usize {
        self.parents.push((self.sizes.len(), false));
        self.sizes.push(1);
        self.sizes.len() - 1
    }

    /// The item that stands for this one's group, and whether their colours differ.
    pub fn find(&self, mut item: usize) -> (usize, bool) {
        let mut differs = false;
        while self.parents[item].0 != item {
            differs ^= self.parents[item].1;
            item = self.parents[item].0;
        }
        (item, differs)
    }

    pub fn relate(&mut self, a: usize, b: usize, differ: bool) {
        let ((a, a_differs), (b, b_differs)) = (self.find(a), self.find(b));
        if a != b {
            let (small, large) = if self.sizes[a] < self.sizes[b] { (a, b) } else { (b, a) };
            self.parents[small] = (large, a_differs ^ b_differs ^ differ);
            self.sizes[large] += self.sizes[small];
        }
    }

    /// Colours each group the way that most of its votes have it. A positive vote is for `true`.
    pub fn colour(&self, votes: &[i64]) -> Vec<bool> {
        let signed = |vote: i64, differs| if differs { -vote } else { vote };
        let mut totals = vec![0; self.sizes.len()];
        for (item, &vote) in votes.iter().enumerate() {
            let (group, differs) = self.find(item);
            totals[group] += signed(vote, differs);
        }
        let colour = |(group, differs): (usize, bool)| (totals[group] > 0) != differs;
        (0..votes.len()).map(|item| colour(self.find(item))).collect()
    }
}
