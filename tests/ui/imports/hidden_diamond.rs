type Small = u8;

inet_core::rules! {
    use left::Operations;
    use shelf::Lists<Small>;
    enum Diamond {}
}

fn main() {}
