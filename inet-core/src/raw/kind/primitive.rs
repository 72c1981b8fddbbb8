//! A primitive that is an agent's only field: in its word if it fits, and otherwise in a box.

use std::mem::transmute_copy;

use crate::raw::class::Class;
use crate::raw::{Machine, Word};

/// Whether `A` is one primitive. Only then is it known to have no padding and no pointer.
#[inline(always)]
pub(super) fn is_primitive<A>() -> bool {
    macro_rules! one_of {
        ($($type:ty),*) => {{
            let id = typeid::of::<A>();
            $(id == std::any::TypeId::of::<($type,)>())||*
        }};
    }
    match size_of::<A>() {
        1 => one_of!(bool, u8, i8),
        2 => one_of!(u16, i16),
        4 => one_of!(i32, u32, char, f32, usize, isize),
        8 => one_of!(i64, u64, usize, isize),
        _ => false,
    }
}

/// Whether `T` is truly a number, a `bool` or a `char`, whatever it is called.
#[inline(always)]
pub fn is_scalar<T>() -> bool {
    is_primitive::<(T,)>() || typeid::of::<T>() == std::any::TypeId::of::<f64>()
}

/// # Safety
/// [`is_primitive`] or [`is_scalar`] holds.
#[inline(always)]
pub(super) unsafe fn to_bits<A>(value: &A) -> i64 {
    // SAFETY: all bytes of a primitive are initialised, and the sizes are equal.
    unsafe {
        match size_of::<A>() {
            1 => transmute_copy::<A, u8>(value).into(),
            2 => transmute_copy::<A, u16>(value).into(),
            4 => transmute_copy::<A, u32>(value).into(),
            _ => transmute_copy(value),
        }
    }
}

/// # Safety
/// `bits` came from [`to_bits`] for this type.
#[inline(always)]
pub(super) unsafe fn from_bits<A>(bits: i64) -> A {
    // SAFETY: these are the bytes of a valid value.
    unsafe {
        match size_of::<A>() {
            1 => transmute_copy(&(bits as u8)),
            2 => transmute_copy(&(bits as u16)),
            4 => transmute_copy(&(bits as u32)),
            _ => transmute_copy(&bits),
        }
    }
}

/// The node of a primitive that does not fit in the word.
pub(super) const BOX: Class = Class::of(size_of::<i64>(), align_of::<i64>());

#[cold]
pub(super) fn enbox(machine: &mut Machine, tag: u16, bits: i64) -> Word {
    let node = machine.allocate(BOX);
    // SAFETY: a new node of this class has room for the bits.
    unsafe { node.cast::<i64>().write(bits) };
    Word::boxed(tag, node)
}

/// # Safety
/// `node` came from [`enbox`], and is not used again.
#[cold]
pub(super) unsafe fn unbox(machine: &mut Machine, node: *mut Word) -> i64 {
    // SAFETY: the caller's promise.
    unsafe {
        let bits = node.cast::<i64>().read();
        machine.heap.push(BOX, node);
        bits
    }
}
