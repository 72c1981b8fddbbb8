//! Which agents act as functions and which as data. Nets make no such difference, so this is a
//! guess from how the rules are written.

use std::cmp::Reverse;

use super::modes;
use super::parity::Parity;
use crate::base::ids::AgentId;
use crate::flatten::flat::{Partner, System, Term};
use crate::syntax::ast::{DerivationKind, Polarity};

pub struct Roles {
    /// Lowest rank first. Of two agents that meet, the higher owns the rule.
    pub by_rank: Vec<AgentId>,
    ranks: Vec<usize>,
    /// How many agents rank below all erasers, duplicators, wildcards and helpers.
    ordinary: usize,
    is_function: Vec<bool>,
    /// Data with a rule against itself, such as a tuple, which can be used to take another apart.
    is_matcher: Vec<bool>,
    is_owner: Vec<bool>,
    is_helper: Vec<bool>,
    /// For each agent and auxiliary port, whether its function returns what goes there.
    outputs: Vec<Vec<bool>>,
    makes_calls: bool,
}

/// The vote of an agent whose every use looks like a function's. Votes for data are negative, and
/// mixed uses lie between. Each agent so has the same say in its group, however many rules it has.
const UNANIMOUS: i64 = 100;

/// An agent without ports has nowhere to answer, so unless it erases it is data. That outweighs how
/// it and its partner are written, which can come to two unanimous votes.
const CANNOT_ANSWER: i64 = -3 * UNANIMOUS;

/// For what a sort or an attribute declares. No count of uses outweighs it.
const CERTAIN: i64 = 1 << 30;

impl Roles {
    pub fn infer(system: &System) -> Self {
        let count = system.agents.len();
        let (mut partners, mut has_wildcard) = (vec![0; count], vec![false; count]);
        for pair in &system.pairs {
            partners[pair.left.0] += 1;
            match pair.right {
                Partner::Agent(right) => partners[right.0] += 1,
                Partner::Any => has_wildcard[pair.left.0] = true,
            }
        }
        let is_function = guess_functions(system, &has_wildcard);

        // A wildcard must see every agent that it may take, and a helper every agent at all. An
        // eraser or a duplicator that no wildcard takes keeps its rules, which are mostly alike.
        let has_own_wildcard = |id: usize| has_wildcard[id] && system.agents[id].helper.is_none();
        let mut wildcards_left = vec![(0..count).filter(|&id| has_own_wildcard(id)).count(); count];
        for pair in &system.pairs {
            if let Partner::Agent(right) = pair.right
                && right != pair.left
            {
                wildcards_left[right.0] -= usize::from(has_own_wildcard(pair.left.0));
                wildcards_left[pair.left.0] -= usize::from(has_own_wildcard(right.0));
            }
        }
        let mut by_rank: Vec<_> = (0..count).map(AgentId).collect();
        by_rank.sort_by_key(|&AgentId(id)| {
            let agent = &system.agents[id];
            let derives = agent.derives.map(|kind| kind == DerivationKind::Erase);
            let breadth = if is_function[id] { partners[id] } else { 0 };
            let is_out_of_reach = derives.is_some() && wildcards_left[id] == 0;
            (
                agent.helper.is_some(),
                is_out_of_reach,
                has_wildcard[id],
                derives,
                is_function[id],
                breadth,
            )
        });
        let mut ranks = vec![0; count];
        by_rank.iter().enumerate().for_each(|(rank, agent)| ranks[agent.0] = rank);

        let mut is_matcher = vec![false; count];
        for pair in system.pairs.iter().filter(|pair| pair.right == Partner::Agent(pair.left)) {
            is_matcher[pair.left.0] = !is_function[pair.left.0];
        }
        let outputs = modes::outputs(system, &is_function, &is_matcher);
        let is_ordinary = |&AgentId(id): &AgentId| {
            let agent = &system.agents[id];
            agent.helper.is_none() && agent.derives.is_none() && !has_wildcard[id]
        };
        let mut roles = Self {
            ordinary: by_rank.partition_point(is_ordinary),
            by_rank,
            ranks,
            is_function,
            is_matcher,
            is_owner: vec![false; count],
            is_helper: system.agents.iter().map(|it| it.helper.is_some() && !it.is_pack).collect(),
            outputs,
            makes_calls: true,
        };
        for pair in &system.pairs {
            let owner = match pair.right {
                Partner::Agent(right) if roles.outranks(right, pair.left) => right,
                _ => pair.left,
            };
            roles.is_owner[owner.0] = true;
        }
        roles
    }

    #[cfg(any(test, feature = "_test-options"))]
    pub fn without_calls(mut self) -> Self {
        self.outputs.iter_mut().for_each(|ports| ports.fill(false));
        Self { makes_calls: false, ..self }
    }

    /// The agent's tag at run time.
    pub fn tag(&self, agent: AgentId) -> usize {
        self.ranks[agent.0] + 1
    }

    /// The lowest tag of an eraser, a duplicator or an agent with a wildcard.
    pub fn first_to_meet_anything(&self) -> usize {
        self.ordinary + 1
    }

    pub fn outranks(&self, agent: AgentId, other: AgentId) -> bool {
        self.ranks[agent.0] > self.ranks[other.0]
    }

    /// Whether the agent has a function: whether it owns any pair.
    pub fn is_owner(&self, agent: AgentId) -> bool {
        self.is_owner[agent.0]
    }

    pub fn is_helper(&self, agent: AgentId) -> bool {
        self.is_helper[agent.0]
    }

    /// Whether to call the agent's function on a partner that is known to be lower.
    pub fn calls_on_known(&self, agent: AgentId) -> bool {
        self.makes_calls && self.is_owner(agent)
    }

    /// Whether to call it on a partner that is not known until run time.
    pub fn calls_on_unknown(&self, agent: AgentId) -> bool {
        self.calls_on_known(agent) && self.is_function[agent.0]
    }

    /// Whether to call it on such a partner only where what is at its ports is needed.
    pub fn calls_to_match(&self, agent: AgentId) -> bool {
        self.makes_calls && self.is_matcher[agent.0]
    }

    pub fn outputs(&self, agent: AgentId) -> &[bool] {
        &self.outputs[agent.0]
    }
}

/// The two agents of a rule get different roles where that is possible, the clearest cases first.
fn guess_functions(system: &System, has_wildcard: &[bool]) -> Vec<bool> {
    let (votes, mut rivals) = votes(system, has_wildcard);
    rivals.sort_by_key(|&(a, b)| Reverse((votes[a] - votes[b]).abs()));
    let mut parity = Parity::new(votes.len());
    for (a, b) in rivals {
        parity.relate(a, b, true);
    }
    let colours = parity.colour(&votes);
    let decide = |(&vote, colour): (&i64, bool)| {
        if vote.abs() == CERTAIN { vote > 0 } else { colour }
    };
    votes.iter().zip(colours).map(decide).collect()
}

/// How much each agent looks like a function, and the pairs that should not both be one.
fn votes(system: &System, has_wildcard: &[bool]) -> (Vec<i64>, Vec<(usize, usize)>) {
    let count = system.agents.len();
    let (mut for_it, mut against) = (vec![0; count], vec![0; count]);
    let (mut rivals, mut only_erases) = (Vec::new(), vec![true; count]);
    let meets_anything = |id: usize| system.agents[id].derives.is_some() || has_wildcard[id];
    for pair in &system.pairs {
        let Partner::Agent(right) = pair.right else {
            continue;
        };
        if meets_anything(pair.left.0) || meets_anything(right.0) {
            continue;
        }
        // Functions are mostly written on the left, and data inside other agents.
        for_it[pair.left.0] += 1;
        against[right.0] += 1;
        rivals.push((pair.left.0, right.0));
        let links = pair.branches.iter().flat_map(|branch| &branch.links);
        for side in [pair.left, right] {
            let is_side = |term: &Term| matches!(term, Term::Agent { agent, .. } if *agent == side);
            only_erases[side.0] &= system.agents[side.0].attributes.is_empty()
                && links.clone().all(|(a, b)| is_side(a) || is_side(b));
        }
        let mut inner: Vec<_> = links.flat_map(|(a, b)| [a, b]).flat_map(ports_of).collect();
        while let Some(term) = inner.pop() {
            if let Term::Agent { agent, .. } = term {
                against[agent.0] += 1;
            }
            inner.extend(ports_of(term));
        }
    }
    let vote = |id: usize| {
        let agent = &system.agents[id];
        match agent.polarity {
            _ if agent.is_pack => -CERTAIN,
            _ if agent.helper.is_some() || meets_anything(id) => CERTAIN,
            Some(Polarity::Takes) => CERTAIN,
            Some(Polarity::Gives) => -CERTAIN,
            None if agent.ports.is_empty() && !only_erases[id] => CANNOT_ANSWER,
            None => UNANIMOUS * (for_it[id] - against[id]) / (for_it[id] + against[id]).max(1),
        }
    };
    ((0..count).map(vote).collect(), rivals)
}

fn ports_of(term: &Term) -> &[Term] {
    match term {
        Term::Agent { ports, .. } | Term::Copy { ports, .. } => ports,
        _ => &[],
    }
}
