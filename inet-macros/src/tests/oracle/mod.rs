//! The checker against brute force. See `docs/oracles.md`.
//!
//! Only [`diagnostics`] and [`dead_lines`] touch the compiler. The rest follows the paper and the
//! language's rules.

mod conditions;
mod definitions;
mod exact;
mod naps;
mod ordered;
mod random;
mod random_conditions;
mod rules;
mod text;
mod witness;
mod world;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::setting;
use conditions::Type;
use definitions::Judge;
use naps::Reading;
use rules::{Agent, Rule, Set};
use world::{Domains, Opaque, World};

const PHRASES: [&str; 4] =
    ["not locally sequential", "not pairwise distinct", "not symmetric", "unreachable"];
/// Sets that need more assignments than this, or leave more choices, are drawn again.
const MOST_POINTS: usize = 2000;
const MOST_CHOICES: usize = 20_000;

/// Each error's text, with the lines that it marks.
fn diagnostics(text: &str) -> Vec<(String, Vec<usize>)> {
    let (_, report) = super::compile(text);
    let read = |error: crate::base::report::Diagnostic| {
        let marked = error.others.iter().map(|(other, _)| other).chain([&error.at]);
        let lines = marked.map(|extent| extent.first.start().line).collect();
        (error.message, lines)
    };
    let errors = report.diagnostics.into_iter().map(read).collect();
    proc_macro2::extra::invalidate_current_thread_spans();
    errors
}

/// The lines that are said never to fire, or `None` if there is an error.
fn dead_lines(text: &str) -> Option<BTreeSet<usize>> {
    let dead = super::compile(text).0?.checked.dead.into_iter().map(|warning| warning.about.at);
    let lines = dead.flat_map(|at| at.first.start().line..=at.last.end().line).collect();
    proc_macro2::extra::invalidate_current_thread_spans();
    Some(lines)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Good,
    Bad,
    /// Sound, but outside what the language promises to accept.
    Open,
}

/// `None` if the set is too large to enumerate.
fn verdict(set: &Set, points: usize) -> Option<Verdict> {
    let domains = [Opaque::Free, Opaque::Evaluated].map(|opaque| Domains::of(set, opaque, points));
    if domains.iter().any(|domains| domains.points() > points.max(MOST_POINTS)) {
        return None;
    }
    let [free, evaluated] = domains.map(|domains| World::new(set, &domains));
    let (narrow, broad) =
        (Judge::new(&free, Reading::Narrow), Judge::new(&evaluated, Reading::Broad));
    let choices = broad.choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    (choices <= MOST_CHOICES).then(|| match !narrow.has_unreachable && broad.is_good() {
        false => Verdict::Bad,
        // The checker assumes no total order for floats, not even away from NaN.
        true if set.scalar != Type::F32 && narrow.is_good() => Verdict::Good,
        true => Verdict::Open,
    })
}

/// How the checker's answer differs from the definitions, if it does.
fn fault(set: &Set, verdict: Verdict, errors: &[(String, Vec<usize>)]) -> Option<&'static str> {
    for (message, lines) in errors {
        if !PHRASES.iter().any(|phrase| message.starts_with(phrase)) {
            return Some("the error is not about a conflict");
        }
        let mut marked: Vec<_> = lines.iter().map(|line| line - text::FIRST_RULE_LINE).collect();
        marked.sort_unstable();
        marked.dedup();
        if !witness::is_true(set, &marked, message) {
            return Some("a witness is false");
        }
    }
    match (verdict, errors) {
        (Verdict::Good, [_, ..]) => Some("a good set is refused"),
        (Verdict::Bad, []) => Some("a bad set is accepted"),
        _ => None,
    }
}

/// Whether a rule, which comes with its text, has a feature.
type Has = fn(&Rule, &str) -> bool;

/// Each must be common among the good sets and among the bad.
const FEATURES: [(&str, Has); 12] = [
    ("any set", |_, _| true),
    ("connections", |rule, _| !rule.connections.is_empty()),
    ("case", |_, text| text.contains("case")),
    ("inline patterns", |rule, _| !rule.inline.is_empty()),
    ("an order to choose", |rule, _| rule.inline.len() > 1),
    ("inline guards", |rule, _| !rule.inline.is_empty() && rule.branches.len() > 1),
    ("a self pair", |rule, _| rule.is_self_pair()),
    ("if otherwise", |_, text| text.contains("if otherwise")),
    ("patterns", |rule, _| !rule.mentions().patterns.is_empty()),
    ("wildcards", |_, text| text.contains("@ _")),
    ("two wildcards", |rule, _| rule.pair[0].agent == Agent::Wildcard),
    ("opaque terms", |_, text| text.contains('%')),
];

fn features(set: &Set, text: &str) -> Vec<&'static str> {
    let rules = || set.rules.iter().zip(text.lines().skip(text::FIRST_RULE_LINE - 1));
    let is_present = |(_, has): &(_, Has)| rules().any(|(rule, text)| has(rule, text));
    FEATURES.into_iter().filter(is_present).map(|(name, _)| name).collect()
}

/// What became of the set with one seed.
struct Trial {
    verdict: Verdict,
    features: Vec<&'static str>,
    witnesses: usize,
    fault: Option<String>,
}

fn trial(seed: usize, points: usize) -> Trial {
    let rng = &mut Rng::with_seed(seed as u64);
    let (set, verdict) = loop {
        let set = random::set(rng);
        // Most open sets have a condition that never holds, and those test little.
        let is_kept = |verdict: &Verdict| *verdict != Verdict::Open || rng.u8(..3) == 0;
        if let Some(verdict) = verdict(&set, points).filter(is_kept) {
            break (set, verdict);
        }
    };
    let text = text::text(&set, rng);
    let errors = diagnostics(&text);
    let describe = |fault| format!("seed {seed}: {fault}\n{text}{errors:?}\n");
    Trial {
        verdict,
        features: features(&set, &text),
        witnesses: errors.iter().filter_map(|(message, _)| witness::find(message)).count(),
        fault: fault(&set, verdict, &errors).map(describe),
    }
}

#[test]
fn the_checker_agrees_with_brute_force() {
    let (first, sets) = (setting("INET_ORACLE_SEED", 0), setting("INET_ORACLE_SETS", 250));
    let points = setting("INET_ORACLE_POINTS", 256);
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let trials: Vec<_> = std::thread::scope(|scope| {
        let share = |thread| {
            let seeds = (first + thread..first + sets).step_by(threads);
            scope.spawn(move || Vec::from_iter(seeds.map(|seed| trial(seed, points))))
        };
        let shares: Vec<_> = (0..threads).map(share).collect();
        shares.into_iter().flat_map(|share| share.join().unwrap()).collect()
    });

    let mut tally = BTreeMap::<_, [usize; 3]>::new();
    for trial in &trials {
        for feature in &trial.features {
            tally.entry(feature).or_default()[trial.verdict as usize] += 1;
        }
    }
    let witnesses: usize = trials.iter().map(|trial| trial.witnesses).sum();
    println!("good, bad and open sets: {tally:?}\nwitnesses: {witnesses}");

    let mut faults: Vec<_> = trials.iter().filter_map(|trial| trial.fault.as_deref()).collect();
    faults.sort_by_key(|fault| (fault.len(), *fault));
    let shortest = faults[..faults.len().min(8)].join("\n");
    assert!(faults.is_empty(), "{} faults, of which the shortest are:\n{shortest}", faults.len());

    if sets >= 1000 {
        let [good, bad, open] = tally[&"any set"];
        assert!(good.min(bad) >= sets / 3 && open <= sets / 8 && witnesses >= sets / 5);
        for (feature, _) in FEATURES {
            let [good, bad, _] = tally[&feature];
            assert!(good.min(bad) >= sets / 400, "too few sets have {feature}");
        }
    }
}
