//! An attribute can be a template, and then serde recurses as deep as the data says. Not every format
//! limits that, and serde passes no state through an attribute, so each thread counts the levels.

use std::cell::Cell;

const MAX_LEVELS: u8 = 64;

thread_local! {
    static LEVELS: Cell<u8> = const { Cell::new(0) };
}

/// A template that is being stored or loaded.
pub(super) struct Level(());

impl Level {
    pub fn enter() -> Result<Self, String> {
        if LEVELS.get() == MAX_LEVELS {
            return Err(format!("nested too deeply: more than {MAX_LEVELS} levels of templates"));
        }
        LEVELS.set(LEVELS.get() + 1);
        Ok(Self(()))
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        LEVELS.set(LEVELS.get() - 1);
    }
}
