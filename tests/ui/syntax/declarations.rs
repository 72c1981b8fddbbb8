inet_core::rules! {
    enum Declarations {
        #[cfg(test)] Testing,
        #[export] Misplaced,
        #[erase] #[duplicate] Both(a, b),
        #[partial(Z)] Partial,
        Value(3),
        Unsigned(x: Nat),
        Keyword(type),
        Z
        S(pred),
    }

    // Rules on the malformed agents cause no more errors.
    Value(x) >< Z => x ~ Z;
    Both(a, b) >< Testing => a ~ b;
}

inet_core::rules! {
    Z >< Z => ;
}

fn main() {
    let _ = inet_core::Net::<Declarations>::new().add(Declarations::Testing);
}
