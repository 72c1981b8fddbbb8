use inet_core::__private::{Machine, Rules, Store, Word};

inet_core::rules! {
    enum Plain { Leaf, Drop }

    Drop >< Leaf => ;
}

fn extract(store: &mut Store) {
    Plain::__inet_extract(store, Word::NONE);
}

fn enter(machine: &mut Machine) {
    Plain::__inet_enter1(machine, Word::NONE, Word::NONE);
}

fn obtain() -> Store {
    Store::new::<Plain>(std::ptr::NonNull::dangling())
}

fn main() {}
