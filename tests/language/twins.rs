//! Branches that mirror each other share their code. Each must still be its own rule.

use inet_core::{Error, Net, net, rules};

rules! {
    enum Bubbling { Nil, Int[i64], Cons(head, tail), Larger(result, other) }

    Larger(r, Int[x]) >< Cons(Int[y], ys) if x > y => r ~ Cons(Int[y], t), Larger(t, Int[x]) ~ ys;
    Larger(r, Int[x]) >< Cons(Int[y], ys) if x < y => r ~ Cons(Int[x], t), Larger(t, Int[y]) ~ ys;
    Larger(r, x) >< Nil => r ~ Cons(x, Nil);
}

rules! {
    enum Keyed { Nil, Cons[u8](tail), Merge[u8, u8](result, other) }

    Merge[x, _](r, xs) >< Nil => r ~ Cons[x](xs);
    Merge[x, n](r, xs) >< Cons[y](ys)
        | x <= y => r ~ Cons[x](tail), Merge[y, n - 1](tail, ys) ~ xs
        | otherwise => r ~ Cons[y](tail), Merge[x, n + 1](tail, xs) ~ ys;
}

#[test]
fn each_step_names_its_own_branch_and_runs_only_its_expressions() {
    let mut net = Net::<Keyed>::new();
    // The first branch's `n - 1` would overflow in every step that is not its own.
    let r = net!(net, |r| Merge[2, 0](r, Cons[5](Cons[7](Nil))) ~ Cons[1](Cons[6](Nil)));
    let steps = std::iter::from_fn(|| net.step().unwrap());
    let is_first: Vec<_> = steps.map(|it| it.rule().contains("n - 1")).collect();
    assert_eq!(is_first, [false, true, false, true, false]);
    assert_eq!(net.show(&r).to_string(), "Cons[1](Cons[2](Cons[5](Cons[6](Cons[7](Nil)))))");
}

#[test]
fn numbers_of_any_size_with_a_limit_at_any_rule() {
    for large in [9, 1 << 46, i64::MAX] {
        for limit in 1..=4 {
            let mut net = Net::<Bubbling>::new();
            let r = net!(net, |r| Larger(r, Int[5]) ~ Cons(Int[-large], Cons(Int[large], Cons(Int[7], Nil))));
            let first = match net.reducer().max_interactions(limit).run() {
                Ok(stats) | Err(Error::InteractionLimit { stats, .. }) => stats.interactions,
                Err(error) => panic!("{error}"),
            };
            assert_eq!((first, net.reduce().unwrap().interactions), (limit, 4 - limit));
            let expected =
                format!("Cons(Int[-{large}], Cons(Int[5], Cons(Int[7], Cons(Int[{large}], Nil))))");
            assert_eq!(net.show(&r).to_string(), expected);
        }
    }
}

#[test]
fn a_case_that_neither_takes_is_stuck() {
    assert_stuck!(Bubbling, { |r| Larger(r, Int[5]) ~ Cons(Int[1], Cons(Int[5], Nil)) });
}
