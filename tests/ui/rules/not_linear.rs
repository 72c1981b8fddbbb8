use inet_core::rules;

rules! {
    enum Ports { Nil, Int[i64], Cons(head, tail), A(r), B(r), C(r), D(r), E(r), F(r), G(r) }

    A(r) >< Cons(x, xs) => r ~ x;
    B(r) >< Cons(x, nil) => r ~ x;
    C(r) >< Cons(x, x) => r ~ x;
    D(r) >< Cons(x, xs) => r ~ Cons(x, Cons(x, xs));
    E(r) >< Cons(x, xs), xs ~ Nil => r ~ Cons(x, xs);
    F(r) >< Cons(x, xs) => r ~ Cons(x, ys);
    G(r) >< Cons(x, xs) => case ys { Nil => r ~ x }

    A(r) >< Int[n]
        | n == 0 => r ~ Nil
        | otherwise => {}
    B(r) >< Int[n]
        | n == 0 => r ~ Nil
        | otherwise => r ~ Nil, r ~ Nil;
    C(r) >< Int[n] => r ~ n;
    D(r) >< Int[_] => r ~ Cons(w, Nil);
    E(r) >< Int[_] => r ~ Cons(w, Cons(w, w));
    F(r) >< Int[_] => r ~ Cons(tmp, Nil), temp ~ Nil;
}

fn main() {}
