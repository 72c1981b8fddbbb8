use inet_core::rules;

rules! {
    enum SelfPairs { Z, S(pred), Int[i64], A[i64](x), B[i64](x), C(x), D[i64](x) }

    A[m](x) >< A[n](y) => x ~ Int[m - n], y ~ Int[m - n];

    B[m](x) >< B[n](y) if m <= n => x ~ S(y);

    C(x) >< C(y), x ~ Z => y ~ Z;

    D[m](x) >< D[n](y) if m < n => x ~ S(y);
    D[m](x) >< D[n](y) if m > n => x ~ S(y);
}

fn main() {}
