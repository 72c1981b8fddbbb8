//! Moving a list's cells together takes memory, and must stop wherever there is none.

use inet_core::{Error, Net, net, rules};

use crate::{for_each_refusal, stingy};

rules! {
    enum Sorting { Nil, Cons[u16](tail), Sort(sorted), Partition[u16](low, high), Append(result, back) }

    Sort(r) >< Nil => r ~ Nil;
    Sort(r) >< Cons[x](xs) => Partition[x](Sort(Append(r, Cons[x](back))), Sort(back)) ~ xs;
    Partition[_](low, high) >< Nil => low ~ Nil, high ~ Nil;
    Partition[x](low, high) >< Cons[y](ys)
        | y < x => low ~ Cons[y](tail), Partition[x](tail, high) ~ ys
        | otherwise => high ~ Cons[y](tail), Partition[x](low, tail) ~ ys;
    Append(r, back) >< Nil => r ~ back;
    Append(r, back) >< Cons[x](xs) => r ~ Cons[x](tail), Append(tail, back) ~ xs;
}

const LENGTH: u16 = 1 << 13;

/// Returns how many allocations a sort asks for.
fn sort_with_each_refusal(max_memory: usize) -> usize {
    for_each_refusal(|grants| {
        let mut net = Net::<Sorting>::new();
        let nil = net.add(Sorting::Nil);
        let keys = (0..LENGTH).map(|index| index.wrapping_mul(5_063) % LENGTH);
        let list = keys.fold(nil, |tail, key| net.add(Sorting::Cons(key, tail)));
        let mut list = net!(net, |r| Sort(r) ~ list);
        stingy::refuse_after(grants);
        let outcome = net.reducer().max_memory(max_memory).run();
        let was_refused = stingy::relent();
        assert!(matches!(outcome, Ok(_) | Err(Error::MemoryLimit { limit: None, .. })));
        net.reduce().unwrap();
        for expected in 0..LENGTH {
            let Ok(Sorting::Cons(key, tail)) = net.take(list) else { panic!("a cell is lost") };
            assert_eq!(key, expected);
            list = tail;
        }
        was_refused
    })
}

pub fn gathering_may_be_refused_at_any_allocation() {
    // So near a limit, nothing is gathered.
    assert!(sort_with_each_refusal(usize::MAX) > sort_with_each_refusal(1 << 20) + 5);
}
