//! `Reducer::on_progress` reports on a run, and can end it.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use inet_core::{Error, Net, Port, Stats, net, rules};

rules! {
    enum Work<'a> {
        Int[u64],
        Spin,
        /// Adds up the numbers from one to `n`, slowly while the flag is set.
        Sum[&'a AtomicBool, u64](total),
    }

    Spin >< Int[n] => Spin ~ Int[n];
    Sum[is_slow, sum](r) >< Int[n]
        | n == 0 => r ~ Int[sum]
        | otherwise => Sum[is_slow, sum + dawdle(is_slow, n)](r) ~ Int[n - 1];
}

fn dawdle(is_slow: &AtomicBool, n: u64) -> u64 {
    if is_slow.load(Relaxed) {
        thread::sleep(Duration::from_millis(2));
    }
    n
}

const THREADS: [usize; 3] = [1, 2, 8];

/// Four sums, of 10,001 interactions each.
fn sums(is_slow: &AtomicBool) -> (Net<Work<'_>>, [Port; 4]) {
    let mut net = Net::<Work>::new();
    let totals = [(); 4].map(|()| net!(net, |r| Sum[is_slow, 0](r) ~ Int[10_000]));
    (net, totals)
}

/// Cancels the run after a second, and returns what it reported.
fn watch(net: &mut Net<Work>, threads: usize) -> Vec<Stats> {
    let (began, caller) = (Instant::now(), thread::current().id());
    let mut reports = Vec::new();
    let reducer = net.reducer().threads(threads).on_progress(|stats| {
        assert_eq!(thread::current().id(), caller);
        reports.push(*stats);
        if began.elapsed().as_secs() < 1 { Continue(()) } else { Break(()) }
    });
    assert_eq!(reducer.run(), Err(Error::Cancelled));
    assert!((3..=12).contains(&reports.len()), "{threads}: {reports:?}");
    assert!(reports.is_sorted_by_key(|stats| stats.interactions));
    assert!(reports[0].interactions < reports[reports.len() - 1].interactions);
    reports
}

#[test]
fn a_tight_loop_reports_several_times_a_second() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        net!(net, Spin ~ Int[0], Spin ~ Int[0]);
        assert!(watch(&mut net, threads)[0].peak_bytes > 0);
    }
}

#[test]
fn slow_rules_report_as_often_and_cancelling_leaves_the_net_whole() {
    for threads in THREADS {
        let is_slow = AtomicBool::new(true);
        let (mut net, totals) = sums(&is_slow);
        let reported = watch(&mut net, threads).pop().unwrap().interactions;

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

#[test]
fn a_panic_in_the_callback_stops_all_threads_and_reaches_the_caller() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        net!(net, Spin ~ Int[0], Spin ~ Int[0]);
        let reducer = net.reducer().threads(threads);
        let reducer = reducer.on_progress(|_| std::panic::resume_unwind(Box::new(7u8)));
        let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| reducer.run()));
        assert_eq!(payload.unwrap_err().downcast_ref(), Some(&7u8));
        assert_eq!(net.reduce(), Err(Error::Poisoned));
    }
}
