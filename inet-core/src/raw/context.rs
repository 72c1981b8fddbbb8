//! A net's context, without its type.

use std::ptr::NonNull;

/// Owns a boxed value, at an address that every machine of the net has.
///
/// It has no type parameter, so the system's enum answers for the value in the drop check and for
/// `Send` and `Sync`, as it does for attributes.
pub(super) struct Context {
    pub address: NonNull<()>,
    free: unsafe fn(NonNull<()>),
}

impl Context {
    #[inline]
    pub fn new<C>(value: C) -> Self {
        Self { address: NonNull::from(Box::leak(Box::new(value))).cast(), free: free::<C> }
    }
}

/// # Safety
/// `address` is that of a leaked `Box<C>`, and is not used again.
unsafe fn free<C>(address: NonNull<()>) {
    // SAFETY: the caller's promise.
    drop(unsafe { Box::from_raw(address.cast::<C>().as_ptr()) });
}

impl Drop for Context {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: `new` paired the two.
        unsafe { (self.free)(self.address) }
    }
}
