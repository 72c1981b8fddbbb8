//! Threads change nothing but the time.

use std::collections::HashSet;
use std::hint::black_box;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};

use inet_core::{Error, Net, net, rules};

use crate::scaled;
use crate::work::{Job, Work};

#[test]
fn a_thousand_runs_give_one_result_and_one_count() {
    for threads in [1, 2, 3, 8, 64] {
        for run in 0..scaled(2, if threads < 64 { 1_000 } else { 100 }, 1_000) {
            let job = match run % 3 {
                0 => Job::fib(scaled(9, 12, 20)),
                1 => Job::tree_size(scaled(5, 7, 12)),
                _ => Job::pipeline(scaled(50, 200, 10_000)),
            };
            job.finish(threads, 0);
        }
    }
}

#[test]
fn a_sequential_chain_on_many_threads() {
    Job::chain(scaled(100, 1_000_000, 100_000_000)).finish(8, 0);
}

#[test]
fn a_net_moves_between_threads_and_is_read_from_several() {
    let mut job = Job::fib(12);
    let _ = job.net.reducer().threads(2).max_interactions(100).run();
    let reduce = move || {
        job.net.reduce().unwrap();
        job
    };
    let job = thread::spawn(reduce).join().unwrap();
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(job.net.show(&job.root).to_string(), "Int[144]"));
        }
    });
}

#[test]
fn every_error_is_the_same_on_one_thread_and_on_many() {
    let error = |threads, interactions, bytes| {
        let mut net = Net::<Work>::new();
        for n in 0..8 {
            net!(net, Fib(Sum[n](Del)) ~ Int[scaled(5, 12, 18) + n % 2]);
        }
        let _list = net!(net, |list| Range(list) ~ Int[scaled(500, 5_000, 50_000)]);
        let reducer = net.reducer().threads(threads);
        let outcome = reducer.max_interactions(interactions).max_memory(bytes).run();
        outcome.unwrap_err()
    };
    let errors = |threads| {
        [
            error(threads, u64::MAX, usize::MAX),
            error(threads, 300, usize::MAX),
            error(threads, u64::MAX, 4_000),
        ]
    };
    let alone = errors(1);
    assert!(matches!(
        alone,
        [Error::NoRule { count: 8, .. }, Error::InteractionLimit { .. }, Error::MemoryLimit { .. }]
    ));
    for threads in [2, 3, 8, 64] {
        let texts = |errors: &[Error; 3]| errors.each_ref().map(|it| format!("{it} {it:?}"));
        let together = errors(threads);
        assert_eq!(together, alone);
        assert_ne!(together[1], alone[2]);
        assert_eq!(texts(&together), texts(&alone));
    }
}

/// The threads that have fired a rule.
#[derive(Default)]
struct Meeting(Mutex<HashSet<ThreadId>>);

impl Meeting {
    /// Signs in, and tells how many have.
    fn attend(&self) -> usize {
        thread::yield_now();
        let mut present = self.0.lock().unwrap();
        present.insert(thread::current().id());
        present.len()
    }
}

rules! {
    enum Meet<'a> { Until[&'a Meeting, usize], Present[usize], Split[u32] }

    Split[depth] >< Until[meeting, wanted]
        | depth == 0 => Until[meeting, wanted] ~ Present[0]
        | otherwise => Split[depth - 1] ~ Until[meeting, wanted], Split[depth - 1] ~ Until[meeting, wanted];
    Until[meeting, wanted] >< Present[count]
        | count < wanted => Until[meeting, wanted] ~ Present[meeting.attend()]
        | otherwise => ;
}

/// No loop ends before `expected` threads are in one, so the run ends only if they all work at once.
fn assert_threads_meet(threads: usize, expected: usize) {
    let (meeting, mut net) = (Meeting::default(), Net::<Meet>::new());
    net!(net, Split[expected.ilog2().max(3) + 3] ~ Until[&meeting, expected]);
    let reducer = net.reducer().threads(threads);
    reducer.max_interactions(100_000_000).run().unwrap();
    assert_eq!(meeting.attend(), expected);
}

#[test]
fn all_threads_work_at_once() {
    for threads in [2, 3, 8] {
        assert_threads_meet(threads, threads);
    }
}

#[test]
fn zero_threads_means_every_core() {
    let cores = thread::available_parallelism().unwrap().get();
    // A meeting may end before a surplus thread arrives, so the number is also read directly.
    let options = format!("{:?}", Net::<Meet>::new().reducer().threads(0));
    assert!(options.contains(&format!("threads: {cores},")), "{options}");
    assert_threads_meet(0, cores);
    Job::fib(scaled(8, 18, 25)).finish(0, 0);
}

/// Recurses until it is so many bytes below `top`.
fn dig(top: usize, bytes: usize) {
    let frame = black_box([0_u8; 1024]);
    if top - frame.as_ptr().addr() < bytes {
        dig(top, bytes);
    }
    black_box(&frame);
}

rules! {
    #[context(has_dug: AtomicBool)]
    enum Deep { Dig[ThreadId, usize], Go }

    Dig[caller, bytes] >< Go
        | has_dug.load(Relaxed) =>
        | thread::current().id() == caller => Dig[caller, bytes] ~ Go, let () = thread::yield_now()
        | otherwise => let () = dig((&raw const bytes).addr(), bytes), let () = has_dug.store(true, Relaxed);
}

#[test]
fn a_worker_has_the_stack_of_a_main_thread() {
    let asked = std::env::var("RUST_MIN_STACK").map_or(0, |bytes| bytes.parse().unwrap());
    let (bytes, caller) = (asked.max(8 << 20) - (512 << 10), thread::current().id());
    let mut net = Net::<Deep>::with_context(false.into());
    net!(net, Dig[caller, bytes] ~ Go, Dig[caller, bytes] ~ Go);
    net.reducer().threads(2).max_interactions(100_000_000).run().unwrap();
    assert!(net.context().load(Relaxed));
}

#[test]
fn a_worker_has_more_stack_if_the_environment_asks() {
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", "threads::a_worker_has_the_stack_of_a_main_thread"])
        .env("RUST_MIN_STACK", (32 << 20).to_string())
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"), "{output:?}");
}
