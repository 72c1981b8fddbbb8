inet_core::rules! {
    enum Habits { Z, S(pred), Int[i64], F(result) }

    F(r) >< Z -> r ~ Z;
    F(r) >< S(z) => case z of Z => r ~ Z; S(x) => r ~ x;
    F(r) >< S(z) => match z { S(Z | S(Z)) => r ~ Z }
    F(r) >< S(z) => case z { Z => r ~ Z, S(x) => r ~ x }
    F(r) >< S(z) => case z { Z | Int[_] => r ~ Z }
    F(r) >< S(z), z - Int[n] => r ~ Int[n];
    F(r) >< Z => r ~ Int(3);
    F(r) >< Int(int x) => r ~ Z;
    F(r) >< Int[n] if n > 0 and n < 9 => r ~ Z;
    F(r) >< Int[n] => r ~ Int[n mod 2];
}

fn main() {
    let _ = inet_core::Net::<Habits>::new().add(Habits::Z);
}
