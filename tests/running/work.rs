//! One system with programs of several shapes, and what each must come to.

use inet_core::{Error, Net, Port, Stats, net, rules};

/// Takes a while, and gives its argument back.
fn slowly(n: i64) -> i64 {
    (0..20).fold(n, |n, _| std::hint::black_box(n))
}

rules! {
    pub enum Work {
        Int[i64], Nil, Cons[i64](tail), Leaf, Node(left, right),
        #[erase] Del,
        #[duplicate(Nil, Cons)] Four(a, b, c, d),
        Add(sum, other), Next(result), Fib(result), Gcd(result), Loop[i64](result),
        Range(list), Sum[i64](result), SlowSum[i64](result), Length(result), Double(list),
        Tree(tree), Size(result), Count(before, after), Walk[i64](after), Then(tree, after),
        Endless(list), Bush(tree),
    }

    Add(r, Int[y]) >< Int[x] => r ~ Int[x + y];
    Next(r) >< Int[n] => r ~ Int[n + 1];
    Fib(r) >< Int[n]
        | n < 2 => r ~ Int[n]
        | otherwise => Add(r, b) ~ a, Fib(a) ~ Int[n - 1], Fib(b) ~ Int[n - 2];
    Gcd(r) >< Node(a, Int[0]) => r ~ a;
    Gcd(r) >< Node(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Node(Int[b], Int[a % b]);
    Loop[sum](r) >< Int[n]
        | n == 0 => r ~ Int[sum]
        | otherwise => Loop[sum + n](r) ~ Int[n - 1];

    Range(list) >< Int[n]
        | n == 0 => list ~ Nil
        | otherwise => list ~ Cons[n](tail), Range(tail) ~ Int[n - 1];
    Sum[sum](r) >< Nil => r ~ Int[sum];
    Sum[sum](r) >< Cons[n](tail) => Sum[sum + n](r) ~ tail;
    SlowSum[sum](r) >< Nil => r ~ Int[sum];
    SlowSum[sum](r) >< Cons[n](tail) => SlowSum[sum + slowly(n)](r) ~ tail;
    Length(r) >< Nil => r ~ Int[0];
    Length(r) >< Cons[_](tail) => Next(r) ~ rest, Length(rest) ~ tail;
    Double(list) >< Nil => list ~ Nil;
    Double(list) >< Cons[n](tail) => list ~ Cons[2 * n](rest), Double(rest) ~ tail;

    Tree(t) >< Int[depth]
        | depth == 0 => t ~ Leaf
        | otherwise => t ~ Node(a, b), Tree(a) ~ Int[depth - 1], Tree(b) ~ Int[depth - 1];
    Size(r) >< Leaf => r ~ Int[1];
    Size(r) >< Node(a, b) => Size(x) ~ a, Size(y) ~ b, Add(r, y) ~ x;
    Count(before, after) >< Leaf => Next(after) ~ before;
    Count(before, after) >< Node(a, b) => Count(before, mid) ~ a, Count(mid, after) ~ b;
    Walk[n](after) >< Leaf => after ~ Int[n + 1];
    Walk[n](after) >< Node(a, b) => Walk[n](mid) ~ a, Then(b, after) ~ mid;
    Then(tree, after) >< Int[n] => Walk[n](after) ~ tree;

    Endless(list) >< Int[n] => list ~ Cons[n](tail), Endless(tail) ~ Int[n + 1];
    Bush(t) >< Leaf => t ~ Node(a, b), Bush(a) ~ Leaf, Bush(b) ~ Leaf;
}

/// A net with the integer that it must give, and the interactions that that takes.
pub struct Job {
    pub net: Net<Work>,
    pub root: Port,
    pub result: i64,
    pub interactions: u64,
}

impl Job {
    pub fn new(result: i64, interactions: i64, build: impl FnOnce(&mut Net<Work>) -> Port) -> Self {
        let mut net = Net::new();
        Self { root: build(&mut net), net, result, interactions: interactions.try_into().unwrap() }
    }

    pub fn fib(n: i64) -> Self {
        let fib = |n| (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0;
        Self::new(fib(n), 3 * fib(n + 1) - 2, |net| net!(net, |r| Fib(r) ~ Int[n]))
    }

    pub fn chain(n: i64) -> Self {
        Self::new(triangle(n), n + 1, |net| net!(net, |r| Loop[0](r) ~ Int[n]))
    }

    pub fn pipeline(n: i64) -> Self {
        Self::new(
            4 * triangle(n),
            4 * (n + 1),
            |net| net!(net, |r| Range(Double(Double(Sum[0](r)))) ~ Int[n]),
        )
    }

    pub fn tree_size(depth: i64) -> Self {
        let leaves = 1 << depth;
        Self::new(leaves, 5 * leaves - 3, |net| net!(net, |r| Tree(Size(r)) ~ Int[depth]))
    }

    /// One of each shape.
    pub fn assortment() -> [Self; 4] {
        let [fib, steps, depth] = crate::scaled([8, 60, 4], [17, 5_000, 10], [22, 50_000, 14]);
        [Self::fib(fib), Self::chain(steps), Self::pipeline(steps), Self::tree_size(depth)]
    }

    /// Runs to the end, after earlier runs that fired so many rules.
    #[track_caller]
    pub fn finish(mut self, threads: usize, fired: u64) -> Stats {
        let stats = self.net.reducer().threads(threads).run().unwrap();
        self.check(fired + stats.interactions);
        stats
    }

    /// Checks the result and the count, and that nothing else is left in the net.
    #[track_caller]
    pub fn check(mut self, fired: u64) {
        assert_eq!(int(&mut self.net, self.root), self.result);
        assert_eq!(fired, self.interactions);
        assert_empty(&self.net);
    }
}

pub fn triangle(n: i64) -> i64 {
    n * (n + 1) / 2
}

#[track_caller]
pub fn int(net: &mut Net<Work>, port: Port) -> i64 {
    match net.take(port) {
        Ok(Work::Int(n)) => n,
        _ => panic!("no integer is there"),
    }
}

/// The list `length, …, 2, 1`, made by hand.
pub fn list(net: &mut Net<Work>, length: i64) -> Port {
    let nil = net.add(Work::Nil);
    (1..=length).fold(nil, |tail, n| net.add(Work::Cons(n, tail)))
}

#[track_caller]
pub fn assert_empty(net: &impl std::fmt::Debug) {
    let state = format!("{net:?}");
    assert!(state.contains("live_bytes: 0,"), "{state}");
}

/// The figures of a run, however it ended.
#[track_caller]
pub fn stats_of(outcome: &Result<Stats, Error>) -> Stats {
    match outcome {
        Ok(stats)
        | Err(
            Error::InteractionLimit { stats, .. }
            | Error::MemoryLimit { stats, .. }
            | Error::NoRule { stats, .. },
        ) => *stats,
        Err(error) => panic!("{error}"),
    }
}
