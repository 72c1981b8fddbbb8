//! The verdicts of `rules!` and rustc together, against plain Rust. See `docs/oracles.md`.

mod attribute;
mod case;
mod claims;
mod kinds;
mod layout;
mod rustc;
mod source;
mod trial;
mod truth;

use std::collections::BTreeMap;
use std::path::Path;

use inet_model::setting;

use layout::Layout;
use rustc::Rustc;
use trial::{Fault, Findings, trial};

/// Seeds in one crate. A shorter run does not count the kinds of case.
const BATCH: usize = 20;
const ENOUGH_FOR_EACH_KIND: usize = 400;

#[test]
fn verdicts_agree_with_plain_rust() {
    let first = setting("INET_ORACLE_SEED", 0);
    let seeds = Vec::from_iter(first..first + setting("INET_ORACLE_PROGRAMS", 2));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("verdicts");
    _ = std::fs::remove_dir_all(&folder);
    let rustc = Rustc::new();
    let batch = |seeds: &[u64]| {
        let cases: Vec<_> = seeds.iter().copied().flat_map(case::cases).collect();
        trial(&rustc, &folder.join(seeds[0].to_string()), &cases)
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let findings: Vec<Findings> = std::thread::scope(|scope| {
        let share = |thread| {
            let batches = seeds.chunks(BATCH).skip(thread).step_by(threads);
            scope.spawn(move || Vec::from_iter(batches.map(batch)))
        };
        let shares: Vec<_> = (0..threads).map(share).collect();
        shares.into_iter().flat_map(|share| share.join().unwrap()).collect()
    });

    let mut verdicts = BTreeMap::<_, [usize; 2]>::new();
    for &(kind, is_accepted) in findings.iter().flat_map(|it| &it.verdicts) {
        verdicts.entry(kind).or_default()[usize::from(is_accepted)] += 1;
    }
    let mut checks = BTreeMap::<_, (usize, Vec<&str>)>::new();
    for (fault, failure) in findings.iter().flat_map(|it| &it.checks) {
        let (count, failures) = checks.entry(*fault).or_default();
        *count += 1;
        failures.extend(failure.as_deref());
    }
    println!("sound systems refused and accepted: {verdicts:?}");
    for (fault, (count, failures)) in &checks {
        println!("\n{fault:?} in {} of {count} checks\n{}", failures.len(), failures.join("\n"));
    }
    assert!(checks.values().all(|(_, failures)| failures.is_empty()), "see the faults above");

    let kinds = match seeds.len() {
        ..BATCH => return,
        BATCH..ENOUGH_FOR_EACH_KIND => vec!["any"],
        _ => Vec::from_iter(case::all_kinds().chain(Layout::names_of_splits())),
    };
    for kind in kinds {
        let [refused, accepted] = verdicts.get(kind).copied().unwrap_or_default();
        assert!(accepted * 3 > refused, "too few sound systems are accepted with {kind}");
    }
    for fault in Fault::OFTEN_SOUGHT {
        let count = checks.get(&fault).map_or(0, |(count, _)| *count);
        assert!(count >= seeds.len() / BATCH, "only {count} checks for {fault:?}");
    }
}
