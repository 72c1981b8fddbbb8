use inet_core::{Agents, rules};

#[derive(Agents)]
union Bits { number: u8 }

#[derive(Agents)]
#[agents(inet_core)]
enum Marks {
    #[port]
    Variant(u8),
    Field(#[no_duplicate] u8, #[port(first)] Box<Marks>),
}

rules! { use Marks; enum Quiet {} }

fn main() {
    inet_core::Net::<Quiet>::new().put(Marks::Variant(0));
}
