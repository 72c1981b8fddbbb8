//! Nets that grow in different ways. Each comes to one integer, and none allocates in a rule.

use std::sync::Arc;

use inet_core::{Net, Port, net, rules};

use crate::stingy;

rules! {
    pub enum Growing {
        Int[i64], Nil, Cons[i64](tail), Leaf[i64], Node(left, right), Owner[Arc<()>](rest),
        Mark[[u64; 7]],
        Start[Option<usize>](signal), Gate(result, input), Add(sum, other), Size(result),
        Range[Arc<()>](list, done), Tree(tree, done), Watch[[u64; 7]](port),
    }

    // Refusals can begin with the first rule, when all threads have started.
    Start[grants](signal) >< Int[n] => let () = grants.into_iter().for_each(stingy::refuse_after), signal ~ Int[n];

    // `Gate` keeps `Size` from starting before all is built, so that the net does grow.
    Gate(r, input) >< Int[_] => Size(r) ~ input;
    Add(r, Int[y]) >< Int[x] => r ~ Int[x + y];
    Size(r) >< Nil => r ~ Int[0];
    Size(r) >< Leaf[_] => r ~ Int[1];
    Size(r) >< Node(a, b) => Size(x) ~ a, Size(y) ~ b, Add(r, y) ~ x;
    Size(r) >< Cons[_](rest) => Size(Add(r, Int[1])) ~ rest;
    Size(r) >< Owner[_](rest) => Size(r) ~ rest;

    Range[owner](list, done) >< Int[n]
        | n == 0 => list ~ Nil, done ~ Int[0]
        | otherwise => list ~ Owner[owner.clone()](Cons[n](rest)), Range[owner](rest, done) ~ Int[n - 1];
    Tree(t, done) >< Int[n]
        | n == 0 => t ~ Leaf[i64::MAX], done ~ Int[0]
        | otherwise => t ~ Node(a, b), Tree(a, x) ~ Int[n - 1], Tree(b, y) ~ Int[n - 1], Add(done, y) ~ x;
    Watch[_](Nil) >< Mark[_] => ;
}

rules! {
    pub enum Deep<const BYTES: usize> { Int[i64], Nil, Pad[[u8; BYTES]](rest), Down(result), Up(result) }

    // Each call on the stack has much left to build when the one below it returns.
    Down(r) >< Int[n] => Down(below) ~ Int[n + 1], Up(above) ~ below, r ~ Pad[[0; BYTES]](
        Pad[[0; BYTES]](Pad[[0; BYTES]](Pad[[0; BYTES]](Pad[[0; BYTES]](Pad[[0; BYTES]](above))))));
    Up(r) >< Nil => r ~ Nil;
}

/// Adds a program that begins with the agent `Start[grants]`, and returns its result's port.
pub type Build = fn(&mut Net<Growing>, Option<usize>, &Arc<()>) -> Port;

/// Each with its result.
pub const PROGRAMS: [(Build, i64); 3] = [(list, 2_000), (tree, 1 << 11), (matching, 0)];

fn list(net: &mut Net<Growing>, grants: Option<usize>, owner: &Arc<()>) -> Port {
    net!(net, |r| Start[grants](Range[owner.clone()](list, Gate(r, list))) ~ Int[2_000])
}

fn tree(net: &mut Net<Growing>, grants: Option<usize>, _: &Arc<()>) -> Port {
    net!(net, |r| Start[grants](Tree(tree, Gate(r, tree))) ~ Int[11])
}

/// Pairs that take memory to match, and never fire.
fn matching(net: &mut Net<Growing>, grants: Option<usize>, _: &Arc<()>) -> Port {
    for _ in 0..2_000 {
        net!(net, |_port| Watch[[0; 7]](_port) ~ Mark[[0; 7]]);
    }
    net!(net, |r| Start[grants](r) ~ Int[0])
}
