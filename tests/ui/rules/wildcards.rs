use inet_core::rules;

rules! {
    enum Claims { F(r), G(r) }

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

fn main() {}
