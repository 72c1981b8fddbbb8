use inet_core::{Net, Template, net, rules};

struct Unique;

rules! {
    #[template]
    enum Uncloned<T> { Own[Unique], #[no_duplicate] Item[T], Fine[String] }
}

rules! {
    #[template]
    enum Other { Nil }
}

rules! {
    #[template]
    #[context(other: Template<Other>)]
    enum Mixed { Nil, Int[u8], Run(result) }

    Run(r) >< Nil => r ~ @[other];
    Run(r) >< Int[n] => r ~ @[n];
}

rules! {
    enum Off { Nil }
}

fn main() {
    let other = Net::<Other>::new().template(&[]);
    let mut net = Net::<Off>::new();
    let _ = net.template(&[]);
    net.insert(&other);
    net!(net, Nil ~ @[&other]);
}
