inet_core::rules! {
#[template]
#[__inet_includes(Boxes, Int = AInt, Pair = APair, Pack = APack)]
#[__inet_hosts(0, Boxes, Int = AInt, Pair = APair, Pack = APack)]
#[__inet_hosts(2, Boxes, Int = BInt, Pair = BPair, Pack = BPack)]
pub(crate) enum Packing {
    AInt[u8],
    APair(a, b),
    APack(result),
    BInt[u8],
    BPair(a, b),
    BPack(result),
    Own(result),
    #[__inet_helper = "Own(0), APair(_, 1)"] OwnAPair(result, b),
}

APack(result) >< AInt[n] => { let (copies0, (_, _, r2, r3)) = __inet_core::__private::gathered::<Self, _, _, 0>(4, |copier0| <Boxes>::__inet_rule0_1(copier0, n))?, result ~ APair(c0, AInt[r3]), c3 ~ AInt[r2], c1 ~ c2, c0 ~ @[&copies0](c1, c2, c3) };
BPack(result) >< BInt[n] => { let (copies0, (_, _, r2, r3)) = __inet_core::__private::gathered::<Self, _, _, 2>(4, |copier0| <Boxes>::__inet_rule0_1(copier0, n))?, result ~ BPair(c0, BInt[r3]), c3 ~ BInt[r2], c1 ~ c2, c0 ~ @[&copies0](c1, c2, c3) };
Own(result) >< APair(a, b) => OwnAPair(result, b) ~ a;
OwnAPair(result, b) >< AInt[n] => result ~ @[&pair(n + 10)](b);
}
