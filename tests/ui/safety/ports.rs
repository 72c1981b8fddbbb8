use inet_core::{Net, Port, rules};

rules! {
    enum Plain { Leaf }
}

fn used_twice(mut net: Net<Plain>, a: Port, b: Port) {
    net.link(a, b);
    let _ = net.take(a);
}

fn moved_while_watched(mut net: Net<Plain>, port: Port) {
    let reducer = net.reducer().until(&port);
    drop(port);
    let _ = reducer.run();
}

fn main() {}
