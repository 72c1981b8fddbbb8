use std::cell::Cell;
use std::rc::Rc;

use inet_core::{Net, rules};

rules! {
    enum Counted { Shared[Rc<()>] }
}

rules! {
    enum Mutable { Slot[Cell<u8>] }
}

fn send(_: impl Send) {}

fn main() {
    let _ = Net::<Counted>::new().reducer().threads(2);
    send(Net::<Counted>::new());
    send(&Net::<Mutable>::new());
}
