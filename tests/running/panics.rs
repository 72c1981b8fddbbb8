//! A panic in the user's code reaches the caller, poisons the net, and drops nothing twice.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

use inet_core::{Error, Net, net, rules};

use crate::tracked::{Census, Owning, Site, busy_net};
use crate::work::Work;
use crate::{THREADS, scaled};

#[track_caller]
fn payload_of<T: Any, R>(call: impl FnOnce() -> R) -> T {
    let payload = catch_unwind(AssertUnwindSafe(call)).err();
    let payload = payload.expect("nothing panicked").downcast();
    *payload.expect("the payload is another's")
}

#[track_caller]
pub fn message_of(call: impl FnOnce()) -> &'static str {
    payload_of(call)
}

#[track_caller]
fn assert_poisoned<S: inet_core::System + Send>(net: &mut Net<S>) {
    assert_eq!(net.reduce(), Err(Error::Poisoned));
    assert_eq!(net.reducer().threads(2).run(), Err(Error::Poisoned));
    assert_eq!(net.step().err(), Some(Error::Poisoned));
    assert_eq!(net.profile(), Err(Error::Poisoned));
}

#[test]
fn in_a_guard_an_attribute_a_clone_or_a_drop() {
    let length = scaled(10, 200, 2_000);
    for threads in THREADS {
        for site in [Site::Guard, Site::Attribute, Site::Clone, Site::Drop] {
            for after in [0, 1, length / 2, 2 * length, 6 * length - 1] {
                let census = Census::default();
                let (mut net, roots) = busy_net(&census, length);
                census.panic_at(site, after);
                let payload: Site = payload_of(|| net.reducer().threads(threads).run());
                let visits = census.visits();
                assert_eq!(payload, site);
                assert_poisoned(&mut net);
                thread::yield_now();
                assert_eq!(census.visits(), visits, "a worker ran on");

                // What is left can still be read, changed and dropped.
                assert!(net.to_dot().ends_with("}\n"));
                for root in roots {
                    assert!(!net.show(&root).to_string().is_empty());
                    if let Ok(Owning::Cons(_, tail)) = net.take(root) {
                        net!(net, Del ~ tail);
                    }
                }
                let alive = census.alive();
                drop(net);
                assert!(census.alive() <= alive);
            }
        }
    }
}

#[test]
fn in_a_drop_while_the_net_is_dropped() {
    for after in 0..12 {
        let census = Census::default();
        let (net, _roots) = busy_net(&census, 2);
        census.panic_at(Site::Drop, after);
        assert_eq!(payload_of::<Site, _>(|| drop(net)), Site::Drop);
        assert!(census.alive() < 12 - after);
    }
}

#[test]
fn in_debug_which_loses_nothing() {
    for threads in THREADS {
        let (mut net, census) = (Net::<Owning>::new(), Census::default());
        let root = net!(net, |r| r ~ Item[census.token()], Item[census.token()] ~ Nil);
        census.panic_at(Site::Debug, 0);
        let payload: Site = payload_of(|| net.reducer().threads(threads).run());
        assert_eq!(payload, Site::Debug);
        census.panic_at(Site::Debug, 0);
        assert_eq!(payload_of::<Site, _>(|| net.show(&root).to_string()), Site::Debug);

        assert_eq!(net.show(&root).to_string(), "Item[token]");
        assert!(matches!(net.reduce(), Err(Error::NoRule { .. })));
        drop(net);
        census.assert_all_dropped();
    }
}

#[test]
fn in_on_progress_while_workers_are_busy() {
    for threads in THREADS {
        let mut net = Net::<Work>::new();
        let _root = net!(net, |r| Fib(r) ~ Int[80]);
        let reducer = net.reducer().threads(threads);
        let reducer = reducer.on_progress(|_| resume_unwind(Box::new(7_u8)));
        assert_eq!(payload_of::<u8, _>(|| reducer.run()), 7);
        assert_poisoned(&mut net);
    }
}

/// The thread that must not panic, if any.
type Spared = Option<thread::ThreadId>;

fn panic_unless(spared: Spared) -> Spared {
    if spared != Some(thread::current().id()) {
        resume_unwind(Box::new("a worker"));
    }
    // Valgrind runs one thread at a time.
    thread::yield_now();
    spared
}

rules! {
    enum Spinning { Spin[Spared], Again }

    Spin[spared] >< Again => Spin[panic_unless(spared)] ~ Again;
}

#[test]
fn on_other_threads_stops_the_endless_work_of_the_caller() {
    for threads in [2, 8] {
        for spared in [Some(thread::current().id()), None] {
            let mut net = Net::<Spinning>::new();
            for _ in 0..16 {
                net!(net, Spin[spared] ~ Again);
            }
            let payload: &str = payload_of(|| net.reducer().threads(threads).run());
            assert_eq!(payload, "a worker");
            assert_poisoned(&mut net);
        }
    }
}
