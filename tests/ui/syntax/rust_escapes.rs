inet_core::rules! {
    enum Escapes { Int[i64], F(result), G(result), H(result), I(result) }

    F(r) >< Int[n] if n > 0 || return => r ~ Int[n];
    G(r) >< Int[n] | n.checked_neg()? > 0 => r ~ Int[n];
    H(r) >< Int[n] => r ~ Int[if n > 0 { n } else { break }];
    I(r) >< Int[n] if n > 0 || continue => r ~ Int[n];
}

fn main() {}
