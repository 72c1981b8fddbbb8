//! Safe code that unsafe code might not expect.

use inet_core::{Net, net, rules};

use crate::work::Job;

#[test]
fn forgetting_a_reducer_leaves_the_net_as_it_was() {
    let mut job = Job::fib(8);
    std::mem::forget(job.net.reducer().threads(2).until(&job.root));
    job.finish(2, 0);
}

/// A user's trait, with the names of methods that generated code calls.
trait Meddler {
    fn link<A, B>(&self, _: A, _: B) {}
}

impl<T> Meddler for T {}

rules! {
    enum Meddled { Int[u8], Next(result) }

    Next(r) >< Int[n] => r ~ Int[n + 1];
}

#[test]
fn a_trait_in_scope_cannot_take_over_generated_calls() {
    ().link(1, 2);
    let mut net = Net::<Meddled>::new();
    let root = net!(net, |r| Next(r) ~ Int[1]);
    net.reduce().unwrap();
    assert_eq!(net.show(&root).to_string(), "Int[2]");
}
