inet_core::rules! {
    #[template(json)]
    enum Unknown { Nil }
}

inet_core::rules! {
    #[template]
    #[template]
    enum Twice { #[template] Nil }
}

inet_core::rules! {
    #[template(serde)]
    enum WithoutFeature { Nil }
}

fn main() {
    let _ = inet_core::Net::<Unknown>::new().template(&[]);
}
