const ONE: i64 = 1;
const UNIT: i64 = 1;
const YES: &str = "yes";

#[derive(PartialEq)]
enum Op {
    Add,
    Sub,
}

impl Op {
    const PLUS: Self = Self::Add;
}

inet_core::rules! {
    enum Equal {
        Ask,
        Number[i64],
        Range[i64],
        Text[&'static str],
        Operator[Op],
    }

    Ask >< Number[ONE] => ;
    Ask >< Number[UNIT] => ;

    Ask >< Range[n] if n == ONE => ;
    Ask >< Range[n] if n > 0 => ;

    Ask >< Text[YES] => ;
    Ask >< Text["yes"] => ;

    Ask >< Operator[Op::Add] => ;
    Ask >< Operator[Op::Sub] => ;
    Ask >< Operator[op] if op == Op::PLUS => ;
}

fn main() {}
