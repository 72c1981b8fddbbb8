inet_core::rules! {
    use left::Operations;
    use right::Operations<u8>;
    enum Diamond {}
}

inet_core::rules! {
    use shelf::Numbers;
    enum Clash { Int[u8] }
}

inet_core::rules! {
    use shelf::Numbers;
    enum Overlap {}
    Measure[_](r) >< Int[0] => r ~ Int[0];
}

fn main() {}
