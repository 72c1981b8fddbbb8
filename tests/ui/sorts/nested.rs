inet_core::rules! {
    enum Mismatched {
        for<A> Nil: +List<A>,
        for<A> Wrap(result: +List<List<A>>): -List<A>,
        for<A> Flat(result: +List<A>): -List<List<A>>,
        Z: +Nat,
    }

    Wrap(r) >< Nil => Flat(r) ~ Nil;
    Flat(r) >< Nil => Wrap(r) ~ Nil;
}

inet_core::rules! {
    enum Applied { for<A> Odd: +List<A<Nat>> }
}

inet_core::rules! {
    enum Signed { Odd: +Pair<-Nat, List<Nat>>, Even }
}

fn main() {}
