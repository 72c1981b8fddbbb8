use inet_core::rules;

struct Unique;

#[derive(Clone)]
struct Label;

macro_rules! leave {
    () => {
        return
    };
}

rules! {
    enum Types { Int[i64], Text[String], A(r), B(r), C(r), D(r), E(r) }

    A(r) >< Int[n] if n => r ~ Int[n];
    B(r) >< Int[n] => r ~ Text[n];
    C(r) >< Int[Some(n)] if n > 0 => r ~ Int[n + 1];
    D(r) >< Text[text] if text.into_bytes().is_empty() => r ~ Int[0];
    E(r) >< Int[_] => r ~ Int[leave!()];
}

rules! {
    enum Derived {
        #[duplicate] Dup[Label](a, b),
        #[duplicate] Three(a, b, c),
        Token[Unique],
    }
}

fn main() {}
