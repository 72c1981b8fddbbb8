//! The policy on a simulated clock.

use super::*;

const SECOND: Duration = Duration::from_secs(1);

/// What a net does in a microsecond.
#[derive(Clone, Copy)]
struct Pace {
    rules: f64,
    bytes: f64,
}

const fn flat(rules: f64) -> Pace {
    Pace { rules, bytes: 0.0 }
}

/// A run that asks for a verdict whenever one is due, and takes one such period to merge.
struct Simulation {
    judge: Judge,
    mode: Mode,
    now: Reading,
    most_live: i64,
}

impl Simulation {
    fn new() -> Self {
        Self { judge: Judge::new(0), mode: Mode::Together, now: Reading::default(), most_live: 0 }
    }

    /// Returns the rules fired, against what one worker would have fired.
    fn run(&mut self, time: Duration, alone: Pace, together: Pace) -> f64 {
        let (start, period) = (self.now, VERDICT_EVERY.as_micros() as f64);
        while self.now.time < start.time + time {
            let is_divided = self.mode == Mode::Together;
            let pace = if is_divided || self.now.is_divided { together } else { alone };
            self.now = Reading {
                time: self.now.time + VERDICT_EVERY,
                fired: self.now.fired + (pace.rules * period) as u64,
                live: (self.now.live + (pace.bytes * period) as i64).max(0),
                is_divided,
                is_helped: is_divided,
            };
            self.most_live = self.most_live.max(self.now.live);
            self.mode = self.judge.observe(self.now);
        }
        (self.now.fired - start.fired) as f64 / (alone.rules * time.as_micros() as f64)
    }
}

#[test]
fn sharing_that_pays_gets_nearly_all_of_the_time() {
    for speed_up in [1.2, 2.0, 60.0] {
        let ratio = Simulation::new().run(SECOND, flat(100.0), flat(100.0 * speed_up));
        assert!(ratio > 0.98 * speed_up, "{speed_up}: {ratio}");
    }
}

#[test]
fn sharing_that_loses_costs_little_however_much_it_loses() {
    for speed_up in [0.01, 0.15, 0.5, 0.8, 0.95] {
        for (time, least) in [(SECOND / 100, 0.92), (SECOND, 0.96)] {
            let ratio = Simulation::new().run(time, flat(100.0), flat(100.0 * speed_up));
            assert!(ratio > least, "{speed_up} for {time:?}: {ratio}");
        }
    }
}

#[test]
fn the_verdict_follows_a_net_that_changes() {
    let mut simulation = Simulation::new();
    for _ in 0..3 {
        assert!(simulation.run(SECOND, flat(100.0), flat(200.0)) > 1.9);
        assert!(simulation.run(SECOND, flat(100.0), flat(20.0)) > 0.93);
    }
}

#[test]
fn rules_that_turn_costly_are_still_shared() {
    let mut simulation = Simulation::new();
    simulation.run(SECOND, flat(500.0), flat(1000.0));
    assert!(simulation.run(SECOND, flat(1.0), flat(2.0)) > 1.9);
}

#[test]
fn a_producer_that_runs_ahead_is_held_to_the_ceiling() {
    let mut simulation = Simulation::new();
    let (alone, together) =
        (Pace { rules: 100.0, bytes: -400.0 }, Pace { rules: 400.0, bytes: 400.0 });
    assert!(simulation.run(SECOND, alone, together) > 2.0);
    assert!(simulation.most_live < 2 * AHEAD_BYTES, "{}", simulation.most_live);
}

/// The consumer is a chain of jobs, so it runs beside the producer in a spell alone too.
#[test]
fn so_is_one_that_outruns_a_costly_consumer() {
    let (mut judge, mut now, mut mode) = (Judge::new(0), Reading::default(), Mode::Together);
    while now.time < 10 * SECOND {
        now.is_helped = mode != Mode::Draining;
        now.time += VERDICT_EVERY;
        now.fired += if now.is_helped { 11 } else { 1 };
        now.live = (now.live + if now.is_helped { 9 << 14 } else { -1 << 14 }).max(0);
        assert!(now.live < 2 * AHEAD_BYTES, "{} after {:?}", now.live, now.time);
        mode = judge.observe(now);
    }
}

#[test]
fn a_net_that_grows_by_itself_is_still_shared() {
    let (alone, together) =
        (Pace { rules: 100.0, bytes: 800.0 }, Pace { rules: 200.0, bytes: 1600.0 });
    assert!(Simulation::new().run(SECOND, alone, together) > 1.4);
}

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
fn growth_is_laid_at_the_door_of_what_caused_it() {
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
