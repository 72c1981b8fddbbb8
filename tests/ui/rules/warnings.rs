#![deny(unreachable_patterns, unused_variables)]

const LIMIT: u8 = 9;

inet_core::rules! {
    enum Dead { Z, Int[u8], Wrap(inner), A(r), B(r), C(r), D(r), E(r), F(r), G(r), H(y, r) }

    A(r) >< Int[n] | n > 0 => r ~ Z | n > 5 => r ~ Z | otherwise => r ~ Z;
    B(r) >< Int[n] if n > 5 && n < 3 => r ~ Z;
    C(r) >< Wrap(x) => case x { Int[0..=9] => r ~ Z; Int[5] => r ~ Z }
    D(r) >< Wrap(x) => match x {
        Wrap(Z) | Z => r ~ Z;
        Int[1] | Z => r ~ Z;
        other => r ~ other;
        Int[2] | Int[3] => r ~ Z;
    }
    E(r) >< Int[n] if n < 9 => r ~ Z;
    E(r) >< Int[n] if n >= 9 => r ~ Z;
    E(r) >< Int[_] if otherwise => r ~ Z;
    F(r) >< Z => r ~ Z;
    F(r) >< e @ _ => match e { Wrap(x) => r ~ x; Z => r ~ Z }

    H(y, r) >< e @ _ => match e {
        Int[n @ 2..] | Wrap(Int[n]) => match y {
            y | y if n < 2 => r ~ y;
            y => r ~ Wrap(y);
        }
    }

    #[allow(unreachable_patterns)]
    G(r) >< Int[n] if n > 5 && n < 3 => r ~ Z;
    G(r) >< Wrap(x) => match x { other => r ~ other; #[allow(unused)] Int[n] => r ~ Z }
}

inet_core::rules! {
    enum Unread { Z, Int[u8], Two[(u8, u8)], A(r), B(r), C(r), D(r), E(r) }

    A(r) >< Int[limit] => r ~ Z;
    B(r) >< Two[(read, unread)] if read > LIMIT => r ~ Z;
    C(r) >< Int[shadowed] => let shadowed = 1, r ~ Int[shadowed];
    D(r) >< Int[_excused] => r ~ Z;
    E(r) >< Int[n] | n > 0 => r ~ Z | otherwise => r ~ Z;
}

inet_core::rules! {
    #[allow(unused)]
    enum Quiet { Z, Int[u8], A(r) }

    A(r) >< Int[n] if false => r ~ Z;
}

fn main() {}
