inet_core::rules! {
    #[export]
    enum Base { Yes: +Bool, No: +Bool, Int[i64]: +Int }
}

fn is_small(n: i64) -> bool {
    n < 10
}

inet_core::rules! {
    use Base;
    #[export]
    enum Clamping { Clamp(on: -Bool, r: +Int): -Int }

    Clamp(on, r) >< Int[n]
        | is_small(n) => case on { Yes => r ~ Int[10]; No => r ~ Int[n] }
        | otherwise => case on { Yes => r ~ Int[n]; No => r ~ Int[n] }
}

inet_core::rules! {
    use Base;
    #[export]
    enum ThreeValued { Maybe: +Bool }
}

inet_core::rules! {
    use Clamping;
    use ThreeValued;
    enum Both {}
}

fn main() {}
