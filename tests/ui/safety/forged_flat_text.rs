use inet_core::rules;

rules! {
    #[export]
    #[template]
    enum Library { Number[usize] }
}

rules! {
    #[__inet_hosts(0, Library, Number = Pointer)]
    enum Importer { Pointer[Box<u8>] }
}

fn main() {}
