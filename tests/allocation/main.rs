//! Runs in which the allocator refuses. It refuses the whole process, so there is no test harness.

mod gathering;
mod programs;
mod stingy;
mod templates;

use std::sync::Arc;

use inet_core::{Error, Net, Port, Stats, net};

use gathering::gathering_may_be_refused_at_any_allocation;
use programs::{Build, Deep, Growing, PROGRAMS};
use templates::{a_false_count_allocates_nothing_large, memory_may_run_out_within_a_copy};

const THREADS: [usize; 3] = [1, 2, 5];

macro_rules! run {
    ($($test:ident),* $(,)?) => {$(
        print!("test {} ... ", stringify!($test));
        std::io::Write::flush(&mut std::io::stdout()).unwrap();
        $test();
        println!("ok");
    )*};
}

fn main() {
    let has = |flag: &str| std::env::args().any(|argument| argument == flag);
    if has("--confined") {
        return confined();
    }
    // Single nodes have no reserve.
    if has("--list") || cfg!(inet_single_nodes) {
        return;
    }
    run! {
        a_new_net_allocates_nothing,
        each_allocation_of_a_run_may_be_refused,
        memory_may_run_out_at_any_size,
        each_allocation_of_a_profile_may_be_refused,
        a_refused_net_is_dropped_without_allocating,
        a_stuck_pair_waits_for_memory_to_be_described,
        the_reserve_covers_a_full_stack_of_wide_rules,
        gathering_may_be_refused_at_any_allocation,
        memory_may_run_out_within_a_copy,
        a_false_count_allocates_nothing_large,
        under_an_address_space_limit,
    }
}

/// One program, with the count of an undisturbed run.
struct Trial {
    build: Build,
    result: i64,
    interactions: u64,
}

fn trials() -> [Trial; 3] {
    PROGRAMS.map(|(build, result)| {
        let mut net = Net::new();
        build(&mut net, None, &Arc::default());
        Trial { build, result, interactions: net.reduce().unwrap().interactions }
    })
}

impl Trial {
    /// Lets `run` disturb a run, and then finishes it. Tells whether anything was refused.
    fn attempt(
        &self,
        grants: Option<usize>,
        run: impl FnOnce(&mut Net<Growing>) -> Result<u64, Error>,
    ) -> bool {
        let (mut net, owner) = (Net::new(), Arc::default());
        let root = (self.build)(&mut net, grants, &owner);
        let outcome = run(&mut net);
        let was_refused = stingy::relent();
        let fired = match outcome {
            Ok(fired) => fired,
            Err(Error::MemoryLimit { limit: None, stats, .. }) if was_refused => {
                stats.interactions + net.reduce().unwrap().interactions
            }
            Err(error) => panic!("{error}"),
        };
        stingy::relent();
        assert_eq!(fired, self.interactions);
        assert_eq!(int(&mut net, root), self.result);
        assert_eq!(Arc::strong_count(&owner), 1);
        was_refused
    }
}

fn int(net: &mut Net<Growing>, port: Port) -> i64 {
    match net.take(port) {
        Ok(Growing::Int(n)) => n,
        _ => panic!("no integer is there"),
    }
}

fn reduce(net: &mut Net<Growing>, threads: usize) -> Result<u64, Error> {
    let stats = net.reducer().threads(threads).run()?;
    Ok(stats.interactions)
}

#[track_caller]
fn assert_refused(outcome: Result<Stats, Error>) {
    assert!(matches!(outcome, Err(Error::MemoryLimit { limit: None, .. })), "{outcome:?}");
}

/// Calls `is_refused` with 0, 1, 2 and so on, until all that a run asks for is granted.
#[track_caller]
fn for_each_refusal(mut is_refused: impl FnMut(usize) -> bool) -> usize {
    (0..).take_while(|&grants| is_refused(grants)).count()
}

fn a_new_net_allocates_nothing() {
    stingy::refuse_after(0);
    drop(Net::<Growing>::new());
    assert!(!stingy::relent());
}

fn each_allocation_of_a_run_may_be_refused() {
    let mut with_threads = 0;
    for trial in trials() {
        let from_the_start = |grants, threads| {
            trial.attempt(None, |net| {
                stingy::refuse_after(grants);
                reduce(net, threads)
            })
        };
        assert!(for_each_refusal(|grants| from_the_start(grants, 1)) > 2);
        for threads in [2, 5] {
            // The reserve, and the room to start threads in.
            assert!(from_the_start(0, threads) && from_the_start(1, threads));
            with_threads +=
                for_each_refusal(|grants| trial.attempt(Some(grants), |net| reduce(net, threads)));
        }
    }
    assert!(with_threads > 50);
}

/// Unlike a count of allocations, a ceiling also tests the start of the threads.
fn memory_may_run_out_at_any_size() {
    for trial in trials() {
        for threads in THREADS {
            let mut bytes = 0;
            while trial.attempt(None, |net| {
                stingy::refuse_beyond(bytes);
                reduce(net, threads)
            }) {
                bytes += 512 + bytes / 8;
            }
            assert!(bytes > 0);
        }
    }
}

fn each_allocation_of_a_profile_may_be_refused() {
    for trial in trials() {
        let refusals = for_each_refusal(|grants| {
            trial.attempt(None, |net| {
                stingy::refuse_after(grants);
                Ok(net.profile()?.widths().iter().sum())
            })
        });
        assert!(refusals > 2);
    }
}

fn a_refused_net_is_dropped_without_allocating() {
    for threads in THREADS {
        for (build, _) in PROGRAMS {
            for_each_refusal(|grants| {
                let owner = Arc::default();
                let before = stingy::in_use();
                let mut net = Net::new();
                build(&mut net, Some(grants), &owner);
                let is_refused = reduce(&mut net, threads).is_err();
                stingy::relent();
                stingy::refuse_after(0);
                drop(net);
                assert!(!stingy::relent());
                assert_eq!(Arc::strong_count(&owner), 1);
                assert_eq!(stingy::in_use(), before);
                is_refused
            });
        }
    }
}

fn a_stuck_pair_waits_for_memory_to_be_described() {
    let mut net = Net::<Growing>::new();
    net!(net, Nil ~ Int[1]);
    assert!(matches!(net.reduce(), Err(Error::NoRule { .. })));
    stingy::refuse_after(0);
    let outcome = net.reduce();
    stingy::relent();
    assert_refused(outcome);
}

fn the_reserve_covers_a_full_stack_of_wide_rules() {
    fn descend<const BYTES: usize>() {
        for threads in [1, 2] {
            for bytes in (0..24).map(|step| step << 20) {
                let mut net = Net::<Deep<BYTES>>::new();
                let _root = net!(net, |r| Down(r) ~ Int[0]);
                stingy::refuse_beyond(bytes);
                let outcome = net.reducer().threads(threads).run();
                stingy::relent();
                assert_refused(outcome);
            }
        }
    }
    descend::<120>();
    descend::<129>();
    descend::<4096>();
}

fn under_an_address_space_limit() {
    if cfg!(target_os = "linux") {
        let status = std::process::Command::new("sh")
            .args(["-c", r#"ulimit -v 262144 && exec "$0" --confined"#])
            .arg(std::env::current_exe().unwrap())
            .status();
        assert!(status.unwrap().success());
    }
}

/// In 256 MiB of address space a tiny net works, and an endless one is refused by the system itself.
fn confined() {
    for threads in THREADS {
        let mut net = Net::<Growing>::new();
        let root = net!(net, |r| Add(r, Int[1]) ~ Int[2]);
        assert_eq!(reduce(&mut net, threads), Ok(1));
        assert_eq!(int(&mut net, root), 3);
    }
    for threads in THREADS {
        let mut net = Net::<Deep<1000>>::new();
        let _roots = net!(net, |r, s| Down(r) ~ Int[0], Down(s) ~ Int[0]);
        assert_refused(net.reducer().threads(threads).run());
    }
}
