//! An exported system, whose importer adds agents and rules.

use inet_core::rules;

/// Not `Clone`, which only the sorts and the written rules excuse.
#[derive(Debug)]
struct Unique(u8);

rules! {
    #[export]
    enum Exported {
        #[erase] Del,
        #[duplicate] for<A> Dup(a: +A, b: +A): -A,
        Int[i64]: +Int,
        Coin[u8, Unique]: +Coin,
        Add(other: -Int, sum: +Int): -Int,
        Spend[Unique](result: +Int): -Int,
        Next(other: -Int, result: +Int): -Coin,
        Wrap(result),
    }

    Add(Int[b], r) >< Int[a] => r ~ Int[a + b];
    Spend[u](r) >< Int[n] => r ~ Int[n - i64::from(u.0)];
    Dup(a, b) >< Coin[n, u] if n < 5 => a ~ Coin[n, Unique(0)], b ~ Coin[n, u];
    Dup(a, b) >< Coin[mut m, u] if m >= 5 => a ~ Coin[m, u], b ~ Coin[m, Unique(0)];
    Next(x, r) >< Coin[_, _], x ~ v @ _ => Add(Int[1], r) ~ v;
    Wrap(r) >< v @ _ => r ~ v;
}

same_when_pasted! { "exported", Exported, [Unique],
    Importer {
        inet_core::rules! {
            use Exported;

            enum Importer { #[partial] Zero: +Int, Swap(result) }

            Add(x, r) >< Zero => r ~ x;
            Wrap(r) >< Int[0] => r ~ Zero;
            Swap(r) >< Wrap(x) => r ~ x;
            Swap(r) >< v @ _ => r ~ Wrap(v);
        }
    },
    { |r| Add(Int[1], r) ~ Int[2] } => "Int[3]",
    { |r| Dup(r, Del) ~ Zero } => "Zero",
    { |r| Dup(Del, r) ~ Coin[1, Unique(1)] } => "Coin[1, Unique(1)]",
    { |r| Next(Zero, r) ~ Coin[0, Unique(0)] } => "Int[1]",
    { |r| Wrap(r) ~ Zero } => "Zero",
    { |r| Wrap(r) ~ Int[0] } => "Zero",
    { |r| Swap(r) ~ Int[1] } => "Wrap(Int[1])",
    { |r| Add(Del, r) ~ Int[2] } => "stuck",
    { |r| Add(Swap(Del), r) ~ Int[2] } => "stuck",
    { |r| Add(Wrap(Del), r) ~ Int[2] } => "stuck",
    { |r| Add(w, r) ~ Int[2], Next(w, Del) ~ Coin[0, Unique(0)] } => "waits",
}
