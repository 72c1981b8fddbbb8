//! The agents that several workloads share.

use inet_core::rules;

rules! {
    #[export]
    pub enum Data {
        Int[i64],
        Nil,
        Cons[i64](tail),
    }
}

rules! {
    use Data;

    /// The input of a sort, and the check of its output.
    #[export]
    pub enum Sorting {
        Random[u64](list),
        Check[i64, i64](checksum),
        #[erase(Nil, Cons)]
        Skip,
    }

    Random[seed](list) >< Int[n]
        | n == 0 => list ~ Nil
        | otherwise => list ~ Cons[value(seed)](tail), Random[next(seed)](tail) ~ Int[n - 1];

    Check[_, sum](r) >< Nil => r ~ Int[sum];
    Check[last, sum](r) >< Cons[x](xs)
        | last <= x => Check[x, checksum(sum, x)](r) ~ xs
        | otherwise => r ~ Int[-1], Skip ~ xs;
}

pub const SEED: u64 = 0x2545_F491_4F6C_DD1D;

pub fn next(seed: u64) -> u64 {
    seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1)
}

pub fn value(seed: u64) -> i64 {
    (seed >> 33) as i64 % 10_000
}

pub fn checksum(sum: i64, value: i64) -> i64 {
    sum.wrapping_mul(31).wrapping_add(value) & 0xFFFF_FFFF
}

/// What `Random[SEED]` makes.
pub fn random_values(count: i64) -> impl Iterator<Item = i64> {
    std::iter::successors(Some(SEED), |&seed| Some(next(seed))).map(value).take(count as usize)
}
