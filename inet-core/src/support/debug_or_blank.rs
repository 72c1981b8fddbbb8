//! Shows an attribute by `Debug` if its type has that, and as `_` if not.
//!
//! Generated code calls `Attribute(&value).__inet_shown()`. Method lookup tries the inherent
//! method first, and falls back on the trait where its bound does not hold.

use std::fmt::{self, Debug};

/// An attribute that is about to be shown.
pub struct Attribute<'a, T>(pub &'a T);

impl<'a, T: Debug> Attribute<'a, T> {
    /// The value itself.
    pub fn __inet_shown(self) -> &'a dyn Debug {
        self.0
    }
}

/// The fallback for [`Attribute`].
pub trait WithoutDebug: Sized {
    /// A placeholder.
    fn __inet_shown(self) -> &'static dyn Debug {
        const BLANK: fmt::Arguments = format_args!("_");
        &BLANK
    }
}

impl<T> WithoutDebug for Attribute<'_, T> {}
