//! `match`, falling back and warnings, against brute force on whole terms.

mod alone;
mod beside;
mod meaning;
mod random;
mod self_pairs;
mod terms;

use std::collections::BTreeMap;

use fastrand::Rng;

use super::setting;

/// A shorter run does not count the kinds of case.
const SETS: usize = 500;

/// The kinds of case that a set turned out to be, or else its fault.
type Trial = Result<Vec<(&'static str, bool)>, String>;

/// Fails if a set has a fault, or a kind of case is in less than one of `rarest` sets.
fn for_each_seed(rarest: usize, trial: fn(&mut Rng) -> Trial) {
    let (first, sets) = (setting("INET_ORACLE_SEED", 0), setting("INET_ORACLE_MATCHES", 100));
    let (mut tally, mut faults) = (BTreeMap::<_, usize>::new(), Vec::new());
    for seed in (first..).take(sets) {
        match trial(&mut Rng::with_seed(seed as u64)) {
            Err(fault) => faults.push(format!("seed {seed}: {fault}\n")),
            Ok(kinds) => kinds.into_iter().for_each(|(kind, is_present)| {
                *tally.entry(kind).or_default() += usize::from(is_present);
            }),
        }
    }
    println!("sets of each kind: {tally:?}");
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(8)].join("\n");
    assert!(faults.is_empty(), "{} faults, of which the shortest are:\n{shortest}", faults.len());
    for (kind, count) in tally {
        assert!(sets < SETS || count >= sets / rarest, "only {count} sets with {kind}");
    }
}
