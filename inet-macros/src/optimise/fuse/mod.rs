//! Fusion, after section 6 of the paper: a pair that a right side builds is reduced while compiling.
//!
//! A jump is replaced by a copy of its target, and a jump back to a copy in progress closes a loop.
//! A call on known agents goes to a version of the function that takes their fields. Each group of
//! mutually recursive agents has a budget for copies in proportion to its own size, so code grows
//! by a bounded factor, and unrelated rules change nothing.

mod copy;

use std::collections::{BTreeMap, VecDeque};

use super::cycles::Cycles;
use super::ir::{End, Function, Version};
use super::shapes::{Callees, Signature};
use crate::base::ids::AgentId;
use crate::flatten::flat::System;

/// A group's copies may come to this many times its size, and [`SMALL`] more.
const GROWTH: usize = 8;
/// Code of this size is copied into other groups too.
const SMALL: usize = 16;
/// Code of more than this size is never copied in place of a jump.
const LARGE: usize = 160;

pub fn fuse(system: &System, cycles: &Cycles, functions: &[Function]) -> Vec<Function> {
    let mut fuser = Fuser {
        system,
        cycles,
        callees: Callees::new(functions),
        budgets: BTreeMap::new(),
        versions: BTreeMap::new(),
        wanted: VecDeque::new(),
    };
    let mut jumps = vec![Vec::new(); system.agents.len()];
    for function in functions {
        let agent = function.parameters.agent;
        *fuser.budgets.entry(cycles.component(agent)).or_insert(SMALL) +=
            GROWTH * function.body.size();
        function.body.walk(&mut |block| {
            if let End::Jump { meeting, .. } = &block.end {
                jumps[agent.0].push(meeting.agent.0);
            }
        });
    }

    // Time is spent in what is called, and in loops. Both are entered where rules enter them.
    let loops = Cycles::of(&jumps);
    for function in functions {
        function.body.walk(&mut |block| {
            let calls = block.calls().map(|(meeting, _)| meeting);
            let loop_entry = match &block.end {
                End::Jump { meeting, .. } if loops.is_head(meeting.agent) => Some(meeting),
                _ => None,
            };
            for meeting in calls.chain(loop_entry) {
                let signature = fuser.callees.signature(meeting);
                fuser.want(signature);
            }
        });
    }
    // A template may call any of them.
    if functions.iter().any(super::unfolding::copies) {
        functions.iter().for_each(|it| fuser.want(Signature::of_words(&it.parameters)));
    }
    let mut fused = Vec::new();
    while let Some(signature) = fuser.wanted.pop_front() {
        fused.push(copy::function(&mut fuser, &signature, true));
    }
    // The rest only run when the agenda resumes a pair, and soon call one of the above.
    for function in functions {
        let signature = Signature::of_words(&function.parameters);
        if !fuser.versions.contains_key(&signature) {
            fused.push(copy::function(&mut fuser, &signature, false));
        }
    }
    fused.sort_by_key(|function| (function.parameters.agent, function.version.0));
    fused
}

struct Fuser<'a> {
    system: &'a System,
    cycles: &'a Cycles,
    callees: Callees<'a>,
    /// What is left, for each group.
    budgets: BTreeMap<usize, usize>,
    versions: BTreeMap<Signature, Version>,
    wanted: VecDeque<Signature>,
}

impl Fuser<'_> {
    fn spend(&mut self, payer: AgentId, size: usize) -> bool {
        let budget = self.budgets.entry(self.cycles.component(payer)).or_default();
        budget.checked_sub(size).map(|left| *budget = left).is_some()
    }

    /// Asks for a fused function with this signature, or failing that, one that takes words.
    fn want(&mut self, mut signature: Signature) {
        if self.versions.contains_key(&signature) {
            return;
        }
        if !signature.is_all_words() && !self.spend(signature.agent, self.callees.size(&signature))
        {
            signature = Signature::of_words(&self.callees.function(signature.agent).parameters);
            return self.want(signature);
        }
        let version = if signature.is_all_words() { 0 } else { self.versions.len() + 1 };
        self.versions.insert(signature.clone(), Version(version));
        self.wanted.push_back(signature);
    }

    /// Whether to replace a jump from `caller` by a copy of its target.
    fn may_copy(&mut self, caller: AgentId, signature: &Signature, follows_call: bool) -> bool {
        let size = self.callees.size(signature);
        let is_helper = self.system.agents[signature.agent.0].helper.is_some();
        let is_related = is_helper || self.cycles.are_mutual(caller, signature.agent);
        // A copy into another group can only make a straight run longer, which a call has ended.
        let fits = if is_related { size <= LARGE } else { size <= SMALL && !follows_call };
        fits && self.spend(caller, size)
    }
}
