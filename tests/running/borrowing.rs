//! Generic systems, attributes that borrow, and rules that run nets of their own.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use inet_core::{Net, net, rules};

use crate::work::Job;
use crate::{THREADS, scaled};

rules! {
    enum Slices<'a, T: Ord, const CHUNK: usize> {
        Part[&'a mut [T]], Best[Option<&'a T>],
        Sort[&'a AtomicUsize](least), Min(result, other),
    }

    Sort[chunks](r) >< Part[items]
        | items.len() <= CHUNK => {
            let () = items.sort(),
            let _ = chunks.fetch_add(1, Relaxed),
            r ~ Best[items.first()],
        }
        | otherwise => {
            let (left, right) = items.split_at_mut(items.len() / 2),
            Sort[chunks](a) ~ Part[left],
            Sort[chunks](b) ~ Part[right],
            Min(r, b) ~ a,
        }
    Min(r, Best[b]) >< Best[a] => r ~ Best[a.min(b)];
}

#[test]
fn threads_work_on_the_callers_data() {
    let length = scaled(1 << 6, 1 << 14, 1 << 18);
    for threads in THREADS {
        let mut words: Vec<_> = (0..length).map(|n| format!("{:06}", length - n)).collect();
        let chunks = AtomicUsize::new(0);
        let mut net = Net::<Slices<String, 8>>::new();
        let root = net!(net, |r| Sort[&chunks](r) ~ Part[&mut words]);
        net.reducer().threads(threads).run().unwrap();
        assert!(matches!(net.take(root), Ok(Slices::Best(Some(least))) if least == "000001"));
        drop(net);
        assert_eq!(chunks.into_inner(), length / 8);
        assert!(words.chunks(8).all(<[_]>::is_sorted));
    }
}

rules! {
    enum Local { Counter[Rc<Cell<u32>>], Bump }

    Bump >< Counter[counter] => let () = counter.set(counter.get() + 1);
}

#[test]
fn one_thread_needs_no_send() {
    let (mut net, counter) = (Net::<Local>::new(), Rc::new(Cell::new(0)));
    net!(net, Bump ~ Counter[counter.clone()]);
    let reducer = net.reducer().max_interactions(9).max_memory(1 << 20);
    reducer.run().unwrap();
    assert_eq!((counter.get(), Rc::strong_count(&counter)), (1, 1));
}

fn runs_a_net(threads: usize) -> bool {
    Job::fib(scaled(4, 10, 14)).finish(threads, 0).interactions > 0
}

rules! {
    enum Outer { Depth[u32], Inner[Box<Job>], Split[usize] }

    Split[threads] >< Depth[0] if runs_a_net(threads) => Split[threads] ~ Inner[Box::new(Job::fib(5))];
    Split[threads] >< Depth[n] if n > 0 => Split[threads] ~ Depth[n - 1], Split[threads] ~ Depth[n - 1];
    Split[threads] >< Inner[job] => let _ = job.finish(threads, 0);
}

#[test]
fn guards_and_attributes_reduce_other_nets() {
    for (outer, inner) in [(1, 1), (1, 2), (3, 1), (3, 2)] {
        let mut net = Net::<Outer>::new();
        net!(net, Split[inner] ~ Depth[3]);
        let stats = net.reducer().threads(outer).run().unwrap();
        assert_eq!(stats.interactions, 15 + 8);
    }
}
