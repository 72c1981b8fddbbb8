use inet_core::rules;

rules! {
    enum Claims { F(r): -Value, G(r): +Value }

    F(r) >< v @ _ => r ~ v;
    v @ _ >< G(r) => r ~ v;
}

rules! {
    enum Misuse { Z, S(pred), A[u8](r), B(r), C(r) }

    v @ _ >< w @ _ => v ~ w;
    A[n](r) >< S(x) => case x {
        v @ _ if n > 0 => r ~ v;
        Z => r ~ Z;
    }
    B(r) >< S(x), x ~ v @ _, v ~ Z => r ~ Z;
    C(r) >< Z @ _ => r ~ Z;
}

rules! {
    enum WayRound { Z, One, Duel(card, outcome) }

    Duel(Z, r) >< Duel(v @ _, s) => r ~ One, s ~ v;
}

fn main() {}
