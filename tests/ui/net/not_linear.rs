use inet_core::{Net, net, rules};

rules! { enum Terms { Z, S(pred), Pair(left, right) } }

fn main() {
    let mut net = Net::<Terms>::new();
    net!(net, |unused| Z ~ Z);
    net!(net, |r| r ~ S(r));
    net!(net, |r, r| r ~ Z);
    net!(net, Pair(x, x) ~ S(x));
    net!(net, S(loose) ~ Z);
}
