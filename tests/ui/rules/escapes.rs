use inet_core::rules;

rules! {
    enum Escapes { Int[i64], A(r), B(r), C(r), D(r), E(r) }

    A(r) >< Int[n] if n.checked_add(1)? > 0 => r ~ Int[n];
    B(r) >< Int[n] => r ~ Int[if n > 0 { n } else { return }];
    C(r) >< Int[n] => let m = if n > 0 { n } else { break }, r ~ Int[m];
    D(r) >< Int[n] => r ~ Int[loop { continue 'outer }];
    E(r) >< Int[n] if let Some(m) = n.checked_add(1) => r ~ Int[m];
}

fn main() {}
