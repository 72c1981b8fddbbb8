use inet_core::rules;

fn is_prime(n: u8) -> bool {
    (2..n).all(|divisor| n % divisor != 0)
}

rules! {
    enum Overlaps {
        Z, S(pred), Int[u8], Real[f64], Box[u8](inner),
        A(r), B(r), C(r), D(r), E(r), F(r), G(r), H(r),
    }

    A(r) >< Int[m] if m >= 3 => r ~ Z;
    A(r) >< Int[n] if n <= 3 => r ~ Z;

    B(r) >< Z => r ~ Z;
    Z >< B(r) => r ~ Z;

    C(r) >< S(x) => r ~ x;
    C(r) >< S(S(x)) => r ~ x;

    D(r) >< Int[n] if is_prime(n) => r ~ Z;
    D(r) >< Int[n] if n % 2 == 0 => r ~ Z;

    E(r) >< Real[x] if !(x < 0.0) => r ~ Z;
    E(r) >< Real[x] if !(x >= 0.0) => r ~ Z;

    F(r) >< Box[1](Int[0..=5]) => r ~ Z;
    F(r) >< Box[_](Int[5..]) => r ~ Z;

    G(r) >< Int[_] => r ~ Z;
    G(r) >< Int[0] => r ~ Z;
    G(r) >< Int[1] => r ~ Z;
}

fn main() {}
