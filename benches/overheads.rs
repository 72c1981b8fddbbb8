//! What nesting costs against rules flattened by hand, what a small net costs against a thread, how
//! the cost of a large net grows, and what `put` and `get` cost against a clone.

use std::hint::black_box;
use std::thread;
use std::time::Instant;

use inet_core::{Agents, Net, net, rules};

/// Neighbouring Fibonacci numbers, which take Euclid's algorithm the most steps.
const HARD: (i64, i64) = (1_548_008_755_920, 956_722_026_041);
const REPEATS: i64 = 100_000;

macro_rules! gcd_system {
    ($name:ident { $($agents:tt)* } $($rules:tt)*) => {
        rules! {
            enum $name {
                Int[i64],
                Pair(left, right),
                Gcd(result),
                Repeat[i64](sum),
                Then[i64, i64](sum),
                $($agents)*
            }

            Repeat[sum](r) >< Int[n]
                | n == 0 => r ~ Int[sum]
                | otherwise => Gcd(Then[sum, n](r)) ~ Pair(Int[HARD.0], Int[HARD.1]);
            Then[sum, n](r) >< Int[divisor] => Repeat[sum + divisor](r) ~ Int[n - 1];
            $($rules)*
        }

        impl $name {
            fn repeat() {
                let mut net = Net::<Self>::new();
                let sum = net!(net, |r| Repeat[0](r) ~ Int[black_box(REPEATS)]);
                net.reduce().unwrap();
                assert!(matches!(net.take(sum), Ok(Self::Int(REPEATS))));
            }
        }
    };
}

gcd_system! {
    Nested {}

    Gcd(r) >< Pair(a, Int[0]) => r ~ a;
    Gcd(r) >< Pair(Int[a], Int[b]) if b != 0 => Gcd(r) ~ Pair(Int[b], Int[a % b]);
}

gcd_system! {
    Flat { Gcd1(result, a), Gcd2[i64](result) }

    Gcd(r) >< Pair(a, b) => Gcd1(r, a) ~ b;
    Gcd1(r, a) >< Int[b]
        | b == 0 => r ~ a
        | otherwise => Gcd2[b](r) ~ a;
    Gcd2[b](r) >< Int[a] => Gcd(r) ~ Pair(Int[b], Int[a % b]);
}

fn small_net() {
    let mut net = Net::<Nested>::new();
    let divisor = net!(net, |r| Gcd(r) ~ Pair(Int[black_box(21)], Int[black_box(14)]));
    net.reduce().unwrap();
    assert!(matches!(net.take(divisor), Ok(Nested::Int(7))));
}

rules! {
    enum Lists { Nil, Cons[u64](tail), Double(result) }

    Double(r) >< Nil => r ~ Nil;
    Double(r) >< Cons[x](xs) => r ~ Cons[2 * x](tail), Double(tail) ~ xs;
}

/// Builds a list, maps it and reads it back. Returns the net's peak bytes.
fn large_net(length: u64) -> usize {
    let mut net = Net::<Lists>::new();
    let nil = net.add(Lists::Nil);
    let list = (0..length).fold(nil, |tail, head| net.add(Lists::Cons(head, tail)));
    let mut list = net!(net, |r| Double(r) ~ list);
    let (stats, mut sum) = (net.reduce().unwrap(), 0);
    while let Ok(Lists::Cons(head, tail)) = net.take(list) {
        (sum, list) = (sum + head, tail);
    }
    assert_eq!(sum, length * (length - 1));
    stats.peak_bytes
}

#[derive(Agents, Clone)]
enum Expr {
    Num(i64),
    Var(String),
    Add(Box<Expr>, Box<Expr>),
    Neg(Box<Expr>),
}

rules! {
    use Expr;
    enum Calc {}
}

fn bushy(nodes: u32) -> Expr {
    match nodes {
        1 => Expr::Num(1),
        2 => Expr::Neg(Box::new(Expr::Var(String::new()))),
        _ => Expr::Add(Box::new(bushy(nodes / 2)), Box::new(bushy((nodes - 1) / 2))),
    }
}

fn deep(nodes: u32) -> Expr {
    (1..nodes).fold(Expr::Num(1), |inner, _| Expr::Neg(Box::new(inner)))
}

/// The milliseconds for `clone`, `put` and `get`, as the best of ten.
fn conversions(value: &Expr) -> [f64; 3] {
    let mut best = [f64::INFINITY; 3];
    for _ in 0..10 {
        let (mut net, start) = (Net::<Calc>::new(), Instant::now());
        let (copy, cloned) = (black_box(value.clone()), start.elapsed());
        let (port, put) = (net.put(copy), start.elapsed());
        let (_back, got) = (black_box(net.get::<Expr>(port).unwrap()), start.elapsed());
        for (best, time) in best.iter_mut().zip([cloned, put - cloned, got - put]) {
            *best = best.min(time.as_secs_f64() * 1e3);
        }
    }
    best
}

fn spawn_and_join() {
    thread::spawn(|| black_box(())).join().unwrap();
}

/// The seconds for one call of each, as the best of twenty batches taken in turn.
fn race(calls: u32, contenders: [fn(); 2]) -> [f64; 2] {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..20 {
        for (best, contender) in best.iter_mut().zip(contenders) {
            let start = Instant::now();
            (0..calls).for_each(|_| contender());
            *best = best.min(start.elapsed().as_secs_f64() / f64::from(calls));
        }
    }
    best
}

fn main() {
    let [nested, flat] = race(1, [Nested::repeat, Flat::repeat]).map(|seconds| seconds * 1e3);
    println!(
        "gcd: nested {nested:.1} ms, flattened by hand {flat:.1} ms, ratio {:.2}",
        nested / flat
    );
    let [net, thread] = race(1000, [small_net, spawn_and_join]).map(|seconds| seconds * 1e6);
    println!("a small net {net:.2} µs, a thread {thread:.1} µs, ratio 1/{:.0}", thread / net);
    let [small, large] = race(1, [|| _ = large_net(1_000_000), || _ = large_net(10_000_000)]);
    let growth = large_net(10_000_000) as f64 / large_net(1_000_000) as f64;
    println!(
        "a list of 10 million against 1 million ({:.0} ms): {:.1} times the time, {growth:.1} times the memory",
        small * 1e3,
        large / small
    );
    for (shape, build) in [("bushy", bushy as fn(_) -> _), ("deep", deep)] {
        // Only `clone` and `drop` need this much stack.
        let measure = move || conversions(&build(1_000_000));
        let thread = thread::Builder::new().stack_size(256 << 20).spawn(measure).unwrap();
        let [clone, put, get] = thread.join().unwrap();
        println!(
            "a {shape} value of a million nodes: clone {clone:.1} ms, put {:.2} times that, get {:.2}",
            put / clone,
            get / clone
        );
    }
}
