use inet_core::{Net, net, rules};

rules! { enum Terms { Z, Int[i64], Pair(left, right) } }

fn main() {
    let mut net = Net::<Terms>::new();
    net!(net, |r| r ~ Pair(Imt[1], Imt[2]));
    net!(net, |r| r ~ Pair(Z));
    net!(net, |r| r ~ Int["one"]);
    let n = 1;
    net!(net, |r| r ~ Pair(n, Z));
}
