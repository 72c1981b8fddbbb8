//! Callers try the easy cases of a rule in place. Each way out of that must lead to the same net.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use inet_core::{Error, Net, net, rules};

rules! {
    enum Sums {
        #[erase] Del, #[duplicate] Dup(a, b), Int[i64], Pair(a, b), Nil, Unit,
        Add(other, sum), Square(result), Swap(result), Start(result),
    }

    Pair(a, b) >< Pair(x, y) => a ~ x, b ~ y;
    Add(Int[y], r) >< Int[x] => r ~ Int[x + y];
    Swap(r) >< Pair(a, b) => r ~ Pair(b, a);
    Square(r) >< Pair(p, junk) => Swap(Pair(a, b)) ~ p, Dup(c, d) ~ a, Add(b, e) ~ c, Add(e, f) ~ d,
        Dup(Del, g) ~ junk, r ~ Pair(f, g);
    // Only what rules call has shortcuts.
    Start(r) >< Pair(p, junk) => Square(Swap(r)) ~ Pair(p, junk);
}

#[test]
fn a_number_of_any_size_and_a_limit_at_any_rule() {
    for x in [1, (1 << 46) - 1, 1 << 46, -(1 << 46) - 1, 1 << 60] {
        for limit in 1..=11 {
            let mut net = Net::<Sums>::new();
            let r = net!(net, |r| Start(r) ~ Pair(Pair(Int[3], Int[x]), Unit));
            let first = match net.reducer().max_interactions(limit).run() {
                Ok(stats) | Err(Error::InteractionLimit { stats, .. }) => stats.interactions,
                Err(error) => panic!("{error}"),
            };
            assert_eq!((first, first + net.reduce().unwrap().interactions), (limit.min(10), 10));
            assert_eq!(net.show(&r).to_string(), format!("Pair(Unit, Int[{}])", 2 * x + 3));
        }
    }
}

#[test]
fn agents_that_share_an_arm_keep_their_own_rules() {
    let mut net = Net::<Sums>::new();
    let _copies = net!(net, |a, b| Dup(a, b) ~ Square(Swap(Pair(Nil, Unit))));
    let steps = std::iter::from_fn(|| net.step().unwrap());
    let mut partners: Vec<_> =
        steps.map(|it| it.rule().split(" => ").next().unwrap().to_owned()).collect();
    partners.sort();
    let expected = ["Nil", "Pair", "Square", "Swap", "Unit"];
    assert_eq!(partners.len(), expected.len());
    assert!(
        partners.iter().zip(expected).all(|(rule, agent)| rule.contains(agent)),
        "{partners:?}"
    );
}

static DROPS: AtomicUsize = AtomicUsize::new(0);

#[allow(non_camel_case_types, reason = "it poses as the primitive")]
struct u16;

impl Drop for u16 {
    fn drop(&mut self) {
        DROPS.fetch_add(1, Relaxed);
    }
}

rules! {
    enum Posing { Nil, Num[u16], Pair(a, b), Test(other, result), Both(result), Start(result) }

    Test(Nil, r) >< Num[_] => r ~ Nil;
    Both(r) >< Pair(a, b) => Test(b, x) ~ a, Both(y) ~ Nil, r ~ Pair(x, y);
    Both(r) >< Nil => Test(Nil, r) ~ Num[u16];
    Start(r) >< Pair(a, b) => Both(x) ~ Pair(a, b), Test(x, r) ~ Nil;
    Test(x, r) >< Nil => r ~ x;
}

#[test]
fn a_type_that_has_a_primitive_s_name_is_dropped_once() {
    let mut net = Net::<Posing>::new();
    let (r, late) = net!(net, |r, late| Start(r) ~ Pair(Num[u16], late));
    net.reduce().unwrap();
    assert_eq!(DROPS.load(Relaxed), 1);
    net!(net, late ~ Nil);
    net.reduce().unwrap();
    assert_eq!((net.show(&r).to_string(), DROPS.load(Relaxed)), ("Pair(Nil, Nil)".into(), 2));
}
