//! The rules that run each shape.

use inet_core::{Net, Stats, net, rules};

use super::shapes::Shape;
use crate::{churn, timed};

/// How many of the leaves are on the left.
fn first(leaves: u64, left: u64) -> u64 {
    (leaves * left / 16).max(1)
}

fn scatter(n: u64) -> u64 {
    churn(churn(n, 2), 2)
}

rules! {
    enum Work<'s> {
        #[erase] Del,
        #[duplicate] Dup(a, b),
        Int[u64], Nil, Cons(head, tail), Leaf, Node[u64](left, right),
        Lam(variable, body), App(argument, result), Tick,
        Run[&'s Shape](result), Add(other, sum), Next(result),
        Split[&'s Shape, u64](result),
        Range(list), Each[&'s Shape](list), Sum[u64](result),
        Stages[u64](input, output), Stage[u64](output), Step[u64](result),
        Grow[u64](tree), Thread[&'s Shape](before, after), Size(result),
        Repeat[&'s Shape, u64](result),
        Rounds[bool](tree, result),
        Doubled(function),
        Fill[bool](sorted, result), Insert[u64](list), Put[u64](tree),
    }

    Run[Shape::Step { cost }](r) >< Int[x] => r ~ Int[churn(x, *cost)];
    Run[Shape::Tree { leaves, left, leaf }](r) >< Int[x] =>
        Split[leaf, *left](Add(Int[x], r)) ~ Int[*leaves];
    Run[Shape::Map { length, element }](r) >< Int[x] =>
        Range(Each[element](Sum[x](r))) ~ Int[*length];
    Run[Shape::Pipeline { length, stages, cost }](r) >< Int[x] =>
        Stages[*cost](list, Sum[x](r)) ~ Int[*stages], Range(list) ~ Int[*length];
    Run[Shape::Accumulator { leaves, left, leaf }](r) >< Int[x] =>
        Grow[*left](Thread[leaf](Int[x], r)) ~ Int[*leaves];
    Run[Shape::Loop { rounds, body }](r) >< Int[x] => Repeat[body, *rounds](r) ~ Int[x];
    Run[Shape::Copying { leaves, rounds, erases }](r) >< Int[x] =>
        Grow[8](tree) ~ Int[*leaves], Rounds[*erases](tree, Add(Int[x], r)) ~ Int[*rounds];
    Run[Shape::Combinators { doublings }](r) >< Int[x] => Doubled(App(Int[x], r)) ~ Int[*doublings];
    Run[Shape::Sorting { length, as_tree: true }](r) >< Int[x] =>
        Fill[true](Leaf, Size(Add(Int[x], r))) ~ Int[*length];
    Run[Shape::Sorting { length, as_tree: false }](r) >< Int[x] =>
        Fill[false](Nil, Sum[x](r)) ~ Int[*length];
    Run[Shape::Then(a, b)](r) >< Int[x] => Run[a](Run[b](r)) ~ Int[x];
    Run[Shape::Both(a, b)](r) >< Int[x] => Run[a](p) ~ Int[x], Run[b](q) ~ Int[x], Add(q, r) ~ p;

    Add(Int[y], r) >< Int[x] => r ~ Int[(x + y) & 0xFFFF_FFFF];
    Next(r) >< Int[x] => r ~ Int[x + 1];

    Split[leaf, left](r) >< Int[n]
        | n <= 1 => Run[leaf](r) ~ Int[n]
        | otherwise => let k = first(n, left),
            Split[leaf, left](a) ~ Int[k], Split[leaf, left](b) ~ Int[n - k], Add(b, r) ~ a;

    Range(list) >< Int[n]
        | n == 0 => list ~ Nil
        | otherwise => list ~ Cons(Int[n], rest), Range(rest) ~ Int[n - 1];
    Each[_](r) >< Nil => r ~ Nil;
    Each[f](r) >< Cons(x, xs) => r ~ Cons(y, ys), Run[f](y) ~ x, Each[f](ys) ~ xs;
    Sum[sum](r) >< Nil => r ~ Int[sum];
    Sum[sum](r) >< Cons(Int[x], xs) => Sum[(3 * sum + x) & 0xFFFF_FFFF](r) ~ xs;

    Stages[cost](input, output) >< Int[n]
        | n == 0 => input ~ output
        | otherwise => Stages[cost](input, Stage[cost](output)) ~ Int[n - 1];
    Stage[_](r) >< Nil => r ~ Nil;
    Stage[cost](r) >< Cons(x, xs) => r ~ Cons(y, ys), Step[cost](y) ~ x, Stage[cost](ys) ~ xs;
    Step[cost](r) >< Int[x] => r ~ Int[churn(x, cost)];

    Grow[left](t) >< Int[n]
        | n <= 1 => t ~ Leaf
        | otherwise => let k = first(n, left),
            t ~ Node[n](a, b), Grow[left](a) ~ Int[k], Grow[left](b) ~ Int[n - k];
    Thread[f](x, r) >< Leaf => Run[f](r) ~ x;
    Thread[f](x, r) >< Node[_](a, b) => Thread[f](x, y) ~ a, Thread[f](y, r) ~ b;
    Size(r) >< Leaf => r ~ Int[1];
    Size(r) >< Node[_](a, b) => Size(x) ~ a, Size(y) ~ b, Add(y, r) ~ x;

    Repeat[f, n](r) >< Int[x]
        | n == 0 => r ~ Int[x]
        | otherwise => Run[f](y) ~ Int[x], Repeat[f, n - 1](r) ~ y;

    Rounds[erases](tree, r) >< Int[n]
        | n == 0 => Size(r) ~ tree
        | erases => Dup(Del, kept) ~ tree, Rounds[erases](kept, r) ~ Int[n - 1]
        | otherwise => Dup(Size(x), kept) ~ tree, Rounds[erases](kept, y) ~ Int[n - 1], Add(y, r) ~ x;

    Doubled(g) >< Int[n]
        | n == 0 => g ~ Tick
        | otherwise => g ~ Lam(x, z), Doubled(Dup(App(y, z), App(x, y))) ~ Int[n - 1];
    App(a, r) >< Lam(x, body) => x ~ a, r ~ body;
    App(a, r) >< Tick => a ~ Next(r);

    Fill[as_tree](sorted, r) >< Int[n]
        | n == 0 => r ~ sorted
        | as_tree => Put[scatter(n)](more) ~ sorted, Fill[as_tree](more, r) ~ Int[n - 1]
        | otherwise => Insert[scatter(n)](more) ~ sorted, Fill[as_tree](more, r) ~ Int[n - 1];
    Insert[x](r) >< Nil => r ~ Cons(Int[x], Nil);
    Insert[x](r) >< Cons(Int[y], ys)
        | x <= y => r ~ Cons(Int[x], Cons(Int[y], ys))
        | otherwise => r ~ Cons(Int[y], rest), Insert[x](rest) ~ ys;
    Put[x](r) >< Leaf => r ~ Node[x](Leaf, Leaf);
    Put[x](r) >< Node[y](a, b)
        | x < y => r ~ Node[y](t, b), Put[x](t) ~ a
        | otherwise => r ~ Node[y](a, t), Put[x](t) ~ b;
}

pub struct Run {
    pub result: u64,
    pub stats: Stats,
    pub seconds: f64,
}

pub fn run(shape: &Shape, threads: usize) -> Run {
    let mut net = Net::<Work>::new();
    let result = net!(net, |r| Run[shape](r) ~ Int[1]);
    let (stats, seconds) = timed(|| net.reducer().threads(threads).run().expect("a normal form"));
    let Ok(Work::Int(result)) = net.take(result) else { panic!("no integer for {shape:?}") };
    Run { result, stats, seconds }
}
