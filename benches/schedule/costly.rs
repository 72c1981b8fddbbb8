//! Lists whose elements each cost some Rust, on two threads, beside rayon.

use inet_core::library::integer_list;
use inet_core::{Net, Port, net, rules};
use rayon::prelude::*;

use crate::{Options, churn, race, timed};

/// The element's work, which is uneven if `spread` is set: from none to twice the steps.
fn work(element: i64, steps: u64, spread: bool) -> i64 {
    let steps = if spread { steps * (churn(element as u64, 2) % 201) / 100 } else { steps };
    churn(element as u64, steps) as i64 & 0xFFFF
}

rules! {
    use inet_core::library::Integers;
    use inet_core::library::Lists;

    enum Costly {
        Work[u64, bool](result: +Int): -Int,
        Worker[u64, bool]: +Fn<Int, Int>,
        Plus: +Fn2<Int, Int, Int>,
        Each[u64, bool](result: +List<Int>): -List<Int>,
        Left[u64, bool](before: -Int, after: +Int): -List<Int>,
        Right[u64, bool](result: +Int): -List<Int>,
    }

    Work[steps, spread](r) >< Int[n] => r ~ Int[work(n, steps, spread)];
    Apply(x, r) >< Worker[steps, spread] => Work[steps, spread](r) ~ x;
    Apply2(a, b, r) >< Plus => Add(b, r) ~ a;

    Each[_, _](r) >< Nil => r ~ Nil;
    Each[s, u](r) >< Cons(x, xs) => r ~ Cons(y, ys), Work[s, u](y) ~ x, Each[s, u](ys) ~ xs;
    Left[_, _](sum, r) >< Nil => r ~ sum;
    Left[s, u](sum, r) >< Cons(x, xs) => Work[s, u](y) ~ x, Add(y, next) ~ sum, Left[s, u](next, r) ~ xs;
    Right[_, _](r) >< Nil => r ~ Int[0];
    Right[s, u](r) >< Cons(x, xs) => Right[s, u](rest) ~ xs, Work[s, u](y) ~ x, Add(y, r) ~ rest;
}

/// Adds up the work on each element of a list.
type Spelling = fn(&mut Net<Costly>, Port, u64, bool) -> Port;

const SPELLINGS: [Spelling; 4] = [
    |net, list, s, u| net!(net, |r| Each[s, u](Fold(Plus, Int[0], r)) ~ list),
    |net, list, s, u| net!(net, |r| Map(Worker[s, u], Fold(Plus, Int[0], r)) ~ list),
    |net, list, s, u| net!(net, |r| Left[s, u](Int[0], r) ~ list),
    |net, list, s, u| net!(net, |r| Right[s, u](r) ~ list),
];

/// The elements, the microseconds of each, and whether those are uneven.
const CASES: [(i64, u64, bool); 9] = [
    (16, 5, false),
    (16, 100, false),
    (16, 1_000, false),
    (16, 20_000, false),
    (256, 5, false),
    (256, 100, false),
    (256, 100, true),
    (8192, 5, false),
    (8192, 5, true),
];

pub fn report(options: &Options) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads");
    let steps_per_micro =
        1.0 / race(5, 1, |_| timed(|| std::hint::black_box(churn(1, 1_000_000))).1)[0];
    println!("Two threads against one: how many times as fast.\n");
    println!("| Elements | µs each | Map | Library's `Map` | Left fold | Right fold | rayon |");
    println!("| ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (length, micros, spread) in CASES {
        let steps = (micros as f64 * steps_per_micro) as u64;
        let element = |n| work(n, steps, spread);
        let expected: i64 = (0..length).map(element).sum();
        let times = race(options.runs, 2 * SPELLINGS.len() + 2, |index| {
            let (sum, seconds) = match (SPELLINGS.get(index / 2), 1 + index % 2) {
                (Some(spelling), threads) => {
                    let mut net = Net::new();
                    let list = integer_list(&mut net, 0..length);
                    let sum = spelling(&mut net, list, steps, spread);
                    let (_, seconds) = timed(|| net.reducer().threads(threads).run());
                    let Ok(Costly::Int(sum)) = net.take(sum) else { panic!("no sum") };
                    (sum, seconds)
                }
                (None, 1) => timed(|| (0..length).map(element).sum()),
                (None, _) => {
                    timed(|| pool.install(|| (0..length).into_par_iter().map(element).sum()))
                }
            };
            assert_eq!(sum, expected);
            seconds
        });
        let ratios: Vec<_> = times.chunks(2).map(|it| format!("{:.2}", it[0] / it[1])).collect();
        let micros = if spread { format!("0 to {}", 2 * micros) } else { micros.to_string() };
        println!("| {length} | {micros} | {} |", ratios.join(" | "));
    }
}
