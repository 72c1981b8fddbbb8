inet_core::rules! {
    enum Written { #[erase] Del, Z, S(pred), Int[u8], Pair(a, b), A(r), B(r), C(r), D(r), E(r), F(r), G(r), H(r) }

    A(r) >< Pair(a, b) => match (a, b) { other => r ~ other }
    B(r) >< S(n) => match n { S(x) | Z => r ~ x }
    C(r) >< S(n) => match n { Int[k] | Z => r ~ Z }
    D(r) >< S(n) => match n { Z => r ~ Z; _ => r ~ Z }
    E(r) >< S(n) => match n { Z => r ~ n }
    F(r) >< S(n) => match n { Int[k] if k > 0 => r ~ Z | otherwise => r ~ Z }
    G(r) >< S(n) => match n { S(x) | Pair(x, Z) => r ~ Nil }
    H(r) >< Pair(a, b) => case (a, b) { (Z, x) => r ~ x }
    H(r) >< S(n) => { match n { Z => r ~ Z } }
}

inet_core::rules! {
    enum Typed { Byte[u8], Word[u16], Ask(r) }

    Ask(r) >< e @ _ => match e { Byte[n] | Word[n] => r ~ Byte[n] }
}

inet_core::rules! {
    enum Uncovered { #[erase] Del: -Nat, Z: +Nat, S(pred: -Nat): +Nat, Less(other: -Nat, r: +Nat): -Nat }

    Less(b, r) >< a @ _ => match (a, b) {
        (Z, S(n)) => r ~ n;
        (S(m), S(n)) => Less(n, r) ~ m;
        (S(m), Z) => r ~ Z, Del ~ m;
    }
}

inet_core::rules! {
    enum Rivals { Z, S(pred), Pair(a, b), Ask(r) }

    Ask(r) >< Pair(a, b) => match (a, b) { (Z, x) => r ~ x }
    Ask(r) >< Pair(x, Z) => r ~ x;
}

fn main() {}
