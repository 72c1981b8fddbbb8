//! The rules for `Ask[m](x)` against a term, and which of them fire.

use std::collections::BTreeSet;

use super::terms::{Agent, End, Pattern, Term, Values};

/// Each rule is an arm, whose one pattern is for the agent that `Ask` meets.
pub struct Rules {
    pub written: Vec<Arm>,
    pub wildcard: Option<Arm>,
    /// The wildcard of `S`, or that of `Int` for these values.
    pub rival: Option<Pattern>,
}

pub struct Arm {
    /// Each with its line. They bind their open ends as ports, from left to right.
    pub alternatives: Vec<(usize, Vec<Pattern>)>,
    /// Whether they bind the attribute of their first `Int`.
    pub has_variable: bool,
    pub condition: Option<(usize, Values)>,
    pub body: Body,
}

pub enum Body {
    Net,
    /// It has at most one arm for each agent, and then perhaps a wildcard.
    Case(usize, Vec<Arm>),
    Match(Vec<usize>, Vec<Arm>),
}

#[derive(Clone)]
struct Bound {
    ports: Vec<Term>,
    values: Vec<u8>,
}

/// The lines of alternatives, and what else has happened.
#[derive(Default)]
pub struct Log {
    pub matched: BTreeSet<usize>,
    pub fired: BTreeSet<usize>,
    pub has_fallen_back: bool,
    pub is_contested: bool,
}

impl Rules {
    /// Whether a rule fires for `Ask[m](x) ~ other`.
    pub fn take(&self, m: u8, x: Term, other: Term, log: &mut Log) -> bool {
        let bound = Bound { ports: vec![x], values: vec![m] };
        let written = self.written.iter().find_map(|arm| arm.choose(&[other], &bound));
        let is_halfway = written.is_some();
        if written.is_some_and(|chosen| chosen.fires(log)) {
            return true;
        }
        let own = self.wildcard.as_ref().and_then(|arm| arm.choose(&[other], &bound));
        let is_taken = match (own, self.rival.and_then(|rival| rival.rest(other))) {
            (Some(chosen), None) => chosen.fires(log),
            (None, rival) => rival.is_some(),
            (Some(_), Some(_)) => {
                log.is_contested = true;
                false
            }
        };
        log.has_fallen_back |= is_halfway && is_taken;
        is_taken
    }
}

struct Chosen<'a> {
    line: usize,
    body: &'a Body,
    bound: Bound,
}

impl Arm {
    fn choose(&self, terms: &[Term], bound: &Bound) -> Option<Chosen<'_>> {
        self.alternatives.iter().find_map(|(line, patterns)| {
            let (mut bound, mut first_number) = (bound.clone(), None);
            for (pattern, term) in patterns.iter().zip(terms) {
                let rest = pattern.rest(*term)?;
                match pattern.end {
                    End::Name | End::Wildcard => bound.ports.push(rest),
                    End::Int(_) => first_number = first_number.or(Some(rest.value)),
                    End::Z => {}
                }
            }
            bound.values.extend(first_number.filter(|_| self.has_variable));
            let holds = self.condition.is_none_or(|(at, values)| values.contains(bound.values[at]));
            holds.then_some(Chosen { line: *line, body: &self.body, bound })
        })
    }
}

impl Chosen<'_> {
    fn fires(self, log: &mut Log) -> bool {
        let Self { line, body, bound } = self;
        log.matched.insert(line);
        let fires = match body {
            Body::Net => true,
            Body::Case(port, arms) => {
                let chosen =
                    arms.iter().filter_map(|arm| arm.choose(&[bound.ports[*port]], &bound));
                let winner = chosen.into_iter().position(|chosen| chosen.fires(log));
                log.has_fallen_back |= winner.is_some_and(|failures| failures > 0);
                winner.is_some()
            }
            Body::Match(ports, arms) => {
                let terms: Vec<_> = ports.iter().map(|&port| bound.ports[port]).collect();
                let first = arms.iter().find_map(|arm| arm.choose(&terms, &bound));
                first.is_some_and(|chosen| chosen.fires(log))
            }
        };
        log.fired.extend(fires.then_some(line));
        fires
    }
}

/// Runs every pair, and returns whether each has a rule. The sorts allow no other agents.
pub fn run_all(rules: &Rules, is_sorted: bool, log: &mut Log) -> bool {
    let mut terms = Term::all();
    terms.retain(|term| !is_sorted || term.leaf != Agent::Other);
    let mut is_covered = true;
    for m in Values::CLASSES {
        for (&x, &other) in terms.iter().flat_map(|x| terms.iter().map(move |other| (x, other))) {
            is_covered &= rules.take(m, x, other, log);
        }
    }
    is_covered
}
