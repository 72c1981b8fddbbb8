//! Says what is wrong when two rules conflict, and how to mend it.

use std::fmt;

use super::Checker;
use super::distinct::Offer;
use super::goal::Goal;
use crate::base::report::{Diagnostic, Extent};
use crate::logic::{Formula, TooHard, Trust, Verdict};
use crate::lower::StageId;
use crate::resolve::{BodyId, Matched};
use crate::syntax::ast::Origin;

pub struct Fault {
    /// The rules that it marks, each with the stage where it conflicts.
    parties: Vec<(usize, StageId)>,
    pub diagnostic: Diagnostic,
}

/// A rule, and the tokens of it that matter.
pub type Party = (BodyId, Extent);

/// Which of the demands on the rules of a pair is not met.
#[derive(Clone, Copy, PartialEq)]
enum Breach {
    Distinctness,
    Sequentiality,
    Symmetry,
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Distinctness => "not pairwise distinct",
            Self::Sequentiality => "not locally sequential",
            Self::Symmetry => "not symmetric",
        })
    }
}

/// Past so many, more notes would only bury the message.
const MARKED_RULES: usize = 8;

const GUARD_CHAIN: &str = "join the rules in one guard chain, `| first => … | second => …`, or one `match`, which are tried in order";

const ORDERED: &str = "or make the rules the arms of one `match`, which are tried in order";

impl<'a> Checker<'a> {
    /// Reports conditions at one step that are not disjoint. `equivalent` ones are at fault only
    /// because one of the rules ends here.
    pub(super) fn overlap(
        &mut self,
        one: &Offer<'a>,
        other: &Offer<'a>,
        context: Formula,
        equivalent: bool,
    ) {
        if self.give_up_attempt() {
            return;
        }
        let (at, rival) =
            if blame(&one.goal) > blame(&other.goal) { (one, other) } else { (other, one) };
        let has_given_up = self.formulas.too_hard.is_some();
        if has_given_up && !self.faults.is_empty() || self.is_reported(&at.goal, &rival.goal) {
            return;
        }
        let whole = [at, rival].map(|offer| {
            let stage = self.formulas.stage(self.lowered, offer.goal.stage_id(), offer.goal.turned);
            self.formulas.logic.and([context, offer.formula, stage])
        });
        let (at, rival) = (&at.goal, &rival.goal);
        let clashes = |agent: &Matched| {
            rival.agent_at(&at.place_of(agent)).is_some_and(|other| other.head != agent.head)
        };
        let verdict = if has_given_up {
            Verdict::TooHard
        } else if at.agents().any(clashes) {
            Verdict::Disjoint
        } else {
            self.formulas.logic.overlap(whole[0], whole[1], Trust::Constants)
        };
        let (breach, fault, help) = self.describe_overlap(at, rival, &verdict, equivalent);
        let is_mirror = at.is_mirror != rival.is_mirror;
        let (message, help) = if is_mirror && breach != Breach::Symmetry {
            let mend = "the pair can be linked either way round, so use a condition that holds one way only, \
                        such as `m < n`, and a symmetric rule for the tie";
            (
                format!("not symmetric: {} are {breach}: {fault}", mirror_parties(at, rival)),
                mend.to_owned(),
            )
        } else {
            (format!("{breach}: {fault}"), help)
        };
        let mut diagnostic = self.conflict_at(message, help, party(at));
        if at.stage_id() != rival.stage_id() || at.rule.body != rival.rule.body {
            diagnostic = self.with_party(diagnostic, party(rival), "the other rule");
        }
        let mut unread =
            [at, rival].into_iter().flat_map(|it| &self.resolved.rules[it.rule.written].unread);
        if let Some((name, _)) =
            unread.next().filter(|_| breach == Breach::Distinctness).map(|it| &it.about)
        {
            diagnostic.help = format!(
                "`{name}` is taken for a variable, so it matches anything. If that is meant, {}",
                diagnostic.help
            );
        }
        if breach == Breach::Sequentiality {
            diagnostic = self.with_hindrances(diagnostic, &[at, rival]);
        }
        self.record(at, rival, diagnostic);
    }

    /// What two overlapping rules breach, how they do, and how to mend it.
    fn describe_overlap(
        &self,
        at: &Goal<'a>,
        rival: &Goal<'a>,
        verdict: &Verdict,
        equivalent: bool,
    ) -> (Breach, String, String) {
        let pair = self.pair_name(at);
        let when = match verdict {
            Verdict::Witness(witness) => self.witness(witness, at, rival),
            _ => String::new(),
        };
        let both = if when.is_empty() { String::new() } else { format!("; both hold{when}") };
        let is_mirror = at.is_mirror != rival.is_mirror;
        let is_inline = !at.ends_stage() || !rival.ends_stage();
        match verdict {
            Verdict::Disjoint if is_inline => (
                Breach::Sequentiality,
                self.no_order(at, rival),
                format!(
                    "let both rules examine the same ports, put the conjunct that tells them apart first, {ORDERED}"
                ),
            ),
            _ if equivalent && is_mirror && at.ends_rule() && rival.ends_rule() => (
                Breach::Symmetry,
                if at.rule.written == rival.rule.written {
                    format!("the right side changes when the agents of `{pair}` swap places{both}")
                } else {
                    format!(
                        "this rule and the mirror image of another have the same left side, but different right sides{both}"
                    )
                },
                "treat both agents alike, or tell them apart by a condition such as `m < n`; \
                 if the results are the same anyway, mark the rule `#[symmetric]`"
                    .to_owned(),
            ),
            _ if equivalent && at.ends_rule() && rival.ends_rule() => (
                Breach::Distinctness,
                format!("two rules for `{pair}` have the same left side{both}"),
                format!("remove one, or give them disjoint conditions{}", turned_note(at, rival)),
            ),
            _ if equivalent => (
                Breach::Distinctness,
                format!("the left side of one rule for `{pair}` is a subnet of another's{both}"),
                format!(
                    "let the shorter rule examine the same port with a wildcard `v @ _`, give them disjoint conditions, {ORDERED}"
                ),
            ),
            Verdict::Witness(_) => (
                Breach::Distinctness,
                format!(
                    "two conditions for `{pair}` both hold{}",
                    if when.is_empty() { " for any attributes" } else { &when }
                ),
                format!("make them disjoint, write `if otherwise` for one, or {GUARD_CHAIN}"),
            ),
            Verdict::TooHard => (
                Breach::Distinctness,
                format!("disjointness cannot be shown for two conditions of `{pair}`: {TooHard}"),
                format!("simplify them, or {GUARD_CHAIN}"),
            ),
            Verdict::Unknown | Verdict::Disjoint => (
                Breach::Distinctness,
                format!("disjointness cannot be shown for two conditions of `{pair}`"),
                GUARD_CHAIN.to_owned(),
            ),
        }
    }

    /// Reports a goal that has no port in common with all of `others`.
    pub(super) fn not_sequential(&mut self, others: &[Goal<'a>], goal: &Goal<'a>) {
        if self.give_up_attempt() {
            return;
        }
        let mut goals: Vec<_> = others.iter().chain([goal]).collect();
        goals.sort_by_key(|goal| std::cmp::Reverse(blame(goal)));
        let (at, rival) = (goals[0], goals[1]);
        if self.is_reported(at, rival) {
            return;
        }
        let ports = |goal: &Goal| {
            let ports: Vec<_> =
                goal.candidates().iter().map(|agent| self.port_name(goal, agent)).collect();
            ports.join(" or ")
        };
        let marked = |goal: &Goal| (goal.rule.body, goal.candidates()[0].extent);
        let is_mirror = goals.iter().any(|goal| goal.is_mirror != at.is_mirror);
        let is_image =
            |goal: &Goal| goal.rule.written == at.rule.written && goal.is_mirror != at.is_mirror;
        let contrast = match goals[1..] {
            [only] if is_image(only) => format!("its mirror image examines {}", ports(only)),
            [only] => format!("another examines {}", ports(only)),
            _ => "each of those is left out by another rule".to_owned(),
        };
        let fault = format!("this rule examines {} next, but {contrast}", ports(at));
        let pair = self.pair_name(at);
        let (message, help) = if is_mirror {
            (
                format!(
                    "not symmetric: {} are not locally sequential: {fault}",
                    mirror_parties(at, rival)
                ),
                "neither agent comes first: tell them apart by a condition such as `m < n`, or match both alike with inline patterns".to_owned(),
            )
        } else if goals.iter().any(|goal| goal.stage().is_inline()) {
            (
                format!(
                    "not locally sequential: no order of the ports suits the rules for `{pair}`: {fault}"
                ),
                format!(
                    "a rule waits only on ports that it names, so match an agent at one port in every rule, {ORDERED}"
                ),
            )
        } else {
            (
                format!("not locally sequential: after the same prefix of `{pair}`, {fault}"),
                format!(
                    "examine the same port first in both rules, tell them apart earlier by disjoint conditions, {ORDERED}"
                ),
            )
        };
        let mut diagnostic = self.conflict_at(message, help, marked(at));
        for other in goals[1..].iter().filter(|other| other.rule.body != at.rule.body) {
            diagnostic = self.with_party(
                diagnostic,
                marked(other),
                &format!("the rule that examines {}", ports(other)),
            );
        }
        let diagnostic = self.with_hindrances(diagnostic, &goals);
        self.record(at, rival, diagnostic);
    }

    pub(super) fn unreachable_otherwise(&mut self, goal: &Goal<'a>, total: &Goal<'a>) {
        if self.give_up_attempt() || self.is_reported(goal, total) {
            return;
        }
        let message = "unreachable `otherwise`: another rule's condition at this step always holds"
            .to_owned();
        let help = "`otherwise` takes what conditions leave, not other agents: \
                    give that rule a condition here, or take the other agents with a wildcard `v @ _` or the last arm of a `match`";
        let diagnostic = self.conflict_at(message, help.to_owned(), party(goal));
        let diagnostic = self.with_party(diagnostic, party(total), "the rule that always holds");
        self.record(goal, total, diagnostic);
    }

    /// Whether the conflict is part of a mistake that is known already, which then marks its rules
    /// too. Two rules conflict once however many of their branches do, and a condition that is too
    /// wide is one mistake however many others it meets.
    fn is_reported(&mut self, one: &Goal, other: &Goal) -> bool {
        let marks = |fault: &Fault, goal: &Goal| {
            fault.parties.iter().any(|&(rule, _)| rule == goal.rule.written)
        };
        let shares = |fault: &Fault, goal: &Goal| {
            fault.parties.contains(&identity(goal))
                || (one.is_mirror || other.is_mirror) && marks(fault, goal)
        };
        let is_same = |fault: &Fault| {
            marks(fault, one) && marks(fault, other) || shares(fault, one) || shares(fault, other)
        };
        let Some(index) = self.faults.iter().position(is_same) else {
            return false;
        };
        let mut fault = self.faults.remove(index);
        if let Some(new) = [one, other].into_iter().find(|goal| !marks(&fault, goal)) {
            fault.parties.push(identity(new));
            if fault.parties.len() <= MARKED_RULES {
                fault.diagnostic =
                    self.with_party(fault.diagnostic, party(new), "another rule in the conflict");
            }
        }
        self.faults.insert(index, fault);
        true
    }

    fn record(&mut self, one: &Goal, other: &Goal, diagnostic: Diagnostic) {
        self.faults.push(Fault { parties: vec![identity(one), identity(other)], diagnostic });
    }

    /// Starts the report of a conflict at one of its parties.
    pub(super) fn conflict_at(&self, message: String, help: String, at: Party) -> Diagnostic {
        let diagnostic = Diagnostic::new(at.1, message, help);
        match self.resolved.body(at.0).rule.origin {
            Origin::Local => diagnostic,
            Origin::Library(_) => self.with_party(diagnostic, at, "this rule"),
        }
    }

    /// An imported rule has no tokens here, so it is quoted at its `use`.
    pub(super) fn with_party(
        &self,
        diagnostic: Diagnostic,
        (body, extent): Party,
        part: &str,
    ) -> Diagnostic {
        let body = self.resolved.body(body);
        let Origin::Library(library) = body.rule.origin else {
            return diagnostic.with(extent, part);
        };
        let (library, location) = (&self.resolved.program.libraries[library], &body.rule.location);
        let source = format!("`{}` at {}:{}", body.text, location.file, location.line);
        diagnostic.with(
            library.imported_at,
            format!("{part}, imported from `{}`: {source}", library.name),
        )
    }

    /// Marks the other rules that kept the goals from being told apart sooner.
    fn with_hindrances(&self, mut diagnostic: Diagnostic, goals: &[&Goal<'a>]) -> Diagnostic {
        let mut marked: Vec<_> = goals.iter().map(|goal| goal.rule.written).collect();
        for &(rule, stage) in goals.iter().flat_map(|goal| &goal.held_back_by) {
            if !marked.contains(&rule.written) {
                marked.push(rule.written);
                let party = (rule.body, self.lowered.stage(stage).extent);
                diagnostic = self.with_party(
                    diagnostic,
                    party,
                    "the rule that keeps an earlier test from telling them apart",
                );
            }
        }
        diagnostic
    }

    fn no_order(&self, at: &Goal, rival: &Goal) -> String {
        let needed = [at, rival].into_iter().flat_map(|goal| {
            goal.candidates().into_iter().map(move |agent| self.port_name(goal, agent))
        });
        format!(
            "no order of the ports suits the rules for `{}`: one must decide before the other has examined {}",
            self.pair_name(at),
            needed.collect::<Vec<_>>().join(" or "),
        )
    }
}

/// The error goes to the later rule, which is the importer's if either is.
fn blame(goal: &Goal) -> (usize, bool, BodyId) {
    (goal.rule.written, !goal.is_mirror, goal.rule.body)
}

fn identity(goal: &Goal) -> (usize, StageId) {
    (goal.rule.written, goal.stage_id())
}

fn party(goal: &Goal) -> Party {
    (goal.rule.body, goal.stage().extent)
}

fn mirror_parties(at: &Goal, rival: &Goal) -> &'static str {
    if at.rule.written == rival.rule.written {
        "this rule and its mirror image"
    } else {
        "this rule and the mirror image of another"
    }
}

fn turned_note(at: &Goal, rival: &Goal) -> &'static str {
    if at.turned == rival.turned {
        ""
    } else {
        "; the two sides of `><` may come in either order, and are one pair"
    }
}
