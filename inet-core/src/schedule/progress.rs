//! When the user's `on_progress` is called.

use std::ops::ControlFlow;
use std::time::Duration;

use super::Stats;
use super::policy::REPORT_EVERY;
use crate::sync::Clock;

pub(crate) type OnProgress<'a> = dyn FnMut(&Stats) -> ControlFlow<()> + 'a;

pub(super) struct Progress<'a> {
    report: &'a mut OnProgress<'a>,
    pub clock: Clock,
    due: Duration,
    /// The interactions of earlier parts of the same run.
    pub earlier: u64,
}

impl<'a> Progress<'a> {
    pub fn new(report: &'a mut OnProgress<'_>) -> Self {
        Self { report, clock: Clock::start(), due: REPORT_EVERY, earlier: 0 }
    }

    pub fn time_left(&self, fired: u64) -> Duration {
        self.due.saturating_sub(self.now(fired))
    }

    /// Without a clock, a rule is taken to last ten nanoseconds.
    fn now(&self, fired: u64) -> Duration {
        self.clock.read().unwrap_or(Duration::from_nanos(fired.saturating_mul(10)))
    }

    pub fn report_if_due(&mut self, fired: u64, stats: impl FnOnce() -> Stats) -> ControlFlow<()> {
        if self.time_left(fired).is_zero() {
            let stats = stats();
            (self.report)(&Stats { interactions: self.earlier + stats.interactions, ..stats })?;
            self.due = self.now(fired) + REPORT_EVERY;
        }
        ControlFlow::Continue(())
    }
}
