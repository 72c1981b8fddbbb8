//! `Clone` and `PartialEq` where a type has them, for a derived rule that may not ask for either.
//!
//! Method lookup tries the inherent methods first, and falls back on the trait where their bounds do
//! not hold. Generated code asks whether it can before it does.

/// An attribute whose traits are in question.
pub struct Probe<'a, T>(pub &'a T);

impl<T: Clone> Probe<'_, T> {
    /// Yes.
    pub fn __inet_can_clone(self) -> bool {
        true
    }

    /// A clone.
    pub fn __inet_clone(self) -> T {
        self.0.clone()
    }
}

impl<T: PartialEq> Probe<'_, T> {
    /// Yes.
    pub fn __inet_can_compare(self) -> bool {
        true
    }

    /// Whether the two are equal.
    pub fn __inet_equals(self, other: &T) -> bool {
        self.0 == other
    }
}

/// The fallback for [`Probe`].
pub trait Lacking<T>: Sized {
    /// No.
    fn __inet_can_clone(self) -> bool {
        false
    }

    /// Panics.
    fn __inet_clone(self) -> T {
        unreachable!("the attribute is not `Clone`")
    }

    /// No.
    fn __inet_can_compare(self) -> bool {
        false
    }

    /// Panics.
    fn __inet_equals(self, _: &T) -> bool {
        unreachable!("the attribute is not `PartialEq`")
    }
}

impl<T> Lacking<T> for Probe<'_, T> {}
