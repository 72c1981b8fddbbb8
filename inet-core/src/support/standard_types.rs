//! Confirms that a type is the standard one whose methods the checker of conditions knows.

use std::ops::Deref;

/// `Self` is of the `Family`, or derefs to a type that is. `Way` is for rustc to infer.
#[diagnostic::on_unimplemented(
    message = "not pairwise distinct: the conditions cannot be shown to fit together, since `{Self}` is not the standard type whose methods they call",
    label = "this was taken for `{Family}`",
    note = "write the conditions as one chain of guards that ends in `otherwise`"
)]
pub trait Standard<Family: ?Sized, Way> {}

impl Standard<str, ()> for str {}
impl<T> Standard<[()], ()> for [T] {}
impl<T, const N: usize> Standard<[()], ()> for [T; N] {}
impl<T> Standard<Option<()>, ()> for Option<T> {}
impl<T, E> Standard<Result<(), ()>, ()> for Result<T, E> {}

#[diagnostic::do_not_recommend]
impl<Family: ?Sized, Way, T: Deref<Target: Standard<Family, Way>>> Standard<Family, (Way,)> for T {}

/// Compiles only for a standard type of the family.
pub fn is_standard<Family: ?Sized, Way, T: Standard<Family, Way> + ?Sized>(_: &T) {}
