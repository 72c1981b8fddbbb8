//! `Reducer::on_progress` reports on a run, and can end it.

use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use inet_core::{Error, Net, Port, Stats, net, rules};

use crate::THREADS;

rules! {
    enum Work<'a> {
        Int[u64],
        Spin,
        /// Adds up the numbers from one to `n`, slowly while the flag is set.
        Sum[&'a AtomicBool, u64](total),
    }

    Spin >< Int[n] => Spin ~ Int[note_if_late(n)];
    Sum[is_slow, sum](r) >< Int[n]
        | n == 0 => r ~ Int[sum]
        | otherwise => Sum[is_slow, sum + sleep_if(is_slow, n)](r) ~ Int[n - 1];
}

fn sleep_if(is_slow: &AtomicBool, n: u64) -> u64 {
    if is_slow.load(Relaxed) {
        thread::sleep(Duration::from_millis(2));
    }
    note_if_late(n)
}

/// The time between two reports, as documented.
const PERIOD: Duration = Duration::from_millis(100);

thread_local! {
    /// When this thread fired its first rule since the last report.
    static RESUMED_AT: Cell<Option<Instant>> = const { Cell::new(None) };
    /// The rules that it has fired while the next report was overdue.
    static LATE_RULES: Cell<u64> = const { Cell::new(0) };
}

/// Lateness is counted in rules, since a slow or busy machine adds time but no rules.
fn note_if_late(n: u64) -> u64 {
    let resumed_at = RESUMED_AT.get().unwrap_or_else(Instant::now);
    RESUMED_AT.set(Some(resumed_at));
    LATE_RULES.set(LATE_RULES.get() + u64::from(resumed_at.elapsed() > 2 * PERIOD));
    n
}

/// Four sums, of 10,001 interactions each.
fn sums(is_slow: &AtomicBool) -> (Net<Work<'_>>, [Port; 4]) {
    let mut net = Net::<Work>::new();
    let totals = [(); 4].map(|()| net!(net, |r| Sum[is_slow, 0](r) ~ Int[10_000]));
    (net, totals)
}

/// Cancels the run once three reports or more have shown progress, and returns them.
fn watch(net: &mut Net<Work>, threads: usize, most_late_rules: u64) -> Vec<Stats> {
    let (began, caller) = (Instant::now(), thread::current().id());
    let mut reports = Vec::new();
    RESUMED_AT.set(None);
    LATE_RULES.set(0);
    let reducer = net.reducer().threads(threads).on_progress(|stats| {
        assert_eq!(thread::current().id(), caller);
        reports.push(*stats);
        assert!(began.elapsed() >= PERIOD * reports.len() as u32, "{threads}: too many reports");
        RESUMED_AT.set(None);
        let late_rules = LATE_RULES.take();
        assert!(late_rules <= most_late_rules, "{threads}: a report is {late_rules} rules late");
        let has_advanced = reports[0].interactions < stats.interactions;
        assert!(has_advanced || reports.len() < 100, "{threads}: the count stands still");
        if has_advanced && reports.len() >= 3 { Break(()) } else { Continue(()) }
    });
    assert_eq!(reducer.run(), Err(Error::Cancelled));
    assert!(reports.is_sorted_by_key(|stats| stats.interactions));
    reports
}

#[test]
fn a_tight_loop_reports_several_times_a_second() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        net!(net, Spin ~ Int[0], Spin ~ Int[0]);
        assert!(watch(&mut net, threads, 10_000)[0].peak_bytes > 0);
    }
}

#[test]
fn slow_rules_report_as_often_and_cancelling_leaves_the_net_whole() {
    for threads in THREADS {
        let is_slow = AtomicBool::new(true);
        let (mut net, totals) = sums(&is_slow);
        let reported = watch(&mut net, threads, 20).pop().unwrap().interactions;

        is_slow.store(false, Relaxed);
        let rest = net.reduce().unwrap().interactions;
        if threads == 1 {
            assert_eq!(reported + rest, 40_004);
        } else {
            assert!(reported + rest <= 40_004);
        }
        for total in &totals {
            assert_eq!(net.show(total).to_string(), "Int[50005000]");
        }
    }
}

#[test]
fn reports_go_on_when_cheap_rules_turn_costly() {
    for threads in THREADS {
        let (is_slow, mut net) = (AtomicBool::new(false), Net::<Work>::new());
        let _total = net!(net, |r| Sum[&is_slow, 0](r) ~ Int[u64::from(u32::MAX)]);
        let mut reports = 0;
        RESUMED_AT.set(None);
        let reducer = net.reducer().threads(threads).on_progress(|_| {
            RESUMED_AT.set(None);
            let late_rules = LATE_RULES.take();
            if is_slow.swap(true, Relaxed) {
                assert!(late_rules <= 20, "{threads}: a report is {late_rules} rules late");
            }
            reports += 1;
            if reports < 4 { Continue(()) } else { Break(()) }
        });
        assert_eq!(reducer.run(), Err(Error::Cancelled));
    }
}

#[test]
fn reports_change_neither_the_count_nor_the_limits() {
    for threads in THREADS {
        let is_slow = AtomicBool::new(false);
        let (mut net, _) = sums(&is_slow);
        let reducer = net.reducer().threads(threads).max_interactions(30_000);
        let result = reducer.on_progress(|_| Continue(())).run();
        assert!(matches!(result, Err(Error::InteractionLimit { .. })));
        let reducer = net.reducer().threads(threads);
        let stats = reducer.on_progress(|_| Continue(())).run().unwrap();
        assert_eq!(stats.interactions, 10_004);
    }
}

#[test]
fn a_wait_for_a_port_can_be_cancelled() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        let (never, _) = net.wire();
        net!(net, Spin ~ Int[0]);
        let mut calls = 0;
        let reducer = net.reducer().threads(threads).until(&never);
        let reducer = reducer.on_progress(|_| {
            calls += 1;
            Break(())
        });
        assert_eq!(reducer.run(), Err(Error::Cancelled));
        assert_eq!(calls, 1);
    }
}
