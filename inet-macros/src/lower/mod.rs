//! The translations T_R and T_S (the paper's section 5.1). They take rules with guards, `case` and `match`,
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

mod formulas;
mod ordered;
mod relations;

use std::borrow::Cow;
use std::collections::HashMap;

use proc_macro2::Span;

pub use self::formulas::Formulas;
use self::relations::Relations;
use crate::base::limits;
use crate::base::report::{Extent, Report};
use crate::logic::{Obligation, Trust};
use crate::resolve::{BodyId, Head, Match, Matched, Resolved, Spray, TestId};
use crate::syntax::ast::Origin;

/// An index into [`Lowered::stages`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StageId(pub usize);

#[derive(Default)]
pub struct Lowered<'a> {
    pub stages: Vec<Stage<'a>>,
    /// In the order written.
    pub rules: Vec<NestedRule>,
    /// A rule was too large, and is left out.
    pub lacks_rules: bool,
    /// See [`Lowered::chain`].
    chains: Vec<StageId>,
    /// See [`Findings::relations`](crate::syntax::ast::Findings::relations).
    pub relations: String,
    pub obligations: Vec<Obligation>,
}

impl<'a> Lowered<'a> {
    pub fn stage(&self, stage: StageId) -> &Stage<'a> {
        &self.stages[stage.0]
    }

    /// The first stage of the chain that `stage` is in. Those of one chain are disjoint by construction.
    pub fn chain(&self, stage: StageId) -> StageId {
        self.chains[stage.0]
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
/// before it holds, and the conjuncts do. With inline patterns it stands for several connections,
/// which the checker puts in order.
pub struct Stage<'a> {
    /// Each before those nested in it. An active pair starts with its two sides.
    pub agents: Cow<'a, [Matched]>,
    pub patterns: &'a [TestId],
    pub conjuncts: Cow<'a, [TestId]>,
    /// `if otherwise` on a rule or a connection.
    pub yields: bool,
    pub extent: Extent,
    pub choosing: Option<Choosing>,
    /// The guard or arm for the same agent that is tried just before this one.
    pub previous: Option<StageId>,
}

impl Stage<'_> {
    /// Whether the compiler has ports to put in order.
    pub fn is_inline(&self) -> bool {
        let depth = self.agents[0].place.path.len();
        self.agents.iter().any(|agent| agent.place.path.len() > depth)
    }

    pub fn tests(&self) -> impl Iterator<Item = &TestId> {
        self.patterns.iter().chain(&*self.conjuncts)
    }
}

/// The part that a stage plays in a `match`. The wildcards of its tree hold its later arms, so
/// matching falls back only to those whose arms are still to be tried. Each count says how many
/// those are, from the outermost.
#[derive(Clone, Copy)]
pub struct Choosing {
    /// Tells the tree from any other.
    pub id: usize,
    /// Once this stage has held.
    pub for_later_steps: usize,
    /// If no stage of this chain holds.
    pub for_no_condition: usize,
    /// If no step at this port takes the agent.
    pub for_other_agents: usize,
}

pub fn lower<'a>(resolved: &'a Resolved, report: &mut Report) -> Lowered<'a> {
    let mut lowering = Lowering {
        resolved,
        lowered: Lowered::default(),
        relations: Relations::new(resolved),
        written: 0,
        prefix: Vec::new(),
        last_match: None,
        allowance: 0,
    };
    for written in 0..resolved.rules.len() {
        lowering.written = written;
        if let Some(keyword) = lowering.rule() {
            report.push(limits::MATCH_STEPS.exceeded(keyword));
            lowering.lowered.lacks_rules = true;
        }
    }
    let (relations, obligations) = lowering.relations.finish();
    Lowered { relations, obligations, ..lowering.lowered }
}

struct Lowering<'a> {
    resolved: &'a Resolved<'a>,
    lowered: Lowered<'a>,
    relations: Relations<'a>,
    written: usize,
    prefix: Vec<StageId>,
    /// The keyword of the rule's latest `match`.
    last_match: Option<Span>,
    /// The number of stages at which a rule with a `match` is given up.
    allowance: usize,
}

/// The agents and guards in a pattern and all that follows it.
fn size(pattern: &Match) -> usize {
    let inner = pattern.guards.iter().flat_map(|guard| guard.spray.patterns());
    pattern.agents.len() + pattern.guards.len() + inner.map(size).sum::<usize>()
}

impl<'a> Lowering<'a> {
    /// Lowers the rule at hand, or returns the keyword of a `match` whose tree is too large.
    ///
    /// Assuming that two constants differ prunes the tree, but has rustc refuse the rule if they are
    /// equal. So each attempt assumes more than the last, until the tree is not much larger than the text.
    fn rule(&mut self) -> Option<Span> {
        let rule = &self.resolved.rules[self.written];
        let (stages, rules, mark) =
            (self.lowered.stages.len(), self.lowered.rules.len(), self.relations.mark());
        let (most, modest) = (limits::MATCH_STEPS.most, 2 * size(&rule.pair) + 32);
        let attempts =
            [(Trust::Arithmetic, modest), (Trust::Variants, modest), (Trust::Anything, most)];
        let is_imported = rule.source.origin != Origin::Local;
        for &(trust, allowance) in &attempts[if is_imported { 2 } else { 0 }..] {
            self.relations.restart(&mark, trust);
            (self.last_match, self.allowance) = (None, stages + allowance.min(most));
            self.t_r(&rule.pair, None);
            if !self.is_too_large() {
                return None;
            }
            self.lowered.stages.truncate(stages);
            self.lowered.chains.truncate(stages);
            self.lowered.rules.truncate(rules);
        }
        self.last_match
    }

    fn is_too_large(&self) -> bool {
        self.last_match.is_some() && self.lowered.stages.len() > self.allowance
    }

    /// Adds the stage to the prefix.
    fn enter(&mut self, stage: Stage<'a>) -> StageId {
        let id = StageId(self.lowered.stages.len());
        self.lowered
            .chains
            .push(stage.previous.map_or(id, |previous| self.lowered.chain(previous)));
        self.lowered.stages.push(stage);
        self.prefix.push(id);
        id
    }

    /// Extends the prefix by each guard in turn, under the negation of those before it. T_S treats
    /// an arm's guards in the same way. Returns the last guard.
    fn t_r(&mut self, pattern: &'a Match, mut previous: Option<StageId>) -> Option<StageId> {
        for guard in &pattern.guards {
            previous = Some(self.enter(Stage {
                agents: Cow::Borrowed(&pattern.agents),
                patterns: &pattern.patterns,
                conjuncts: Cow::Borrowed(&guard.conjuncts),
                yields: guard.yields,
                extent: guard.extent,
                choosing: None,
                previous,
            }));
            self.t_s(&guard.spray);
            self.prefix.pop();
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
            Spray::Ordered(ordered) => self.ordered(ordered),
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
