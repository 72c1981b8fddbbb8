use std::time::Duration;

const LOW: i32 = 5;
const HIGH: i32 = 3;
const EVEN: u8 = 2;
const SHORT: Duration = Duration::from_secs(1);
const LONG: Duration = Duration::from_secs(9);

struct Maybe;

impl Maybe {
    fn is_some(&self) -> bool {
        true
    }

    fn is_none(&self) -> bool {
        true
    }
}

inet_core::rules! {
    enum Unconfirmed { Ask, Int[i32], Byte[u8], Wait[Duration], Odd[Maybe] }

    Ask >< Int[n] if n < LOW => ;
    Ask >< Int[n] if n > HIGH => ;

    Ask >< Byte[EVEN] => ;
    Ask >< Byte[n] if n % 2 == 0 => ;

    // Disjoint, but rustc cannot compare durations while compiling.
    Ask >< Wait[time] if time < SHORT => ;
    Ask >< Wait[time] if time > LONG => ;

    Ask >< Odd[maybe] if maybe.is_some() => ;
    Ask >< Odd[maybe] if maybe.is_none() => ;
}

inet_core::rules! {
    enum Uncovered { Ask: -Int, Int[i32]: +Int }

    Ask >< Int[n] | n < HIGH => {} | n > LOW => {}
}

enum Op {
    Add,
    Sub,
}

impl PartialEq for Op {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

const SUB: Op = Op::Sub;

inet_core::rules! {
    enum OwnEquality { Ask, Run[Op] }

    Ask >< Run[Op::Add] => ;
    Ask >< Run[op] if op == SUB => ;
}

// If `EVEN` is 2, no case is left out.
inet_core::rules! {
    enum MaybeCovered { Go: +Go, Yes: +Bool, No: +Bool, Ask[u8](answer: -Bool): -Go }

    Go >< Ask[2](Yes) => ;
    Go >< Ask[EVEN](p), p ~ No => ;
    Go >< Ask[_](p) if otherwise => case p { Yes => {} No => {} }
}

fn main() {}
