inet_core::rules! {
#[export]
enum Exported {
    #[erase] Del,
    #[duplicate] #[partial] for<A> Dup(a: +A, b: +A): -A,
    #[partial] Int[i64]: +Int,
    #[partial] Coin[u8, Unique]: +Coin,
    #[partial] Add(other: -Int, sum: +Int): -Int,
    #[partial] Spend[Unique](result: +Int): -Int,
    #[partial] Next(other: -Int, result: +Int): -Coin,
    Wrap(result),
    #[__inet_helper = "Add(_, 0), Int[0]"] AddInt[i64](sum),
    #[__inet_helper = "Next(_, 0), Coin[0, 1]"] NextCoin[u8, Unique](result),
}

Add(other, sum) >< Int[a] => AddInt[a](sum) ~ other;
AddInt[a](sum) >< Int[b] => sum ~ Int[a + b];
Spend[u](result) >< Int[n] => result ~ Int[n - i64::from(u.0)];
Dup(a, b) >< Coin[n, u]
    | n < 5 => a ~ Coin[n, Unique(0)], b ~ Coin[n, u]
    | otherwise => { let mut m = n, a ~ Coin[m, u], b ~ Coin[m, Unique(0)] };
Next(other, result) >< Coin[v, v2] => NextCoin[v, v2](result) ~ other;
NextCoin[_, _](result) >< any @ _ => Add(Int[1], result) ~ any;
Wrap(result) >< any @ _ => result ~ any;
}
