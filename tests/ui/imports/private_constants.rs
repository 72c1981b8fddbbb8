mod library {
    const LIMIT: u32 = 10;

    pub enum Op {
        Add,
        Num(u8),
    }

    inet_core::rules! {
        #[export]
        pub enum Library { Ask, Int[u32], Run[Op] }

        Ask >< Int[LIMIT] => ;
        Ask >< Run[Op::Num(_)] => ;
    }
}

use library::Op::Num as Number;

inet_core::rules! {
    use library::Library;
    enum Importer {}

    Ask >< Int[5..] => ;
    Ask >< Run[Number(_)] => ;
}

fn main() {}
