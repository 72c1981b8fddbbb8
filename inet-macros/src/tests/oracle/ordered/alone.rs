//! One rule for each pair: it is accepted, its warnings are true, and its coverage is exact.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::super::{dead_lines, diagnostics};
use super::meaning::{Body, Log, Rules, run_all};
use super::random::{SORTED, UNSORTED, Writer};
use super::{Trial, for_each_seed};

#[test]
fn coverage_and_warnings_agree_with_brute_force() {
    for_each_seed(50, trial);
}

fn trial(rng: &mut Rng) -> Trial {
    let mut writer = Writer::new(rng);
    let rules = writer.rules();
    let [unsorted, sorted] = [UNSORTED, SORTED].map(|agents| agents.to_owned() + &writer.text);
    let Some(warned) = dead_lines(&unsorted) else {
        return Err(format!("refused\n{unsorted}{:?}", diagnostics(&unsorted)));
    };
    let mut log = Log::default();
    run_all(&rules, false, &mut log);
    // The rival comes last, and always fires for some other agent.
    log.fired.extend(rules.rival.map(|_| unsorted.lines().count()));
    if let Some(line) = warned.intersection(&log.fired).next() {
        return Err(format!("line {line} fires, but has a warning\n{unsorted}"));
    }
    let plainly_dead = plainly_dead(&rules, &log, &warned);
    if let Some(line) = plainly_dead.iter().find(|line| !warned.contains(line)) {
        return Err(format!("line {line} never matches, but has no warning\n{unsorted}"));
    }

    let mut log = Log::default();
    let (is_covered, errors) = (run_all(&rules, true, &mut log), diagnostics(&sorted));
    let is_gap = |(message, _): &(String, _)| message.starts_with("missing rule: no rule takes");
    if is_covered != errors.is_empty() || !errors.iter().all(is_gap) {
        return Err(format!("every pair has a rule: {is_covered}\n{sorted}{errors:?}"));
    }
    Ok(vec![
        ("no warning", warned.is_empty()),
        ("a plainly dead alternative", !plainly_dead.is_empty()),
        ("a gap", !is_covered),
        ("a covered match", is_covered && sorted.contains("match")),
        ("cover by falling back", is_covered && log.has_fallen_back),
        ("two wildcards that leave a gap", log.is_contested),
        (
            "two wildcards and no gap",
            is_covered && rules.rival.is_some() && rules.wildcard.is_some(),
        ),
    ])
}

/// The alternatives that never match, in a `match` that is the whole body of a written rule. A
/// warning on the rule stands for all of them.
fn plainly_dead(rules: &Rules, log: &Log, warned: &BTreeSet<usize>) -> Vec<usize> {
    let unwarned = rules.written.iter().filter(|rule| !warned.contains(&rule.alternatives[0].0));
    let arms = unwarned.flat_map(|rule| match &rule.body {
        Body::Match(_, arms) => &arms[..],
        _ => &[],
    });
    let lines = arms.flat_map(|arm| &arm.alternatives).map(|(line, _)| *line);
    lines.filter(|line| !log.matched.contains(line)).collect()
}
