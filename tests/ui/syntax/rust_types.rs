inet_core::rules! {
    enum Types { Int[i64], F(result), G(result) }

    F(r) >< Int[n] if n + 1 => r ~ Int[n];
    G(r) >< Int[n] => r ~ Int[n > 0];
}

fn main() {}
