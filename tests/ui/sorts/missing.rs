inet_core::rules! {
    enum Gaps {
        Int[u8]: +Int,
        Real[f64]: +Real,
        for<A> Nil: +List<A>,
        for<A> Cons(head: -A, tail: -List<A>): +List<A>,
        for<A> Copy(result: +List<A>): -List<A>,
        for<A> Second(result: +List<A>): -List<A>,
        Small[Option<bool>]: -Int,
        Parity: -Int,
        Sign: -Real,
    }

    Copy(r) >< Cons(x, xs) => r ~ Cons(x, xs);

    Second(r) >< Nil => r ~ Nil;
    Second(r) >< Cons(x, Cons(y, ys)) => r ~ Cons(y, Cons(x, ys));

    Small[None] >< Int[_] => ;
    Small[Some(_)] >< Int[n] if n < 7 || n > 7 => ;

    Parity >< Int[n] | n % 2 == 0 => {}
        | is_odd(n) => {}

    Sign >< Real[x] if x < 0.0 => ;
    Sign >< Real[x] if x >= 0.0 => ;
}

enum Op {
    Add,
    Sub,
    Mul,
}

inet_core::rules! {
    enum Variants {
        Unit: +Unit,
        Run[Op]: -Unit,
    }

    Run[Op::Add] >< Unit => ;
    Run[Op::Sub] >< Unit => ;
}

fn main() {}

fn is_odd(n: u8) -> bool {
    n % 2 == 1
}
