use inet_core::{Agents, Net, rules};

#[derive(Agents)]
struct Person {
    #[port]
    name: String,
}

#[derive(Agents)]
enum Tree {
    Leaf,
    Fork(#[port] Vec<Tree>),
}

#[derive(Agents)]
enum Light { Red, Green }

rules! { use Person; enum People {} }
rules! { use Tree; enum Trees {} }

rules! {
    use Light;
    enum Uncovered { Next(result: +Light): -Light }
    Next(r) >< Red => r ~ Green;
}

fn main() {
    let mut net = Net::<People>::new();
    net.put(Person { name: String::new() });
    net.put(Light::Red);
    net.put(1_i64);
    Net::<Uncovered>::new().put(Light::Red);
}
