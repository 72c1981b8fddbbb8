inet_core::rules! {
    enum Wires {
        Z: +Nat,
        S(pred: -Nat): +Nat,
        Yes: +Bool,
        Add(other: -Nat, sum: +Nat): -Nat,
        Test(result: +Bool): -Nat,
        Both(other: -Bool): -Bool,
        for<A, B> Cast(result: +B): -A,
    }

    Add(y, r) >< Z => r ~ y;
    Add(y, r) >< S(x) => y ~ S(sum), Add(r, sum) ~ x;
    Test(r) >< Z => a ~ b, a ~ r, b ~ Z;
    Cast(r) >< Yes => r ~ Yes;
    Both(Z) >< Yes => ;
    Z >< Yes => ;
}

inet_core::rules! {
    enum Implied {
        Z: +Nat,
        Yes: +Bool,
        for<A> Check(result: +Bool): -A,
        #[duplicate] #[partial] Dup(a: +Fn, b: +Fn): -Fn,
        Lam(variable: +Fn, body: -Fn): +Fn,
    }

    Check(r) >< v @ _ => r ~ v;
}

inet_core::rules! {
    enum Declared {
        for<A> Wrap: +A<Nat>,
    }
}

fn main() {}
