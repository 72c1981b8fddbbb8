//! The ways to reduce a compiled net.

use inet_core::{Error, Stats};
use inet_model::Rng;

use crate::any_net::Options;
use crate::subject::Subject;

#[derive(Clone, Copy, Debug)]
pub enum Schedule {
    Threads(usize),
    Stepped,
    Profiled,
    /// Stopped at random limits of interactions, and resumed.
    Limited(usize),
    /// The same, but each leg is in a new net, which is loaded from the stored form of the last.
    Stored,
    /// Each leg with other threads and limits, or a few steps.
    Mixed,
}

/// How a reduction ended.
#[derive(Debug, Default)]
pub struct Ending {
    pub interactions: u64,
    /// The pair in the error, and how many are stuck.
    pub stuck: Option<(String, usize)>,
    pub widths: Option<Vec<u64>>,
}

impl Schedule {
    pub const ALL: [Self; 9] = [
        Self::Threads(1),
        Self::Threads(2),
        Self::Threads(8),
        Self::Stepped,
        Self::Profiled,
        Self::Limited(1),
        Self::Limited(2),
        Self::Stored,
        Self::Mixed,
    ];

    /// Reduces a net whose normal form is `total` interactions away.
    pub fn reduce(self, subject: &mut Subject, total: u64, rng: &mut Rng) -> Ending {
        let mut ending = Ending::default();
        loop {
            let left = total.checked_sub(ending.interactions);
            let left = left.expect("more rules fired than in the interpreter");
            // Limits of every magnitude, 0 and exactly what is left among them.
            let limit = rng.u64(0..=left + 1) >> rng.choice([0, 0, 1, 2, 5, 10]).unwrap();
            let mut options = Options::threads(1);
            match self {
                Self::Threads(threads) => options.threads = threads,
                Self::Limited(threads) => {
                    options.threads = threads;
                    options.interactions = Some(limit);
                }
                Self::Stored => {
                    subject.net.store_and_load(&mut subject.free);
                    options.threads = rng.usize(1..=2);
                    options.interactions = Some(limit);
                }
                Self::Mixed if rng.u8(..4) > 0 => {
                    options.threads = rng.choice([1, 1, 2, 3, 8]).unwrap();
                    options.interactions = (rng.u8(..4) > 0).then_some(limit);
                    options.memory = (rng.u8(..3) == 0).then(|| 1 << rng.u8(8..21));
                    options.until = rng.choice(&subject.free).filter(|_| rng.u8(..3) == 0);
                }
                Self::Stepped | Self::Mixed => match subject.net.step() {
                    Ok(true) => {
                        ending.interactions += 1;
                        continue;
                    }
                    result => return ending.close(result.map(|_| Stats::default())),
                },
                Self::Profiled => {
                    let profile = subject.net.profile();
                    if let Ok(profile) = &profile {
                        ending.interactions = profile.widths().iter().sum();
                        ending.widths = Some(profile.widths().to_vec());
                    }
                    return ending.close(profile.map(|_| Stats::default()));
                }
            }
            let fired = match subject.net.run(options) {
                Err(Error::InteractionLimit { stats, .. }) => {
                    assert_eq!(Some(stats.interactions), options.interactions);
                    assert!(limit < left, "stopped at a limit with nothing left to fire");
                    stats.interactions
                }
                Err(Error::MemoryLimit { stats, .. }) if options.memory.is_some() => {
                    stats.interactions
                }
                Ok(stats) if options.until.is_some() => stats.interactions,
                result => {
                    assert!(options.interactions.is_none_or(|limit| left <= limit));
                    return ending.close(result);
                }
            };
            assert!(options.interactions.is_none_or(|limit| fired <= limit));
            ending.interactions += fired;
        }
    }
}

impl Ending {
    fn close(mut self, last_run: Result<Stats, Error>) -> Self {
        let stats = match last_run {
            Ok(stats) => stats,
            Err(Error::NoRule { pair, count, stats, .. }) => {
                self.stuck = Some((pair, count));
                stats
            }
            Err(other) => panic!("{other}"),
        };
        self.interactions += stats.interactions;
        self
    }
}
