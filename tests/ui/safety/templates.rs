use std::cell::Cell;

use inet_core::{Net, Template, net, rules};

rules! {
    #[template]
    enum Borrowing<'a> { Word[&'a String] }
}

fn outlives<'a>() -> Template<Borrowing<'a>> {
    let word = String::new();
    let mut net = Net::<Borrowing>::new();
    let r = net!(net, |r| r ~ Word[&word]);
    net.template(&[&r])
}

fn main() {
    let _template;
    {
        let loud = Cell::new(0);
        let mut net = Net::<Dropping>::new();
        let r = net!(net, |r| r ~ Noisy[Loud(&loud)]);
        _template = net.template(&[&r]);
    }
}

#[derive(Clone)]
struct Loud<'a>(&'a Cell<u8>);

impl Drop for Loud<'_> {
    fn drop(&mut self) {
        self.0.set(1);
    }
}

rules! {
    #[template]
    enum Dropping<'a> { Noisy[Loud<'a>] }
}
