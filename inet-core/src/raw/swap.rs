//! An exchange of two values that takes no branch.

use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

/// Returns the two in the other order if `condition` holds.
#[inline(always)]
pub fn swap_if<T>(condition: bool, a: T, b: T) -> (T, T) {
    let (a, b) = (MaybeUninit::new(a), MaybeUninit::new(b));
    // SAFETY: the copies have no destructor, and one copy of each value is picked.
    unsafe {
        let copy = std::ptr::read::<MaybeUninit<T>>;
        let first = select_unpredictable(condition, copy(&b), copy(&a));
        (first.assume_init(), select_unpredictable(condition, a, b).assume_init())
    }
}
