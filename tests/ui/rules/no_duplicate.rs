inet_core::rules! {
    use inet_core::library::Lists;
    enum Unmarked { Log[std::fs::File]: +Handle }
}

inet_core::rules! {
    enum Contradictions {
        #[no_duplicate] Log[std::fs::File],
        #[duplicate(Log)] Dup(a, b),
        #[duplicate] #[no_duplicate] Twin(a, b),
    }
}

fn main() {}
