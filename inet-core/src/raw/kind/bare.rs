//! A result that is a number, returned as its bits and not as an agent.
//!
//! Such a function returns its fuel and the bits. If it could not finish, the result may be a wire or
//! any agent: it then returns that word, and inverts the fuel. So one test tells a caller both that
//! it has a number and that it has the fuel to go on.

use super::Kind;
use super::primitive::{from_bits, to_bits};
use crate::raw::firing::unlikely;
use crate::raw::{Firing, Hole, Machine, Word};

impl<T> Kind<(T,), 0> {
    /// # Safety
    /// `T` is a [scalar](super::is_scalar).
    #[inline(always)]
    pub unsafe fn bits(self, number: &T) -> i64 {
        // SAFETY: the caller's promise.
        unsafe { to_bits(number) }
    }

    /// # Safety
    /// These are the [`bits`](Self::bits) of one.
    #[inline(always)]
    pub unsafe fn number(self, bits: i64) -> T {
        // SAFETY: the caller's promise.
        unsafe { from_bits(bits) }
    }

    /// The word for a function's result.
    ///
    /// # Safety
    /// A function that returns this kind bare gave the fuel and the bits, and this consumes them.
    #[inline(always)]
    pub unsafe fn word(self, firing: &mut Firing, bits: i64) -> Word {
        if firing.fuel < 0 {
            unlikely();
            firing.fuel = !firing.fuel;
            return Word(bits as u64);
        }
        // SAFETY: the caller's promise.
        unsafe { self.make(firing, (self.number(bits),), []) }
    }

    /// Leaves the rest of a function to ordinary rules, and returns what they fill the hole with.
    ///
    /// # Safety
    /// `T` is a [scalar](super::is_scalar), and `rest` fills the hole with a live word.
    #[cold]
    #[inline(never)]
    pub unsafe fn finish_slowly(
        self,
        machine: &mut Machine,
        fuel: i64,
        rest: impl FnOnce(&mut Firing, Hole),
    ) -> (i64, i64) {
        let (firing, mut result) = (&mut Firing { machine, fuel }, Word::NONE);
        rest(firing, Hole::at(&mut result));
        if result.tag() != self.tag {
            return (!firing.fuel, result.0 as i64);
        }
        // SAFETY: the caller's promise, and the word is of this kind.
        unsafe {
            let ((number,), []) = self.take(firing, result);
            (firing.fuel, self.bits(&number))
        }
    }
}
