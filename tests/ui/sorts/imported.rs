inet_core::rules! {
    #[export]
    enum Library {
        Z: +Nat,
        Pick(other: -Nat, result: +Nat): -Nat,
        for<A> Keep(result: +Nat): -A,
    }

    Pick(Z, r) >< Z => r ~ Z;
    Keep(r) >< v @ _ => r ~ v;
}

inet_core::rules! {
    use Library;

    enum Importer {
        Infinity: +Nat,
        Yes: +Bool,
    }
}

fn main() {}
