inet_core::rules! {
    use shelf::Private;
    enum NotExported { Z }
    Z >< Secret => ;
}

inet_core::rules! {
    use shelf::{Numbers, Lists};
    enum Braces {}
}

inet_core::rules! {
    pub use shelf::Numbers;
    enum Public {}
}

inet_core::rules! {
    use shelf::Numbers<i64>;
    use shelf::Words<3>;
    enum Arguments {}
}

inet_core::rules! {
    enum Late {}
    use shelf::Numbers;
}

// What the macro is handed by a library that was built with another version.
inet_core::__private::rules! {
    [inet_core] [] @[["0.0.0"]]
    use old::Library;
    enum Incompatible {}
}

fn main() {
    let _ = inet_core::Net::<NotExported>::new().add(NotExported::Z);
}
