use std::cell::Cell;

use inet_core::{Net, rules};

struct Loud<'a>(&'a str);

impl Drop for Loud<'_> {
    fn drop(&mut self) {
        println!("{}", self.0);
    }
}

rules! { #[context(count: Cell<u8>)] enum Counting {} }
rules! { #[context(text: &'a str)] enum Borrowing<'a> {} }
rules! { #[context(loud: Loud<'a>)] enum Noisy<'a> {} }

rules! {
    #[context(text: String)]
    enum Escaping<'a> { Ask(result), Go, Text[&'a str] }
    Ask(r) >< Go => r ~ Text[text.as_str()];
}

fn shared_by_threads() {
    let _ = Net::<Counting>::with_context(Cell::new(0)).reducer().threads(2);
}

fn reduced_too_late() {
    let mut net = Net::<Borrowing>::with_context(&String::new());
    let _ = net.reduce();
}

fn dropped_too_late() {
    let _net;
    let text = String::new();
    _net = Net::<Noisy>::with_context(Loud(&text));
}

fn main() {}
