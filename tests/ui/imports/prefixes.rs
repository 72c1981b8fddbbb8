use inet_core::rules;

rules! { #[export] enum Words { Word[u64], Add(sum), Sub(rest) } Add(r) >< Word[n] => r ~ Word[n]; }
rules! { #[export] enum Unary { Z, Add(sum), Sub(rest) } Add(r) >< Z => r ~ Z; }
rules! { #[export] enum Oak { Tip: +Tree, Size: -Tree } Size >< Tip => ; }
rules! { #[export] enum Elm { Leaf: +Tree, Depth: -Tree } Depth >< Leaf => ; }

rules! {
    use Words;
    use Unary;
    enum SameAgents {}
}

rules! {
    use Oak;
    use Elm;
    enum SameSort {}
}

rules! {
    #[prefix(Big)] use Oak;
    enum NewClash { BigTip }
}

rules! {
    #[prefix(Big)] use Oak;
    enum Forgotten { Cut }
    Cut >< Tip => ;
}

rules! {
    #[prefix(big)] use Oak;
    #[prefix(A)] #[prefix(B)] use Elm;
    #[prefix(C)]
    enum Malformed {}
}

fn main() {
    let mut net = inet_core::Net::<Oak>::new();
    inet_core::library::list(&mut net, []);
}
