//! How long a caller waits: for a report of progress, and for an agent beside endless work.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use inet_core::{Net, Port, net, rules};

use crate::{Options, churn, race, timed};

rules! {
    enum Waits {
        #[erase] Del, Int[u64], Done, Seed, Node(left, right), Cons[u64](tail),
        Grow(tree), Count(result), Slow(result), Litter(result), Depth(result), Next(result),
        Descend[u64](result), From(stream), Sum[u64, u64](result),
    }

    Grow(t) >< Seed => t ~ Node(a, b), Grow(a) ~ Seed, Grow(b) ~ Seed;
    From(s) >< Int[n] => s ~ Cons[n](rest), From(rest) ~ Int[n + 1];
    Next(r) >< Int[n] => r ~ Int[n + 1];

    Count(r) >< Int[n] | n == 0 => r ~ Done | otherwise => Count(r) ~ Int[n - 1];
    Slow(r) >< Int[n]
        | n == 0 => r ~ Done
        | otherwise => Slow(r) ~ Int[n - 1], let _ = std::hint::black_box(churn(n, if n < 500 { 2_000_000 } else { 0 }));
    Litter(r) >< Int[n] | n == 0 => r ~ Done | otherwise => Grow(Del) ~ Seed, Litter(r) ~ Int[n - 1];
    Depth(r) >< Int[n] | n == 0 => r ~ Int[0] | otherwise => Depth(Next(r)) ~ Int[n - 1];
    Descend[n](r) >< Node(a, b)
        | n == 0 => r ~ Done, Del ~ a, Del ~ b
        | otherwise => Del ~ a, Descend[n - 1](r) ~ b;
    Sum[n, sum](r) >< Cons[x](xs)
        | n == 0 => r ~ Int[sum], Del ~ xs
        | otherwise => Sum[n - 1, sum + x](r) ~ xs;
}

pub fn report_progress(_: &Options) {
    println!("A million cheap rules, then 500 of about 2 ms.\n");
    for threads in [1, 2] {
        let mut net = Net::<Waits>::new();
        let _result = net!(net, |r| Slow(r) ~ Int[1_000_000]);
        let (mut last, mut silence) = (Instant::now(), Duration::ZERO);
        let reducer = net.reducer().threads(threads).on_progress(|_| {
            silence = silence.max(std::mem::replace(&mut last, Instant::now()).elapsed());
            ControlFlow::Continue(())
        });
        reducer.run().expect("a normal form");
        println!("- The longest silence on {threads}: {:.2?}", silence.max(last.elapsed()));
    }
}

const STEPS: u64 = 1_000_000;

type Build = fn(&mut Net<Waits>) -> Port;

const COUNTDOWN: Build = |net| net!(net, |r| Count(r) ~ Int[STEPS]);
const RECURSION: Build = |net| net!(net, |r| Depth(r) ~ Int[STEPS]);

/// What is waited for, and a finite net of as many steps.
const CASES: [(&str, Build, Build); 5] = [
    ("A countdown", COUNTDOWN, COUNTDOWN),
    ("A deep recursion", RECURSION, RECURSION),
    ("A sum of an endless stream", |net| net!(net, |r| From(Sum[STEPS, 0](r)) ~ Int[0]), COUNTDOWN),
    ("A path down an endless tree", |net| net!(net, |r| Grow(Descend[STEPS](r)) ~ Seed), COUNTDOWN),
    (
        "A countdown that starts endless trees",
        |net| net!(net, |r| Litter(r) ~ Int[STEPS]),
        COUNTDOWN,
    ),
];

pub fn report_until(options: &Options) {
    println!("| A million steps beside an endless tree | ms | Times a finite net alone | MiB |");
    println!("| --- | ---: | ---: | ---: |");
    for (name, awaited, finite) in CASES {
        let mut bytes = 0;
        let times = race(options.runs, 2, |index| {
            let mut net = Net::new();
            let port = [awaited, finite][index](&mut net);
            if index == 1 {
                return timed(|| net.reduce().expect("a normal form")).1;
            }
            net!(net, Grow(Del) ~ Seed);
            let reducer = net.reducer().max_memory(1 << 30).until(&port);
            let (stats, seconds) = timed(|| reducer.run().expect("an agent at the port"));
            bytes = stats.peak_bytes;
            seconds
        });
        let (ratio, mebibytes) = (times[0] / times[1], bytes as f64 / f64::from(1 << 20));
        println!("| {name} | {:.1} | {ratio:.1} | {mebibytes:.1} |", times[0] * 1e3);
    }
}
