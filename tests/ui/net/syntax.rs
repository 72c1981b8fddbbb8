use inet_core::{Net, net, rules};

rules! { enum Terms { Z, S(pred), Int[i64] } }

fn main() {
    let mut net = Net::<Terms>::new();
    net!(|r| r ~ Z);
    let (a, b) = net!(net, |a, b| a ~ Int(3), b = Z);
    net.link(a, b);
    net!(net, |r| r ~ Int[1_i64.]);
}
