inet_core::rules! {
    #[export]
    enum Library { Z, F(result) }
    F(r) >< Z => ;
}

// The library's fault is reported once.
inet_core::rules! {
    use Library;
    enum Importer { S(pred) }
    F(r) >< S(x) => r ~ x;
}

fn main() {
    let mut net = inet_core::Net::<Importer>::new();
    inet_core::net!(net, |r| F(r) ~ S(Z));
}
