//! Recursions on numbers run without agents. Wherever one stops, the net must be what the rules give.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use inet_core::{Error, Net, Port, net, rules};

rules! {
    enum Recursions {
        #[erase] Del, #[duplicate] Dup(a, b), Int[i64], Float[f64], Pair(a, b),
        Add(sum, other), Choose[i64](result), Tak(result, y, z), Halve[f64](result), Sum(result),
        Doubling[i64](result), Swap(result),
    }

    Pair(a, b) >< Pair(x, y) => a ~ x, b ~ y;
    Add(r, Int[b]) >< Int[a] if a >= 0 => r ~ Int[a + b];
    Add(r, Float[b]) >< Float[a] => r ~ Float[a + b];
    Swap(r) >< Pair(a, b) => r ~ Pair(b, a);

    Choose[n](r) >< Int[k]
        | k == 0 || k == n => r ~ Int[1]
        | otherwise => Choose[n - 1](Add(r, b)) ~ Int[k - 1], Choose[n - 1](b) ~ Int[k];
    Tak(r, Int[y], Int[z]) >< Int[x]
        | y < x =>
            Tak(a, Int[y], Int[z]) ~ Int[x - 1], Tak(b, Int[z], Int[x]) ~ Int[y - 1],
            Tak(c, Int[x], Int[y]) ~ Int[z - 1], Tak(r, b, c) ~ a
        | otherwise => r ~ Int[z];
    Halve[x](r) >< Int[n]
        | n == 0 => r ~ Float[x]
        | otherwise => Halve[x / 2.0](Add(r, b)) ~ Int[n - 1], Halve[x / 4.0](b) ~ Int[n - 1];
    Sum(r) >< Int[n] | n == 0 => r ~ Int[0] | otherwise => Sum(Add(r, Int[n])) ~ Int[n - 1];
    Doubling[x](r) >< Int[n]
        | n == 0 => r ~ Int[x]
        | otherwise => Doubling[x](Dup(a, Dup(b, Del))) ~ Int[n - 1], Swap(Pair(Add(r, c), c)) ~ Pair(a, b);
}

type Build = fn(&mut Net<Recursions>) -> Port;

/// Stepping gives each rule one unit of fuel, so it takes the slow way nearly everywhere.
#[track_caller]
fn assert_at_every_limit(build: Build, expected: &str) {
    let mut net = Net::new();
    let _root = build(&mut net);
    let total = std::iter::from_fn(|| net.step().unwrap()).count() as u64;
    for limit in 1..=total {
        let mut net = Net::new();
        let root = build(&mut net);
        let first = match net.reducer().max_interactions(limit).run() {
            Ok(stats) | Err(Error::InteractionLimit { stats, .. }) => stats.interactions,
            Err(error) => panic!("{error}"),
        };
        assert_eq!((first, net.reduce().unwrap().interactions), (limit, total - limit));
        assert_eq!(net.show(&root).to_string(), expected);
    }
}

#[test]
fn a_limit_may_fall_on_any_rule() {
    assert_at_every_limit(|net| net!(net, |r| Choose[7](r) ~ Int[3]), "Int[35]");
    assert_at_every_limit(|net| net!(net, |r| Tak(r, Int[4], Int[2]) ~ Int[7]), "Int[4]");
    assert_at_every_limit(|net| net!(net, |r| Halve[256.0](r) ~ Int[4]), "Float[81.0]");
}

#[test]
fn a_result_may_outgrow_a_word_and_pass_through_other_agents() {
    assert_at_every_limit(
        |net| net!(net, |r| Doubling[1 << 40](r) ~ Int[12]),
        "Int[4503599627370496]",
    );
}

#[test]
fn a_rule_that_does_not_apply_leaves_the_callers_waiting() {
    let mut net = Net::<Recursions>::new();
    let _root = net!(net, |r| Doubling[-1](r) ~ Int[3]);
    let Err(Error::NoRule { pair, count, .. }) = net.reduce() else { panic!("it is not stuck") };
    assert!(pair.contains("Add") && pair.contains("Int[-1]") && count == 1, "{pair}");
}

#[test]
fn a_recursion_may_be_deeper_than_the_stack_or_shared_by_threads() {
    const DEPTH: i64 = if cfg!(inet_single_nodes) { 3_000 } else { 300_000 };
    let sum = format!("Int[{}]", DEPTH * (DEPTH + 1) / 2);
    assert_reduces!(Recursions, { |r| Sum(r) ~ Int[DEPTH] } => sum, 2 * DEPTH as u64 + 1);

    let mut net = Net::<Recursions>::new();
    let (n, expected) = if cfg!(inet_single_nodes) { (12, 924) } else { (22, 705_432) };
    let root = net!(net, |r| Choose[n](r) ~ Int[n / 2]);
    assert_eq!(net.reducer().threads(4).run().unwrap().interactions, 3 * expected - 2);
    assert_eq!(net.show(&root).to_string(), format!("Int[{expected}]"));
}

/// Its method is named like one of an integer's.
struct Counter(AtomicU64);

impl Counter {
    fn count_call(&self, n: u8) -> u8 {
        self.0.fetch_add(1, Relaxed);
        n
    }
}

static CALLS: Counter = Counter(AtomicU64::new(0));

#[allow(non_camel_case_types, dead_code, reason = "it poses as the primitive, and is only shown")]
#[derive(Debug)]
struct i8(Box<u8>);

rules! {
    enum Counting { Int[u8], Fake[i8], Tree(result), Max(result, other), Wrap[i8](result), Either(result) }

    Tree(r) >< Int[n]
        | n == 0 => r ~ Int[CALLS.count_call(7)]
        | otherwise => Tree(Max(r, b)) ~ Int[CALLS.count_call(n - 1)], Tree(b) ~ Int[n - 1];
    Max(r, Int[b]) >< Int[a] => r ~ Int[a.max(b)];

    Wrap[x](r) >< Int[n] | n == 0 => r ~ Fake[x] | otherwise => Wrap[x](Either(r)) ~ Int[n - 1];
    Either(r) >< Fake[x] => r ~ Fake[x];
}

#[test]
fn each_expression_runs_once() {
    assert_reduces!(Counting, { |r| Tree(r) ~ Int[12] } => "Int[7]", 3 * 4096 - 2);
    assert_eq!(CALLS.0.load(Relaxed), 2 * 4096 - 1);
}

#[test]
fn a_type_that_has_a_primitive_s_name_takes_the_slow_way() {
    assert_reduces!(Counting, { |r| Wrap[i8(Box::new(5))](r) ~ Int[9] } => "Fake[i8(5)]", 19);
}
