inet_core::rules! {
    enum Typo {
        Ask,
        Number[i64],
    }

    Ask >< Number[ZERO] => ;
    Ask >< Number[_] if otherwise => ;
}

fn main() {}
