//! Copies of templates, in a system's own rules and in those of a library that it imports twice.

use inet_core::{Net, Template, net, rules};

rules! {
    #[export]
    #[template]
    pub(crate) enum Boxes { Int[u8], Pair(a, b), Pack(result) }

    Pack(r) >< Int[n] => r ~ Pair(@[&pair(n)](@[&pair(n + 1)](Int[n + 2])), Int[n * 2]);
}

pub(crate) fn pair(n: u8) -> Template<Boxes> {
    let mut net = Net::<Boxes>::new();
    let (r, x) = net!(net, |r, x| r ~ Pair(Int[n], x));
    net.template(&[&r, &x])
}

rules! {
    #[prefix(A)] use Boxes;
    #[prefix(B)] use Boxes;

    #[template]
    pub(crate) enum Packing { Own(result) }

    Own(r) >< APair(AInt[n], rest) => r ~ @[&pair(n + 10)](rest);
}

same_when_pasted! {
    "templates", Packing, [Boxes, pair],
    { |r| APack(r) ~ AInt[1] } => "APair(APair(AInt[1], APair(AInt[2], AInt[3])), AInt[2])",
    { |r| BPack(r) ~ BInt[4] } => "BPair(BPair(BInt[4], BPair(BInt[5], BInt[6])), BInt[8])",
    { |r| Own(r) ~ APair(AInt[1], BInt[2]) } => "APair(AInt[11], BInt[2])",
}
