use inet_core::rules;

rules! {
    enum Names {
        Nil, Int[i64], Cons(head, tail), Two[i64, i64],
        Twice,
        Twice(port),
        A(r), B(r), C(r),
        #[erase] Del(port),
        #[duplicate] Dup(only),
        #[duplicate(Nill)] Copy(a, b),
    }

    A(r) >< Cnos(x, xs) => r ~ Cons(x, xs);
    A(r) >< nil => r ~ Nil;
    A(r) >< Int[_] => r ~ Unheard;
    B(r) >< Cons(x) => r ~ Cons(x, xs);
    B(r) >< Int(n) => r ~ Int[n];
    B(r) >< Nil => r ~ Int;
    C(r) >< Two[n, n] => r ~ Int[n];
    C(r) >< Cons(x, xs) => case xs { Cons(y, Nil) => r ~ Cons(x, y) }
}

fn main() {}
