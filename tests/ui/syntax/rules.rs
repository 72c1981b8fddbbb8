inet_core::rules! {
    enum Rules { Z, S(pred), Int[i64], F(result) }

    #[cfg(test)] Z >< Z => ;
    #[inline] Z >< Z => ;
    F(r) >< Int[n] if n > 0 | n == 1 => r ~ Z | otherwise => r ~ S(Z);
    F(r) >< Int[n] if n. => r ~ Z;
    F(r) >< Int[n] | n > 0 => r ~ Z, let _ = n | 1 | _ => r ~ Z;
    F(r) >< S(_) => r ~ Z;
    F(r) >< S(x) => r ~ y y ~ x;
    F(r) >< Z => r ~ Z
    S(x) >< Z => x ~ Z;
}

fn main() {}
