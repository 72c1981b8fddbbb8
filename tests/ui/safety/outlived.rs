use inet_core::{Net, net, rules};

struct Loud<'a>(&'a str);

impl Drop for Loud<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

rules! {
    enum Borrowing<'a> { Quiet[&'a str], Noisy[Loud<'a>] }
}

fn reduced_too_late() {
    let mut net = Net::<Borrowing>::new();
    {
        let text = String::new();
        net.add(Borrowing::Quiet(&text));
    }
    let _ = net.reduce();
}

fn dropped_too_late() {
    let mut net = Net::<Borrowing>::new();
    let text = String::new();
    net.add(Borrowing::Noisy(Loud(&text)));
}

fn shortened<'short>(net: Net<Borrowing<'static>>) -> Net<Borrowing<'short>> {
    net
}

fn shown_while_reduced(mut net: Net<Borrowing>) {
    let root = net!(net, |r| r ~ Quiet[""]);
    let shown = net.show(&root);
    let _ = net.reduce();
    println!("{shown}");
}

fn main() {}
