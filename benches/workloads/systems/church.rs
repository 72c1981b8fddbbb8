//! Church numerals on combinators: a constructor for λ, one for application, and labelled fans.

use inet_core::rules;

use super::data::Data;

rules! {
    use Data;

    #[export]
    pub enum Church {
        Lam(variable, body),
        App(argument, result),
        #[duplicate(Lam, App, Tick, Mark, Fan)]
        Fan[i64](first, second),
        Numeral[i64](term),
        Iterate[i64](function, argument, result),
        /// The function that wraps its argument in a `Mark`.
        Tick,
        Mark(inner),
        Marks[i64](count),
    }

    App(a, r) >< Lam(x, body) => a ~ x, r ~ body;
    App(a, r) >< Tick => r ~ Mark(a);

    Numeral[label](r) >< Int[n] => r ~ Lam(f, Lam(x, body)), Iterate[label](f, x, body) ~ Int[n];
    Iterate[label](f, x, r) >< Int[n]
        | n == 1 => f ~ App(x, r)
        | otherwise => f ~ Fan[label](App(x, y), g), Iterate[label](g, y, r) ~ Int[n - 1];

    Marks[n](r) >< Mark(inner) => Marks[n + 1](r) ~ inner;
    Marks[n](r) >< Nil => r ~ Int[n];
}
