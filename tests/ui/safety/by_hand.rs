use inet_core::__private::{Rules, Store, Table, Word};
use inet_core::System;

struct Bare;

impl System for Bare {
    const FLAT_RULES: &'static str = "";
}

struct Forged;

impl Rules for Forged {
    type Context = ();
    const NEEDS_CONTEXT: bool = false;
    const TABLE: &'static Table = &Table::new("", &[], &[], 0);

    unsafe fn __inet_insert(self, _: &mut Store) -> Word {
        Word::NONE
    }

    unsafe fn __inet_extract(_: &mut Store, _: Word) -> Self {
        Self
    }
}

fn main() {}
