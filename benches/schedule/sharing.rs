//! Sharing in the λ-calculus: `true` is negated 2ⁿ times by a function that is doubled n times.

use inet_core::{Net, net, rules};

use crate::one_stack::{APP, DEL, DUP, LAM, OneStack};
use crate::{Options, race, timed};

rules! {
    enum Lambda { #[erase] Del, #[duplicate] Dup(a, b), Lam(variable, body), App(argument, result) }

    App(a, r) >< Lam(x, body) => x ~ a, r ~ body;
}

/// From the doublings to the interactions, and the seconds that they take.
type Contender = fn(u32) -> (u64, f64);

fn ours(doublings: u32) -> (u64, f64) {
    let mut net = Net::<Lambda>::new();
    let not = net!(net, |f| f ~ Lam(App(Lam(Del, Lam(y, y)), App(Lam(x, Lam(Del, x)), r)), r));
    let function = (0..doublings)
        .fold(not, |f, _| net!(net, |g| g ~ Lam(x, z), Dup(App(y, z), App(x, y)) ~ f));
    let result = net!(net, |r| App(Lam(x, Lam(Del, x)), r) ~ function);
    let (stats, seconds) = timed(|| net.reduce().expect("a normal form"));
    assert_eq!(net.show(&result).to_string(), "Lam(w0, Lam(Del, w0))");
    (stats.interactions, seconds)
}

fn plain<const ORDER: u8>(doublings: u32) -> (u64, f64) {
    let net = &mut OneStack::<ORDER>::with_capacity(16 << doublings);
    let boolean = |net: &mut OneStack<ORDER>, value| {
        let x = net.wire();
        let [outer, inner] = if value { [x, DEL] } else { [DEL, x] };
        let body = net.node(LAM, [inner, x]);
        net.node(LAM, [outer, body])
    };
    let (no, yes, r) = (boolean(net, false), boolean(net, true), net.wire());
    let second = net.node(APP, [yes, r]);
    let first = net.node(APP, [no, second]);
    let mut function = net.node(LAM, [first, r]);
    for _ in 0..doublings {
        let [x, y, z] = [net.wire(), net.wire(), net.wire()];
        let calls = [net.node(APP, [y, z]), net.node(APP, [x, y])];
        let copy = net.node(DUP, calls);
        net.link(copy, function);
        function = net.node(LAM, [x, z]);
    }
    let (argument, result) = (boolean(net, true), net.wire());
    let call = net.node(APP, [argument, result]);
    net.link(call, function);
    let outcome = timed(|| net.reduce());
    let result = net.follow(result);
    let [variable, _] = net.open(result);
    assert_ne!(net.follow(variable), DEL, "the result is false");
    outcome
}

const ORDERS: [Contender; 8] = [
    plain::<0>, plain::<1>, plain::<2>, plain::<3>, plain::<4>, plain::<5>, plain::<6>, plain::<7>,
];

pub fn report(options: &Options) {
    let times = race(options.runs, ORDERS.len(), |order| ORDERS[order](18).1);
    let best = (0..ORDERS.len()).min_by(|&a, &b| times[a].total_cmp(&times[b])).unwrap_or(0);
    println!("| Negations | Million interactions | inet, s | One stack, s | Times as fast |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for doublings in [18, 20, 22, 24] {
        let mut count = None;
        let times = race(options.runs, 2, |index| {
            let (interactions, seconds) = [ours, ORDERS[best]][index](doublings);
            assert_eq!(*count.get_or_insert(interactions), interactions);
            seconds
        });
        let (millions, ratio) = (count.unwrap_or(0) as f64 / 1e6, times[1] / times[0]);
        println!(
            "| 2^{doublings} | {millions:.0} | {:.3} | {:.3} | {ratio:.2} |",
            times[0], times[1]
        );
    }
}
