unsafe fn unchecked(n: i64) -> i64 {
    n
}

inet_core::rules! {
    enum Unsafe { Int[i64], F(result), G(result) }

    F(r) >< Int[n] if unchecked(n) > 0 => r ~ Int[n];
    G(r) >< Int[n] => r ~ Int[unchecked(n)];
}

fn main() {
    let mut net = inet_core::Net::<Unsafe>::new();
    inet_core::net!(net, |r| r ~ Int[unchecked(1)]);
}
