//! A copy of a template can be far larger than the reserve, and a stored one can lie about its size.

use std::sync::Arc;

use inet_core::{Error, Net, Template, net, rules};

use crate::stingy;

rules! {
    #[template]
    #[context(big: Option<Template<Copying>>)]
    enum Copying { Int[u64], Nil, Owner[Arc<()>](rest), Count[u64](result), Twice(result), #[erase] Del }

    Count[n](r) >< Nil => r ~ Int[n];
    Count[n](r) >< Owner[_](rest) => Count[n + 1](r) ~ rest;
    Twice(r) >< Nil => let big = big.as_ref().ok_or("no template")?, Count[0](r) ~ @[big](@[big](Nil));
}

pub fn memory_may_run_out_within_a_copy() {
    const LENGTH: u64 = 20_000;
    let (mut draft, owner) = (Net::<Copying>::with_context(None), Arc::new(()));
    let (mut list, end) = draft.wire();
    for _ in 0..LENGTH {
        list = net!(draft, |r| r ~ Owner[owner.clone()](list), Del ~ Nil);
    }
    let big = draft.template(&[&list, &end]);
    drop(draft);
    for (threads, goes_on) in [(1, true), (1, false), (2, true)] {
        let (mut bytes, mut refusals) = (0, 0);
        loop {
            let mut net = Net::<Copying>::with_context(Some(big.clone()));
            let root = net!(net, |r| Twice(r) ~ Nil);
            stingy::refuse_beyond(bytes);
            let outcome = net.reducer().threads(threads).run();
            stingy::relent();
            let Err(Error::MemoryLimit { limit: None, stats, .. }) = outcome else {
                assert_eq!(outcome.unwrap().interactions, 4 * LENGTH + 2);
                break;
            };
            refusals += u32::from(stats.interactions == 1);
            if goes_on {
                assert_eq!(stats.interactions + net.reduce().unwrap().interactions, 4 * LENGTH + 2);
                assert!(matches!(net.take(root), Ok(Copying::Int(n)) if n == 2 * LENGTH));
            }
            bytes += 4096 + bytes / 3;
        }
        assert!(refusals > 5, "only {refusals} runs ended within the copies");
    }
    drop(big);
    assert_eq!(Arc::strong_count(&owner), 1);
}

rules! {
    #[template(serde)]
    enum Stored { Nil, Cons[u8](tail) }
}

pub fn a_false_count_allocates_nothing_large() {
    // In postcard: 2^32 - 1, and a length of 2^60.
    let (wires, length) =
        (&[255, 255, 255, 255, 15][..], &[128, 128, 128, 128, 128, 128, 128, 128, 16][..]);
    let name = &b"\x04Cons"[..];
    let inputs = [
        [&[1], wires, &[2, 0, 0, 0, 0]].concat(),
        [&[1, 1], length, &[0, 0]].concat(),
        [&[1, 1, 0], length, &[0, 0]].concat(),
        [&[1, 1, 0, 0], length, name, &[0]].concat(),
        [&[1, 1, 0, 0, 1], name, length, &[1, 7, 2, 0, 0]].concat(),
        [&[1, 1, 0, 0, 1], name, &[1], length, &[7, 2, 0, 0]].concat(),
        [&[1, 1, 0, 0, 1], name, &[1, 1, 7], length, &[0, 0]].concat(),
        [&[1, 1, 0, 0, 1], name, &[1, 1, 7, 2, 0], wires].concat(),
    ];
    assert!(
        postcard::from_bytes::<Template<Stored>>(
            &[&[1, 1, 0, 0, 1], name, &[1, 1, 7, 2, 0, 0]].concat()
        )
        .is_ok()
    );
    for input in inputs {
        stingy::refuse_beyond(4096);
        let loaded = postcard::from_bytes::<Template<Stored>>(&input);
        assert!(!stingy::relent());
        assert!(loaded.is_err(), "{input:?}");
    }
}
