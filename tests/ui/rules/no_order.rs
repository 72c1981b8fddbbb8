use inet_core::rules;

rules! {
    enum Orders { Z, Nil, Int[i64], Three(a, b, c), Box[i64](inner), Berry(result), Late(result) }

    Berry(r) >< Three(Z, Nil, x) => r ~ x;
    Berry(r) >< Three(x, Z, Nil) => r ~ x;
    Berry(r) >< Three(Nil, x, Z) => r ~ x;

    Late(r) >< Box[a](x) if a <= 0 => r ~ x;
    Late(r) >< Box[a](Int[b]) if b > 0 && a > 0 => r ~ Z;
}

fn main() {}
