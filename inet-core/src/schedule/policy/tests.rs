//! The decisions that one worker makes.

use super::*;

#[test]
fn the_quantum_settles_at_one_look_whatever_a_rule_costs() {
    for (nanos, expected) in [(1, QUANTUM), (20, 1000), (5_000, 4), (100_000_000, 1)] {
        let next =
            |quantum, _| next_quantum(quantum, quantum, Duration::from_nanos(quantum * nanos));
        assert_eq!((0..13).fold(1, next), expected);
        assert_eq!(next(QUANTUM, 0), expected, "it falls at once");
    }
    assert_eq!(next_quantum(1, 1, Duration::ZERO), 2, "it rises slowly");
}

#[test]
fn a_site_is_costly_while_one_run_in_five_is() {
    let runs = |cost: Cost, times: &[Duration]| times.iter().fold(cost, |cost, &it| cost.after(it));
    let (slow, fast) = (COSTLY, COSTLY / 2);
    assert_eq!(runs(Cost::SUSPECT, &[fast]), Cost::CHEAP);
    assert_eq!(runs(Cost::CHEAP, &[slow, fast]), Cost::CHEAP, "a page fault");
    let costly = runs(Cost::CHEAP, &[slow, slow]);
    assert!(costly >= Cost::HIGH);
    assert!(runs(costly, &[slow, fast, fast, fast, fast].repeat(100)) >= Cost::HIGH);
    assert_eq!(runs(costly, &[[slow; 100], [fast; 100]].concat()[..113]), Cost::CHEAP);
}

#[test]
fn a_recursion_gives_its_largest_call_and_a_list_its_half() {
    assert_eq!([1, 30, 1000].map(pairs_to_give), [1, 1, 500]);
}

#[test]
fn growth_is_told_apart_by_its_cause() {
    let mut growth = Growth::from(0);
    assert_eq!(growth.observe(STREAM_BYTES, 0), None);
    assert_eq!(growth.observe(STREAM_BYTES + 8, 0), Some(Grown::InOneTask));
    assert_eq!(growth.observe(3 * STREAM_BYTES, 3 * STREAM_BYTES - 8), Some(Grown::InManyTasks));
    assert_eq!(growth.observe(0, 0), None);

    let sizes = (1..=16 * LARGE_BYTES / STREAM_BYTES).map(|step| step * STREAM_BYTES);
    let turns = sizes.filter(|&live| growth.observe(live, 0) == Some(Grown::Twofold));
    assert_eq!(turns.map(|live| live / LARGE_BYTES).collect::<Vec<_>>(), [1, 2, 4, 8]);
}

#[test]
fn a_slice_grows_on_a_chain_and_falls_when_pairs_are_left_behind() {
    let mut slice = Slice::FIRST;
    (0..16).for_each(|_| slice.observe(slice.rules, 1));
    assert_eq!(slice.rules, QUANTUM);
    (0..12).for_each(|_| slice.observe(slice.rules, 2));
    assert_eq!(slice.rules, 1);
}

#[test]
fn sweeps_take_time_in_step_with_growth() {
    let (mut swept, mut visited) = (0, 0);
    for live in (0..1 << 30).step_by(4096) {
        if should_sweep(live, swept) {
            (swept, visited) = (live, visited + live);
        }
    }
    assert!((1 << 29..1 << 31).contains(&visited));
}
