#![allow(non_camel_case_types, non_upper_case_globals)]

enum Op {
    add,
    sub,
}
use Op::*;

const zero: u8 = 0;

inet_core::rules! {
    enum Lower { Ask, Run[(Op, u8)], Test[Op], Int[u8] }

    Ask >< Run[(add, _)] => ;
    Ask >< Test[op] if matches!(op, sub) => ;
    Ask >< Int[zero] => ;
}

fn main() {}
