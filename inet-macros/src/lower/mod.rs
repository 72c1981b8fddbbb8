//! The translations T_R and T_S (the paper's section 5.1). They take rules with guards and `case`,
//! and give rules on conditional nested active pairs (definition 3.1), one for each right side.
//!
//! ```text
//! Gcd(r) >< Pair(p1, p2) => case p2 {
//!     Int[b] | b == 0 => N1 | otherwise => case p1 { Int[a] => N2 }
//! }
//! ```
//!
//! becomes
//!
//! ```text
//! ⟨Gcd >< Pair, p2 ~ Int[b] if b == 0⟩ => N1
//! ⟨Gcd >< Pair, p2 ~ Int[b] if not(b == 0), p1 ~ Int[a]⟩ => N2
//! ```

use std::collections::HashMap;

use crate::resolve::{BodyId, Guard, Head, Match, Resolved, Spray};

/// An index into [`Lowered::stages`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StageId(pub usize);

#[derive(Default)]
pub struct Lowered<'a> {
    pub stages: Vec<Stage<'a>>,
    /// In the order written.
    pub rules: Vec<NestedRule>,
}

impl<'a> Lowered<'a> {
    pub fn stage(&self, stage: StageId) -> &Stage<'a> {
        &self.stages[stage.0]
    }

    /// The guards and arms that are tried before `stage`, the nearest first.
    pub fn tried_before(&self, stage: StageId) -> impl Iterator<Item = StageId> {
        std::iter::successors(self.stage(stage).previous, |&earlier| self.stage(earlier).previous)
    }
}

/// `⟨α >< β if c, z ~ γ if c', …⟩ => N`
pub struct NestedRule {
    /// An index into [`Resolved::rules`].
    pub written: usize,
    /// The active pair, then the connections.
    pub stages: Vec<StageId>,
    pub body: BodyId,
}

/// The active pair or a connection, with its condition: the patterns match, nothing that is tried
/// before it holds, and the guard does. With inline patterns it stands for several connections,
/// which the checker puts in order.
pub struct Stage<'a> {
    pub pattern: &'a Match,
    pub guard: &'a Guard,
    /// The guard or arm for the same agent that is tried just before this one.
    pub previous: Option<StageId>,
    /// The first of those. Stages of one chain are disjoint by construction.
    pub chain: StageId,
}

pub fn lower<'a>(resolved: &'a Resolved) -> Lowered<'a> {
    let mut lowering = Lowering { lowered: Lowered::default(), written: 0, prefix: Vec::new() };
    for (written, rule) in resolved.rules.iter().enumerate() {
        lowering.written = written;
        lowering.t_r(&rule.pair, None);
    }
    lowering.lowered
}

struct Lowering<'a> {
    lowered: Lowered<'a>,
    written: usize,
    prefix: Vec<StageId>,
}

impl<'a> Lowering<'a> {
    /// Extends the prefix by each guard in turn, under the negation of those before it. T_S treats
    /// an arm's guards in the same way. Returns the last guard.
    fn t_r(&mut self, pattern: &'a Match, mut previous: Option<StageId>) -> Option<StageId> {
        for guard in &pattern.guards {
            let stage = StageId(self.lowered.stages.len());
            let chain = previous.map_or(stage, |previous| self.lowered.stage(previous).chain);
            self.lowered.stages.push(Stage { pattern, guard, previous, chain });
            self.prefix.push(stage);
            self.t_s(&guard.spray);
            self.prefix.pop();
            previous = Some(stage);
        }
        previous
    }

    fn t_s(&mut self, spray: &'a Spray) {
        match spray {
            Spray::Net(body) => {
                let rule =
                    NestedRule { written: self.written, stages: self.prefix.clone(), body: *body };
                self.lowered.rules.push(rule);
            }
            Spray::Case(arms) => {
                // The paper's arms have distinct agents. Ours that share one form a single chain.
                let mut last = HashMap::<Head, Option<StageId>>::new();
                for arm in arms {
                    let previous = last.entry(arm.agents[0].head).or_default();
                    *previous = self.t_r(arm, *previous);
                }
            }
        }
    }
}
