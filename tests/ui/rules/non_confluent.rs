use inet_core::rules;

// The paper's f(0, y) = 0 and f(x, 0) = 1, which disagree on f(0, 0).
rules! {
    enum Inline { #[erase] Del, Int[i64], Pair(left, right), F(result) }

    F(r) >< Pair(Int[0], y) => r ~ Int[0], Del ~ y;
    F(r) >< Pair(x, Int[0]) => r ~ Int[1], Del ~ x;
}

rules! {
    enum Connections { #[erase] Del, Int[i64], Pair(left, right), F(result) }

    F(r) >< Pair(x, y), x ~ Int[0] => r ~ Int[0], Del ~ y;
    F(r) >< Pair(x, y), y ~ Int[0] => r ~ Int[1], Del ~ x;
}

fn main() {}
