//! The judge on a simulated clock.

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
fn a_producer_that_outruns_a_costly_consumer_is_held_to_the_ceiling() {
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
