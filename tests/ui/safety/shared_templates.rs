use std::cell::Cell;

use inet_core::{Net, Template, rules};

rules! {
    #[template]
    enum Cells { Counter[Cell<u8>] }
}

// Clones of a template share their attributes.
fn send(template: Template<Cells>) {
    std::thread::spawn(move || drop(template));
}

rules! {
    #[template]
    enum Copying { Counter[Cell<u16>], Run(result) }

    Run(r) >< Counter[_] => r ~ @[&Net::<Copying>::new().template(&[])];
}

// So does a net with a copy that waits for memory. The first net has no rule that copies.
fn main() {
    let _ = Net::<Cells>::new().reducer().threads(2);
    let _ = Net::<Copying>::new().reducer().threads(2);
}
