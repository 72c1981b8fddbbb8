use std::cell::RefCell;
use std::rc::Rc;

fn grow(list: &mut Vec<u8>) -> usize {
    list.push(0);
    list.len()
}

inet_core::rules! {
    enum Visible<'a> { Out[usize], Lent[&'a mut Vec<u8>](r), Shared[Rc<RefCell<Vec<u8>>>](r) }

    Lent[m](a) >< Lent[n](b) => a ~ Out[grow(m) + n.len()], b ~ Out[grow(n) + m.len()];
    Shared[m](a) >< Shared[n](b) => a ~ Out[grow(&mut m.borrow_mut())], b ~ Out[grow(&mut n.borrow_mut())];
}

struct Log(RefCell<Vec<u8>>);

impl Log {
    fn after(&self, other: &Self) -> usize {
        grow(&mut self.0.borrow_mut()) + other.0.borrow().len()
    }
}

inet_core::rules! {
    enum Hidden { Out[usize], Logged[Log](r) }

    Logged[m](a) >< Logged[n](b) => a ~ Out[m.after(&n)], b ~ Out[n.after(&m)];
}

fn main() {}
