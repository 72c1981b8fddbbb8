use inet_core::rules;

rules! {
    enum Dead { Z, S(pred), Int[u8], A(r), B(r), C(r), D(r) }

    A(r) >< Int[n]
        | otherwise => r ~ Z
        | n == 0 => r ~ Z;

    B(r) >< S(x) => case x {
        Int[0..=255] => r ~ Z;
        Z => r ~ Z;
        Int[0] => r ~ Z;
    }

    C(r) >< S(x) => case x {
        v @ _ => r ~ v;
        Z => r ~ Z;
    }

    D(r) >< Int[_] => r ~ Z;
    D(r) >< Int[_] if otherwise => r ~ Z;
}

fn main() {}
